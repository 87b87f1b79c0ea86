"""All that a model holds at one moment."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.filter import Filter
from ...data.measurement import Measurement
from ...editing.inputs import Inputs
from ...keeping.code import design_code
from ...links import DesignLink
from ...scene.frame import Frame
from ...scene.probe import Reading, read, resting_place
from ...scene.probe_stops import readings
from ...scene.three_panels import Shown
from ...scene.view import View
from ...synthesis.design import Design


@dataclass(frozen=True, eq=False)
class State:
    """All that a model holds at one moment. It is swapped whole, so another thread never sees half of a change."""

    inputs: Inputs
    design: Design
    frame: Frame
    probe: float
    error: str = ""
    pinned: Design | Filter | None = None
    measurement: Measurement | None = None
    #: Whether a drag is under way, during which axes hold still.
    held: bool = False

    def looks_like(self, other: State) -> bool:
        """Whether the two draw the same curves on the same axes, whatever their probes."""
        same = (getattr(self, name) is getattr(other, name) for name in ("design", "pinned", "measurement"))
        return all(same) and self.frame == other.frame

    def with_scale_chosen(self) -> State:
        """The same picture, but the scale of its frequency axis now counts as the user's choice."""
        return replace(self, frame=replace(self.frame, view=self.frame.view._replace(log_frequency=self.frame.log)))

    @property
    def shown(self) -> Shown:
        """The design, with all that is laid over it."""
        return Shown(self.design, self.pinned, self.measurement, self.reading)

    @property
    def code(self) -> str:
        """Python that rebuilds the design and the way that it is looked at."""
        view = self.frame.view._asdict()
        chosen = {name: value for name, value in view.items() if value != getattr(View(), name)}
        return design_code(self.design, chosen | {"probe": self.probe})

    def link(self, tab: str | None = None) -> DesignLink:
        """The same as a link. A probe that nobody has moved is left out, to keep it short."""
        probe = None if self.probe == resting_place(self.design, self.frame) else self.probe
        return DesignLink(self.design, self.frame.view._asdict() | {"probe": probe, "tab": tab})

    @cached_property
    def reading(self) -> Reading:
        return read(self.design, self.frame, self.probe)

    @cached_property
    def resting(self) -> dict[str, Any]:
        """The probe's reading, for the page's script."""
        return readings(self.design, self.frame, np.array([self.probe], dtype=float))
