"""Drawing a student's problem.

A student must get the same problem on any machine and in every later release. So the draws come from a hash, the tests
on them use nothing of the package's design code, and no list or rule here may change. A new kind may be added.
"""

from __future__ import annotations

import functools
import hashlib
import itertools
import math
import numbers
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from ..core.checks import refusal
from ..options import ExerciseKind
from ..synthesis.spec import Spec

_T = TypeVar("_T")

#: The band types that each kind of exercise draws from.
KINDS: dict[ExerciseKind, tuple[str, ...]] = {
    "lowpass": ("lowpass",),
    "highpass": ("highpass",),
    "bandpass": ("bandpass",),
    "bandstop": ("bandstop",),
    "digital": ("lowpass", "highpass"),
    "allpass": ("lowpass", "highpass", "bandpass", "bandstop"),
    "ladder": ("lowpass", "highpass", "bandpass"),
}
_RIPPLES = 0.5, 0.8, 1, 1.2, 1.5, 2, 2.5, 3
_RATES = 1000, 2000, 4000, 5000, 8000, 10_000, 12_000, 16_000, 20_000, 40_000, 48_000
_IMPEDANCES = 50, 75, 100, 300, 600
#: Every number of two figures from 10 to 9900.
_ROUND = [digits * power for power in (1, 10, 100) for digits in range(10, 100)]


class Problem(NamedTuple):
    """A spec, and for a ladder its terminations in Ω."""

    spec: Spec
    impedance: float


def student_key(student: str | int) -> str:
    """A name or a number, without what differs between two ways of typing it: case, spacing and composed accents."""
    if isinstance(student, bool) or not isinstance(student, str | numbers.Integral) or not str(student).strip():
        raise refusal("student", "be a name or a whole number", student)
    return " ".join(unicodedata.normalize("NFKC", str(student)).casefold().split())


class _Dice:
    """Choices that follow from a text alone."""

    def __init__(self, text: str) -> None:
        self._seed, self._throws = text.encode("utf-8", "replace"), itertools.count()

    def pick(self, options: Sequence[_T]) -> _T:
        digest = hashlib.sha256(b"%d:%s" % (next(self._throws), self._seed)).digest()
        return options[int.from_bytes(digest[:8], "big") % len(options)]


@functools.cache
def _next_edges(edge: int) -> tuple[int, ...]:
    return tuple(f for f in _ROUND if 12 * edge <= 10 * f <= 45 * edge)


def _analog_points(dice: _Dice, count: int) -> list[int]:
    points = [dice.pick(_ROUND[:90])]
    while len(points) < count:
        points.append(dice.pick(_next_edges(points[-1])))
    return points


def _split(band: str, points: Sequence[float]) -> tuple[list[float], list[float]]:
    """The passband edges and the stopband edges."""
    inner, outer = (points[1:3], points[::3]) if len(points) == 4 else (points[:1], points[1:])
    first, second = (inner, outer) if band in ("lowpass", "bandpass") else (outer, inner)
    return list(first), list(second)


def _stop_edges(points: Sequence[float], band: str) -> tuple[list[float], float | None]:
    """Ωs by each valid method, and by taking the slacker stopband edge."""
    if len(points) == 2:
        return [points[1] / points[0]], None

    def sizes(fixed: Sequence[float], others: Sequence[float]) -> list[float]:
        low, high = fixed
        return [abs(f * f - low * high) / ((high - low) * f) for f in others]

    inner, outer = points[1:3], points[::3]
    by_inner, by_outer = sizes(inner, outer), [1 / max(size, 1e-9) for size in sizes(outer, inner)]
    return [min(by_inner), min(by_outer)], max(by_inner if band == "bandpass" else by_outer)


def exact_order(family: str, stop_edge: float, ripple_db: float, attenuation_db: float) -> float:
    """The order that Butterworth or Chebyshev needs, not rounded."""
    ratio = math.sqrt((10 ** (attenuation_db / 10) - 1) / (10 ** (ripple_db / 10) - 1))
    grow = math.log if family == "butterworth" else math.acosh
    return grow(ratio) / grow(stop_edge)


def _is_fair(
    kind: str, family: str, band: str, points: Sequence[float], warped: Sequence[float], levels: tuple[float, float]
) -> bool:
    """Whether the problem suits a hand, no rounding decides its order, and each usual slip changes that order."""
    valid, slacker = _stop_edges(warped, band)
    if min(valid) < 1.5 or (len(points) == 4 and warped[2] < 1.4 * warped[1]):
        return False
    exact = [exact_order(family, edge * error, *levels) for edge in valid for error in (0.99, 1, 1.01)]
    orders = sorted(math.ceil(order) for order in exact)
    if not all(0.15 < order % 1 < 0.85 for order in exact) or orders[-1] > 5:
        return False
    if not 2 <= orders[0] <= (3 if len(points) == 4 else 5) or (
        kind == "ladder" and family != "butterworth" and any(n % 2 == 0 for n in orders)
    ):
        return False
    slips = [] if slacker is None else [slacker]
    if warped is not points:
        without_prewarping, _ = _stop_edges(points, band)
        slips.append(without_prewarping[0])
    if any(abs(slip / edge - 1) < 0.05 or slip < 1.05 for slip in slips for edge in valid):
        return False
    # With two valid orders, rounding the higher one down must not give the lower.
    wrong = {math.ceil(exact_order(family, slip, *levels)) for slip in slips} | {n - 1 for n in orders}
    return not wrong & {*orders}


def drawn(kind: ExerciseKind, family: str, student: str, assignment: str) -> Problem:
    """The problem for checked arguments. Analog edges have two figures, and digital ones are hundredths of Nyquist."""
    dice = _Dice("\n".join([kind, family, student, assignment]))
    band, digital = dice.pick(KINDS[kind]), kind in ("digital", "allpass")
    count = 2 if band in ("lowpass", "highpass") else 4
    while True:
        levels = dice.pick(_RIPPLES), dice.pick(range(12, 56))
        points = sorted(dice.pick(range(10, 91)) for _ in range(count)) if digital else _analog_points(dice, count)
        warped = [math.tan(math.pi * point / 200) for point in points] if digital else points
        if len({*points}) == count and _is_fair(kind, family, band, points, warped, levels):
            break
    rate, decade = dice.pick(_RATES), 10 ** dice.pick(range(3, 6) if kind == "ladder" else range(3))
    edges = _split(band, [point * rate / 200 if digital else point * decade for point in points])
    spec = Spec(*edges, *levels, fs=rate) if digital else Spec(*edges, *levels, unit="Hz")
    return Problem(spec, dice.pick(_IMPEDANCES))
