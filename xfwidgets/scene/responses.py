"""The two magnitude panels: the prototype's and the filter's."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ..core.arrays import Reals
from ..core.filter import Filter
from ..core.notation import digits_to_tell_apart, plain
from ..synthesis.design import Design
from ..synthesis.template import Template
from .axis import Axis
from .bands import Stretches, both_signs, draw_banded, draw_mask, mask_stretches, stretches
from .frame import Frame, prototype_symbol
from .panel import Handle, Panel, Sketch
from .sampling import sample

# Heights at which the passband's and the stopband's walls carry their knobs, and the rows of labels.
_PASS_KNOB, _STOP_KNOB = 0.2, 0.72
_TOP_ROW, _BOTTOM_ROW = 0.96, 0.045


def gain_points(made: Filter, x: Axis, frame: Frame, seeds: Reals) -> Reals:
    """A filter's gain, sampled along an axis."""
    return sample(lambda f: frame.level(made.magnitude_db(f)), x, frame.gain, both_signs(seeds))


def _levels(template: Template, frame: Frame) -> tuple[float, float]:
    floor, ceiling = frame.level([template.peak_db - template.ripple_db, template.peak_db - template.attenuation_db])
    return float(floor), float(ceiling)


def _knobs(sketch: Sketch, handles: list[Handle]) -> None:
    sketch.handles(handles)
    for tone, fields in (("pass", ("passband", "ripple_db")), ("stop", ("stopband", "attenuation_db"))):
        xs, ys = ([getattr(h, axis) for h in handles if h.field in fields] for axis in "xy")
        sketch.add(f"{tone}-knob", xs, ys)
        sketch.add("knob-hole", xs, ys)


def _level_handles(sketch: Sketch, field: str, bands: Stretches, level: float) -> Iterator[Handle]:
    """One handle in the middle of each band that is wide enough on screen, or else of the widest."""
    spans = [np.clip(sketch.x.position(band), 0, 1) for band in bands]
    spans = sorted((span for span in spans if span[1] > span[0]), key=lambda span: span[0] - span[1])
    for rank, (left, right) in enumerate(spans):
        if rank == 0 or right - left > 0.12:
            yield Handle(field, 0, float(left + right) / 2, float(sketch.y.position(level)))


def _draw_masks(sketch: Sketch, design: Design, frame: Frame, passing: Stretches, stopping: Stretches) -> list[Handle]:
    """Draw both masks, and return the handles for their levels."""
    floor, ceiling = _levels(design.template, frame)
    for tone, bands, level in (("pass", passing, floor), ("stop", stopping, ceiling)):
        draw_mask(sketch, f"{tone}-zone", bands, level)
        draw_mask(sketch, f"{tone}-mask", bands, level)
    # The ripple of a prototype from coefficients is what it is.
    ripple = _level_handles(sketch, "ripple_db", passing if design.family else [], floor)
    return [*ripple, *_level_handles(sketch, "attenuation_db", stopping, ceiling)]


@lru_cache(maxsize=8)
def _prototype_points(prototype: Filter, frame: Frame) -> Reals:
    """Cached because dragging an edge seldom changes the prototype."""
    return gain_points(prototype, frame.omega, frame, prototype.landmarks)


def _with_points_at(points: Reals, made: Filter, x: Axis, frame: Frame, f: Reals) -> Reals:
    f = np.sort(f[(x.low < f) & (f < x.high)])
    extra = [f, x.position(f), frame.gain.position(frame.level(made.magnitude_db(f)))]
    return np.insert(points, np.searchsorted(points[0], f), extra, axis=1)


def prototype_panel(design: Design, frame: Frame, knobs: bool = False) -> Panel:
    """The prototype's response, inside the mask that the filter's mask maps to."""
    template, prototype = design.template, design.prototype
    analog_title = "Prototype (NLPF)" if design.family else "Prototype"
    title = "Digital prototype" if prototype.digital else analog_title
    sketch = Sketch(Panel(title, frame.omega, frame.gain))
    stop_edges = [template.stop_edge] if template.stop_edge else []
    passing, stopping = stretches([template.pass_edge], True), stretches(stop_edges, False)
    floor, ceiling = _levels(template, frame)
    level_handles = _draw_masks(sketch, design, frame, passing, stopping)
    edges = [template.pass_edge, *stop_edges]
    points = _with_points_at(_prototype_points(prototype, frame), prototype, frame.omega, frame, both_signs(edges))
    draw_banded(sketch, points, passing, stopping)

    symbol, digits = prototype_symbol(design), digits_to_tell_apart(edges, 3)
    suffix = "π" if prototype.unit == "pi" else ""
    for edge, kind, row, tone in zip(edges, "ps", (_BOTTOM_ROW, _TOP_ROW), ("pass", "stop"), strict=False):
        text = f"{symbol}{kind} = {plain(edge, digits)}{suffix}"
        sketch.note(text, float(frame.omega.position(edge)), row, tone, ("left", "right"))
    for move in design.captions.moves if len(design.passband) == 2 else ():
        # The edge as asked lies inside the mask, which the edge that binds has set.
        tone, (level, far) = move.band[:4], (floor, -np.inf) if move.band == "passband" else (ceiling, np.inf)
        omega = abs(float(design.transform.to_prototype(move.asked)))
        for signed in (-omega, omega):
            sketch.plot(f"{tone}-mask", signed, [level, far])
        row, x = 0.12 if move.band == "passband" else 0.78, float(frame.omega.position(omega))
        # The label stays inside its mask, clear of the curve, or is left out.
        side = ["left" if move.band == "passband" else "right"]
        any(sketch.note(design.captions.frequency(move.asked) + word, x, row, tone, side) for word in (" asked", ""))
    if knobs:
        _knobs(sketch, level_handles)
    return sketch.finish()


def filter_bands(design: Design) -> tuple[Stretches, Stretches]:
    """The filter's passbands and stopbands, as tightened."""
    return mask_stretches(design.tightened_mask)


def filter_seeds(design: Design) -> Reals:
    """The frequencies that a curve of the filter must pass through: peaks, nulls and edges."""
    return np.concatenate([design.landmarks, design.passband, design.stopband])


def _edge_handles(sketch: Sketch, design: Design, floor: float, ceiling: float) -> Iterator[Handle]:
    heights = {
        "passband": min(_PASS_KNOB, float(sketch.y.position(floor)) / 2),
        "stopband": max(_STOP_KNOB, (1 + float(sketch.y.position(ceiling))) / 2 - 0.1),
    }
    for field in heights if design.spec else [design.anchor]:
        xs = sketch.x.position(getattr(design.mask, field))
        for entry, x in enumerate(xs.tolist()):
            # Two knobs that would cover each other go one above the other.
            crowded = entry % 2 and x - xs[entry - 1] < 0.05
            yield Handle(field, entry, x, heights[field] - 0.08 * bool(crowded))


def response_panel(design: Design, frame: Frame, knobs: bool = False) -> Panel:
    """The filter's response and its mask: solid as asked, dashed where it was tightened."""
    sketch = Sketch(Panel(f"{design.band.capitalize()} filter", frame.f, frame.gain))
    floor, ceiling = _levels(design.template, frame)
    passing, stopping = mask_stretches(design.mask)
    level_handles = _draw_masks(sketch, design, frame, passing, stopping)
    for move in design.captions.moves:
        tone, (level, far) = move.band[:4], (floor, -np.inf) if move.band == "passband" else (ceiling, np.inf)
        for sign in (-1, 1) if frame.view.negative_frequencies else (1,):
            given, used = sign * move.asked, sign * move.used
            draw_mask(sketch, f"{tone}-slack", [(min(given, used), max(given, used))], level)
            sketch.plot(f"{tone}-tightened", [given, used, used], [level, level, far])
        if len(design.passband) == 2:
            sides = ("left", "right") if move.used < move.asked else ("right", "left")
            row = _BOTTOM_ROW if move.band == "passband" else _TOP_ROW
            sketch.note(design.captions.frequency(move.used), float(frame.f.position(move.used)), row, tone, sides)
    draw_banded(sketch, gain_points(design.filter, frame.f, frame, filter_seeds(design)), *filter_bands(design))
    if design.compliance is not None:
        for where in design.compliance.missed_at:
            sketch.plot("miss", where, frame.level(design.filter.magnitude_db(where)))
    if knobs:
        _knobs(sketch, [*_edge_handles(sketch, design, floor, ceiling), *level_handles])
    return sketch.finish()
