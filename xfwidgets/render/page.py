"""One HTML file that shows a design with no kernel and no network. Its script only draws what is computed here."""

from __future__ import annotations

import base64
import gzip
import json
from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from ..core import checks
from ..core.arrays import Reals
from ..files.paths import PathLike, checked_path, write_atomically
from ..scene import probe
from ..scene.axis import Axis
from ..scene.frame import Frame, checked_view, fit_all
from ..scene.panel import Panel
from ..scene.stages import STAGES
from ..scene.style import STYLES, stroke_css, tone_css
from ..synthesis.design import Design
from .page_sliders import swept

#: Places are whole numbers from 0 to GRID: a fifth of a pixel in a panel 400 px wide.
GRID = 2000
_EVEN_STOPS, _MAPPED_STOPS = 201, 96


def _grid(positions: Any) -> Any:
    return np.round(np.multiply(positions, GRID)).astype(int).tolist()


def _strokes(trace: Reals) -> list[list[int]]:
    """Each stroke as its first point and then the steps to the next, which compress far better than places."""
    strokes = []
    for piece in np.split(trace.T, np.flatnonzero(np.isnan(trace[0]))):
        steps = np.diff(_grid(piece[~np.isnan(piece[:, 0])]), axis=0, prepend=0)
        strokes.append(steps[steps.any(axis=1) | (np.arange(len(steps)) == 0)].ravel().tolist())
    return strokes


def _axis(axis: Axis) -> dict[str, Any]:
    return {"title": axis.ticks.title, "places": _grid(axis.position(axis.ticks.values)), "labels": axis.ticks.labels}


def _panel(panel: Panel) -> dict[str, Any]:
    return {
        "title": panel.title,
        "x": _axis(panel.x),
        "y": _axis(panel.y),
        "traces": {role: _strokes(trace) for role, trace in panel.traces.items()},
        "notes": [[note.text, *_grid([note.x, note.y]), note.tone, note.anchor] for note in panel.notes],
    }


def _stops(design: Design, frame: Frame) -> dict[str, Any]:
    """Where the probe can rest: evenly along both frequency axes, and on every edge."""
    count = max(_MAPPED_STOPS // len(design.passband), 2)
    mapped = design.transform.from_prototype(frame.omega.value(np.linspace(0, 1, count + 2)[1:-1])).ravel()
    positions = np.concatenate([np.linspace(0, 1, _EVEN_STOPS), frame.f.position(np.append(mapped, -mapped))])
    f = np.unique(
        [*map(frame.f.snapped, positions[np.abs(positions - 0.5) <= 0.5]), *design.passband, *design.stopband]
    )
    readings = probe.read_all(design, frame, f[(frame.f.low <= f) & (f <= frame.f.high)])
    f, omega, gain = (np.array([getattr(r, name) for r in readings]) for name in ("f", "omega", "gain_db"))
    return {
        "f": _grid(frame.f.position(f)),
        "mapped": _grid(frame.mapped.position(omega)),
        "omega": _grid(frame.omega.position(omega if frame.view.negative_frequencies else np.abs(omega))),
        "gain": _grid(frame.gain.position(frame.level(gain))),
        "twins": [_grid(frame.f.position([t for t in r.twins if frame.f.shows(t)])) for r in readings],
        "branch": np.cumsum(np.diff(np.sign(omega), prepend=0) != 0).tolist(),
        "text": [" · ".join(probe.describe(design, frame, reading)) for reading in readings],
    }


def _frame(design: Design | str, frame: Frame) -> dict[str, Any]:
    if isinstance(design, str):
        return {"reason": design}
    return {
        "panels": [_panel(stage.draw(design, frame, False)) for stage in STAGES],
        "facts": design.captions.facts(),
        "met": None if design.compliance is None else design.compliance.met,
        "stops": _stops(design, frame),
    }


def page(design: Design, sweep: Mapping[str, Iterable[Any]] | None, title: str | None, view: Mapping[str, Any]) -> str:
    """The page's text. The arguments are those of ``to_html``."""
    if not isinstance(title, str | None):
        raise checks.refusal("title", "be text", title)
    looks = checked_view(view)
    sliders, frames = swept(checks.instance("design", design, Design), sweep)
    frame = fit_all([one for one in frames if isinstance(one, Design)], looks)
    data = {
        "grid": GRID,
        "sliders": [{"title": s.title, "labels": s.labels, "start": s.start} for s in sliders],
        "probe": _grid(frame.f.position(probe.resting_place(design, frame))),
        "frames": [_frame(one, frame) for one in frames],
    }
    packed = gzip.compress(json.dumps(data, separators=(",", ":"), ensure_ascii=False).encode(), mtime=0)
    html, css, script = (
        files(__package__).joinpath(f"page.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
    )
    rules = [f":root{{{tone_css(False)}}}", f"@media(prefers-color-scheme:dark){{:root{{{tone_css(True)}}}}}"]
    rules += [f".{role}{{{stroke_css(style)}}}" for role, style in STYLES.items()]
    heading = design.captions.title if "family" not in (sweep or {}) else f"{design.band.capitalize()} filter"
    return Template(html).substitute(
        title=escape(heading if title is None else title),
        style="\n".join([*rules, css]),
        data=base64.b64encode(packed).decode(),
        script=script,
    )


def to_html(
    design: Design,
    path: PathLike,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    *,
    title: str | None = None,
    **view: bool,
) -> Path:
    """Write one HTML file with the three panels, which works from disk or in an iframe with no kernel or network.

    Args:
        design: The design to show.
        path: The file to write.
        sweep: Values for each slider, such as ``{"attenuation_db": range(20, 81)}``. The keys are ``ripple_db``,
            ``attenuation_db``, ``order``, ``family``, and ``passband`` and ``stopband`` (or ``edges``, without
            a spec). Every combination is a frame, and there may be up to 600.
        title: The page's heading, as plain text.
        **view: As for ``plot``.
    """
    checked_path("path", path)
    return write_atomically("path", path, page(design, sweep, title, view).encode("utf-8", "replace"))
