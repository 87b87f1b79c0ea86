"""Any analog filter as a digital one, by the bilinear transform or by impulse invariance."""

from __future__ import annotations

import math
import warnings
from decimal import Decimal

import numpy as np

from ..core import checks, long_floats
from ..core import gain as gains
from ..core.checks import SpecError, refusal
from ..core.domain import Domain
from ..core.filter import Filter
from ..core.notation import decibels
from ..core.roots import symmetric
from ..options import DigitizeMethod
from .design import Design, filter_of
from .families import HALF_POWER_DB

METHODS: tuple[DigitizeMethod, ...] = ("bilinear", "impulse")
MAX_IMPULSE_ORDER = 40
# Aliases that are less far down than this are worth a warning.
_QUIET_ALIAS_DB = 20


def _bilinear(analog: Filter, domain: Domain, prewarp: float | None) -> Filter:
    """s = K·(z − 1)/(z + 1), which turns s − r into (K − r)(z − zr)/(z + 1), or into −2K/(z + 1) if r = K."""
    k = 4 * domain.nyquist
    if prewarp is not None:
        matched = domain.edge("prewarp", prewarp)
        k = math.tau * matched / float(domain.warp(matched))
    zeros, poles = (
        domain.unwarp_roots(np.append(roots / k, [np.inf] * (analog.order - len(roots))))
        for roots in (analog.zeros, analog.poles)
    )
    if np.isinf(poles).any():
        raise refusal("fs", "not put a pole at s = 2·fs, which has no image", domain.fs)
    leads = np.where(np.isinf(zeros[: len(analog.zeros)]), -2 * k, k - analog.zeros)
    return Filter(zeros[np.isfinite(zeros)], poles, gains.scaled(analog.gain, leads, k - analog.poles), domain)


def _check_aliasing(analog: Filter, domain: Domain) -> None:
    """Impulse invariance folds everything past Nyquist back, so little must be left there."""
    advice = "Use method='bilinear'"
    if len(analog.zeros) == len(analog.poles):
        raise SpecError(
            "method 'impulse' needs a gain that falls away at high frequencies, got a filter with as many zeros as "
            f"poles, whose impulse response holds a δ(t) and cannot be sampled. {advice}"
        )
    if not analog.stable or analog.order > MAX_IMPULSE_ORDER:
        raise SpecError(
            f"method 'impulse' needs a stable filter up to order {MAX_IMPULSE_ORDER}, got {analog}. {advice}"
        )
    nyquist = math.tau * domain.nyquist / analog.domain.radians
    f = np.append(analog.landmarks, nyquist)
    gain = analog.magnitude_db(f)
    down = float(gain.max() - gain[f >= nyquist].max())
    left = f"past {domain.format(domain.nyquist)} the gain is only {decibels(down)} down, and that is aliased"
    if down < HALF_POWER_DB:
        raise SpecError(
            f"fs must be higher for method 'impulse', got {checks.shown(domain.fs)}: {left}. {advice}, or raise fs"
        )
    if down < _QUIET_ALIAS_DB:
        warnings.warn(f"impulse invariance changes this response: {left}", stacklevel=3)


def _impulse_invariant(analog: Filter, domain: Domain) -> Filter:
    """H(z) = T·Σ r·z/(z − e^(pT)) over the poles p and their residues r.

    The sum cancels to many digits, so it is done in long floats. In those, repeated poles can be set a hair apart.
    """
    period, count = 0.5 / domain.nyquist, len(analog.poles)
    repeats = max(np.count_nonzero(analog.poles == pole) for pole in analog.poles)
    slowest = max(-math.log10(float(np.abs(analog.poles).min()) * period), 0)
    mp = long_floats.context(round(40 + 30 * repeats + count * (3 + 2 * slowest)))
    poles = [mp.mpc(pole) * period * (1 + i * mp.mpf("1e-28")) for i, pole in enumerate(analog.poles.tolist())]
    zeros, images = [mp.mpc(zero) * period for zero in analog.zeros.tolist()], [mp.exp(pole) for pole in poles]
    numerator, denominator = np.zeros(0, dtype=object), np.ones(1, dtype=object)
    for i, (pole, image) in enumerate(zip(poles, images, strict=True)):
        residue = mp.fprod(pole - zero for zero in zeros) / mp.fprod(
            pole - other for other in poles[:i] + poles[i + 1 :]
        )
        numerator = long_floats.times_root(numerator, image) + denominator * residue
        denominator = long_floats.times_root(denominator, image)
    # With two poles or more to spare, h(0) is zero.
    top = [mp.re(c) for c in (numerator[1:] if count - len(zeros) > 1 else numerator)]
    found = long_floats.roots_of(mp, top)
    gain = gains.scaled(analog.gain * Decimal(mp.nstr(top[0], 20)), [period] * (count - len(zeros)))
    z, p = np.array([0, *map(complex, found)], dtype=complex), np.exp(analog.poles * period)
    return Filter(symmetric("zeros", z), symmetric("poles", p), gain, domain)


def digitize(
    analog_filter: Filter | Design, fs: float, method: DigitizeMethod = "bilinear", prewarp: float | None = None
) -> Filter:
    """A digital filter, in Hz, that stands in for an analog one.

    Args:
        analog_filter: Any proper analog filter, or a design. ``redesign`` is the way to keep a design's edges.
        fs: The sample rate in Hz.
        method: ``"bilinear"`` keeps every gain and bends the frequency axis. ``"impulse"`` samples the impulse
            response, h[n] = T·h(nT) with T = 1/fs, and so aliases whatever the filter passes above Nyquist.
        prewarp: For the bilinear transform, the one frequency that keeps its place. It is in Hz, as ``fs`` is.
    """
    analog, domain = filter_of("analog_filter", analog_filter), Domain.of(None, checks.number("fs", fs))
    if analog.digital:
        raise refusal("analog_filter", "be analog", analog)
    analog.require_proper("digitize")
    if checks.choice("method", method, METHODS) == "bilinear":
        made = _bilinear(analog, domain, prewarp)
    elif prewarp is not None:
        raise refusal("prewarp", "be left out for method 'impulse', which does not bend frequencies", prewarp)
    else:
        _check_aliasing(analog, domain)
        made = _impulse_invariant(analog, domain)
    if analog.stable and not made.stable:
        raise refusal("fs", "be nearer this filter's own frequencies, or rounding makes it unstable", fs)
    return made
