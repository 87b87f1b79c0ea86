"""The three panels, in their order."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.arrays import Reals
from ..core.filter import Filter
from ..data.measurement import Measurement
from ..synthesis.design import Design
from . import probe
from .frame import Frame
from .mapping import map_panel
from .measured import with_measurement
from .panel import Panel
from .pinned import with_pinned
from .responses import prototype_panel, response_panel


def _mapping(design: Design) -> object:
    """All that the map's panel shows. A change of level leaves it alone."""
    template = design.template
    return (
        design.transform,
        design.passband,
        design.stopband,
        template.pass_edge,
        template.stop_edge,
        design.captions.digits,
    )


class Stage(NamedTuple):
    """One of the three panels: how to draw it, with or without knobs, and how to lay the probe over it.

    ``subject`` picks out the filter whose gain the panel shows, and the frequencies of its peaks and nulls.
    ``depends_on`` picks out what the panel is drawn from, so that an equal one need not be drawn again.
    """

    draw: Callable[[Design, Frame, bool], Panel]
    mark: Callable[[Panel, Design, Frame, probe.Reading], Panel]
    subject: Callable[[Design], tuple[Filter, Reals]] | None = None
    depends_on: Callable[[Design], object] = lambda design: design

    def compared(
        self, panel: Panel, design: Design, frame: Frame, pinned: Design | None, measurement: Measurement | None
    ) -> Panel:
        """The panel with a pinned design's curve under its own, and measured points over it."""
        if self.subject and measurement:
            panel = with_measurement(panel, design, frame, measurement, mapped=self is PROTOTYPE)
        if pinned is None or self.subject is None:
            return panel
        other, seeds = self.subject(pinned)
        shown = self.subject(design)[0].domain
        return with_pinned(panel, shown, other, lambda f: frame.level(other.magnitude_db(f)), seeds)


PROTOTYPE = Stage(prototype_panel, probe.on_prototype, lambda d: (d.prototype, d.prototype.landmarks))
MAP = Stage(map_panel, probe.on_map, depends_on=_mapping)
RESPONSE = Stage(response_panel, probe.on_response, lambda d: (d.filter, d.landmarks))
STAGES = (PROTOTYPE, MAP, RESPONSE)
