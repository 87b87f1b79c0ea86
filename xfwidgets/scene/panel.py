"""A panel as plain data. Coordinates run from 0 to 1 across the plot, from its lower left corner."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Reals
from .axis import Axis
from .style import STYLES

# The size of a note's character, and the gap beside a note, in a small panel's coordinates.
_CHARACTER, _LINE, _GAP = 0.028, 0.058, 0.018
#: The strokes of a small ×, as complex offsets from its middle.
CROSS = 0.017 * np.array([-1 - 1j, 1 + 1j, complex(np.nan, np.nan), -1 + 1j, 1 - 1j])
_GAP_ROW = np.full((2, 1), np.nan)


class Note(NamedTuple):
    """A short text whose middle is at height ``y``, and whose ``anchor`` (start, middle or end) is at ``x``."""

    text: str
    x: float
    y: float
    tone: str
    anchor: str


class Handle(NamedTuple):
    """A place where dragging changes ``field``, or entry ``entry`` of it."""

    field: str
    entry: int
    x: float
    y: float

    @property
    def sideways(self) -> bool:
        return not self.field.endswith("_db")


@dataclass(frozen=True)
class Panel:
    """One plot. ``traces`` maps each role of ``STYLES`` to a row of x over a row of y, with NaN between strokes."""

    title: str
    x: Axis
    y: Axis
    traces: Mapping[str, Reals] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    handles: tuple[Handle, ...] = ()


class Sketch:
    """A panel being drawn, or drawn over."""

    def __init__(self, base: Panel) -> None:
        self._base, self.x, self.y = base, base.x, base.y
        self._strokes = {role: [trace] for role, trace in base.traces.items()}
        self._notes, self._handles = list(base.notes), list(base.handles)

    def add(self, role: str, xs: ArrayLike, ys: ArrayLike) -> None:
        """Add a stroke, or dots, in panel coordinates."""
        xs, ys = np.asarray(xs), np.asarray(ys)
        points = np.empty((2, xs.size if xs.ndim else ys.size))
        points[0], points[1] = xs, ys
        if STYLES[role].dots:
            shown = points[:, (np.abs(points - 0.5) <= 0.5 + 1e-9).all(axis=0)]
            points = np.full((2, max(2 * shown.shape[1] - 1, 0)), np.nan)
            points[:, ::2] = shown
        if points.size:
            strokes = self._strokes.setdefault(role, [])
            strokes += [_GAP_ROW, points] if strokes else [points]

    def plot(self, role: str, xs: ArrayLike, ys: ArrayLike) -> None:
        """Add a stroke, or dots, in the axes' values. Infinite values lie just outside the panel."""
        self.add(role, self.x.position(xs), self.y.position(ys))

    def note(self, text: str, x: float, y: float, tone: str, sides: Sequence[str] = ("right", "left")) -> bool:
        """Write beside a point, on the first of ``sides`` (right, left, on) that has room, if one has."""
        for side in sides:
            shift, anchor = {"right": (_GAP, "start"), "left": (-_GAP, "end"), "on": (0, "middle")}[side]
            note = Note(text, float(x) + shift, float(y), tone, anchor)
            left, right = _extent(note)
            if left >= 0 and right <= 1 and 0.02 <= y <= 0.98 and not any(_clash(note, n) for n in self._notes):
                self._notes.append(note)
                return True
        return False

    def handles(self, handles: Iterable[Handle]) -> None:
        self._handles += [h for h in handles if 0 <= h.x <= 1 and 0 <= h.y <= 1]

    def finish(self) -> Panel:
        traces = {role: np.concatenate(self._strokes[role], axis=1) for role in STYLES if role in self._strokes}
        return replace(self._base, traces=traces, notes=tuple(self._notes), handles=tuple(self._handles))


def _extent(note: Note) -> tuple[float, float]:
    width = _CHARACTER * len(note.text)
    left = note.x - width * {"start": 0, "middle": 0.5, "end": 1}[note.anchor]
    return left, left + width


def _clash(one: Note, other: Note) -> bool:
    (a, b), (c, d) = _extent(one), _extent(other)
    return abs(one.y - other.y) < _LINE and a < d and c < b
