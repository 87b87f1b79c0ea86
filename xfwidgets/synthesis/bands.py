"""The four band types, and how their edges divide the frequency axis."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

BANDS = ("lowpass", "highpass", "bandpass", "bandstop")
Edges = tuple[float, ...]


def passes_dc(band: str) -> bool:
    """Whether this band type starts with a passband."""
    return band in ("lowpass", "bandstop")


def intervals(edges: Sequence[float], from_dc: bool, end: float) -> list[tuple[float, float]]:
    """Every other stretch of the axis from 0 to ``end``, as the edges divide it. Without edges, none."""
    if not edges:
        return []
    return list(pairwise([0.0, *edges, end]))[0 if from_dc else 1 :: 2]


def interleave(band: str, passband: Sequence[float], stopband: Sequence[float]) -> list[float]:
    """All edges in the order in which this band type meets them from DC upwards."""
    pairs = zip(passband, stopband, strict=True)
    return [f for i, pair in enumerate(pairs) for f in (pair if passes_dc(band) == (i % 2 == 0) else pair[::-1])]
