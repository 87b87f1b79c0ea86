"""The small routines that stand in for scipy's."""

import math
from unittest import mock

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf
from xfwidgets.core.recursion import run_sections
from xfwidgets.core.solving import zero_between

from ..specs import NOISE, NOTCH


@pytest.mark.parametrize(
    ("function", "low", "high", "zero", "most_calls"),
    [
        (math.cos, 0, 3, math.pi / 2, 12),
        (lambda x: x * x - 2e-40, 1e-21, 1e-19, math.sqrt(2e-40), 16),
        (lambda x: math.log(x / 7), 1e-6, 1e6, 7, 35),
        (lambda x: x - 1, 1, 2, 1, 2),
        (lambda x: (x - 0.3) ** 9, 0, 1, 0.3, 70),
        (lambda x: math.copysign(math.inf, x - 0.3), 0, 1, 0.3, 70),
    ],
)
def test_a_zero_is_found_to_the_last_digits_in_few_calls(function, low, high, zero, most_calls):
    counted = mock.Mock(side_effect=function)
    assert zero_between(counted, low, high) == pytest.approx(zero, rel=5e-16, abs=0)
    assert counted.call_count <= most_calls


def test_a_function_that_keeps_its_sign_is_refused():
    with pytest.raises(ValueError, match="must change sign"):
        zero_between(math.exp, 0, 1)


@pytest.mark.parametrize("real", [np.float32, np.float64])
def test_sections_run_without_scipy_as_they_do_with_it(real):
    sos, x = NOTCH.filter.sos.astype(real), NOISE[:, 0].astype(real)
    with mock.patch.dict("sys.modules", {"scipy.signal": None}):
        y = run_sections(sos, x)
    assert y.dtype == real
    assert np.abs(y - signal.sosfilt(sos, x)).max() < 500 * np.finfo(real).eps
    if real is np.float32:
        exact = signal.sosfilt(sos.astype(float), x.astype(float))
        assert np.std(y - exact) == pytest.approx(np.std(signal.sosfilt(sos, x) - exact), rel=0.5)


def test_the_demo_sweep_is_scipy_s_chirp():
    t = np.arange(32000) / 8000
    expected = 0.7 * signal.chirp(t, 8, t[-1], 3920, "logarithmic", phi=-90)
    assert np.abs(xf.demo_signal("sweep", 8000).samples - expected).max() < 1e-9
