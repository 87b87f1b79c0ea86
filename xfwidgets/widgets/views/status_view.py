"""The verdict and the probe's reading, in words."""

from __future__ import annotations

from html import escape
from typing import Any

import ipywidgets as widgets

from ...scene import probe
from ...scene.verdicts import verdicts
from ..base.markup import facts_html, verdict_html
from ..base.model_box import ModelBox
from ..model.design_model import DesignModel
from ..model.state import State


class StatusView(ModelBox):
    """Whether the design meets its spec, its order and levels, and what the probe reads."""

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        self._text = self.make(widgets.HTML, "xf-text")
        self._open("xf-status", [self._text])

    def _refresh(self, state: State) -> None:
        status, *others = verdicts(state.shown)
        first, *rest = map(escape, probe.describe(state.design, state.frame, state.reading))
        # While the pointer moves the probe, the page's script writes into the empty span, which hides the other.
        live = f'<span data-xf-readout="{self.model.key}"></span>'
        reading = f'<b class="xf-probe">● Probe</b> {live}<span>{facts_html([first, *rest])}</span>'
        lines = [f'<div role="status">{verdict_html(status.met, status.phrases)}</div>', f"<div>{reading}</div>"]
        lines += [f'<div class="xf-{line.subject}">{verdict_html(line.met, line.phrases)}</div>' for line in others]
        self._text.value = "".join(lines)
