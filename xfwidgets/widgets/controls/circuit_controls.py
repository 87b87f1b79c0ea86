"""The choices that turn an analog design into one circuit."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import ipywidgets as widgets

from ...core.domain import Domain
from ...hardware.circuits.circuit import Circuit
from ...hardware.circuits.coupled_resonators import coupled
from ...hardware.circuits.ladders import ladder
from ...hardware.circuits.op_amp_stages import active
from ...hardware.circuits.parts import SERIES
from ...hardware.circuits.tolerance import Spread
from ...parsing.quantities import parse_frequency, parse_number, parse_part, parse_parts
from ...synthesis.design import Design
from ..base.markup import show
from ..base.model_box import ModelBox


class _Form(NamedTuple):
    """A kind of circuit: its title in the menu, the boxes that it shows, and an example of own values."""

    title: str
    boxes: tuple[str, ...]
    example: str


_FORMS = {
    "shunt": _Form("LC ladder, shunt first", ("source", "load", "q"), "C1 = 4.7n, L2 = 10m"),
    "series": _Form("LC ladder, series first", ("source", "load", "q"), "L1 = 10m, C2 = 4.7n"),
    "coupled": _Form("Coupled resonators", ("ends", "coils", "q"), "C1 = 390p, CK1 = 4.7p"),
    "active": _Form("Op-amp stages", ("gain", "capacitor", "op_amps"), "R11 = 4k7"),
}
_OPEN = "open", "inf", "math.inf", "∞"


class CircuitControls:
    """The rows of controls, and the circuit that they ask for.

    Args:
        owner: What they belong to.
        on_change: Called after any of them has changed.
    """

    def __init__(self, owner: ModelBox, on_change: Callable[[], None]) -> None:
        def box(css: str, description: str, **more: Any) -> Any:
            return owner.make(widgets.Text, css, description=description, continuous_update=False, **more)

        options = [(form.title, name) for name, form in _FORMS.items()]
        self._form = owner.make(widgets.Dropdown, "xf-form", options=options)
        # The boxes that only some forms show.
        self._boxes = {
            "source": box("xf-impedance", "Source", value="50 Ω", tooltip="A resistance, or 0 for a voltage source"),
            "load": box("xf-load", "Load", placeholder="matched", tooltip='A resistance, or "open"'),
            "ends": box("xf-ends", "Both ends", value="50 Ω", tooltip="The resistance of the source and of the load"),
            "coils": box("xf-coils", "Coils", placeholder="automatic", tooltip="Their inductance, such as 1 µH"),
            "q": box(
                "xf-inductor-q", "Inductor Q", placeholder="ideal", tooltip="The coils' quality factor, such as 50"
            ),
            "gain": box("xf-gain", "Gain", value="0 dB", tooltip="The gain in the passband, in dB"),
            "capacitor": box(
                "xf-capacitor", "Capacitor", placeholder="automatic", tooltip="The one you prefer, such as 10 nF"
            ),
            "op_amps": box("xf-op-amps", "Op-amps", placeholder="ideal", tooltip="Their gain-bandwidth, such as 1 MHz"),
        }
        self._series = owner.make(widgets.Dropdown, "xf-series", description="Parts", options=["exact", *SERIES])
        self._tolerance = box("xf-tolerance", "Tolerance", placeholder="0%", tooltip="Of every part, for 1,000 trials")
        self._own = box("xf-own xf-wide", "Own values")
        self._on_change = on_change
        controls = self._form, *self._boxes.values(), self._series, self._tolerance, self._own
        for control in controls:
            control.observe(self._changed, "value")
        self.row = owner.box("xf-row", *controls)
        self._show_form()

    def _show_form(self) -> None:
        form = _FORMS[self._form.value]
        for name, control in self._boxes.items():
            show(control, name in form.boxes)
        self._own.placeholder = form.example

    def _changed(self, change: Any) -> None:
        self._show_form()
        self._on_change()

    def _typed(self, name: str) -> str:
        """What a box holds. It counts as empty if the form hides it, or if it repeats its placeholder."""
        box = self._boxes[name]
        text = str(box.value).strip()
        return text if name in _FORMS[self._form.value].boxes and text.lower() != box.placeholder else ""

    def _exact(self, design: Design) -> Circuit:
        form, load, coils = self._form.value, self._typed("load"), self._typed("coils")
        if form == "active":
            gain_db = parse_number("gain_db", re.sub("(?i)db$", "", self._typed("gain")) or "0")
            capacitor = parse_part("capacitor", self._typed("capacitor")) if self._typed("capacitor") else None
            return active(design, gain_db=gain_db, capacitor=capacitor)
        if form == "coupled":
            impedance = parse_part("impedance", self._typed("ends"))
            return coupled(design, impedance, parse_part("inductance", coils) if coils else None)
        source = parse_part("impedance", self._typed("source"))
        if load.lower() in ("", "none"):
            return ladder(design, source, form)
        return ladder(design, source, form, math.inf if load.lower() in _OPEN else parse_part("load", load))

    def circuit(self, design: Design) -> Circuit:
        """The circuit for a design. Raises ``SpecError`` for an entry that makes none."""
        made = self._exact(design)
        made = made if self._series.value == "exact" else made.rounded(self._series.value)
        made = made.with_values(**parse_parts(self._own.value))
        if gbw := self._typed("op_amps"):
            return made.with_op_amps(parse_frequency("gbw", gbw, Domain.of("Hz", None)))
        q = self._typed("q")
        return made.with_inductor_q(parse_number("inductor Q", q)) if q else made

    def spread(self, circuit: Circuit) -> Spread | None:
        """The tolerance run, if a tolerance is given."""
        percent = parse_number("tolerance", self._tolerance.value.strip(" %±") or "0")
        return circuit.tolerance(percent) if percent else None
