"""What was built, over the design and its mask: a circuit, or a filter in fixed point."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..hardware.circuits.circuit import Circuit
from ..hardware.circuits.tolerance import Spread
from ..hardware.fixed_point import Quantized
from ..synthesis.design import Design
from .axis import Range
from .frame import Frame, fit
from .limits import draw_levels, filter_levels
from .panel import CROSS, Panel, Sketch
from .planes import bare_plane, crowded, plane_axes
from .responses import filter_seeds, gain_points
from .view import View


def _gain_panel(title: str, built: Circuit | Quantized, design: Design, frame: Frame, spread: Spread | None) -> Panel:
    sketch, made = Sketch(Panel(title, frame.f, frame.gain)), built if isinstance(built, Circuit) else built.filter
    draw_levels(sketch, frame, filter_levels(design.mask), design.mask.peak_db)
    if spread:
        outline = np.concatenate([spread.high_db, spread.low_db[::-1]])
        sketch.plot("spread", np.concatenate([spread.frequency, spread.frequency[::-1]]), frame.level(outline))
    sketch.add("pinned", *gain_points(design.filter, frame.f, frame, filter_seeds(design))[1:])
    seeds = np.append(made.landmarks, design.landmarks)
    sketch.add("built", *gain_points(made, frame.f, frame, seeds)[1:])
    for where in built.compliance.missed_at if built.compliance is not None else ():
        sketch.plot("miss", where, frame.level(made.magnitude_db(where)))
    return sketch.finish()


def _pole_panel(built: Quantized, design: Design, ranges: tuple[Range | None, Range | None]) -> Panel:
    x, y = plane_axes(design.filter, "z", crowded(design))
    x_range, y_range = ranges
    ideal = bare_plane(design.filter, (x.over(x_range), y.over(y_range)), faded=True)
    sketch = Sketch(replace(ideal, title="Poles"))
    for pole in built.filter.poles.tolist():
        cross = complex(sketch.x.position(pole.real), sketch.y.position(pole.imag)) + 0.8 * CROSS
        sketch.add("built" if abs(pole) < 1 else "measured-miss", cross.real, cross.imag)
    return sketch.finish()


def built_frames(design: Design, view: View) -> tuple[Frame, Frame]:
    """The axes of the whole response, and those of the passband, with room for a gain that is too high."""
    whole = view._replace(passband_zoom=False, construction=False)
    close = fit(design, whole.unzoomed()._replace(passband_zoom=True, linear_magnitude=False))
    peak, ripple = design.template.peak_db, max(*design.mask.ripples_db, 1e-3)
    return fit(design, whole), replace(close, gain=close.gain.over((peak - 2.5 * ripple, peak + 1.2 * ripple)))


def built_panels(
    built: Circuit | Quantized,
    design: Design,
    frames: tuple[Frame, Frame],
    spread: Spread | None = None,
    plane_ranges: tuple[Range | None, Range | None] = (None, None),
) -> list[Panel]:
    """The response and the passband, in green over the design's grey, and for fixed point the poles too."""
    title = "Circuit" if isinstance(built, Circuit) else built.precision.upper()
    titles = f"{title}, over the design", "Passband"
    panels = [_gain_panel(name, built, design, frame, spread) for name, frame in zip(titles, frames, strict=True)]
    return panels if isinstance(built, Circuit) else [*panels, _pole_panel(built, design, plane_ranges)]
