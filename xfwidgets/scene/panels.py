"""The three panels, in their order."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.design import Design
from . import probe
from .frame import Frame
from .mapping import map_panel
from .panel import Panel
from .responses import prototype_panel, response_panel


class Stage(NamedTuple):
    """How to draw one panel, with or without knobs, and how to lay the probe over it."""

    draw: Callable[[Design, Frame, bool], Panel]
    mark: Callable[[Panel, Design, Frame, probe.Reading], Panel]


PROTOTYPE = Stage(prototype_panel, probe.on_prototype)
MAP = Stage(map_panel, probe.on_map)
RESPONSE = Stage(response_panel, probe.on_response)
STAGES = (PROTOTYPE, MAP, RESPONSE)
