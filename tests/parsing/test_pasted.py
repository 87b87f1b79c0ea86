import subprocess

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf
from xfwidgets.parsing.coefficients import filter_text, parse_filter

F = np.linspace(0, 1, 21)
BA, ZPK, SOS = (signal.ellip(5, 1, 40, 0.3, output=form) for form in ("ba", "zpk", "sos"))


@pytest.mark.parametrize(
    "text",
    [
        repr(BA),
        f"{BA[0]} {BA[1]}",
        f"{BA[0]}\n{BA[1]}",
        f"b = {BA[0].tolist()}  # numerator\na = np.array({BA[1].tolist()})",
        f"num: {list(BA[0])}\nden: {tuple(BA[1].tolist())}",
        f">>> signal.ellip(5, 1, 40, 0.3)\n{BA!r}",
        f"Out[3]: {BA!r}",
        repr(np.array(BA)),
        repr(ZPK),
        "z={}, p={}, k={}".format(*ZPK),
        repr(SOS),
        str(SOS),
        str(SOS.tolist()),
        f"sos = {SOS!r}",
        "\r\n".join("\t".join(map(str, row)) for row in SOS),
    ],
)
def test_what_python_prints(text):
    assert parse_filter(text, "pi").response(F) == pytest.approx(signal.sosfreqz(SOS, np.pi * F)[1], abs=1e-5)


@pytest.mark.parametrize(
    ("text", "b", "a"),
    [
        ("b = [1 2 1]; a = [4 -1 .5];", [1, 2, 1], [4, -1, 0.5]),
        ("B = 0.1*[1, 2, ...\n 1]' % taps\nA = [1;−0.5]", [0.1, 0.2, 0.1], [1, -0.5]),
        (
            ">> [b,a] = butter(1, .2)\n\nb =\n\n   1.0e-03 *\n\n    0.5    0.5\n\n\na =\n\n    1.0000   -0.9\n",
            [5e-4] * 2,
            [1, -0.9],
        ),
        ("b =\n  Columns 1 through 2\n\n  1  2\n\n  Column 3\n\n  1\na =\n Columns 1 and 2:\n 2 1", [1, 2, 1], [2, 1]),
        ("z =\n  -1\n  -1\np =\n   0.5000 + 0.5000i\n   0.5000 - 0.5000i\nk =\n 0.25", [0.25, 0.5, 0.25], [1, -1, 0.5]),
        ("z =\n  0×1 empty double column vector\np = 0.5\nk = 2", [0, 2], [1, -0.5]),
        ("(array([], dtype=float64), array([0.5-0.j]), np.float64(2.0))", [0, 2], [1, -0.5]),
        ("sos =\n 1 1 0 1 -0.5 0\n 1 0 0 1 0.5 0\ng =\n 0.5", [0.5, 0.5], [1, 0, -0.25]),
        ("1 2 1\n4 1", [1, 2, 1], [4, 1]),
        ("1,2,1", [1, 2, 1], [1]),
        ("h = [1 1 1 1 1 1]", [1] * 6, [1]),
    ],
)
def test_what_matlab_prints_and_people_type(text, b, a):
    assert parse_filter(text, "pi").response(F) == pytest.approx(signal.freqz(b, a, np.pi * F)[1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "must give b and a"),
        ("__import__('os').system('true') + 1", "hold only numbers"),
        ("b = [1/3, 1]", "hold only numbers"),
        ("b = [1 - 2]", "hold only numbers"),
        ("b = [1-2]", "hold only numbers"),
        ("b = [1, nan]", "hold only numbers"),
        ("b = [1e999]", "finite"),
        ("[0.1, 0.2, ..., 0.1]", "printed in full"),
        ("b = [1, 2", "close every bracket"),
        ("b = 0,5 0,5\na = 1 -0,2", "decimal point"),
        ("b = 0,5; 0,25", "decimal point"),
        ("q = [1]", "be named b and a"),
        ("b = [1]\nb = [2]", "each once"),
        ("z = [1]\np = [2]", "must give b and a"),
        ("1 2 1 1 0.5 0.2\n1 2 1 1 0.3 0.1", "could be either"),
        ("sos = [1 2 3]", "six numbers in each row"),
        ("b = [1+2j, 1]", "must be real numbers"),
        ("1 " * 60_000, "at most 100000 characters"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(text, message):
    with pytest.raises(xf.SpecError, match=message):
        parse_filter(text, "pi")


@pytest.mark.parametrize("order", [1, 4, 15])
@pytest.mark.parametrize("unit", ["pi", "rad/s"])
def test_the_text_shown_for_a_prototype_reads_back(order, unit):
    made = xf.transform(
        xf.prototype("chebyshev2", order, ripple_db=1, attenuation_db=50), "lowpass", 0.2, unit=unit
    ).filter
    assert parse_filter(filter_text(made), unit).response(F) == pytest.approx(made.response(F), abs=1e-7)


@pytest.mark.parametrize("layout", ["short", "long", "short e"])
def test_what_octave_prints_of_two_wide_arrays(layout, program):
    b, a = signal.ellip(9, 1, 40, 0.5)
    script = f"format {layout}; b = {b.tolist()}; a = {a.tolist()}; disp(b); disp(a)"
    printed = subprocess.run([program("octave-cli", "octave"), "-q", "--eval", script], capture_output=True, check=True)
    found = parse_filter(printed.stdout.decode(), "pi").ba
    assert np.array(found) == pytest.approx(np.array([b, a]), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "b", "a"),
    [
        ("1 2 1\n Columns 1 and 2:\n 4 1\n Column 3:\n 1", [1, 2, 1], [4, 1, 1]),
        (" 1.0e-03 *\n 1 1\n 1.0e+01 *\n 4 1", [1e-3, 1e-3], [40, 10]),
        ("1, 2, 3,\n3, 2, 1", [1, 2, 3, 3, 2, 1], [1]),
    ],
)
def test_where_one_unnamed_array_ends(text, b, a):
    assert parse_filter(text, "pi").response(F) == pytest.approx(signal.freqz(b, a, np.pi * F)[1])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n2\n1\n\n4\n-1\n0.5", "could be either"),
        ("b =\n Column 1\n 1\n Column 3\n 1", "at column 3"),
        ("b =\n Columns 1 and 2:\n 1 1\n Columns 1 and 2:\n 4 1", "at column 1"),
    ],
)
def test_arrays_that_run_together_are_refused(text, message):
    with pytest.raises(xf.SpecError, match=message):
        parse_filter(text, "pi")
