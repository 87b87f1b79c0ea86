"""The working, with its printed numbers read back."""

import math
import re
import subprocess

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import BANDS, EXAMPLE, FAMILIES, assert_same_roots, assorted_designs, band_samples, nyquist, random_spec

NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
POWERS = {"z⁻¹": "*z**-1", "z⁻²": "*z**-2", "S²": "*S**2", "s²": "*s**2", "S": "*S", "s": "*s"}


def working(design):
    return xf.steps(design).text.replace("−", "-")


def result(text, name):
    """The last number on the line that starts with this name."""
    return float(
        re.search(rf"^ +{name} .*= ({NUMBER})(?: rad/s)?$|^ +{name} = ({NUMBER})$", text, re.M)
        .group()
        .split("= ")[-1]
        .split()[0]
    )


def evaluate(expression, x):
    source = re.sub(r"(\d?) ?(z⁻¹|z⁻²|[Ss]²|[Ss])", lambda m: m[1] + POWERS[m[2]][not m[1] :], expression)
    return eval(source, {"z": x, "s": x, "S": x})


def printed_response(text, name, x):
    """Evaluate a printed transfer function, whether it is a product of fractions or a table."""
    first, *rest = text[text.index(f"    {name} = ") :].split("\n")
    if "∏" not in first:
        factors = [*first.split(" = ")[1].split("×"), *(line.strip("× ") for line in rest[: rest.index("")])]
        return math.prod(evaluate(factor.strip(), x) for factor in factors)
    rows = np.array([line.split()[1:] for line in rest[2 : rest.index("", 1)]], dtype=float)
    rows = np.insert(rows, 3, 1, axis=1) if rows.shape[1] == 5 else rows
    return np.prod([np.polyval(row[:3], x) / np.polyval(row[3:], x) for row in rows], axis=0)


def printed_roots(text, kind):
    """The last column of the table of roots, with conjugates and repeats written out."""
    table = text[text.index("    root ") :].split("\n\n")[0].split("\n")
    column, roots, name = table[0].index("filter, in", table[0].rindex("   ")), [], ""
    for line in table[1:]:
        name = line[4 : table[0].index("prototype")].strip() or name
        real, _, imaginary = (part.strip() for part in line[column:].partition("± j"))
        if name.startswith(kind) and real != "∞":
            root = complex(float(real or 0), float(imaginary or 0))
            roots += [root, root.conjugate()][: 1 + bool(imaginary)] * int((name + " × 1").split()[2])
    return roots


def test_the_worked_bandpass():
    text = working(xf.design(EXAMPLE, "butterworth"))
    words = " ".join(text.split())
    assert (result(text, "fp1 fp2"), result(text, "fs1 fs2"), result(text, "fs2")) == (2400, 2700, 80)
    assert "move the upper stopband edge into the transition, from 90 Hz to 80 Hz" in words
    assert "move 60 Hz to 67.5 Hz and give Ωs = 2.18182, with order 7 against order 6 here" in words
    assert [result(text, name) for name in ("ω0", "B", "Q")] == pytest.approx(
        [2 * np.pi * 2400**0.5, 40 * np.pi, 2400**0.5 / 20], rel=1e-5
    )
    assert result(text, "N") == pytest.approx(np.log(9999 / (10**0.1 - 1)) / (2 * np.log(2.5)), rel=1e-5)
    assert f"Ωc = {(10**0.1 - 1) ** (-1 / 12):.6g}" in words
    assert "The filter meets the spec" in words
    assert "misses the spec" in working(xf.design(EXAMPLE, "butterworth", order=3))


@pytest.mark.parametrize("route", [None, "analog", "digital"])
@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("family", FAMILIES)
def test_printed_numbers_are_the_designs(family, band, route):
    rng = np.random.default_rng([FAMILIES.index(family), BANDS.index(band)])
    spec = random_spec(rng, band, digital=bool(route), bands=int(rng.integers(1, 3)))
    d = xf.design(spec, family, order=4 if family == "bessel" else None, route=route or "analog")
    text, f = working(d), np.concatenate(band_samples(spec, 20))
    nlpf = xf.design(spec, family, order=d.order)
    assert result(text, "Ωs") == pytest.approx(nlpf.prototype_stopband, rel=1e-5)
    if family != "bessel":
        assert np.ceil(result(text, "N")) == d.order
    omega = np.linspace(0, 3, 31)
    assert np.abs(printed_response(text, "H(S)", 1j * omega)) == pytest.approx(
        np.abs(nlpf.prototype.response(omega)), abs=3e-3
    )
    s = 1j * (np.tan(np.pi / 2 * f / nyquist(spec)) if route else f * (2 * np.pi if spec.unit == "Hz" else 1))
    name, x = ("H(z)", (1 + s) / (1 - s)) if route else ("H(s)", s)
    expected = np.abs(d.filter.response(f))
    assert np.abs(printed_response(text, name, x)) == pytest.approx(expected, abs=3e-3)
    if route == "analog":
        assert np.abs(printed_response(text, "Ha(s)", s)) == pytest.approx(expected, abs=3e-3)
    if route == "digital" and len(spec.passband) <= 2:
        assert result(text, "α") == pytest.approx(d.transform.alpha, rel=1e-5)
    if route != "digital" and len(spec.passband) <= 2:
        substitution = re.search(r"^    S = .* = (.*)$", text, re.M)[1]
        assert evaluate(substitution, s[:10]).imag == pytest.approx(
            d.transform.to_prototype(f[:10]), rel=1e-3, abs=1e-3
        )
    assert_same_roots(printed_roots(text, "pole"), d.filter.poles, 1e-4)
    assert_same_roots(printed_roots(text, "zero"), d.filter.zeros, 1e-4)
    found = [float(re.search(rf"{level} +. \S+ dB +({NUMBER}) dB", text)[1]) for level in ("ripple", "attenuation")]
    assert found == pytest.approx([d.compliance.ripple_db, d.compliance.attenuation_db], rel=1e-4)


def test_prewarping_is_shown():
    rows = re.findall(r"^    w[ps] +(\S+) Hz +\S+ +(\S+)", working(xf.design(xf.Spec(100, 300, 1, 40, fs=1000))), re.M)
    assert np.array(rows, dtype=float) == pytest.approx(
        np.array([[f, np.tan(np.pi * f / 1000)] for f in (100, 300)]), 1e-5
    )


def test_text_has_no_tex_left_in_it_and_stays_narrow():
    for d in assorted_designs():
        steps = xf.steps(d)
        assert not re.search(r"[\\{}$]|nan", steps.text)
        assert max(map(len, steps.text.splitlines())) <= 110
        assert len(re.findall(r"^### \d\. ", steps.markdown, re.M)) == 5
        assert steps.markdown.count("$") % 2 == 0


def test_the_latex_compiles_and_fits_the_page(program, tmp_path):
    body = "\\newpage\n".join(xf.steps(d).latex for d in assorted_designs())
    (tmp_path / "steps.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\setlength{{\textwidth}}{{16cm}}\begin{{document}}{body}\end{{document}}",
        encoding="ascii",
    )
    done = subprocess.run(
        [program("pdflatex"), "-halt-on-error", "steps.tex"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-1500:]
    assert all(float(excess) < 20 for excess in re.findall(r"Overfull \\hbox \((\S+)pt", done.stdout))


@pytest.mark.parametrize("family", ["chebyshev2", "elliptic"])
@pytest.mark.parametrize("order", range(2, 12))
def test_both_routes_start_from_the_same_prototype_with_no_stray_terms(family, order):
    spec = xf.Spec((300, 3400), (200, 3700), 1, 40, fs=8000)
    analog, digital = (xf.design(spec, family, order=order, route=route) for route in ("analog", "digital"))
    assert digital.starting_prototype.response([0, 1, 3]) == pytest.approx(analog.prototype.response([0, 1, 3]))
    assert set(digital.starting_prototype.zeros.real) == {0}
