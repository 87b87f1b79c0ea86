"""The verdict and the probe's reading, in words."""

from __future__ import annotations

import contextlib
from html import escape
from typing import Any

import ipywidgets as widgets

from ...core.checks import SpecError
from ...scene import probe
from ...synthesis.design import Design, filter_of
from ..base.markup import facts_html, verdict_html
from ..base.model_box import ModelBox
from ..model.design_model import DesignModel
from ..model.state import State


def _measured_line(state: State) -> str:
    if state.measurement is None:
        return ""
    if state.measurement.frequencies_for(state.design) is None:
        return '<div class="xf-muted">The measurement is in Hz. Choose Hz as the unit to see it.</div>'
    verdict = state.measurement.judge(state.design)
    return f'<div class="xf-measured">{verdict_html(verdict.met, verdict.facts, "Measurement: ")}</div>'


def _pinned_line(state: State) -> str:
    if state.pinned is None:
        return ""
    pinned, spec = state.pinned, state.design.spec
    if isinstance(pinned, Design):
        facts = [f"<b>Pinned in grey</b> {escape(pinned.captions.title)}", escape(pinned.captions.order)]
    else:
        facts = [
            f"<b>Pinned in grey</b> {'A digital' if pinned.digital else 'An analog'} filter of order {pinned.order}"
        ]
        # A filter in another domain is not judged.
        with contextlib.suppress(SpecError):
            facts += [escape(repr(pinned.judge(spec)))] if spec else []
    if state.design.filter.domain.factor_to(filter_of("pinned", pinned).domain) is None:
        facts.append("not drawn, because its frequencies have no place on this axis")
    return f'<div class="xf-muted">{facts_html(facts)}</div>'


class StatusView(ModelBox):
    """Whether the design meets its spec, its order and levels, and what the probe reads."""

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        self._text = self.make(widgets.HTML, "xf-text")
        self._open("xf-status", [self._text])

    def _refresh(self, state: State) -> None:
        met = state.design.compliance
        status = verdict_html(None if met is None else met.met, state.design.captions.facts())
        first, *rest = map(escape, probe.describe(state.design, state.frame, state.reading))
        # While the pointer moves the probe, the page's script writes into the empty span, which hides the other.
        live = f'<span data-xf-readout="{self.model.key}"></span>'
        reading = f'<b class="xf-probe">● Probe</b> {live}<span>{facts_html([first, *rest])}</span>'
        extras = _measured_line(state) + _pinned_line(state)
        self._text.value = f'<div role="status">{status}</div><div>{reading}</div>{extras}'
