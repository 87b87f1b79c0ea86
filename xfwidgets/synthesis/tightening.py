"""Tightening a spec until one prototype can serve all of its edges.

A map is fixed by one set of edges, the passband's or the stopband's. The other set then lands on several
different |Ω|, and the prototype must honour the worst. That is the same as moving the rest of them into the
transition, which only makes the spec stricter. With a level for each band, only the edges of the strictest level
count here, and the others become further limits on the prototype.
"""

import math
from dataclasses import dataclass
from typing import get_args

import numpy as np

from ..core.checks import SpecError, refusal
from ..options import Tighten
from .bands import Edges, present
from .families import discrimination
from .needs import Limit, Needs, binding
from .spec import Spec
from .transforms import Transform

TIGHTENINGS: tuple[Tighten, ...] = get_args(Tighten)


@dataclass(frozen=True)
class Tightening:
    """A spec's edges after those of the band ``moved`` have moved: the prototype's 1 and Ωs land on them."""

    moved: str
    passband: Edges
    stopband: Edges
    stop_edge: float
    #: What Ωs would be if the moved edges were not rounded.
    ideal_stop_edge: float
    needs: Needs


def too_close(spec: Spec) -> SpecError:
    """The refusal of a transition that is narrower than rounding."""
    return SpecError(
        "stopband must lie further from passband for double precision, "
        f"got passband {spec.passband} and stopband {spec.stopband}"
    )


def _move(spec: Spec, moved: str) -> Tightening:
    stopping, (ripple, attenuation) = moved == "stopband", spec.strictest
    given, free = (spec.passband, spec.stopband) if stopping else (spec.stopband, spec.passband)
    if None in given:
        raise refusal("tighten", f"be 'best' where a {'pass' if stopping else 'stop'}band edge is None", moved)
    kept, walls = present(given), [wall for wall in spec.mask.walls if wall.band == moved]
    anchored = Transform(spec.band, kept, spec.domain)
    sizes = np.abs(anchored.to_prototype(present(free))).tolist()
    limits = binding((Limit(size, wall.limit_db) for size, wall in zip(sizes, walls, strict=True)), stopping)
    worst = limits[0].omega
    stop_edge = ideal = worst if stopping else 1 / worst
    stays = {
        wall.position: wall.frequency
        for size, wall in zip(sizes, walls, strict=True)
        if abs(size - worst) <= 1e-13 * worst
    }
    landed = anchored.from_prototype(worst).tolist() if len(stays) < len(free) else present(free)
    edges = tuple(stays.get(position, edge) for position, edge in enumerate(landed))
    if stopping:
        passband, stopband, needs = kept, edges, Needs((Limit(1.0, ripple),), limits)
    else:
        if edges != free:
            # The filter's map comes from the moved edges as they were rounded, so that is the map that sets Ωs.
            stop_edge = min(ideal, float(np.abs(Transform(spec.band, edges, spec.domain).to_prototype(kept)).min()))
        passing = tuple(Limit(size / worst, loss) for size, loss in limits)
        passband, stopband, needs = edges, kept, Needs(passing, (Limit(stop_edge, attenuation),))
    if not needs.transition > 1 + 1e-13:
        raise too_close(spec)
    return Tightening(moved, passband, stopband, stop_edge, ideal, needs)


def _steepness(option: Tightening) -> float:
    """The Butterworth order that a tightening needs, not rounded."""
    return max(
        math.log(discrimination(passing.loss_db, stopping.loss_db)) / math.log(stopping.omega / passing.omega)
        for passing in option.needs.passing
        for stopping in option.needs.stopping
    )


def tightened(spec: Spec, tighten: str) -> Tightening:
    """Move the edges of the band that ``tighten`` names. ``"best"`` leaves the widest transition Ωs."""
    if tighten != "best":
        return _move(spec, tighten)
    if len(spec.passband) <= 2 or None in spec.passband + spec.stopband:
        # For one band, keeping the inner pair is the best of all maps, not only of these two.
        return _move(spec, "passband" if spec.band == "bandstop" else "stopband")
    return min(_move(spec, "stopband"), _move(spec, "passband"), key=_steepness)
