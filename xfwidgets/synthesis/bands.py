"""The four band types, and how their edges divide the frequency axis."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from ..core import checks
from ..options import BandType

ONE_EDGE_BANDS: tuple[BandType, ...] = ("lowpass", "highpass")
TWO_EDGE_BANDS: tuple[BandType, ...] = ("bandpass", "bandstop")
BANDS = ONE_EDGE_BANDS + TWO_EDGE_BANDS
Edges = tuple[float, ...]
#: Edges of which the first or the last may be None, where nothing is asked on that side.
OpenEdges = tuple[float | None, ...]
_Edge = TypeVar("_Edge")
_SHORT_NAMES: dict[str, BandType] = {
    **dict.fromkeys(("l", "lp", "low"), "lowpass"),
    **dict.fromkeys(("h", "hp", "high"), "highpass"),
    **dict.fromkeys(("bp", "band", "pass"), "bandpass"),
    **dict.fromkeys(("bs", "bands", "stop"), "bandstop"),
}


def band_named(name: object) -> BandType:
    """The band type that a caller names, in our spelling or scipy's."""
    return checks.choice("band", name, BANDS, _SHORT_NAMES)


def band_for(count: int, from_dc: bool) -> BandType:
    """The band type that names a map with so many edges. An odd number is a lowpass or a highpass with more bands."""
    if count % 2:
        return "lowpass" if from_dc else "highpass"
    return "bandstop" if from_dc else "bandpass"


def side_name(position: int) -> str:
    """Which of a pair, counted from 0."""
    return "upper" if position else "lower"


def present(edges: OpenEdges) -> Edges:
    """The edges that there are."""
    return tuple(edge for edge in edges if edge is not None)


def passes_dc(band: str) -> bool:
    """Whether this band type starts with a passband."""
    return band in ("lowpass", "bandstop")


def intervals(edges: Sequence[float | None], from_dc: bool, end: float) -> list[tuple[float, float]]:
    """Every other stretch of the axis from 0 to ``end``, as the edges divide it. An edge of None bounds none."""
    stretches = list(pairwise([0.0, *edges, end]))[0 if from_dc else 1 :: 2] if edges else []
    return [(low, high) for low, high in stretches if low is not None and high is not None]


def interleave(band: str, passband: Sequence[_Edge], stopband: Sequence[_Edge]) -> list[_Edge]:
    """All edges in the order in which this band type meets them from DC upwards."""
    pairs = zip(passband, stopband, strict=True)
    return [f for i, pair in enumerate(pairs) for f in (pair if passes_dc(band) == (i % 2 == 0) else pair[::-1])]
