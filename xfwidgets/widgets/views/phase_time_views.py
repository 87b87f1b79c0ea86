"""Views of a design's phase and delay, and of its time responses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ...scene.delay import delay_panels
from ...scene.panel import Panel
from ...scene.timeplots import time_panels
from ..base.canvas import Canvas
from ..base.markup import set_class
from ..base.model_box import ModelBox
from ..model.design_model import DesignModel
from ..model.state import State


class _PairView(ModelBox):
    """Two panels side by side."""

    _css: tuple[str, str]
    #: Above this filter order the panels are too slow to follow a drag, and wait for it to end.
    _most_live_order = math.inf

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        self._shown = model.state
        panels = self._panels(self._shown, ())
        self._canvases = [Canvas(self, panel, f"xf-half {css}") for panel, css in zip(panels, self._css, strict=True)]
        self._figures = self.box("xf-panels", *(canvas.figure for canvas in self._canvases))
        self._open("xf-detail", [self._figures])

    def _panels(self, state: State, held: Sequence[Panel]) -> list[Panel]:
        raise NotImplementedError

    def pictures(self) -> list[list[Panel]]:
        return [[canvas.panel for canvas in self._canvases]]

    def _refresh(self, state: State) -> None:
        waits = state.held and state.design.filter.order > self._most_live_order
        set_class(self._figures, "xf-stale", waits)
        old, self._shown = self._shown, state
        if waits:
            return
        if not state.looks_like(old) or state.held != old.held:
            held = [canvas.panel for canvas in self._canvases] if state.held else []
            for canvas, panel in zip(self._canvases, self._panels(state, held), strict=True):
                canvas.draw(panel)


class PhaseView(_PairView):
    """The filter's phase and group delay."""

    _css = "xf-phase", "xf-delay"

    def _panels(self, state: State, held: Sequence[Panel]) -> list[Panel]:
        return delay_panels(state.design, state.frame, state.pinned, held)


class TimeView(_PairView):
    """The filter's impulse and step responses."""

    _css = "xf-impulse", "xf-step"
    _most_live_order = 40

    def _panels(self, state: State, held: Sequence[Panel]) -> list[Panel]:
        return time_panels(state.design, state.pinned, held)
