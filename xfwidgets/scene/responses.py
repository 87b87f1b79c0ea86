"""The two magnitude panels: the prototype's and the filter's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..core.arrays import Reals
from ..core.filter import Filter
from ..core.notation import digits_to_tell_apart, plain
from ..hardware.circuits.circuit import Circuit
from ..synthesis.bands import passes_dc
from ..synthesis.chain import Chain
from ..synthesis.design import Design
from ..synthesis.mask import Mask
from . import labels
from .axis import Axis
from .bands import Stretches, both_signs, draw_banded, draw_mask, mask_stretches, stretches
from .frame import Frame, prototype_symbol
from .handles import edge_handles, gain_handles, level_handles, mask_levels
from .labels import Label
from .limits import FIELDS, draw_levels, filter_levels, own_levels, prototype_bands, prototype_levels, staircase
from .panel import Handle, Panel, Sketch
from .sampling import sample

# The heights at which the labels of walls are liked best.
_TOP_ROW, _BOTTOM_ROW = 0.955, 0.05


def gain_points(made: Filter | Circuit, x: Axis, frame: Frame, seeds: Reals) -> Reals:
    """A filter's gain, sampled along an axis."""
    return sample(lambda f: frame.level(made.magnitude_db(f)), x, frame.gain, both_signs(seeds))


def label_wall(sketch: Sketch, texts: Sequence[str], f: float, band: str, level: float, sides: Sequence[str]) -> None:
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


def _kept_mask(design: Design, chain: Chain | None) -> Mask | None:
    """The mask of a chain that is only this design, if it is one that the design's map can carry to the prototype."""
    spec = chain.spec if chain and len(chain.designs) == 1 else None
    return spec.mask if spec and (spec.band, len(spec.passband)) == (design.band, len(design.passband)) else None


def _draw_shaped(sketch: Sketch, design: Design, frame: Frame, edges: Sequence[float], from_dc: bool) -> list[Handle]:
    """In place of a mask, a line at each edge, and one at a shelf's gain. Returns the handle for that."""
    for edge in both_signs(edges):
        sketch.plot("pass-projection", edge, [-np.inf, np.inf])
    if (gain_db := design.prototype.shelf_db) is None:
        return []
    where = stretches(edges, from_dc)
    for ends in where:
        sketch.plot("pass-projection", ends, frame.level(gain_db))
    return list(gain_handles(frame, sketch.x, gain_db, where))


def prototype_panel(design: Design, frame: Frame, chain: Chain | None = None) -> Panel:
    """The prototype's response, inside the mask that the filter's mask maps to."""
    template, prototype = design.template, design.prototype
    analog_title = (
        "Lowpass prototype" if design.family else "Prototype" if prototype.shelf_db is None else "Shelf prototype"
    )
    sketch = Sketch(Panel("Digital prototype" if prototype.digital else analog_title, frame.omega, frame.gain))
    levels = [level for tone in FIELDS for level in prototype_levels(design, tone)]
    floor, ceiling = mask_levels(design, frame)
    kept = _kept_mask(design, chain)
    if kept:
        levels = [level._replace(entry=None) for tone in FIELDS for level in staircase(design, kept, tone)]
    draw_levels(sketch, frame, levels, 0 if kept else template.peak_db)
    edges = [level.edge for level in levels]
    points = _with_points_at(_prototype_points(prototype, frame), prototype, frame.omega, frame, both_signs(edges))
    draw_banded(sketch, points, *prototype_bands(design))

    symbol, digits = prototype_symbol(design), digits_to_tell_apart(edges, 3)
    suffix = "π" if prototype.unit == "pi" else ""
    for step in levels:
        name = f"{symbol}{step.tone[0]}{'' if step.entry is None else step.entry + 1}"
        texts, sides = (f"{name} = {plain(step.edge, digits)}{suffix}", name), ["left", "right"]
        height = float(frame.level(template.peak_db - step.loss_db))
        label_wall(sketch, texts, step.edge, step.tone, height, sides if step.tone == "pass" else sides[::-1])
    for move in design.captions.moves if len(design.passband) == 2 else ():
        # The edge as asked lies inside the mask, which the edge that binds has set.
        band, (level, far) = move.band[:4], (floor, -np.inf) if move.band == "passband" else (ceiling, np.inf)
        omega, asked = abs(float(design.transform.to_prototype(move.asked))), design.captions.frequency(move.asked)
        for signed in (-omega, omega):
            sketch.plot(f"{band}-mask", signed, [level, far])
        label_wall(sketch, [f"{asked} asked", asked], omega, band, level, ["left" if band == "pass" else "right"])
    handles = [] if kept else list(level_handles(design, frame, frame.omega, levels))
    if design.shaped:
        handles += _draw_shaped(sketch, design, frame, [template.pass_edge], True)
        texts = f"{symbol}e = {plain(template.pass_edge)}{suffix}", f"{symbol}e"
        label_wall(sketch, texts, template.pass_edge, "pass", frame.gain.high, ["right", "left"])
    return replace(sketch.finish(), handles=tuple(handles))


def filter_bands(design: Design) -> tuple[Stretches, Stretches]:
    """The filter's passbands and stopbands, as tightened."""
    return mask_stretches(design.tightened_mask)


def filter_seeds(design: Design) -> Reals:
    """The frequencies that a curve of the filter must pass through: peaks, nulls and edges."""
    return np.concatenate([design.landmarks, design.passband, design.stopband, design.mask.edges])


def _chain_panel(design: Design, frame: Frame, chain: Chain) -> Panel:
    """The whole chain boldly in its own mask, and the selected design lightly with its rings."""
    alone, mask = len(chain.designs) == 1, chain.spec.mask if chain.spec else None
    sketch = Sketch(Panel(design.captions.noun.capitalize() if alone else "The whole chain", frame.f, frame.gain))
    levels = [] if alone else filter_levels(design.mask, own_levels(design))
    for level in levels:
        height = float(frame.level(design.mask.peak_db - level.loss_db))
        draw_mask(sketch, f"{level.tone}-projection", level.stretches, height)
    if not alone:
        sketch.add("member", *gain_points(design.filter, frame.f, frame, filter_seeds(design))[1:])
    draw_levels(sketch, frame, filter_levels(mask) if mask else [], 0)
    draw_banded(
        sketch, gain_points(chain.filter, frame.f, frame, chain.seeds), *(mask_stretches(mask) if mask else ([], []))
    )
    for where in [] if chain.compliance is None else chain.compliance.missed_at:
        sketch.plot("miss", where, frame.level(chain.filter.magnitude_db(where)))
    handles = [*edge_handles(design, frame), *level_handles(design, frame, frame.f, levels)] if design.order else []
    if design.shaped and design.order:
        handles += _draw_shaped(sketch, design, frame, design.passband, passes_dc(design.band))
    return replace(sketch.finish(), handles=tuple(handles))


def response_panel(design: Design, frame: Frame, chain: Chain | None = None) -> Panel:
    """The filter's response and its mask: solid as asked, dashed where it was tightened."""
    if chain:
        return _chain_panel(design, frame, chain)
    sketch = Sketch(Panel(design.captions.noun.capitalize(), frame.f, frame.gain))
    floor, ceiling = mask_levels(design, frame)
    levels = filter_levels(design.mask, own_levels(design))
    draw_levels(sketch, frame, levels, design.mask.peak_db)
    for move in design.captions.moves:
        tone, (level, far) = move.band[:4], (floor, -np.inf) if move.band == "passband" else (ceiling, np.inf)
        for sign in (-1, 1) if frame.view.negative_frequencies else (1,):
            given, used = sign * move.asked, sign * move.used
            draw_mask(sketch, f"{tone}-slack", [(min(given, used), max(given, used))], level)
            sketch.plot(f"{tone}-tightened", [given, used, used], [level, level, far])
        if len(design.passband) == 2:
            sides = ("left", "right") if move.used < move.asked else ("right", "left")
            label_wall(sketch, [design.captions.frequency(move.used)], move.used, tone, level, sides)
    draw_banded(sketch, gain_points(design.filter, frame.f, frame, filter_seeds(design)), *filter_bands(design))
    if design.compliance is not None:
        for where in design.compliance.missed_at:
            sketch.plot("miss", where, frame.level(design.filter.magnitude_db(where)))
    handles = [*edge_handles(design, frame), *level_handles(design, frame, frame.f, levels)]
    if design.shaped:
        handles += _draw_shaped(sketch, design, frame, design.passband, passes_dc(design.band))
    return replace(sketch.finish(), handles=tuple(handles))
