"""Whether a student's poles and finished filter are right, whatever method led to them."""

from __future__ import annotations

import math

import numpy as np

from ..core.arrays import Complexes, Reals
from ..core.filter import Filter
from ..core.notation import decibels
from ..hardware.circuits.circuit import Circuit
from ..synthesis.spec import Spec

Built = Filter | Circuit
# What a hand's rounding may cost: in the passband a share of the ripple and a little more, and in the stopband.
_RIPPLE_SHARE, _RIPPLE_DB, _ATTENUATION_DB = 0.05, 0.05, 0.25
_POLE_ERROR = 0.015


def _gains(built: Built, spec: Spec, f: Reals) -> Reals:
    """Gains at some frequencies. An even Chebyshev filter may have been given a gain of 1 at the foot of its ripple."""
    with np.errstate(invalid="ignore"):
        gain, peak = built.magnitude_db(f), built.magnitude_db(built.landmarks).max()
    return np.asarray(gain - (peak if 0 < peak <= (1 + _RIPPLE_SHARE) * spec.strictest.ripple_db + _RIPPLE_DB else 0))


def mask_fault(built: Built, spec: Spec, family: str) -> str | None:
    """How a filter misses a spec by more than rounding explains, if it does."""
    if isinstance(built, Filter) and not built.stable:
        return "it is unstable"
    f = np.concatenate([spec.mask.edges, built.landmarks])
    judged = spec.mask.judge(f, _gains(built, spec, f))
    for name, worst, allowed in (
        ("passband", judged.worst_passing, _RIPPLE_SHARE * spec.strictest.ripple_db + _RIPPLE_DB),
        ("stopband", judged.worst_stopping, _ATTENUATION_DB),
    ):
        if worst and not worst.margin_db >= -allowed:
            by = f" by {decibels(-worst.margin_db)}" if math.isfinite(worst.margin_db) else ""
            return f"it misses the {name}{by} at {spec.domain.format(worst.frequency)}"
    if isinstance(built, Filter):
        gain = built.magnitude_db(f)
        ripples = family in ("chebyshev1", "elliptic") and built.order // len(spec.passband) % 2 == 0
        foot_is_at_one = ripples and abs(gain[judged.passing].min()) <= _ATTENUATION_DB
        if gain.max() > _ATTENUATION_DB and not foot_is_at_one:
            return f"its gain is {decibels(gain.max())} too high"
    return None


def is_rounded_from(built: Built, other: Filter, figures: int = 5) -> bool:
    """Whether a filter has another's coefficients, to a few units in the last of some figures."""
    if not isinstance(built, Filter):
        return False
    error, scale = 20 * 0.1**figures, 1 if other.digital else np.exp(np.log(np.abs(other.poles)).mean())
    return math.isclose(built.gain, other.gain, rel_tol=error) and all(
        len(given) == len(exact) and np.allclose(np.poly(given / scale), np.poly(exact / scale), error, error / 20)
        for given, exact in ((built.zeros, other.zeros), (built.poles, other.poles))
    )


def is_like(built: Built, other: Filter, spec: Spec) -> bool:
    """Whether two filters have the same gain, but for rounding."""
    if is_rounded_from(built, other):
        return True
    edges = np.sort(spec.mask.edges)
    f = np.interp(
        np.arange(4 * len(edges) + 5) / 4,
        np.arange(len(edges) + 2),
        [edges[0] / 2, *edges, min(2 * edges[-1], spec.domain.nyquist)],
    )
    wanted = other.magnitude_db(f)
    heard = wanted > -spec.strictest.attenuation_db - 6
    return bool((np.abs(_gains(built, spec, f[heard]) - wanted[heard]) < 0.3).all())


def half_axes(poles: Complexes) -> tuple[float, float] | None:
    """The half-axes of the ellipse on which Butterworth or Chebyshev poles lie, or None if these are no such poles."""
    angles = (2 * np.arange(len(poles)) + 1) * np.pi / (2 * len(poles))
    across = float(-poles.real.sum() / np.sin(angles).sum())
    up = float(np.abs(poles.imag).sum() / np.abs(np.cos(angles)).sum()) if len(poles) > 1 else across
    ideal = -across * np.sin(angles) + 1j * up * np.cos(angles)
    fits = across > 0 and can_pair(np.abs(poles[:, None] - ideal) <= _POLE_ERROR * np.abs(ideal))
    return (across, up) if fits else None


def prototype_loss_db(family: str, order: int, axes: tuple[float, float], omega: float) -> float | None:
    """The most loss up to Ω of the prototype whose poles lie on an ellipse. None if that is not of the family."""
    across, up = axes
    if family == "butterworth" or order == 1:
        size = min(omega / up, 1e6) ** order if abs(across / up - 1) < _POLE_ERROR else None
    elif across < (1 - 1e-3) * up:
        ripple, edge = 1 / math.sinh(order * math.atanh(across / up)), math.sqrt(up * up - across * across)
        size = ripple * math.cosh(order * math.acosh(min(max(omega / edge, 1), 1e6)))
    else:
        size = None
    return None if size is None else 20 * math.log10(math.hypot(1, size))


def can_pair(agree: np.ndarray) -> bool:
    """Whether each row of a square table of booleans can have a column of its own in which it is True."""
    table = np.array(agree)
    # The rows before ``row`` are paired along the diagonal, so a column from ``row`` on is free.
    for row in range(len(table)):
        # Search for a chain of rows, in which each takes the column of the next and the last takes a free one.
        chains, reached = [[row]], np.zeros(row, dtype=bool)
        for chain in chains:
            wanted = table[chain[-1]]
            if wanted[row:].any():
                free = row + int(wanted[row:].argmax())
                table[:, [row, free]] = table[:, [free, row]]
                table[:, chain] = table[:, [*chain[1:], row]]
                break
            chains += [[*chain, int(other)] for other in np.flatnonzero(wanted[:row] & ~reached)]
            reached |= wanted[:row]
        else:
            return False
    return True
