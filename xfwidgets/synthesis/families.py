"""The classical lowpass families: their roots, and how order trades against selectivity.

Throughout, ε = √(10^(loss/10) − 1) measures a loss, and the *discrimination* is εs/εp.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cache, lru_cache
from typing import Any

import numpy as np
from scipy import signal, special
from scipy.optimize import brentq

from ..core import checks
from ..core.arrays import EPS, Complexes, Reals

HALF_POWER_DB = 10 * math.log10(2)
_NO_ZEROS = np.zeros(0, dtype=complex)
# An order that comes out this little above a whole number is that number, plus rounding.
_ORDER_SLACK = 1e-10


def epsilon(loss_db: float) -> float:
    """ε for a loss in dB."""
    return math.sqrt(math.expm1(loss_db * math.log(10) / 10))


def loss_db(log_epsilon: float) -> float:
    """The loss in dB for ln ε."""
    return 10 / math.log(10) * float(np.logaddexp(0, 2 * log_epsilon))


def discrimination(ripple_db: float, attenuation_db: float) -> float:
    """εs/εp for two levels."""
    return epsilon(attenuation_db) / epsilon(ripple_db)


class Family(ABC):
    """A way to approximate the ideal lowpass. Every prototype loses ``ripple_db`` at Ω = 1."""

    name: str
    title: str
    summary: str
    max_order = 200
    ripples_in_passband = False
    ripples_in_stopband = False

    @abstractmethod
    def roots(self, order: int, ripple_db: float, attenuation_db: float) -> tuple[Complexes, Complexes]:
        """Zeros and poles."""

    @abstractmethod
    def stop_edge(self, order: int, ripple_db: float, attenuation_db: float) -> float:
        """The Ω at which this order first reaches the attenuation."""

    @abstractmethod
    def least_order(self, stop_edge: float, ripple_db: float, attenuation_db: float) -> int | None:
        """The least order that reaches the attenuation by ``stop_edge``, or None if none does."""

    def frequency_at(self, loss: float, order: int, ripple_db: float, attenuation_db: float) -> float:
        """The Ω in the transition at which the loss is ``loss`` dB, which lies between the two levels."""
        return self.stop_edge(order, ripple_db, loss)


class SolvedFamily(Family):
    """A family with a formula for its order."""

    @abstractmethod
    def exact_order(self, stop_edge: float, ratio: float) -> float:
        """The order, not rounded, that gives the discrimination ``ratio`` at ``stop_edge``."""

    @abstractmethod
    def log_discrimination(self, order: int, stop_edge: float) -> float:
        """ln of the discrimination that this order gives at ``stop_edge``."""

    def least_order(self, stop_edge: float, ripple_db: float, attenuation_db: float) -> int:
        exact = self.exact_order(stop_edge, discrimination(ripple_db, attenuation_db))
        return max(math.ceil(exact - _ORDER_SLACK), 1)


class Butterworth(SolvedFamily):
    """The maximally flat family: ε(Ω) = εp·Ωᴺ."""

    name, title = "butterworth", "Butterworth"
    summary = "As flat as possible at DC, with no ripple anywhere. Needs a high order for a narrow transition."

    def roots(self, order: int, ripple_db: float, attenuation_db: float) -> tuple[Complexes, Complexes]:
        return _NO_ZEROS, signal.buttap(order)[1] * epsilon(ripple_db) ** (-1 / order)

    def stop_edge(self, order: int, ripple_db: float, attenuation_db: float) -> float:
        return discrimination(ripple_db, attenuation_db) ** (1 / order)

    def exact_order(self, stop_edge: float, ratio: float) -> float:
        return math.log(ratio) / math.log(stop_edge)

    def log_discrimination(self, order: int, stop_edge: float) -> float:
        return order * math.log(stop_edge)


class _Chebyshev(SolvedFamily):
    """The order formulas that both Chebyshev families share."""

    def stop_edge(self, order: int, ripple_db: float, attenuation_db: float) -> float:
        return math.cosh(math.acosh(discrimination(ripple_db, attenuation_db)) / order)

    def exact_order(self, stop_edge: float, ratio: float) -> float:
        return math.acosh(ratio) / math.acosh(stop_edge)

    def log_discrimination(self, order: int, stop_edge: float) -> float:
        x = order * math.acosh(stop_edge)
        return float(np.logaddexp(x, -x)) - math.log(2)


class Chebyshev1(_Chebyshev):
    """The family with even ripple in the passband: ε(Ω) = εp·T_N(Ω)."""

    name, title = "chebyshev1", "Chebyshev I"
    summary = "Ripples evenly in the passband and falls steadily after it. Steeper than Butterworth."
    ripples_in_passband = True

    def roots(self, order: int, ripple_db: float, attenuation_db: float) -> tuple[Complexes, Complexes]:
        return _NO_ZEROS, signal.cheb1ap(order, ripple_db)[1]


class Chebyshev2(_Chebyshev):
    """The family with even ripple in the stopband: ε(Ω) = εs/T_N(Ωs/Ω)."""

    name, title = "chebyshev2", "Chebyshev II"
    summary = "Flat in the passband, with nulls and even ripple in the stopband. Same order as Chebyshev I."
    ripples_in_stopband = True

    def roots(self, order: int, ripple_db: float, attenuation_db: float) -> tuple[Complexes, Complexes]:
        # scipy puts the stopband edge at 1. Its gain, which is not used, can overflow.
        with np.errstate(all="ignore"):
            zeros, poles, _ = signal.cheb2ap(order, attenuation_db)
        edge = self.stop_edge(order, ripple_db, attenuation_db)
        return zeros * edge, poles * edge

    def frequency_at(self, loss: float, order: int, ripple_db: float, attenuation_db: float) -> float:
        return self.stop_edge(order, ripple_db, attenuation_db) / self.stop_edge(order, loss, attenuation_db)


def period_ratio(inverse_modulus: float) -> float:
    """K′(k)/K(k) for k = 1/``inverse_modulus``, accurate for k near 0 and near 1."""
    x = inverse_modulus
    return float(special.ellipkm1(1 / x**2) / special.ellipkm1((x - 1) * (x + 1) / x**2))


def _log_modulus(ratio: float) -> float:
    """ln k for the k that has K′/K = ``ratio``, from Jacobi's product in the nome."""
    if ratio < 1:
        return math.log1p(-math.exp(2 * _log_modulus(1 / ratio))) / 2
    q = math.exp(-math.pi * ratio)
    product = math.prod((1 + q ** (2 * j)) / (1 + q ** (2 * j - 1)) for j in range(1, 8))
    return math.log(4 * product**4) - math.pi * ratio / 2


def _share_of_transition(x: float, end: float) -> float:
    """The u for which nd(uK′, k′) = x, where k = 1/``end``. Carlson's form stays accurate for any k."""
    span = (end - 1) * (end + 1)
    sine, cosine_squared = math.sqrt((x - 1) * (x + 1) / span) * end / x, (end - x) * (end + x) / span / x**2
    return float(sine * special.elliprf(cosine_squared, x**-2, 1) / special.ellipkm1(end**-2))


class Elliptic(SolvedFamily):
    """The family with even ripple in both bands, also named after Cauer."""

    name, title = "elliptic", "Elliptic"
    summary = "Ripples evenly in both bands. The lowest order for any spec, and the least even delay."
    ripples_in_passband = ripples_in_stopband = True

    def roots(self, order: int, ripple_db: float, attenuation_db: float) -> tuple[Complexes, Complexes]:
        with np.errstate(all="ignore"):
            zeros, poles, _ = signal.ellipap(order, ripple_db, attenuation_db)
        return np.atleast_1d(zeros), np.atleast_1d(poles)

    def stop_edge(self, order: int, ripple_db: float, attenuation_db: float) -> float:
        return math.exp(-_log_modulus(period_ratio(discrimination(ripple_db, attenuation_db)) / order))

    def exact_order(self, stop_edge: float, ratio: float) -> float:
        return period_ratio(ratio) / period_ratio(stop_edge)

    def log_discrimination(self, order: int, stop_edge: float) -> float:
        return -_log_modulus(order * period_ratio(stop_edge))

    def frequency_at(self, loss: float, order: int, ripple_db: float, attenuation_db: float) -> float:
        """Across the transition, Ω = nd(uK′, k′) and ε/εp = nd(uK1′, k1′) for the same u from 0 to 1."""
        edge = self.stop_edge(order, ripple_db, attenuation_db)
        if loss <= ripple_db or loss >= attenuation_db or edge - 1 < 1e-14:
            return 1.0 if loss <= ripple_db else edge
        u = _share_of_transition(discrimination(ripple_db, loss), discrimination(ripple_db, attenuation_db))
        return float(
            brentq(lambda x: _share_of_transition(x, edge) - u, 1, edge, xtol=1e-15, rtol=4 * EPS, maxiter=500)
        )


class Bessel(Family):
    """The family with maximally flat delay. It has no order formula, so each order is tried."""

    name, title = "bessel", "Bessel"
    summary = "Nearly constant delay, so pulses keep their shape. Falls slowly, whatever the order."
    max_order = 50

    def roots(self, order: int, ripple_db: float, attenuation_db: float) -> tuple[Complexes, Complexes]:
        return _NO_ZEROS, _bessel_poles(order) / _bessel_frequencies(ripple_db)[order - 1]

    def half_power(self, order: int, norm: str) -> float:
        """The Ω of half power with unit ``"delay"``, or with the ``"phase"`` norm (Butterworth's asymptote)."""
        edge = float(_bessel_frequencies(HALF_POWER_DB)[order - 1])
        return edge if norm == "delay" else edge / math.exp(float(np.log(np.abs(_bessel_poles(order))).mean()))

    def stop_edges(self, ripple_db: float, attenuation_db: float) -> Reals:
        """``stop_edge`` for every order. It falls at first, then rises towards the Gaussian filter's."""
        return _bessel_frequencies(attenuation_db) / _bessel_frequencies(ripple_db)

    def stop_edge(self, order: int, ripple_db: float, attenuation_db: float) -> float:
        return float(self.stop_edges(ripple_db, attenuation_db)[order - 1])

    def least_order(self, stop_edge: float, ripple_db: float, attenuation_db: float) -> int | None:
        enough = np.flatnonzero(self.stop_edges(ripple_db, attenuation_db) <= stop_edge * (1 + 1e-12))
        return int(enough[0]) + 1 if enough.size else None


@cache
def _bessel_poles(order: int) -> Complexes:
    return np.atleast_1d(signal.besselap(order, norm="delay")[1])


@cache
def _bessel_log_terms() -> Reals:
    """ln c[n, k], where the unit-delay Bessel filter of order n has ε² = Σ c[n, k]·ω^(2k), k = 1…n."""
    n, k = np.ogrid[1 : Bessel.max_order + 1, 1 : Bessel.max_order + 1]
    rest = np.maximum(n - k, 0)

    def ln_factorial(x: Any) -> Any:
        return special.gammaln(x + 1)

    terms = ln_factorial(n + rest) + ln_factorial(2 * rest) - ln_factorial(k) - 2 * ln_factorial(rest)
    return np.where(k <= n, terms + k * math.log(4) - 2 * (ln_factorial(2 * n) - ln_factorial(n)), -np.inf)


@lru_cache(maxsize=64)
def _bessel_frequencies(loss: float) -> Reals:
    """Where the unit-delay Bessel filter of each order has lost ``loss`` dB."""
    terms, powers = _bessel_log_terms() - 2 * math.log(epsilon(loss)), np.arange(1, Bessel.max_order + 1)
    # ln ε² is convex in x = ln ω², so Newton's method descends to the root from where one term alone suffices.
    x = (-terms / powers).min(axis=1)
    for _ in range(12):
        parts = np.exp(terms + x[:, None] * powers)
        x = x - np.log(parts.sum(axis=1)) * parts.sum(axis=1) / (parts @ powers)
    return np.exp(x / 2)


FAMILIES: dict[str, Family] = {f.name: f for f in (Butterworth(), Chebyshev1(), Chebyshev2(), Elliptic(), Bessel())}
_ALIASES = {"butter": "butterworth", "cheby1": "chebyshev1", "cheby2": "chebyshev2", "ellip": "elliptic"} | {
    family.title.lower(): name for name, family in FAMILIES.items()
}


def family_named(name: Any) -> Family:
    """The family that a caller names, in our spelling or scipy's."""
    return FAMILIES[checks.choice("family", name, tuple(FAMILIES), _ALIASES)]
