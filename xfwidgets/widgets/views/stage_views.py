"""The three panels as widgets."""

from __future__ import annotations

from typing import Any

from ...scene import probe, stages
from ...scene.panel import Handle, Panel
from ..base.canvas import DragCanvas
from ..base.model_box import ModelBox
from ..base.pacing import Newest
from ..model.design_model import DesignModel
from ..model.dragging import dragged
from ..model.state import State


class _StageView(ModelBox):
    """One of the three panels, with its handles and the probe."""

    _stage: stages.Stage
    _css: str

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        self._newest = Newest()
        self._base: tuple[object, Panel] | None = None
        self._marked: tuple[object, Panel] | None = None
        self._canvas = DragCanvas(self, self._panel(model.state), self._on_drag, self._on_click)
        self._open(f"xf-panel {self._css}", [self._canvas.figure], "pacing.js")

    def _panel(self, state: State) -> Panel:
        """The panel for a state, drawn again only as far as what it shows has changed."""
        stage, design, frame = self._stage, state.design, state.frame
        key = stage.depends_on(design), frame, state.pinned, state.measurement
        if self._base is None or self._base[0] != key:
            panel = stage.compared(stage.draw(design, frame, True), design, frame, state.pinned, state.measurement)
            self._base, self._marked = (key, panel), None
        if self._marked is None or self._marked[0] != state.probe:
            self._marked = state.probe, stage.mark(self._base[1], design, frame, state.reading)
        return self._marked[1]

    def _prepare(self, state: State) -> None:
        self._panel(state)

    def _refresh(self, state: State) -> None:
        self._canvas.draw(self._panel(state), state.held)

    def pictures(self) -> list[list[Panel]]:
        return [[self._canvas.panel]]

    def _probe_at(self, state: State, position: float) -> float:
        return min(max(state.frame.f.snapped(position), state.frame.f.low), state.frame.f.high)

    def _on_click(self, x: float, y: float) -> None:
        self.model.attempt({"probe": self._probe_at(self.model.state, x)})

    def _on_drag(self, handle: Handle, position: float, done: bool) -> None:
        def move() -> None:
            if handle.field == "probe":
                self._on_click(position, 0)
            else:
                self.model.attempt(dragged(self.model.state, handle, position), hold=True)

        if done:
            self._newest.cancel()
            move()
            self.model.settle()
        else:
            self._newest.offer(move)

    def close(self) -> None:
        if self._owned:
            self._newest.cancel()
        super().close()


class PrototypeView(_StageView):
    """The prototype's response over Ω, with its mask. Its levels and the probe can be dragged."""

    _stage, _css = stages.PROTOTYPE, "xf-prototype"

    def _probe_at(self, state: State, position: float) -> float:
        return probe.from_prototype(state.design, state.frame, state.probe, state.frame.omega.snapped(position))


class MapView(_StageView):
    """The signed frequency map, with guides from the prototype's edges to the filter's."""

    _stage, _css = stages.MAP, "xf-map"


class ResponseView(_StageView):
    """The filter's response, with its mask. Its edges, its levels and the probe can be dragged."""

    _stage, _css = stages.RESPONSE, "xf-response"
