"""A filter as coefficients, which rounding can spoil, and as the difference equation that they give."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import gain as gains
from . import roots, sections
from .arrays import Reals
from .checks import SpecError

if TYPE_CHECKING:
    from .filter import Filter

# Coefficients hold a filter if they give its gain to within this share of the peak, about 0.01 dB.
_TOLERANCE = 1e-3


def expanded(made: Filter) -> tuple[Reals, Reals]:
    """Numerator and denominator in falling powers of s or z. A digital filter's have the same length."""
    with np.errstate(over="ignore", invalid="ignore"):
        b, a = float(made._gain) * roots.expand(made.zeros) + 0.0, roots.expand(made.poles)
    underflow = not made.digital and made.poles.all() and abs(a[-1]) < sys.float_info.min
    if underflow or not (gains.fits_float(made._gain) and np.isfinite(b).all() and np.isfinite(a).all()):
        raise SpecError(
            "ba needs coefficients that fit a float (1e-308 to 1e308), got a filter of order "
            f"{made.order} with gain {made._gain:.3e} whose coefficients do not: use sos"
        )
    return np.concatenate([np.zeros(len(a) - len(b)), b]) if made.digital else b, a


def _error(made: Filter, found: Reals) -> float:
    """How far gains found on the filter's grid are from the true ones, as a share of the peak."""
    exact = np.exp(made._plane.log_magnitude(made._plane.grid))
    with np.errstate(all="ignore"):
        error = np.abs(found - exact) / exact.max()
    return float(error[np.isfinite(error)].max(initial=0))


def fault(made: Filter, b: Reals, a: Reals) -> str | None:
    """What is wrong with these polynomials as a form of the filter, if anything is."""
    poles = np.roots(a)
    if made.stable and (np.abs(poles) >= 1 if made.digital else poles.real >= 0).any():
        return "it is unstable"
    x = made._domain.unwarp_roots(1j * made._plane.grid)
    with np.errstate(all="ignore"):
        error = _error(made, np.abs(np.polyval(b, x) / np.polyval(a, x)))
    return f"its gain is off by {error:.1%} of the peak" if error > _TOLERANCE else None


def rounded(values: Reals, digits: int) -> Reals:
    return np.reshape([float(f"{value:.{digits}g}") for value in values.ravel()], values.shape)


def section_digits(made: Filter) -> int:
    """The fewest significant figures, from 5 up, with which printed sections still hold the filter."""
    for digits in range(5, 17):
        logs = sections.log_gains(rounded(made._sos, digits), made._plane.grid, made.digital)
        if _error(made, np.exp(logs.sum(axis=0))) <= _TOLERANCE:
            return digits
    return 17


class Recurrence(NamedTuple):
    """``output[n]`` as a sum of terms: a coefficient, the signal that it multiplies, and that signal's delay."""

    output: str
    terms: list[tuple[float, str, int]]


def _recurrence(b: Reals, a: Reals, source: str, output: str) -> Recurrence:
    forward = [(c, source, delay) for delay, c in enumerate(b.tolist())]
    back = [(-c, output, delay) for delay, c in enumerate(a.tolist()) if delay]
    return Recurrence(output, [term for term in forward + back if term[0]])


def recurrences(made: Filter) -> list[Recurrence]:
    """One equation if up to 12 figures can hold the filter that way, and else one for each section."""
    try:
        b, a = expanded(made)
    except SpecError:
        pass
    else:
        # What is left of a coefficient that cancels exactly is rounding, and would only clutter the equation.
        b, a = (np.where(np.abs(c) < 1e-13 * np.abs(c).max(), 0, c) for c in (b, a))
        for digits in (5, 7, 9, 12):
            if not fault(made, rounded(b, digits), rounded(a, digits)):
                return [_recurrence(rounded(b, digits), rounded(a, digits), "x", "y")]
    sos = rounded(made._sos, section_digits(made))
    signals = ["x", *(f"v{i}" for i in range(1, len(sos))), "y"]
    return [_recurrence(row[:3], row[3:], *signals[i : i + 2]) for i, row in enumerate(sos)]


def equation_text(recurrence: Recurrence) -> str:
    """A recurrence as a line that Python, C or MATLAB would read."""
    terms = "".join(
        f" {'-' if c < 0 else '+'} {'' if abs(c) == 1 else f'{abs(c)!r}*'}{signal}[n{f'-{delay}' if delay else ''}]"
        for c, signal, delay in recurrence.terms
    )
    return f"{recurrence.output}[n] = {'-' * terms.startswith(' -')}{terms[3:]}"
