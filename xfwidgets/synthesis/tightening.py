"""Tightening a spec until one prototype can serve all of its edges.

A map is fixed by one set of edges, the passband's or the stopband's. The other set then lands on several
different |Ω|, and the prototype must honour the worst. That is the same as moving the rest of them into the
transition, which only makes the spec stricter.
"""

from dataclasses import dataclass

import numpy as np

from ..core.checks import SpecError
from .bands import Edges
from .spec import Spec
from .transforms import Transform

TIGHTENINGS = ("best", "passband", "stopband")


@dataclass(frozen=True)
class Tightening:
    """A spec's edges after those of the band ``moved`` have moved: the prototype's 1 and Ωs land on them."""

    moved: str
    passband: Edges
    stopband: Edges
    stop_edge: float
    #: What Ωs would be if the moved edges were not rounded.
    ideal_stop_edge: float


def too_close(spec: Spec) -> SpecError:
    """The refusal of a transition that is narrower than rounding."""
    return SpecError(
        "stopband must lie further from passband for double precision, "
        f"got passband {spec.passband} and stopband {spec.stopband}"
    )


def _move(spec: Spec, moved: str) -> Tightening:
    kept, free = (spec.passband, spec.stopband) if moved == "stopband" else (spec.stopband, spec.passband)
    anchored = Transform(spec.band, kept, spec.domain)
    sizes = np.abs(anchored.to_prototype(free))
    worst = float(sizes.min() if moved == "stopband" else sizes.max())
    stop_edge = ideal = worst if moved == "stopband" else 1 / worst
    stays = np.abs(sizes - worst) <= 1e-13 * worst
    edges = free if stays.all() else tuple(np.where(stays, free, anchored.from_prototype(worst)).tolist())
    passband, stopband = (kept, edges) if moved == "stopband" else (edges, kept)
    if moved == "passband" and edges != free:
        # The filter's map comes from the moved edges as they were rounded, so that is the map that sets Ωs.
        stop_edge = min(stop_edge, float(np.abs(Transform(spec.band, edges, spec.domain).to_prototype(kept)).min()))
    if not stop_edge > 1 + 1e-13:
        raise too_close(spec)
    return Tightening(moved, passband, stopband, stop_edge, ideal)


def tightened(spec: Spec, tighten: str) -> Tightening:
    """Move the edges of the band that ``tighten`` names. ``"best"`` leaves the widest transition Ωs."""
    if tighten != "best":
        return _move(spec, tighten)
    if len(spec.passband) <= 2:
        # For one band, keeping the inner pair is the best of all maps, not only of these two.
        return _move(spec, "passband" if spec.band == "bandstop" else "stopband")
    return max(_move(spec, "stopband"), _move(spec, "passband"), key=lambda option: option.stop_edge)
