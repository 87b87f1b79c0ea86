"""Placing short texts where no line runs through them."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Reals

# The size of a character and of a line of text, and the gap beside a text, in a small panel's coordinates.
_CHARACTER, _LINE, _GAP = 0.029, 0.058, 0.02
_CELLS = 100


class Note(NamedTuple):
    """A short text whose middle is at height ``y``, and whose ``anchor`` (start, middle or end) is at ``x``."""

    text: str
    x: float
    y: float
    tone: str
    anchor: str
    #: How many times wider than high its panel is.
    aspect: float = 1.0

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Its left, right, bottom and top."""
        width = _CHARACTER * len(self.text) / self.aspect
        left = self.x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return left, left + width, self.y - _LINE / 2, self.y + _LINE / 2


class Label(NamedTuple):
    """A wish for a note. Each of these lists starts with what is liked best.

    Attributes:
        texts: The text, and shorter ones that would do.
        spots: Points that it may stand beside.
        sides: ``"right"``, ``"left"`` or ``"on"``.
        firm: Whether it is written across a line if need be. Otherwise it is left out.
    """

    texts: Sequence[str]
    tone: str
    spots: Sequence[tuple[float, float]]
    sides: Sequence[str]
    firm: bool = False

    def candidates(self, aspect: float) -> Iterator[Note]:
        """Every note that would fulfil the wish inside the panel."""
        for text, (x, y), side in itertools.product(self.texts, self.spots, self.sides):
            shift, anchor = {"right": (_GAP, "start"), "left": (-_GAP, "end"), "on": (0, "middle")}[side]
            note = Note(text, x + shift / aspect, y, self.tone, anchor, aspect)
            left, right, bottom, top = note.box
            if left >= 0 and right <= 1 and bottom >= 0 and top <= 1:
                yield note


def _inked(traces: Iterable[Reals]) -> np.ndarray:
    """A grid over the panel, by column and row, that is True wherever a stroke passes or a dot lies."""
    gap = np.full((2, 1), np.nan)
    points = np.hstack([gap, *(piece for trace in traces for piece in (trace, gap))]) * _CELLS
    start, step = points[:, :-1], np.nan_to_num(np.diff(points))
    counts = np.where(np.isnan(start[0]), 0, np.abs(step).max(axis=0).astype(int) + 1)
    segment = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(segment)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[segment]
    cells = np.floor(start[:, segment] + share * step[:, segment]).astype(int)
    columns, rows = cells[:, ((cells >= 0) & (cells < _CELLS)).all(axis=0)]
    grid = np.zeros((_CELLS, _CELLS), dtype=bool)
    grid[columns, rows] = True
    return grid


def _cells(note: Note) -> tuple[slice, slice]:
    left, right, bottom, top = (int(side * _CELLS) for side in note.box)
    return slice(left, right + 1), slice(bottom, top + 1)


def place(labels: Sequence[Label], strokes: Iterable[Reals], aspect: float = 1.0) -> tuple[Note, ...]:
    """A note for each label that finds room clear of the strokes and of the notes before it."""
    if not labels:
        return ()
    inked, written, notes = _inked(strokes), np.zeros((_CELLS, _CELLS), dtype=bool), []
    for label in labels:
        for grid in (inked, written) if label.firm else (inked,):
            if note := next((note for note in label.candidates(aspect) if not grid[_cells(note)].any()), None):
                inked[_cells(note)] = written[_cells(note)] = True
                notes.append(note)
                break
    return tuple(notes)


def steps(start: float, end: float, size: float = 0.035) -> list[float]:
    """Places from one to another, for a label to try in turn."""
    return np.linspace(start, end, int(abs(end - start) / size) + 2).tolist()
