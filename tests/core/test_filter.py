import decimal

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from ..specs import EXAMPLE, assert_same_roots

F = np.linspace(-1.2, 1.2, 49)


@pytest.mark.parametrize(
    ("b", "a"),
    [
        signal.ellip(5, 1, 50, 0.3),
        signal.butter(3, (0.2, 0.5), "bandstop"),
        (signal.firwin(61, 0.2), [1]),
        (signal.firwin(41, 0.5), [1]),
        ([0, 0, -1, 3], [2, -1]),
        ([0, 0, 0, 1], [1]),
        ([3], [1]),
        ([1], [1, -0.5, 0.3]),
    ],
)
def test_digital_coefficients_survive_every_form(b, a):
    made = xf.Filter.from_ba(b, a, unit="pi")
    expected = signal.freqz(b, a, np.pi * F)[1]
    for response in (
        made.response(F),
        signal.freqz(*made.ba, np.pi * F)[1],
        signal.freqz_zpk(*made.zpk, np.pi * F)[1],
        signal.sosfreqz(made.sos, np.pi * F)[1],
        xf.Filter.from_sos(made.sos, unit="pi").response(F),
        xf.Filter.from_zpk(*made.zpk, fs=20).response(10 * F),
    ):
        assert response == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(
    ("b", "a"),
    [signal.cheby2(5, 40, 3, analog=True), ([-1, 2], [1, 3, 3, 1]), ([1, 0], [2, 1]), ([0, 0, 5], [0, 1, 5])],
)
def test_analog_coefficients_survive_every_form(b, a):
    made = xf.Filter.from_ba(b, a, unit="Hz")
    expected = signal.freqs(b, a, 2 * np.pi * F)[1]
    assert made.response(F) == pytest.approx(expected, abs=1e-12)
    assert signal.freqs(*made.ba, 2 * np.pi * F)[1] == pytest.approx(expected, abs=1e-12)
    assert xf.Filter.from_sos(made.sos, unit="Hz").response(F) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("poles", [[-2] * 6, [-1 + 2j, -1 - 2j] * 3 + [-5], [-1, -1, -3, -3, -3], [-1, -1.001, -1.002]])
def test_repeated_roots_come_out_equal_and_close_ones_stay_apart(poles):
    assert_same_roots(xf.Filter.from_ba([1], np.poly(poles), unit="rad/s").poles, poles, 1e-8)


def test_many_zeros_at_nyquist_are_exact():
    assert xf.Filter.from_ba(*signal.butter(16, 0.5), unit="pi").zeros.tolist() == [-1] * 16


def test_an_fir_filter_in_scipy_zpk_form_is_causal():
    assert xf.Filter.from_zpk([-1, -1], [], 1, unit="pi").ba[0] == pytest.approx([1, 2, 1])


def test_shapes_and_limits():
    made = xf.design(EXAMPLE).filter
    assert isinstance(made.magnitude_db(50), float)
    assert made.response(np.ones((2, 3))).shape == (2, 3)
    assert made.response([]).shape == (0,)
    assert made.magnitude_db([0, np.inf]).tolist() == [-np.inf, -np.inf]
    assert made.response(0) == 0


def test_decimal_settings_change_nothing():
    spec = EXAMPLE.replace(ripple_db=0.123)
    with decimal.localcontext() as context:
        context.prec = 2
        gain = xf.design(spec).filter.magnitude_db(40)
    assert gain == pytest.approx(-0.123, abs=1e-10)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: xf.Filter.from_ba([1], [1, 1]), "unit or fs must be given"),
        (
            lambda: xf.Filter.from_ba([1], [0, 1], unit="pi"),
            "a must start with a coefficient that is not zero",
        ),
        (lambda: xf.Filter.from_ba([0], [1], unit="pi"), "b must have a coefficient that is not zero"),
        (lambda: xf.Filter.from_ba([1j], [1], unit="pi"), "b must be real numbers"),
        (
            lambda: xf.Filter.from_ba([1, np.inf], [1], unit="pi"),
            "b must be a flat list of at most 1025 finite",
        ),
        (lambda: xf.Filter.from_ba([1], [[1, 2], [3]], unit="pi"), "a must be real numbers"),
        (lambda: xf.Filter.from_zpk([1j], [-1], 1, unit="Hz"), "z must be real or come in conjugate pairs"),
        (
            lambda: xf.Filter.from_zpk([], [1j, -2j], 1, unit="Hz"),
            "p must be real or come in conjugate pairs",
        ),
        (lambda: xf.Filter.from_zpk([], [np.nan], 1, unit="Hz"), "p must be a flat list"),
        (lambda: xf.Filter.from_zpk([], [-1], 0, unit="Hz"), "k must not be zero"),
        (lambda: xf.Filter.from_sos([1, 2, 3], unit="pi"), r"sos must .* six numbers.*got shape \(3,\)"),
        (
            lambda: xf.Filter.from_ba([1, 0, 0], [1, 1], unit="Hz").sos,
            "improper one with 2 zeros and 1 poles",
        ),
        (lambda: xf.design(EXAMPLE).filter.response("50"), "f must be real numbers, got '50'"),
        (lambda: xf.design(EXAMPLE).filter.response([np.nan]), "f must hold no NaN"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(xf.SpecError, match=message):
        make()
