import math

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from ..specs import FAMILIES, assert_same_roots


@pytest.mark.parametrize("order", [1, 2, 5, 8])
@pytest.mark.parametrize(
    ("family", "levels", "reference"),
    [
        ("Butter", {}, signal.buttap),
        ("CHEBY1", {"ripple_db": 0.5}, lambda n: signal.cheb1ap(n, 0.5)),
        ("ellip", {"ripple_db": 0.5, "attenuation_db": 60}, lambda n: signal.ellipap(n, 0.5, 60)),
        ("Bessel", {}, lambda n: signal.besselap(n, "mag")),
    ],
)
def test_equals_scipy(family, levels, reference, order):
    z, p, k = xf.prototype(family, order, **levels).zpk
    assert_same_roots(z, reference(order)[0])
    assert_same_roots(p, reference(order)[1], 1e-7)
    assert k == pytest.approx(reference(order)[2], rel=1e-6)


@pytest.mark.parametrize("order", [1, 2, 7, 20])
@pytest.mark.parametrize("family", FAMILIES)
def test_passband_ends_at_one_in_every_family(family, order):
    nlpf = xf.prototype(family, order, ripple_db=0.25, attenuation_db=70)
    gain = nlpf.magnitude_db(np.linspace(0, 1, 2001))
    assert gain[-1] == pytest.approx(-0.25, abs=1e-8)
    assert gain.min() == pytest.approx(-0.25, abs=1e-8)
    assert gain.max() == pytest.approx(0, abs=1e-5)


def test_highest_orders_follow_their_closed_forms():
    omega, epsilon2 = np.array([0.3, 0.999, 1.0, 1.01, 1.2]), 10**0.1 - 1
    chebyshev = np.polynomial.Chebyshev.basis(200)
    edge = math.cosh(math.acosh(math.sqrt((1e8 - 1) / epsilon2)) / 200)
    for family, loss in [
        ("butterworth", epsilon2 * omega**400),
        ("chebyshev1", epsilon2 * chebyshev(omega) ** 2),
        ("chebyshev2", (1e8 - 1) / np.abs(chebyshev(edge / omega)) / np.abs(chebyshev(edge / omega))),
    ]:
        nlpf = xf.prototype(family, 200, ripple_db=1, attenuation_db=80)
        assert nlpf.magnitude_db(omega) == pytest.approx(-10 * np.log10(1 + loss), abs=1e-7)
    assert xf.prototype("bessel", 50).magnitude_db(1) == pytest.approx(-10 * math.log10(2), abs=1e-9)


@pytest.mark.parametrize(
    ("arguments", "levels", "message"),
    [
        (
            ("butterworth", 201),
            {},
            "order must be a whole number from 1 to 200 for the Butterworth family, got 201",
        ),
        (("bessel", 51), {}, "from 1 to 50 for"),
        (("bessel", 0), {}, "got 0$"),
        (("bessel", 2.5), {}, "got 2.5"),
        (("gauss", 2), {}, "family must be one of 'butterworth', .* got 'gauss'"),
        (("chebyshev1", 2), {}, "ripple_db must be given"),
        (("elliptic", 2), {"ripple_db": 1}, "attenuation_db must be given"),
        (("elliptic", 2), {"ripple_db": 5, "attenuation_db": 4}, "below attenuation_db"),
        (("elliptic", 200), {"ripple_db": 1, "attenuation_db": 40}, "too narrow for double precision"),
    ],
)
def test_refusals(arguments, levels, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.prototype(*arguments, **levels)


def test_an_elliptic_prototype_is_right_or_refused():
    gains = []
    for order in range(10, 45):
        try:
            gains.append(xf.prototype("elliptic", order, ripple_db=1, attenuation_db=40).magnitude_db(1))
        except xf.SpecError:
            gains.append(None)
    assert None not in gains[:8]
    assert gains[-1] is None
    assert all(gain is None or gain == pytest.approx(-1, abs=1e-3) for gain in gains)
