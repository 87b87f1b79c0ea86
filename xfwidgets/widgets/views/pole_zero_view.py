"""The poles and zeros of the prototype and the filter."""

from __future__ import annotations

from functools import partial
from html import escape
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from ...explain.lineage import lineages
from ...scene import planes
from ...scene.panel import Panel
from ..base.canvas import Canvas
from ..base.model_box import BoxOptions, ModelBox
from ..base.pointer_layer import Gesture
from ..base.zooming import Zooms, zoomed_ranges
from ..model.design_model import DesignModel
from ..model.state import State

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: Tells the pointer layer to zoom both axes alike, and to report clicks.
_SQUARE = {"square": True}


class PoleZeroView(ModelBox):
    """The Poles and zeros tab. Click a pole or a zero of the prototype to see what it becomes in the filter.

    Args:
        model: The ``DesignModel`` to follow.
        **kwargs: Only ``layout``, which sets the size as for any ipywidgets widget.
    """

    def __init__(self, model: DesignModel, **kwargs: Unpack[BoxOptions]) -> None:
        super().__init__(model, **kwargs)
        self._shown: State | None = None
        self._listing, self._zooms = False, Zooms()
        self._traced = lineages(model.design)
        self._drawn = planes.plane_panels(model.design, self._traced, None, False)
        self._menu = self.make(widgets.Dropdown, "xf-root", description="Follow")
        self._zoom = self.make(
            widgets.Checkbox, description="Zoom to the upper poles", value=planes.crowded(model.design), indent=False
        )
        self._text = self.make(widgets.HTML, "xf-text xf-lineage")
        self._canvases = [
            Canvas(self, self._drawn[stage], partial(self._on_gesture, stage), f"xf-square xf-plane-{name}", _SQUARE)
            for stage, name in ((0, "prototype"), (1, "intermediate"), (-1, "filter"))
        ]
        for control in (self._menu, self._zoom):
            control.observe(self._on_choice, "value")
        self._figures = self.box("xf-panels")
        self._open("xf-detail", [self.box("xf-row", self._menu, self._zoom), self._figures, self._text])

    def pictures(self) -> list[Panel]:
        return self._drawn

    def _on_gesture(self, stage: int, gesture: Gesture) -> None:
        if "click" in gesture:
            index = planes.nearest(self._drawn[stage], stage, self._traced, *gesture["click"])
            self._menu.index = 0 if index is None else index + 1
        elif ranges := zoomed_ranges(gesture):
            self._zooms.update(stage % len(self._drawn), ranges)
            self._on_choice(None)

    def _on_choice(self, change: Any) -> None:
        if not self._listing:
            with self.model.lock:
                self._draw(self.model.state)

    def _refresh(self, state: State) -> None:
        old, self._shown = self._shown, state
        if old and state.design is old.design and state.held == old.held:
            return
        before, self._traced = self._traced, lineages(state.design)
        # The same place in the list is the same root for as long as the prototype keeps its shape.
        index = self._menu.index if [one.kind for one in before] == [one.kind for one in self._traced] else 0
        self._listing = True
        try:
            self._menu.options = [("all roots", -1), *((planes.label(one), i) for i, one in enumerate(self._traced))]
            self._menu.index = index or 0
        finally:
            self._listing = False
        self._draw(state)

    def _draw(self, state: State) -> None:
        selected = self._menu.index - 1 if self._menu.index else None
        held = self._drawn if state.held else ()
        design = state.design
        self._zooms.follow((design.band, design.filter.domain, design.prototype.domain, self._zoom.value))
        self._drawn = self._zooms.panels(
            partial(planes.plane_panels, design, self._traced, selected, self._zoom.value), held
        )
        canvases = self._canvases if len(self._drawn) == 3 else self._canvases[::2]
        for canvas, panel in zip(canvases, self._drawn, strict=True):
            canvas.draw(panel, _SQUARE)
        self._figures.children = [canvas.box for canvas in canvases]
        hint = "Click a pole (×) or a zero (○) to see what it becomes, or where it came from."
        self._text.value = hint if selected is None else escape(planes.describe(state.design, self._traced[selected]))
