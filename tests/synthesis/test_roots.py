"""The prototypes' roots against scipy, which the package does not use for them, and against 50 digits."""

import numpy as np
import pytest
from scipy import signal, special

from xfwidgets.synthesis import bessel
from xfwidgets.synthesis.elliptic_functions import Modulus
from xfwidgets.synthesis.families import FAMILIES, HALF_POWER_DB

from .. import exact
from ..benchmarks.accuracy import prototype_error
from ..specs import assert_same_roots


def from_scipy(family, order, ripple, attenuation):
    """scipy's zeros and poles, scaled to lose the ripple at Ω = 1."""
    passing, stopping = np.sqrt(10 ** (np.array([ripple, attenuation]) / 10) - 1)
    if family == "butterworth":
        (zeros, poles, _), scale = signal.buttap(order), passing ** (-1 / order)
    elif family == "chebyshev1":
        (zeros, poles, _), scale = signal.cheb1ap(order, ripple), 1
    elif family == "chebyshev2":
        (zeros, poles, _), scale = signal.cheb2ap(order, attenuation), np.cosh(np.arccosh(stopping / passing) / order)
    else:
        (zeros, poles, _), scale = signal.ellipap(order, ripple, attenuation), 1
    return zeros * scale, poles * scale


@pytest.mark.parametrize(
    ("family", "most"), [("butterworth", 200), ("chebyshev1", 200), ("chebyshev2", 100), ("elliptic", 12)]
)
def test_roots_equal_scipy_s(family, most):
    rng = np.random.default_rng(3)
    for order in [1, 2, 3, *rng.integers(4, most + 1, 25).tolist()]:
        levels = 10 ** rng.uniform(-2, 0.5), rng.uniform(40, 140)
        for ours, theirs in zip(
            FAMILIES[family].roots(order, *levels), from_scipy(family, order, *levels), strict=True
        ):
            assert_same_roots(ours, theirs, 1e-11)


@pytest.mark.parametrize("order", range(1, bessel.MAX_ORDER + 1))
def test_bessel_poles_equal_scipy_s(order):
    assert_same_roots(bessel.poles(order), signal.besselap(order, "delay")[1], 1e-13)
    assert_same_roots(FAMILIES["bessel"].roots(order, HALF_POWER_DB, 40)[1], signal.besselap(order, "mag")[1], 1e-10)


@pytest.mark.parametrize(
    ("family", "order", "ripple", "attenuation"),
    [
        ("chebyshev1", 3, 1e-6, 40),
        ("chebyshev2", 199, 1e-6, 2e-6),
        ("elliptic", 1, 1e-6, 400),
        ("elliptic", 2, 1e-6, 400),
        ("elliptic", 7, 1e-6, 400),
        ("elliptic", 200, 0.1, 400),
        ("elliptic", 2, 3, 3.001),
        ("elliptic", 19, 0.1, 10),
        ("elliptic", 29, 1, 40),
        ("elliptic", 5, 399, 400),
        ("bessel", 13, 1e-6, 40),
    ],
)
def test_extreme_levels_and_transitions_keep_their_digits(family, order, ripple, attenuation):
    with exact.mp.workdps(100):
        assert prototype_error(family, order, ripple, attenuation) < 3e-14


@pytest.mark.parametrize("x", [1 + 2**-50, 1.0001, 1.5, 40, 1e23])
def test_complete_integrals_equal_scipy_s(x):
    expected = special.ellipkm1([(x - 1) * (x + 1) / x**2, x**-2])
    assert Modulus.inverse_of(x).periods == pytest.approx(expected, rel=2e-15)


@pytest.mark.parametrize(("order", "ripple", "attenuation"), [(1, 1, 40), (4, 1e-6, 400), (7, 0.5, 60), (20, 1, 40)])
def test_an_elliptic_transition_has_each_loss_where_the_family_says(order, ripple, attenuation):
    zeros, poles, dc = exact.prototype("elliptic", order, ripple, attenuation)
    for share in (1e-9, 0.01, 0.5, 0.99, 1 - 1e-9):
        loss = ripple + share * (attenuation - ripple)
        omega = FAMILIES["elliptic"].frequency_at(loss, order, ripple, attenuation)
        # The reference lists an odd order's real pole twice.
        gain = exact.roots_db(zeros, poles[:order], 1j * exact.mp.mpf(omega), 0) + 20 * exact.mp.log10(dc)
        assert -float(gain) == pytest.approx(loss, rel=1e-7)
