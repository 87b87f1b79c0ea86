"""The two magnitude panels: the prototype's and the filter's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..core.arrays import Reals
from ..core.filter import Filter
from ..core.notation import digits_to_tell_apart, plain
from ..synthesis.design import Design
from . import labels
from .axis import Axis
from .bands import Stretches, both_signs, draw_banded, draw_mask, mask_stretches, stretches
from .frame import Frame, prototype_symbol
from .handles import edge_handles, level_handles, mask_levels
from .labels import Label
from .panel import Panel, Sketch
from .sampling import sample

# The heights at which the labels of walls are liked best.
_TOP_ROW, _BOTTOM_ROW = 0.955, 0.05


def gain_points(made: Filter, x: Axis, frame: Frame, seeds: Reals) -> Reals:
    """A filter's gain, sampled along an axis."""
    return sample(lambda f: frame.level(made.magnitude_db(f)), x, frame.gain, both_signs(seeds))


def _draw_masks(sketch: Sketch, levels: tuple[float, float], passing: Stretches, stopping: Stretches) -> None:
    for tone, bands, level in zip(("pass", "stop"), (passing, stopping), levels, strict=True):
        draw_mask(sketch, f"{tone}-zone", bands, level)
        draw_mask(sketch, f"{tone}-mask", bands, level)


def _label_wall(sketch: Sketch, texts: Sequence[str], f: float, band: str, level: float, sides: Sequence[str]) -> None:
    """Write beside the wall of a mask, as far from its ``level`` as there is room."""
    if sketch.x.shows(f):
        far, near = _BOTTOM_ROW if band == "pass" else _TOP_ROW, float(np.clip(sketch.y.position(level), 0, 1))
        sketch.label(Label(texts, band, [(float(sketch.x.position(f)), y) for y in labels.steps(far, near)], sides))


@lru_cache(maxsize=8)
def _prototype_points(prototype: Filter, frame: Frame) -> Reals:
    """Cached because dragging an edge seldom changes the prototype."""
    return gain_points(prototype, frame.omega, frame, prototype.landmarks)


def _with_points_at(points: Reals, made: Filter, x: Axis, frame: Frame, f: Reals) -> Reals:
    f = np.sort(f[(x.low < f) & (f < x.high)])
    extra = [f, x.position(f), frame.gain.position(frame.level(made.magnitude_db(f)))]
    return np.insert(points, np.searchsorted(points[0], f), extra, axis=1)


def prototype_panel(design: Design, frame: Frame) -> Panel:
    """The prototype's response, inside the mask that the filter's mask maps to."""
    template, prototype = design.template, design.prototype
    analog_title = "Prototype (NLPF)" if design.family else "Prototype"
    sketch = Sketch(Panel("Digital prototype" if prototype.digital else analog_title, frame.omega, frame.gain))
    stop_edges = [template.masked_edge] if template.masked_edge else []
    passing, stopping = stretches([template.pass_edge], True), stretches(stop_edges, False)
    floor, ceiling = mask_levels(design, frame)
    _draw_masks(sketch, (floor, ceiling), passing, stopping)
    edges = [template.pass_edge, *stop_edges]
    points = _with_points_at(_prototype_points(prototype, frame), prototype, frame.omega, frame, both_signs(edges))
    draw_banded(sketch, points, passing, stopping)

    symbol, digits = prototype_symbol(design), digits_to_tell_apart(edges, 3)
    suffix = "π" if prototype.unit == "pi" else ""
    for edge, band, level in zip(edges, ("pass", "stop"), (floor, ceiling), strict=False):
        texts = f"{symbol}{band[0]} = {plain(edge, digits)}{suffix}", f"{symbol}{band[0]}"
        _label_wall(sketch, texts, edge, band, level, ("left", "right") if band == "pass" else ("right", "left"))
    for move in design.captions.moves if len(design.passband) == 2 else ():
        # The edge as asked lies inside the mask, which the edge that binds has set.
        band, (level, far) = move.band[:4], (floor, -np.inf) if move.band == "passband" else (ceiling, np.inf)
        omega, asked = abs(float(design.transform.to_prototype(move.asked))), design.captions.frequency(move.asked)
        for signed in (-omega, omega):
            sketch.plot(f"{band}-mask", signed, [level, far])
        _label_wall(sketch, [f"{asked} asked", asked], omega, band, level, ["left" if band == "pass" else "right"])
    return replace(sketch.finish(), handles=tuple(level_handles(design, frame, frame.omega, passing, stopping)))


def filter_bands(design: Design) -> tuple[Stretches, Stretches]:
    """The filter's passbands and stopbands, as tightened."""
    return mask_stretches(design.tightened_mask)


def filter_seeds(design: Design) -> Reals:
    """The frequencies that a curve of the filter must pass through: peaks, nulls and edges."""
    return np.concatenate([design.landmarks, design.passband, design.stopband])


def response_panel(design: Design, frame: Frame) -> Panel:
    """The filter's response and its mask: solid as asked, dashed where it was tightened."""
    sketch = Sketch(Panel(f"{design.band.capitalize()} filter", frame.f, frame.gain))
    floor, ceiling = mask_levels(design, frame)
    passing, stopping = mask_stretches(design.mask)
    _draw_masks(sketch, (floor, ceiling), passing, stopping)
    for move in design.captions.moves:
        tone, (level, far) = move.band[:4], (floor, -np.inf) if move.band == "passband" else (ceiling, np.inf)
        for sign in (-1, 1) if frame.view.negative_frequencies else (1,):
            given, used = sign * move.asked, sign * move.used
            draw_mask(sketch, f"{tone}-slack", [(min(given, used), max(given, used))], level)
            sketch.plot(f"{tone}-tightened", [given, used, used], [level, level, far])
        if len(design.passband) == 2:
            sides = ("left", "right") if move.used < move.asked else ("right", "left")
            _label_wall(sketch, [design.captions.frequency(move.used)], move.used, tone, level, sides)
    draw_banded(sketch, gain_points(design.filter, frame.f, frame, filter_seeds(design)), *filter_bands(design))
    if design.compliance is not None:
        for where in design.compliance.missed_at:
            sketch.plot("miss", where, frame.level(design.filter.magnitude_db(where)))
    handles = *edge_handles(design, frame), *level_handles(design, frame, frame.f, passing, stopping)
    return replace(sketch.finish(), handles=handles)
