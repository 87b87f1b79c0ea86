"""What was built, over the design and its mask: a circuit, or a filter in fixed point."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..data.measurement import Measurement
from ..hardware.circuits.circuit import Circuit
from ..hardware.circuits.tolerance import Spread
from ..hardware.fixed_point import Quantized
from ..synthesis.chain import Chain
from .axis import Range
from .bare import bare_frame
from .compared import with_measurement
from .frame import Frame, fit
from .limits import draw_levels, filter_levels
from .panel import CROSS, Panel, Sketch
from .planes import bare_plane, crowded, plane_axes
from .responses import gain_points
from .view import View

# The passband's panel grows to show a loss, but not beyond this.
_DEEPEST_DB = 20


def _gain_panel(title: str, built: Circuit | Quantized, frame: Frame, spread: Spread | None) -> Panel:
    sketch, made = Sketch(Panel(title, frame.f, frame.gain)), built if isinstance(built, Circuit) else built.filter
    goal = built.goal
    if goal.has_mask:
        draw_levels(sketch, frame, filter_levels(goal.mask), goal.mask.peak_db)
    if spread:
        outline = np.concatenate([spread.high_db, spread.low_db[::-1]])
        sketch.plot("spread", np.concatenate([spread.frequency, spread.frequency[::-1]]), frame.level(outline))
    sketch.add("pinned", *gain_points(goal.filter, frame.f, frame, np.append(goal.landmarks, goal.mask.edges))[1:])
    seeds = np.append(made.landmarks, goal.landmarks)
    sketch.add("built", *gain_points(made, frame.f, frame, seeds)[1:])
    if goal.spec and built.compliance is not None:
        for where in np.multiply(built.compliance.missed_at, goal.spec.factor_to(goal.filter.domain)):
            sketch.plot("miss", where, frame.level(made.magnitude_db(where)))
    return sketch.finish()


def _pole_panel(built: Quantized, ranges: tuple[Range | None, Range | None]) -> Panel:
    goal = built.goal
    x, y = plane_axes(goal.filter, "z", goal.design is not None and crowded(goal.design))
    x_range, y_range = ranges
    ideal = bare_plane(goal.filter, (x.over(x_range), y.over(y_range)), faded=True)
    sketch = Sketch(replace(ideal, title="Poles"))
    for pole in built.filter.poles.tolist():
        cross = complex(sketch.x.position(pole.real), sketch.y.position(pole.imag)) + 0.8 * CROSS
        sketch.add("built" if abs(pole) < 1 else "measured-miss", cross.real, cross.imag)
    return sketch.finish()


def built_frames(built: Circuit | Quantized, view: View) -> tuple[Frame, Frame]:
    """The axes of the whole response, and those of the passband, with room for a gain that is too high."""
    design, goal = built.goal.design, built.goal
    mask = goal.mask
    view = view._replace(passband_zoom=False, construction=False)
    zoomed = view.unzoomed()._replace(passband_zoom=True, linear_magnitude=False)
    # An equalizer passes every frequency, so its mask does not say where its gain changes. Its members do.
    chain = Chain.of(goal.source) if goal.shelves and not (design or goal.has_mask) else None
    if first := chain.designs[0] if chain else design:
        whole = fit(first, view, chain=chain)
        close = (
            fit(first, view.unzoomed()._replace(linear_magnitude=False), chain=chain) if chain else fit(first, zoomed)
        )
        gain_db, ends = goal.gain_db, np.array([whole.gain.low, whole.gain.high])
        low, high = ends * 10 ** (gain_db / 20) if view.linear_magnitude else ends + gain_db
        whole = replace(whole, gain=whole.gain.over((low, high))) if gain_db else whole
    else:
        whole, close = bare_frame(mask, view), bare_frame(mask, zoomed)
    ripple = max(*mask.ripples_db, 1e-3)
    f = goal.passing(np.linspace(close.f.low, close.f.high, 201)[1:])
    losses = mask.peak_db - (built if isinstance(built, Circuit) else built.filter).magnitude_db(f)
    depth = max(2.5 * ripple, min(1.3 * losses.max(initial=0), _DEEPEST_DB))
    return whole, replace(close, gain=close.gain.over((mask.peak_db - depth, mask.peak_db + 1.2 * ripple)))


def built_panels(
    built: Circuit | Quantized,
    frames: tuple[Frame, Frame],
    spread: Spread | None = None,
    plane_ranges: tuple[Range | None, Range | None] = (None, None),
    measurement: Measurement | None = None,
) -> list[Panel]:
    """The response and the passband, in green over the design's grey, and for fixed point the poles too."""
    title = "Circuit" if isinstance(built, Circuit) else built.precision.upper()
    titles = f"{title} (design in grey)", "Passband"
    panels = [_gain_panel(name, built, frame, spread) for name, frame in zip(titles, frames, strict=True)]
    if measurement:
        panels = [
            with_measurement(panel, built, frame, measurement) for panel, frame in zip(panels, frames, strict=True)
        ]
    return panels if isinstance(built, Circuit) else [*panels, _pole_panel(built, plane_ranges)]
