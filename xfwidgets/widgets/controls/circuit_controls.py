"""The choices that turn an analog design into one circuit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from ...hardware.circuits.circuit import Circuit
from ...hardware.circuits.ladders import ladder
from ...hardware.circuits.op_amp_stages import active
from ...hardware.circuits.parts import SERIES
from ...hardware.circuits.tolerance import Spread
from ...io.entries.quantities import parse_number, parse_part, parse_parts
from ...synthesis.design import Design
from ..base.markup import show
from ..base.model_box import ModelBox

_FORMS = [("LC ladder, shunt first", "shunt"), ("LC ladder, series first", "series"), ("Op-amp stages", "active")]


class CircuitControls:
    """The rows of controls, and the circuit that they ask for.

    Args:
        owner: What they belong to.
        on_change: Called after any of them has changed.
    """

    def __init__(self, owner: ModelBox, on_change: Callable[[], None]) -> None:
        def box(css: str, description: str, **more: Any) -> Any:
            return owner.make(widgets.Text, css, description=description, continuous_update=False, **more)

        self._form = owner.make(widgets.Dropdown, "xf-form", options=_FORMS)
        self._impedance = box("xf-impedance", "Source", value="50 Ω")
        self._q = box("xf-inductor-q", "Inductor Q", placeholder="ideal")
        self._series = owner.make(widgets.Dropdown, "xf-series", description="Parts", options=["exact", *SERIES])
        self._tolerance = box("xf-tolerance", "Tolerance", placeholder="0%", tooltip="Of every part, for 1,000 trials")
        self._own = box("xf-own xf-wide", "Own values", placeholder="C1 = 4.7n, L2 = 10m")
        self._on_change = on_change
        controls = self._form, self._impedance, self._q, self._series, self._tolerance, self._own
        for control in controls:
            control.observe(self._changed, "value")
        self.row = owner.box("xf-row", *controls)

    def _changed(self, change: Any) -> None:
        for control in (self._impedance, self._q):
            show(control, self._form.value != "active")
        self._own.placeholder = "R11 = 4k7" if self._form.value == "active" else "C1 = 4.7n, L2 = 10m"
        self._on_change()

    def circuit(self, design: Design) -> Circuit:
        """The circuit for a design. Raises ``SpecError`` for an entry that makes none."""
        form = self._form.value
        made = (
            active(design) if form == "active" else ladder(design, parse_part("impedance", self._impedance.value), form)
        )
        made = made if self._series.value == "exact" else made.rounded(self._series.value)
        made = made.with_values(**parse_parts(self._own.value))
        lossy = form != "active" and self._q.value.strip()
        return made.with_inductor_q(parse_number("inductor Q", self._q.value)) if lossy else made

    def spread(self, circuit: Circuit) -> Spread | None:
        """The tolerance run, if a tolerance is given."""
        percent = parse_number("tolerance", self._tolerance.value.strip(" %±") or "0")
        return circuit.tolerance(percent) if percent else None
