"""The middle panel: the prototype's frequency over the filter's."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..core.arrays import Reals
from ..core.notation import plain
from ..synthesis.design import Design
from ..synthesis.transforms import Transform
from .bands import both_signs, draw_banded
from .frame import Frame, prototype_symbol
from .panel import Panel, Sketch
from .responses import filter_bands
from .sampling import sample, strokes

_FAR = math.inf
# Shares of the Ω axis whose images are always sampled, so that even a hair-thin branch is whole.
_RUNGS = np.array([0, 0.25, 0.5, 0.75, 1.03])


def map_points(mapping: Transform, frame: Frame, seeds: Reals) -> tuple[Reals, np.ndarray]:
    """The sampled map, and which segments to draw: it rises everywhere, so a fall is a jump across a pole."""
    rungs = np.minimum(_RUNGS * frame.omega.high, mapping.prototype_domain.nyquist * (1 - 1e-6))
    seeds = both_signs(mapping.from_prototype(rungs).ravel(), seeds)
    points = sample(mapping.to_prototype, frame.f, frame.mapped, seeds)
    return points, np.diff(points[2]) > -0.01


def _draw_asymptotes(sketch: Sketch, design: Design) -> None:
    mapping = design.transform
    poles = np.unique(mapping.from_prototype(design.prototype.domain.nyquist))
    for pole in np.unique(both_signs(poles[np.isfinite(poles)])):
        if sketch.x.shows(pole):
            sketch.plot("asymptote", pole, [-_FAR, _FAR])
    if design.filter.digital or design.prototype.digital:
        sketch.plot("rule", [-_FAR, _FAR], 0)
        return
    # Far out, an analog highpass or bandstop map levels off at zero, and a bandpass map becomes ω/B.
    sketch.plot("asymptote" if design.band in ("highpass", "bandstop") else "rule", [-_FAR, _FAR], 0)
    if design.band == "bandpass":
        slope = mapping.prototype_edge * design.filter.domain.radians / mapping.reactance.widths.sum()
        _, xs, ys = sample(lambda f: slope * f, sketch.x, sketch.y, np.zeros(0))
        sketch.add("asymptote", xs, ys)


def _draw_guides(sketch: Sketch, design: Design, tone: str, size: float, edges: tuple[float, ...]) -> None:
    """From ±``size`` on the Ω axis across to the map, and down to the edges that they land on."""
    f = both_signs(edges)
    f = f[(sketch.x.low <= f) & (f <= sketch.x.high)]
    omega = np.copysign(size, design.transform.to_prototype(f))
    for level in np.unique(omega):
        sketch.plot(f"{tone}-guide", [-_FAR, f[omega == level].max()], level)
    for edge, level in zip(f, omega, strict=True):
        sketch.plot(f"{tone}-guide", edge, [level, -_FAR])
    sketch.plot(f"{tone}-point", f, omega)
    name = plain(size) if tone == "pass" and size == 1 else f"{prototype_symbol(design)}{tone[0]}"
    for sign, prefix in ((1, "+"), (-1, "−")):
        # Each label sits inside its own band, unless the passband is too thin to hold two.
        inward = tone == "pass" and sketch.y.position(size) > 0.57
        y = float(sketch.y.position(sign * size)) + sign * (-0.036 if inward else 0.036)
        sketch.note(prefix + name, 0, y, tone, ("right",))


def _draw_unwarped(sketch: Sketch, design: Design, frame: Frame) -> None:
    """The map that the bilinear transform would give from edges that were not prewarped, if it differs visibly."""
    mapping, domain = design.transform, design.filter.domain
    astray = domain.unwarp(np.array(mapping.edges) * domain.radians / 2)
    shifts = np.abs(frame.f.position(astray) - frame.f.position(mapping.edges))
    if shifts.max() > 0.012:
        unwarped = replace(mapping, edges=tuple(astray.tolist()))
        (_, xs, ys), drawn = map_points(unwarped, frame, astray)
        sketch.add("unwarped", *strokes(xs, ys, drawn))
        sketch.note("┄ if not prewarped", 1, 0.04, "muted", ["left"])


def map_panel(design: Design, frame: Frame, knobs: bool = False) -> Panel:
    """The signed map, with guides from the prototype's edges to the filter's."""
    allpass = design.prototype.digital and design.filter.digital
    sketch = Sketch(Panel("Allpass phase" if allpass else "Frequency map", frame.f, frame.mapped))
    template, mapping = design.template, design.transform
    zones = [("pass", -template.pass_edge, template.pass_edge)]
    if template.stop_edge:
        zones += [("stop", template.stop_edge, _FAR), ("stop", -_FAR, -template.stop_edge)]
    for tone, low, high in zones:
        sketch.plot(f"{tone}-zone", [-_FAR, _FAR, _FAR, -_FAR], [low, low, high, high])
    _draw_asymptotes(sketch, design)
    _draw_guides(sketch, design, "pass", template.pass_edge, design.passband)
    if template.stop_edge:
        _draw_guides(sketch, design, "stop", template.stop_edge, design.stopband)
    if design.filter.digital and not design.prototype.digital and len(design.passband) <= 2:
        _draw_unwarped(sketch, design, frame)
    points, drawn = map_points(mapping, frame, np.array(design.passband + design.stopband))
    draw_banded(sketch, points, *filter_bands(design), drawn)

    # A passband's centre is on the curve, at Ω = 0. A stopband's is the pole, and is named at its asymptote's top.
    centers, on_curve = mapping.centers, design.band == "bandpass"
    sketch.plot("center", both_signs(centers if on_curve else ()), 0)
    for i, center in enumerate(centers):
        symbol, x = design.filter.domain.symbol, float(frame.f.position(center))
        texts = (
            (f"{symbol}₀ = {design.captions.frequency(center)}", f"{symbol}₀")
            if len(centers) == 1
            else (symbol + "₁₂₃₄₅₆₇₈"[i],)
        )
        # The label goes to the right, which the rising curve leaves free.
        any(sketch.note(text, x, 0.46 if on_curve else 0.96, "ink", ("right",)) for text in texts)
    return sketch.finish()
