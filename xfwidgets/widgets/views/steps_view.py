"""The working, typeset."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from ...explain.working.five_steps import steps
from ...synthesis.design import Design
from ..base.markup import set_class
from ..base.model_box import ModelBox
from ..model.design_model import DesignModel
from ..model.state import State


class StepsView(ModelBox):
    """The five steps of the design, with its own numbers."""

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        self._shown: Design | None = None
        self._text = self.make(widgets.HTMLMath, "xf-prose xf-steps")
        self._open("xf-detail", [self._text])

    def _refresh(self, state: State) -> None:
        # Typesetting is far slower than a drag, so the text fades and waits for the drag to end.
        waits = state.held and self._shown is not None
        set_class(self._text, "xf-stale", waits and state.design is not self._shown)
        if not waits and state.design is not self._shown:
            self._shown, self._text.value = state.design, steps(state.design).html

    def _still_forms(self) -> dict[str, str]:
        return {"text/markdown": steps(self.model.design).markdown}
