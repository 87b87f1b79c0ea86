"""Figures for print."""

from __future__ import annotations

import textwrap
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch

from ..core import checks
from ..data.measurement import Measurement
from ..scene import probe as probes
from ..scene.bands import both_signs
from ..scene.frame import Frame, checked_view, fit
from ..scene.panel import Panel
from ..scene.stages import MAP, PROTOTYPE, RESPONSE, STAGES, Stage
from ..scene.style import Style
from ..synthesis.design import Design
from .drawing import COLORS, Handout, draw, grid, line_look


class _Subject(NamedTuple):
    """A design, and what is laid over it."""

    design: Design
    reading: probes.Reading | None
    measurement: Measurement | None

    def panel(self, stage: Stage, frame: Frame) -> Panel:
        panel = stage.compared(stage.draw(self.design, frame, False), self.design, frame, None, self.measurement)
        return panel if self.reading is None else stage.mark(panel, self.design, frame, self.reading)


def _turned(panel: Panel) -> Panel:
    """The panel on its side. Its notes would lie across it, and the map beside it names the same edges."""
    traces = {role: trace[::-1] for role, trace in panel.traces.items() if role != "probe-link"}
    return Panel(panel.title, replace(panel.y, upright=False), replace(panel.x, upright=True), traces)


def _construction(subject: _Subject, frame: Frame, caption: list[str]) -> Figure:
    design, reading, _ = subject
    figure = Handout.blank(7.2, 6.4)
    boxes = (0.09, 0.53, 0.27, 0.41), (0.46, 0.53, 0.51, 0.41), (0.46, 0.08, 0.51, 0.33)
    side, middle, below = (figure.add_axes(box) for box in boxes)
    signed = replace(frame, omega=frame.mapped, view=frame.view._replace(negative_frequencies=True))
    draw(side, _turned(subject.panel(PROTOTYPE, signed)))
    draw(middle, subject.panel(MAP, frame))
    draw(below, subject.panel(RESPONSE, frame))
    side.invert_xaxis()
    # The projection lines run where these labels would be, and the neighbouring panel has the same ones.
    middle.set(xlabel="", ylabel="")
    middle.tick_params(labelleft=False, labelbottom=False)
    below.set_title("")
    below.set_ylabel(f"{design.band.capitalize()} filter, {below.get_ylabel()}")

    groups = [("pass", design.passband), ("stop", design.stopband), ("probe", (reading.f,) if reading else ())]
    for tone, edges in groups:
        look = line_look(Style(tone, 1, (3, 3)))
        del look["solid_capstyle"]
        for f in np.array(edges) if tone == "probe" else both_signs(edges):
            omega, gain = design.transform.to_prototype(f), float(frame.level(design.filter.magnitude_db(f)))
            if frame.f.shows(f) and frame.mapped.shows(omega):
                gain = min(max(gain, frame.gain.low), frame.gain.high)
                across = ConnectionPatch((gain, omega), (frame.f.low, omega), "data", "data", axesA=side, axesB=middle)
                down = ConnectionPatch((f, frame.mapped.low), (f, gain), "data", "data", axesA=middle, axesB=below)
                for line in (across, down):
                    line.set(gid="projection", zorder=9, **look)
                    figure.add_artist(line)
    lines = "\n".join(caption).replace("tightened ", "tightened\n   ").splitlines()
    text = "\n".join(textwrap.fill(line, 36, subsequent_indent="   ") for line in lines)
    figure.text(0.03, 0.41, design.captions.title, va="top", fontsize=10, fontweight="bold", color=COLORS["ink"])
    figure.text(0.03, 0.37, text, va="top", fontsize=8.5, linespacing=1.5, color=COLORS["ink"])
    return figure


def plot(
    design: Design,
    layout: str = "row",
    *,
    probe: float | None = None,
    measurement: Measurement | None = None,
    **view: bool,
) -> Figure:
    """The three panels as a matplotlib figure, fit for ``savefig`` as SVG, PDF or PNG.

    Args:
        design: The design to draw.
        layout: ``"row"`` puts the panels side by side. ``"construction"`` is the textbook's: the prototype on
            its side next to the map, the filter under the map, and projection lines between them.
        probe: A frequency to follow through the panels.
        measurement: Measured points to draw and judge.
        **view: ``log_frequency``, ``linear_magnitude``, ``passband_zoom``, ``negative_frequencies``, ``full_range``.

    The figure's ``axes`` are the prototype's, the map's and the filter's, in the design's units.
    """
    frame = fit(checks.instance("design", design, Design), checked_view(view))
    layout = checks.choice("layout", layout, ("row", "construction"))
    reading = None if probe is None else probes.read(design, frame, probes.checked_place(design, probe))
    lines = [design.captions.facts(), *([probes.describe(design, frame, reading)] if reading else [])]
    if measurement is not None:
        first, *rest = checks.instance("measurement", measurement, Measurement).judge(design).facts
        lines.append([f"Measurement: {first}", *rest])
    subject = _Subject(design, reading, measurement)
    if layout == "construction":
        return _construction(subject, frame, [phrase for line in lines for phrase in line])
    lines[0] = [design.captions.title, *lines[0]]
    return grid([[subject.panel(stage, frame) for stage in STAGES]], [" · ".join(line) for line in lines])
