"""The further design options, behind the "More" button."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from ..core.carry import Layout
from ..core.design import ROUTES
from ..core.domain import MAX_BANDS
from ..core.filter import Filter
from ..core.lowpass import ANCHORS
from ..core.prototypes import MATCHES
from ..core.symmetry import TIGHTENINGS
from ..formats.pasted import filter_text, parse_filter
from ..formats.quantities import entry_text, parse_frequency
from .form import Binding, Changes
from .model import State
from .part import show

if TYPE_CHECKING:
    from .controls import SpecControls

_MODES = [("a spec", "spec"), ("a family and order", "family"), ("coefficients", "coefficients")]


class Options:
    """These controls belong to ``form``, so that a refused entry here is retried with the others."""

    def __init__(self, form: SpecControls) -> None:
        self._form = form
        mode = form._menu("mode", _MODES, True, description="From")
        self._match = form._menu(
            "match", list(MATCHES), description="Match", tooltip="Which band meets its level exactly"
        )
        self._tighten = form._menu(
            "tighten", TIGHTENINGS, description="Tighten", tooltip="Which edge moves for symmetry"
        )
        self._route = form._menu("route", ROUTES, description="Route", tooltip="Transform in s, or by an allpass in z")
        self._anchor = form._menu("anchor", ANCHORS, True, description="Anchor", tooltip="Which edges are given")
        self._add = self._button("Add band", "Add a band above the last", Layout.with_band_added)
        self._remove = self._button(
            "Remove band", "Remove the band whose edges are shown", lambda layout: layout.without_band(form._band_index)
        )
        self._mirror = self._button("Mirror", "Replace z⁻¹ by −z⁻¹", Layout.mirrored)
        menus = mode, self._match, self._tighten, self._route, self._anchor
        self._pasting = self._paste_controls()
        self.rows = form._box("xf-row", *menus, self._add, self._remove, self._mirror), self._pasting

    def _button(self, label: str, tooltip: str, rearrange: Callable[[Layout], Layout]) -> Any:
        def press(_: Any) -> None:
            inputs = self._form.model._state.inputs
            self._form._replace_edges(lambda: inputs.settings_for(rearrange(inputs.layout)))

        button = self._form._make(widgets.Button, description=label, tooltip=tooltip)
        button.on_click(press)
        return button

    def _paste_controls(self) -> Any:
        form = self._form
        # The text that the prototype on screen was read from, kept so that the user's own layout stays.
        read: dict[Filter, str] = {}

        def text(state: State) -> str:
            if state.inputs.mode != "coefficients":
                return ""
            if state.design.prototype not in read:
                read.clear()
                read[state.design.prototype] = filter_text(state.design.prototype)
            return read[state.design.prototype]

        def set_prototype(_: Any, changes: Changes) -> None:
            changes["prototype"] = parse_filter(box.value, "pi" if kind.value else "rad/s")
            read[changes["prototype"]] = box.value

        def edge_text(state: State) -> str:
            return entry_text(state.design.transform.prototype_edge, state.design.prototype._domain)

        def set_edge(typed: str, changes: Changes) -> None:
            domain = changes.get("prototype", form.model.prototype)._domain
            changes["prototype_edge"] = parse_frequency("prototype_edge", typed, domain) if typed.strip() else None

        box = form._make(
            widgets.Textarea, "xf-coefficients", rows=4, continuous_update=False, placeholder="b = [1]\na = [1 1.414 1]"
        )
        kind = form._make(
            widgets.Dropdown,
            "xf-plane",
            description="They are",
            options=[("analog, in s", False), ("digital, in z", True)],
        )
        form._bind(box, Binding(text, set_prototype))
        form._bind(kind, Binding(lambda state: state.design.prototype.digital, set_prototype))
        edge = form._text(
            "xf-prototype_edge",
            Binding(edge_text, set_edge),
            description="Their edge",
            tooltip="The prototype's reference frequency. Empty means 1 rad/s, or half power if digital",
        )
        # Leaving the box is what submits it. The button gives the user somewhere to go.
        use = form._make(widgets.Button, description="Use", tooltip="Use these coefficients")
        return form._box("xf-row xf-paste", box, kind, edge, use)

    def arrange(self, state: State) -> None:
        inputs = state.inputs
        has_spec, count = inputs.mode == "spec", len(inputs.passband)
        for control, visible in (
            (self._match, has_spec),
            (self._tighten, has_spec and count > 1),
            (self._route, has_spec and inputs.domain.digital),
            (self._anchor, not has_spec),
            (self._add, 1 < count < 2 * MAX_BANDS),
            (self._remove, count > 2),
            (self._mirror, inputs.domain.digital),
            (self._pasting, inputs.mode == "coefficients"),
        ):
            show(control, visible)
