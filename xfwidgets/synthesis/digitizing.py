"""Any analog filter as a digital one, by the bilinear transform, impulse invariance, matched-z or a fit."""

from __future__ import annotations

import math
import warnings
from decimal import Decimal

import numpy as np

from ..core import checks, long_floats
from ..core import gain as gains
from ..core.checks import SpecError, refusal
from ..core.domain import HIGHEST, Domain
from ..core.filter import Filter
from ..core.notation import decibels
from ..core.roots import symmetric
from ..options import DigitizeMethod
from .design import Design, filter_of
from .families import HALF_POWER_DB
from .fitting import fitted, right_of_axis
from .matching import Target, matched

METHODS: tuple[DigitizeMethod, ...] = ("bilinear", "impulse", "matched", "fit")
MAX_IMPULSE_ORDER = 40
MAX_MATCHED_ORDER = 100
# Aliases that are less far down than this are worth a warning.
_QUIET_ALIAS_DB = 20
# A matched or fitted gain that is further than this from the analog gain is worth a warning.
_CLOSE_DB = 1.0
_FOLLOWERS = {"matched": matched, "fit": fitted}
_HIGHER_RATES = (2, 4, 8, 16, 32, 64)


def _bilinear(analog: Filter, domain: Domain, prewarp: float | None) -> Filter:
    """s = K·(z − 1)/(z + 1), which turns s − r into (K − r)(z − zr)/(z + 1), or into −2K/(z + 1) if r = K."""
    k = 4 * domain.nyquist
    if prewarp is not None:
        kept = domain.edge("prewarp", prewarp)
        k = math.tau * kept / float(domain.warp(kept))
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


def _unstable_by_rounding(fs: float | None) -> SpecError:
    return refusal("fs", "be nearer this filter's own frequencies, or rounding makes it unstable", fs)


def _remedy(target: Target, method: str) -> str:
    """What to do about a poor result. A method or a sample rate is named only after it has been tried."""
    analog, fs = target.analog, 2 * target.domain.nyquist
    # A fit would lose the phase of a filter that is not minimum phase.
    better = "matched" if right_of_axis(analog.zeros).any() else "fit"
    if (method, better) == ("matched", "fit") and (error := target.error_db(fitted(target))) <= _CLOSE_DB:
        return f"Use method='fit', which is within {decibels(error)} up to {target.domain.format(target.top, 3)}"
    bilinear = "method='bilinear', which keeps every gain but moves it to a lower frequency"
    for rate in (fs * factor for factor in _HIGHER_RATES if fs * factor <= HIGHEST):
        faster = Target(analog, Domain.of(None, rate))
        if faster.error_db(_FOLLOWERS[better](faster)) <= _CLOSE_DB:
            return f"Use method={better!r} with fs={checks.shown(rate)}, or use {bilinear}"
    return f"Use {bilinear}"


def _following(analog: Filter, domain: Domain, method: str) -> Filter:
    """The matched or the fitted filter, with a warning or a refusal if it does not follow the analog one."""
    if not analog.stable or analog.order > MAX_MATCHED_ORDER:
        raise SpecError(
            f"method {method!r} needs a stable filter up to order {MAX_MATCHED_ORDER}, got "
            f"{'one' if analog.stable else 'an unstable one'} of order {analog.order}. Use method='bilinear'"
        )
    target = Target(analog, domain)
    if (np.abs(target.images(analog.poles)) >= 1).any():
        raise _unstable_by_rounding(domain.fs)
    made = _FOLLOWERS[method](target)
    f, errors = target.errors_db(made)
    if errors.max() > _CLOSE_DB:
        miss = f"the gain is {decibels(errors.max())} from the analog gain at {domain.format(f[errors.argmax()], 3)}"
        if method == "matched" and target.past_nyquist(np.append(analog.zeros, analog.poles)).any():
            raise SpecError(
                f"fs must be higher for method 'matched', got {checks.shown(domain.fs)}: poles or zeros past "
                f"{domain.format(domain.nyquist)} fold back to lower frequencies, and {miss}. {_remedy(target, method)}"
            )
        warnings.warn(f"with method {method!r}, {miss}. {_remedy(target, method)}", stacklevel=3)
    if method == "fit" and right_of_axis(analog.zeros).any():
        warnings.warn(
            "method 'fit' follows only the gain, so it loses the phase that this filter's zeros in the right "
            "half-plane give. Use method='bilinear' to keep that phase",
            stacklevel=3,
        )
    return made


def digitize(
    analog_filter: Filter | Design, fs: float, method: DigitizeMethod = "bilinear", prewarp: float | None = None
) -> Filter:
    """Turn any analog filter into a digital one. To keep the edges of a design where they are, use ``redesign``.

    There are four methods. In them, T is the sampling period 1/fs.

    - ``"bilinear"`` keeps every gain, but moves it to a lower frequency. The shift is largest near fs/2.
    - ``"impulse"`` samples the impulse response, so that h[n] = T·h(nT). Anything that the filter passes above fs/2 is
      aliased.
    - ``"matched"`` is the matched-z transform. It moves each pole and zero s to z = e^(sT), and each zero at infinity
      to z = 0. The analog and digital gains are made equal at 0 Hz. If the gain there is more than 10 dB below the
      peak, they are made equal at the peak.
    - ``"fit"`` follows the analog gain as closely as it can, which suits weighting and de-emphasis curves. It moves the
      poles and the notches as ``"matched"`` does, and chooses the other zeros to make the largest error small. Errors
      above 20 kHz count one tenth as much. The result is minimum phase, and its phase is not fitted.

    ``"matched"`` and ``"fit"`` warn you if the gain is more than 1 dB from the analog gain. They check it down to 60 dB
    below the peak, and up to 0.4535·fs, which is 20 kHz at 44.1 kHz.

    Args:
        analog_filter: An analog ``Filter`` or ``Design``. It must not have more zeros than poles.
        fs: The sample rate in Hz.
        method: ``"bilinear"``, ``"impulse"``, ``"matched"`` or ``"fit"``. The last three need a stable filter.
        prewarp: One frequency in Hz that the bilinear transform must not move. The other methods do not take it.

    Returns:
        A digital ``Filter`` of the same order, with its frequencies in Hz. It is stable if the analog filter is.

    Example:
        >>> import xfwidgets as xf
        >>> analog = xf.Filter.from_ba([1], [75e-6, 1], unit="Hz")  # FM de-emphasis
        >>> print(f"{analog.magnitude_db(15000):.1f} dB")
        -17.1 dB
        >>> print(f"{xf.digitize(analog, 48000).magnitude_db(15000):.1f} dB")
        -20.7 dB
        >>> print(f"{xf.digitize(analog, 48000, 'fit').magnitude_db(15000):.1f} dB")
        -17.2 dB
    """
    analog, domain = filter_of("analog_filter", analog_filter), Domain.of(None, checks.number("fs", fs))
    if analog.digital:
        raise refusal("analog_filter", "be analog", analog)
    analog.require_proper("digitize")
    method = checks.choice("method", method, METHODS)
    if method == "bilinear":
        made = _bilinear(analog, domain, prewarp)
    elif prewarp is not None:
        raise refusal("prewarp", f"be left out for method {method!r}, which does not bend frequencies", prewarp)
    elif method == "impulse":
        _check_aliasing(analog, domain)
        made = _impulse_invariant(analog, domain)
    else:
        made = _following(analog, domain, method)
    if analog.stable and not made.stable:
        raise _unstable_by_rounding(fs)
    return made
