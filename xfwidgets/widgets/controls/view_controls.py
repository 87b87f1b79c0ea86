"""The switches for how a design is looked at."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from ...io.entries.quantities import entry_text, parse_frequency
from ..model.design_model import DesignModel
from ..model.state import State
from .form import Binding, Form

_SWITCHES = {
    "log_frequency": "Log frequency",
    "linear_magnitude": "Linear magnitude",
    "passband_zoom": "Passband zoom",
    "negative_frequencies": "Negative frequencies",
    "full_range": "Full range",
}


class ViewControls(Form):
    """Switches for the axes, and a box for the probe's frequency."""

    _REASSURANCE = "The probe has not moved."
    _complaint = ""

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        super().__init__(model, **kwargs)
        switches = [
            self.bind(self.make(widgets.Checkbox, description=label, indent=False), self._setting(name))
            for name, label in _SWITCHES.items()
        ]
        probe = self.bind(
            self.make(widgets.Text, "xf-probe", description="Probe", continuous_update=False),
            Binding(
                lambda state: entry_text(state.probe, state.inputs.domain, state.design.captions.digits),
                lambda text, changes: changes.update(probe=parse_frequency("probe", text, model.state.inputs.domain)),
            ),
        )
        pin = self.bind(
            self.make(widgets.ToggleButton, description="Pin", tooltip="Keep this design as a faint trace"),
            Binding(
                lambda state: state.pinned is not None,
                lambda pressed, changes: changes.update(pinned=model.design if pressed else None),
            ),
        )
        self._open("xf-view-controls", [self.box("xf-row", *switches, probe, pin), self._problem])

    # A bad probe is no fault of the design, so its reason is shown here and kept out of the model.
    def _report(self, error: str) -> None:
        self._complaint = error

    def _error(self, state: State) -> str:
        return self._complaint if self._drafts else ""

    def _outdates_drafts(self, old: State, new: State) -> bool:
        return new is not old
