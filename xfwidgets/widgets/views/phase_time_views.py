"""Views of a design's phase and delay, and of its time responses."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...core.checks import SpecError
from ...scene.axis import Range
from ...scene.delay import delay_panels
from ...scene.panel import Panel
from ...scene.timeplots import time_panels
from ..base.canvas import Canvas
from ..base.markup import set_class
from ..base.model_box import BoxOptions, ModelBox
from ..base.pointer_layer import Gesture
from ..base.zooming import Zooms, zoomed_ranges
from ..model.design_model import DesignModel
from ..model.state import State

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _PairView(ModelBox):
    """Two panels side by side."""

    _css: tuple[str, str]
    #: Above this filter order the panels are too slow to follow a drag, and wait for it to end.
    _most_live_order = math.inf

    def __init__(self, model: DesignModel, **kwargs: Unpack[BoxOptions]) -> None:
        super().__init__(model, **kwargs)
        self._shown = model.state
        panels = self._panels(self._shown, ())
        self._zooms = Zooms()
        self._canvases = [
            Canvas(self, panel, partial(self._on_gesture, i), f"xf-half {self._css[i]}")
            for i, panel in enumerate(panels)
        ]
        self._figures = self.box("xf-panels", *(canvas.box for canvas in self._canvases))
        self._open("xf-detail", [self._figures])

    def _panels(self, state: State, held: Sequence[Panel]) -> list[Panel]:
        raise NotImplementedError

    def pictures(self) -> list[Panel]:
        return [canvas.panel for canvas in self._canvases]

    def _refresh(self, state: State) -> None:
        waits = state.held and state.work.chain.filter.order > self._most_live_order
        set_class(self._figures, "xf-stale", waits)
        old, self._shown = self._shown, state
        self._zooms.follow((state.design.band, state.design.filter.domain))
        if not waits and (not state.looks_like(old) or state.held != old.held):
            self._draw([canvas.panel for canvas in self._canvases] if state.held else [])

    def _draw(self, held: Sequence[Panel]) -> None:
        for canvas, panel in zip(
            self._canvases, self._zooms.panels(partial(self._panels, self._shown), held), strict=True
        ):
            canvas.draw(panel)

    def _on_gesture(self, index: int, gesture: Gesture) -> None:
        if ranges := zoomed_ranges(gesture):
            with self.model.lock:
                self._zoom(index, ranges)
                self._draw(())

    def _zoom(self, index: int, ranges: dict[str, Range | None]) -> None:
        self._zooms.update(index, ranges)


class PhaseView(_PairView):
    """The Phase and delay tab. It plots the filter's phase and its group delay.

    Args:
        model: The ``DesignModel`` to follow.
        **kwargs: Only ``layout``, which sets the size as for any ipywidgets widget.
    """

    _css = "xf-phase", "xf-delay"

    def _panels(self, state: State, held: Sequence[Panel]) -> list[Panel]:
        return delay_panels(state.work.chain.source, state.frame, state.pinned, held)

    def _zoom(self, index: int, ranges: dict[str, Range | None]) -> None:
        """The frequency axis is the model's, and the same as the filter's."""
        if "x" in ranges:
            with contextlib.suppress(SpecError):
                self.model.update(frequency_range=ranges.pop("x"))
        super()._zoom(index, ranges)


class TimeView(_PairView):
    """The Time tab. It plots the filter's impulse response and its step response.

    Args:
        model: The ``DesignModel`` to follow.
        **kwargs: Only ``layout``, which sets the size as for any ipywidgets widget.
    """

    _css = "xf-impulse", "xf-step"
    _most_live_order = 40

    def _panels(self, state: State, held: Sequence[Panel]) -> list[Panel]:
        return time_panels(state.work.chain.source, state.pinned, held)
