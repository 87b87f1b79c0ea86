"""Pictures that have no prototype and no map behind them: any filter, and a mask by itself."""

from __future__ import annotations

import numpy as np

from ..core.filter import Filter
from ..core.notation import digits_to_tell_apart, plain
from ..hardware.circuits.circuit import Circuit
from ..synthesis.mask import Mask
from ..synthesis.spec import LevelPair
from .bands import draw_banded, mask_stretches
from .frame import Frame, axis_around, corners, gain_axis, ranged
from .labels import Label
from .limits import draw_levels, filter_levels
from .panel import WIDE, Panel, Sketch
from .responses import gain_points, label_wall
from .view import View

# A filter by itself is drawn as if it had these levels.
_USUAL_LEVELS = LevelPair(1.0, 40.0)


def peak_db(made: Filter) -> float:
    """The greatest gain or, if that is infinite, the greatest that is not."""
    gain = made.magnitude_db(np.append(made.landmarks, made.domain.unwarp(made.warped.grid)))
    return float(gain[np.isfinite(gain)].max())


def bare_frame(subject: Filter | Mask, view: View) -> Frame:
    """The axes for a filter, or for a mask with or without a filter on it."""
    if isinstance(subject, Filter):
        edges, gain = corners(subject), gain_axis(round(peak_db(subject)), *_USUAL_LEVELS, view)
    else:
        levels = max(subject.ripples_db), max(subject.attenuations_db, default=_USUAL_LEVELS.attenuation_db)
        edges, gain = list(subject.edges), gain_axis(subject.peak_db, *levels, view)
    f = axis_around(edges, subject.domain, view)
    return ranged(Frame(view, f, f, gain))


def _label_mask(sketch: Sketch, mask: Mask, frame: Frame) -> None:
    """Every edge and level in figures, so that the mask can stand for the spec."""
    digits = digits_to_tell_apart(mask.edges)
    for wall in mask.walls:
        region = (mask.passbands if wall.band == "passband" else mask.stopbands)[wall.region]
        sides = ["right", "left"] if wall.frequency == region.low else ["left", "right"]
        height = float(frame.level(mask.peak_db - wall.limit_db))
        label_wall(
            sketch, [mask.domain.format(wall.frequency, digits)], wall.frequency, wall.band[:4], height, sides[::-1]
        )
    for level in filter_levels(mask):
        left, right = np.clip(sketch.x.position(level.stretches[-1]), 0, 1).tolist()
        y, inward = (
            float(sketch.y.position(frame.level(mask.peak_db - level.loss_db))),
            -0.04 if level.tone == "pass" else 0.04,
        )
        spots = [((left + right) / 2, y + shift) for shift in (inward, -inward)]
        sketch.label(Label([f"{plain(mask.peak_db - level.loss_db)} dB"], level.tone, spots, ["on"], firm=True))


def bare_panel(title: str, frame: Frame, made: Filter | Circuit | None, mask: Mask | None) -> Panel:
    """A filter's gain, a mask in the same unit, or both."""
    sketch = Sketch(Panel(title, frame.f, frame.gain, aspect=WIDE))
    if mask:
        draw_levels(sketch, frame, filter_levels(mask), mask.peak_db)
    if made:
        seeds = np.append(made.landmarks, mask.edges if mask else [])
        draw_banded(sketch, gain_points(made, frame.f, frame, seeds), *(mask_stretches(mask) if mask else ([], [])))
    elif mask:
        _label_mask(sketch, mask, frame)
    return sketch.finish()
