"""Figures for print."""

from __future__ import annotations

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch

from ..core import checks
from ..data.measurement import Measurement
from ..scene import probe as probes
from ..scene.frame import Frame, fit
from ..scene.stages import STAGES, Shown
from ..scene.style import Style
from ..scene.view import checked_view
from ..synthesis.design import Design
from .drawing import COLORS, Handout, draw, grid, line_look


def _project(figure: Figure, start: tuple[Axes, float, float], end: tuple[Axes, float, float], tone: str) -> None:
    """A dashed line from a place in one panel to a place in another."""
    look = line_look(Style(tone, 1, (3, 3)))
    del look["solid_capstyle"]
    line = ConnectionPatch(start[1:], end[1:], "axes fraction", "axes fraction", axesA=start[0], axesB=end[0])
    line.set(gid="projection", zorder=9, **look)
    figure.add_artist(line)


def _construction(shown: Shown, frame: Frame, caption: list[str]) -> Figure:
    figure = Handout.blank(7.2, 6.4)
    boxes = (0.09, 0.53, 0.27, 0.41), (0.46, 0.53, 0.51, 0.41), (0.46, 0.08, 0.51, 0.33)
    side, middle, below = (figure.add_axes(box) for box in boxes)
    panels = [stage.panel(shown, frame) for stage in STAGES]
    for axes, panel in zip((side, middle, below), panels, strict=True):
        draw(axes, panel)
    # The projection lines run where these labels would be, and the neighbouring panel has the same ones.
    middle.set(xlabel="", ylabel="")
    middle.tick_params(labelleft=False, labelbottom=False)
    for where, at, tone in panels[1].projections:
        if where == "left":
            _project(figure, (side, 1, at), (middle, 0, at), tone)
        else:
            _project(figure, (middle, at, 0), (below, at, 1), tone)
    if (reading := shown.reading) and frame.f.shows(reading.f) and frame.mapped.shows(reading.omega):
        x, y = float(frame.f.position(reading.f)), float(frame.mapped.position(reading.omega))
        level = float(np.clip(frame.gain.position(frame.level(reading.gain_db)), 0, 1))
        _project(figure, (side, 1 - level, y), (middle, 0, y), "probe")
        _project(figure, (middle, x, 0), (below, x, 1), "probe")
    lines = "\n".join(caption).replace("tightened ", "tightened\n   ").splitlines()
    text = "\n".join(textwrap.fill(line, 36, subsequent_indent="   ") for line in lines)
    figure.text(0.03, 0.41, shown.design.captions.title, va="top", fontsize=10, fontweight="bold", color=COLORS["ink"])
    figure.text(0.03, 0.37, text, va="top", fontsize=8.5, linespacing=1.5, color=COLORS["ink"])
    return figure


def plot(
    design: Design,
    layout: str = "row",
    *,
    probe: float | None = None,
    measurement: Measurement | None = None,
    **view: Any,
) -> Figure:
    """The three panels as a matplotlib figure, fit for ``savefig`` as SVG, PDF or PNG.

    Args:
        design: The design to draw.
        layout: ``"row"`` puts the panels side by side. ``"construction"`` is the textbook's: the prototype on
            its side next to the map, the filter under the map, and projection lines between them.
        probe: A frequency to follow through the panels.
        measurement: Measured points to draw and judge.
        **view: The switches ``log_frequency``, ``linear_magnitude``, ``passband_zoom``, ``negative_frequencies`` and
            ``full_range``, and the two ends of ``frequency_range``, ``prototype_range`` and ``gain_range`` (in dB).

    The figure's ``axes`` are the prototype's, the map's and the filter's, in the design's units.
    """
    looks = checked_view(view, checks.instance("design", design, Design))
    if checks.choice("layout", layout, ("row", "construction")) == "construction":
        looks = looks._replace(construction=True)
    frame = fit(design, looks)
    reading = None if probe is None else probes.read(design, frame, probes.checked_place(design, probe))
    lines = [design.captions.facts(), *([probes.describe(design, frame, reading)] if reading else [])]
    if measurement is not None:
        first, *rest = checks.instance("measurement", measurement, Measurement).judge(design).facts
        lines.append([f"Measurement: {first}", *rest])
    shown = Shown(design, None, measurement, reading)
    if looks.construction:
        return _construction(shown, frame, [phrase for line in lines for phrase in line])
    lines[0] = [design.captions.title, *lines[0]]
    return grid([[stage.panel(shown, frame) for stage in STAGES]], [" · ".join(line) for line in lines])
