"""The three panels, in their order, side by side or as a textbook's construction."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..core.arrays import Reals
from ..core.filter import Filter
from ..data.measurement import Measurement
from ..synthesis.design import Design
from . import construction, probe
from .frame import Frame
from .limits import own_levels
from .mapping import map_panel
from .measured import with_measurement
from .panel import Panel
from .pinned import with_pinned
from .responses import prototype_panel, response_panel


class Shown(NamedTuple):
    """A design, and what is laid over it."""

    design: Design
    pinned: Design | Filter | None = None
    measurement: Measurement | None = None
    reading: probe.Reading | None = None


def _map_subject(design: Design) -> object:
    """All that the map's panel shows. A change of level leaves it alone."""
    template = design.template
    return (
        design.transform,
        design.tightened_mask.edges,
        template.pass_edge,
        template.masked_edge,
        design.tightened_mask.passband,
        own_levels(design),
        design.captions.digits,
    )


class PanelKind(NamedTuple):
    """One of the three panels.

    Attributes:
        draw: Draws it.
        mark: Lays the probe over it.
        subject: Picks out the filter whose gain it shows, and the frequencies of its peaks and nulls.
        depends_on: Picks out what it is drawn from, so that an equal one need not be drawn again.
    """

    name: str
    draw: Callable[[Design, Frame], Panel]
    mark: Callable[[Panel, Design, Frame, probe.Reading], Panel]
    subject: Callable[[Design], tuple[Filter, Reals]] | None = None
    depends_on: Callable[[Design], object] = lambda design: design

    def panel(self, shown: Shown, frame: Frame) -> Panel:
        """The whole panel, laid out as the frame's view says."""
        design, turned = shown.design, frame.view.construction and self is PROTOTYPE
        own = construction.signed_frame(frame) if turned else frame
        panel = self._compared(self.draw(design, own), shown, own)
        if shown.reading:
            panel = self.mark(panel, design, own, shown.reading)
        return construction.joined(self.name, panel, design, frame) if frame.view.construction else panel

    def _compared(self, panel: Panel, shown: Shown, frame: Frame) -> Panel:
        """The panel with a pinned design's curve under its own, and measured points over it."""
        if self.subject and shown.measurement:
            panel = with_measurement(panel, shown.design, frame, shown.measurement, mapped=self is PROTOTYPE)
        if isinstance(shown.pinned, Design) and self.subject:
            other, seeds = self.subject(shown.pinned)
        elif isinstance(shown.pinned, Filter) and self.subject and self is RESPONSE:
            other, seeds = shown.pinned, shown.pinned.landmarks
        else:
            return panel
        own, _ = self.subject(shown.design)
        return with_pinned(panel, own.domain, other, lambda f: frame.level(other.magnitude_db(f)), seeds)


PROTOTYPE = PanelKind("prototype", prototype_panel, probe.on_prototype, lambda d: (d.prototype, d.prototype.landmarks))
MAP = PanelKind("map", map_panel, probe.on_map, depends_on=_map_subject)
RESPONSE = PanelKind("response", response_panel, probe.on_response, lambda d: (d.filter, d.landmarks))
THREE_PANELS = (PROTOTYPE, MAP, RESPONSE)
