"""Touchstone files, against scikit-rf and against circuits whose S parameters have a closed form."""

import itertools

import numpy as np
import pytest
import skrf

import xfwidgets as xf

from .sources import sweep

F = np.array([1.5, 2.0, 2.75, 4.0])


def gain(found):
    return 10 ** (found.magnitude_db / 20) * np.exp(1j * np.radians(found.phase_deg))


def random_network(ports, seed=0):
    rng = np.random.default_rng(seed)
    s = 0.3 * (rng.normal(size=(len(F), ports, ports)) + 1j * rng.normal(size=(len(F), ports, ports)))
    return skrf.Network(frequency=skrf.Frequency.from_f(F, unit="MHz"), s=s, z0=50, name="net")


def assert_as_scikit_rf_reads(path):
    theirs = skrf.Network(str(path))
    for source, (i, j) in itertools.product((path, path.read_bytes()), np.ndindex(theirs.s.shape[1:])):
        if i + j < 6 or i == 10:
            found = sweep(source, trace=f"S{i + 1}{',' * (theirs.nports > 9)}{j + 1}")
            assert (found.frequency, gain(found)) == (pytest.approx(theirs.f), pytest.approx(theirs.s[:, i, j]))


@pytest.mark.parametrize("form", ["ri", "ma", "db"])
@pytest.mark.parametrize("ports", [1, 2, 3, 5, 11])
def test_what_scikit_rf_writes(ports, form, tmp_path):
    random_network(ports).write_touchstone(dir=tmp_path, form=form)
    assert_as_scikit_rf_reads(tmp_path / f"net.s{ports}p")


def lines(matrices, cells):
    """A line of real and imaginary parts for each frequency."""
    pairs = ([f"{m[cell].real!s} {m[cell].imag!s}" for cell in cells] for m in matrices)
    return "".join(f"{f} {' '.join(row)}\n" for f, row in zip(F, pairs, strict=True))


@pytest.mark.parametrize("parameter", "SZYHG")
@pytest.mark.parametrize("order", ["12_21", "21_12"])
def test_version_2_with_a_reference_for_each_port(parameter, order, tmp_path):
    cells = [(0, 0), (0, 1), (1, 0), (1, 1)] if order == "12_21" else [(0, 0), (1, 0), (0, 1), (1, 1)]
    head = f"[Version] 2.0\n# MHz {parameter} RI\n[Number of Ports] 2\n[Two-Port Data Order] {order}\n"
    body = lines(getattr(random_network(2), parameter.lower()), cells)
    path = tmp_path / "net.ts"
    path.write_text(f"{head}[Number of Frequencies] 4\n[Reference] 50\n75\n[Network Data]\n{body}[End]\n")
    assert_as_scikit_rf_reads(path)


@pytest.mark.parametrize(("layout", "indices"), [("Lower", np.tril_indices(3)), ("Upper", np.triu_indices(3))])
def test_half_a_matrix(layout, indices, tmp_path):
    head = f"[Version] 2.0\n# MHz S RI\n[Number of Ports] 3\n[Number of Frequencies] 4\n[Matrix Format] {layout}\n"
    path = tmp_path / "net.ts"
    path.write_text(f"{head}[Network Data]\n{lines(random_network(3).s, list(zip(*indices, strict=True)))}[End]\n")
    assert_as_scikit_rf_reads(path)


@pytest.mark.parametrize(
    ("parameter", "values", "s21"),
    [
        # Version 1 divides impedances by R. A 25 Ω shunt passes 2·25/(2·25 + 50), and 100 Ω in series 100/200.
        ("Z", "0.5 0 0.5 0 0.5 0 0.5 0", 0.5),
        ("Y", "0.5 0 -0.5 0 -0.5 0 0.5 0", 0.5),
        ("H", "2 0 -1 0 1 0 0 0", 0.5),
        ("G", "2 0 1 0 -1 0 0 0", 0.5),
    ],
)
def test_version_1_normalizes_its_other_parameters(parameter, values, s21):
    assert gain(sweep(f"# Hz {parameter} RI R 50\n1 {values}\n")) == pytest.approx([s21])


@pytest.mark.parametrize("options", list(itertools.permutations(["kHz", "s", "DB", "R 75"])), ids=" ".join)
def test_options_in_any_order(options):
    found = sweep(f"#{' '.join(options)} ! remark\n2 -3 45 ! remark\n")
    assert (found.frequency[0], found.magnitude_db[0], found.phase_deg[0]) == (2000, -3, 45)


@pytest.mark.parametrize("head", ["! made here\n#\n", "# S\n", "# MA\n", "# R 50\n", "# GHz S\n# Hz S DB\n"])
def test_options_that_are_left_out_are_gigahertz_and_linear(head):
    found = sweep(f"{head}2 0.1 45\n")
    assert (found.frequency[0], found.magnitude_db[0]) == (2e9, -20)


def test_only_a_file_name_makes_numbers_without_options_touchstone(tmp_path):
    (path := tmp_path / "a.S1P").write_text("2 0.1 45\n")
    assert "no option line" in repr(sweep(path))
    assert sweep("#\n2 -3 -45\n3 -6 -60\n").frequency.tolist() == [2, 3]


@pytest.mark.parametrize(
    "data",
    [
        "1 0 0 -3 10\n 0 0 0 0\n2 0 0 -6 20\n 0 0 0 0\n",
        "1 0 0\n-3 10 0\n0 0 0\n2 0 0\n-6 20 0\n0 0 0\n",
        "1\t0,0 0 -3,0 10 0 0 0 0\n\n! between\n2\t0 0 -6 20,0 0 0 0 0\n1 1 2 3 4\n",
        "1, 0, 0, -3.0, 10, 0, 0, 0, 0\n2, 0, 0, -6.0, 20, 0, 0, 0, 0\n",
    ],
)
def test_wrapped_lines_and_other_spellings(data):
    assert sweep(f"# Hz S DB\n{data}").magnitude_db.tolist() == [-3, -6]


def test_mixed_modes_have_their_own_names():
    head = "[Version] 2.0\n# Hz S RI\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Mixed-Mode Order] D1,2 C1,2\n"
    text = f"{head}[Network Data]\n1 0.1 0 0.2 0 0.3 0 0.4 0\n"
    assert [gain(sweep(text, trace=name))[0] for name in ("Sdd11", "Sdc11", "scd11")] == pytest.approx([0.1, 0.2, 0.3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Hz S DB\n1 0 0 -3 10 0 0 0 0\n2 0 0 -6 20 0 0 0 0\n3 0 0 -9", "line 4 must start a frequency with 8"),
        (
            "[Version] 2.0\n# Hz S DB\n[Number of Ports] 1\n[Number of Frequencies] 2\n[Network Data]\n1 0 0",
            "the 2 freq",
        ),
        ("[Version] 2.0\n# Hz S XY\n[Number of Ports] 1\n[Network Data]\n1 0 0", "line 2 must give Touchstone options"),
        ("# Hz S DB\n1 0 0\n2 x 0", "line 3 must have a number"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(xf.SpecError, match=message):
        sweep(text)
