"""The three panels as widgets."""

from __future__ import annotations

import contextlib
import json
import math
from functools import lru_cache
from typing import Any

from ...core import checks
from ...core.checks import SpecError
from ...scene import three_panels
from ...scene.axis import Range
from ...scene.frame import Frame
from ...scene.panel import Panel
from ...scene.probe_stops import stops, wording
from ...synthesis.design import Design
from ...synthesis.template import ANCHORS
from ..base.canvas import Canvas
from ..base.model_box import ModelBox
from ..base.pacing import Later
from ..base.pointer_layer import Gesture
from ..base.zooming import zoomed_ranges
from ..model.design_model import DesignModel
from ..model.state import State

_EVEN_STOPS = 400
# During a drag nobody hovers, so the probe's readings wait for this many seconds of quiet.
_STOPS_REST = 0.3


@lru_cache(maxsize=4)
def _stops_text(design: Design, frame: Frame) -> str:
    """Cached because the three panels share it."""
    return json.dumps(stops(design, frame, _EVEN_STOPS), separators=(",", ":"))


def _edits(state: State, drag: Gesture) -> dict[str, Any]:
    """The change of setting for a handle's new ``values``: one level, or one or two edges from ``entry`` on."""
    field, entry, values = drag["field"], drag["entry"], drag["values"]
    if field in ("ripple_db", "attenuation_db"):
        levels = getattr(state.inputs, field)
        if not isinstance(levels, tuple):
            return {field: values[0]}
        return {field: tuple(values[0] if i == entry else level for i, level in enumerate(levels))}
    edges = list(getattr(state.inputs, checks.choice("field", field, ANCHORS)))
    if entry + len(values) > len(edges):
        return {}  # The band has gone since the handle was drawn.
    edges[entry : entry + len(values)] = values
    return {field: tuple(edges)}


def _range_setting(name: str, ends: Range | None, frame: Frame) -> dict[str, Range | None]:
    """The setting for the new ends of one of a frame's axes."""
    if ends and name == "gain_range" and frame.view.linear_magnitude:
        ends = 20 * math.log10(max(ends[0], 1e-20)), 20 * math.log10(max(ends[1], 1e-19))
    if name != "mapped":
        return {name: ends}
    # The map's Ω axis keeps zero in its middle, so it follows whichever end has moved further out.
    reach = ends and max(-ends[0], ends[1])
    low = -reach if reach and frame.view.negative_frequencies else frame.omega.low
    return {"prototype_range": (min(low, reach / 10), reach) if reach else None}


class _StageView(ModelBox):
    """One of the three panels, with its handles and the probe."""

    _stage: three_panels.PanelKind
    #: What a zoom of the x axis and of the y axis sets.
    _ranges: tuple[str, str]

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        self._stops_later = Later()
        self._drawn: tuple[object, Panel] | None = None
        self._canvas = Canvas(self, self._panel(model.state), self._on_gesture, extras=self._extras(model.state))
        self._open(f"xf-panel xf-{self._stage.name}", [self._canvas.box])

    def _panel(self, state: State) -> Panel:
        """The panel for a state, drawn again only if what it shows has changed."""
        depends_on = state.design if state.frame.view.construction else self._stage.depends_on(state.design)
        key = depends_on, state.frame, state.pinned, state.measurement
        if self._drawn is None or self._drawn[0] != key:
            shown = three_panels.Shown(state.design, state.pinned, state.measurement)
            self._drawn = key, self._stage.panel(shown, state.frame)
        return self._drawn[1]

    def _extras(self, state: State) -> dict[str, Any]:
        # The map does not show the gain, and so needs no message when only that changes.
        resting = state.resting if self._stage.subject else state.resting | {"gain": [0]}
        words = wording(state.design, state.frame)
        # The edges that bound a stretch of the mask on both sides, so that it can be slid as one.
        inner = {"bandpass": "passband", "bandstop": "stopband"}.get(state.design.band)
        return {"stage": self._stage.name, "hub": self.model.key, "resting": resting, "wording": words, "inner": inner}

    def prepare(self, state: State) -> None:
        self._panel(state)

    def _refresh(self, state: State) -> None:
        self._canvas.draw(self._panel(state), self._extras(state))
        self._stops_later.call(_STOPS_REST if state.held else 0.02, self._send_stops)

    def _send_stops(self) -> None:
        state = self.model.state
        self._canvas.layer.stops = _stops_text(state.design, state.frame)

    def _on_gesture(self, gesture: Gesture) -> None:
        model, state = self.model, self.model.state
        if "probe" in gesture:
            model.attempt({"probe": gesture["probe"]})
        elif "drag" in gesture and gesture.get("done"):
            model.attempt(_edits(state, gesture["drag"]), drag="end")
        elif "drag" in gesture:
            model.attempt(_edits(state, gesture["drag"]), drag="move")
        elif ranges := zoomed_ranges(gesture):
            turned = state.frame.view.construction and self._stage is three_panels.PROTOTYPE
            names = dict(zip("xy", ("gain_range", "mapped") if turned else self._ranges, strict=True))
            changes: dict[str, Any] = {}
            for axis, ends in ranges.items():
                changes |= _range_setting(names[axis], ends, state.frame)
            # A range that the model refuses is the end of the zoom, and no fault of the design.
            with contextlib.suppress(SpecError):
                model.update(**changes)

    def close(self) -> None:
        if self._owned:
            self._stops_later.cancel()
        super().close()


class PrototypeView(_StageView):
    """The prototype's response over Ω, with its mask, whose levels can be dragged."""

    _stage, _ranges = three_panels.PROTOTYPE, ("prototype_range", "gain_range")


class MapView(_StageView):
    """The signed frequency map, with guides from the prototype's edges to the filter's."""

    _stage, _ranges = three_panels.MAP, ("frequency_range", "mapped")


class ResponseView(_StageView):
    """The filter's response, with its mask, whose edges and levels can be dragged."""

    _stage, _ranges = three_panels.RESPONSE, ("frequency_range", "gain_range")
