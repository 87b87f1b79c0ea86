"""Jupyter widgets for designing filters by frequency transformation."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import launching as _launching  # noqa: F401
from . import options as options
from .core import display as _display
from .core.checks import SpecError
from .core.filter import Filter
from .data.measurement import Measurement
from .editing.changes import redesign
from .synthesis.by_order import by_order
from .synthesis.centers import Band
from .synthesis.compliance import Compliance
from .synthesis.design import Design
from .synthesis.digitizing import digitize
from .synthesis.prototypes import prototype
from .synthesis.spec import Spec
from .synthesis.synthesize import design, orders, transform
from .synthesis.transforms import Transform
from .version import __version__ as __version__

if TYPE_CHECKING:
    from . import quiz as quiz
    from .data.demos import demo_signal
    from .data.signal import Signal
    from .explain.working.five_steps import steps
    from .filtering.apply import apply
    from .filtering.stream import Stream
    from .hardware.circuits.circuit import Circuit
    from .hardware.circuits.coupled_resonators import coupled
    from .hardware.circuits.ladders import ladder
    from .hardware.circuits.op_amp_stages import active
    from .hardware.fixed_point import Quantized, quantize
    from .io.readers.measurements import read_measurement
    from .io.readers.signals import read_signal
    from .io.saved import load, save
    from .io.writers.formats import export
    from .links.address import from_url, to_url
    from .render.embedding import embed
    from .render.handout import plot
    from .render.page import to_html
    from .widgets.board import Board
    from .widgets.controls.spec_controls import SpecControls
    from .widgets.controls.view_controls import ViewControls
    from .widgets.explorer import Explorer
    from .widgets.model.design_model import DesignModel
    from .widgets.views.build_view import BuildView
    from .widgets.views.exercise_view import ExerciseView
    from .widgets.views.export_view import ExportView
    from .widgets.views.families_view import FamiliesView
    from .widgets.views.measurement_view import MeasurementView
    from .widgets.views.panel_views import MapView, PrototypeView, ResponseView
    from .widgets.views.phase_time_views import PhaseView, TimeView
    from .widgets.views.pole_zero_view import PoleZeroView
    from .widgets.views.signal_view import SignalView
    from .widgets.views.status_view import StatusView
    from .widgets.views.steps_view import StepsView

__all__ = [
    "Band",
    "Board",
    "BuildView",
    "Circuit",
    "Compliance",
    "Design",
    "DesignModel",
    "ExerciseView",
    "Explorer",
    "ExportView",
    "FamiliesView",
    "Filter",
    "MapView",
    "Measurement",
    "MeasurementView",
    "PhaseView",
    "PoleZeroView",
    "PrototypeView",
    "Quantized",
    "ResponseView",
    "Signal",
    "SignalView",
    "Spec",
    "SpecControls",
    "SpecError",
    "StatusView",
    "StepsView",
    "Stream",
    "TimeView",
    "Transform",
    "ViewControls",
    "active",
    "apply",
    "by_order",
    "coupled",
    "demo_signal",
    "design",
    "digitize",
    "embed",
    "export",
    "from_url",
    "ladder",
    "load",
    "orders",
    "plot",
    "prototype",
    "quantize",
    "read_measurement",
    "read_signal",
    "redesign",
    "save",
    "steps",
    "to_html",
    "to_url",
    "transform",
]

# Loaded on first use, so that a script that only designs filters imports no plotting library.
_LAZY = {
    name: module
    for module, names in {
        "data.demos": ["demo_signal"],
        "data.signal": ["Signal"],
        "explain.working.five_steps": ["steps"],
        "filtering.apply": ["apply"],
        "filtering.stream": ["Stream"],
        "hardware.circuits.circuit": ["Circuit"],
        "hardware.circuits.coupled_resonators": ["coupled"],
        "hardware.circuits.ladders": ["ladder"],
        "hardware.circuits.op_amp_stages": ["active"],
        "hardware.fixed_point": ["Quantized", "quantize"],
        "io.readers.measurements": ["read_measurement"],
        "io.readers.signals": ["read_signal"],
        "io.saved": ["load", "save"],
        "io.writers.formats": ["export"],
        "links.address": ["from_url", "to_url"],
        "render.embedding": ["embed"],
        "render.handout": ["plot"],
        "render.page": ["to_html"],
        "widgets.board": ["Board"],
        "widgets.controls.spec_controls": ["SpecControls"],
        "widgets.controls.view_controls": ["ViewControls"],
        "widgets.explorer": ["Explorer"],
        "widgets.model.design_model": ["DesignModel"],
        "widgets.views.build_view": ["BuildView"],
        "widgets.views.exercise_view": ["ExerciseView"],
        "widgets.views.export_view": ["ExportView"],
        "widgets.views.families_view": ["FamiliesView"],
        "widgets.views.measurement_view": ["MeasurementView"],
        "widgets.views.phase_time_views": ["PhaseView", "TimeView"],
        "widgets.views.pole_zero_view": ["PoleZeroView"],
        "widgets.views.signal_view": ["SignalView"],
        "widgets.views.panel_views": ["MapView", "PrototypeView", "ResponseView"],
        "widgets.views.status_view": ["StatusView"],
        "widgets.views.steps_view": ["StepsView"],
    }.items()
    for name in names
}

# How values show themselves in a notebook. These modules also load on first use.
_display.WRITERS.update(
    Filter=lambda value: import_module(".explain.formula", __name__).filter_latex(value),
    Design=lambda value: import_module(".render.summaries", __name__).design_html(value),
    Circuit=lambda value: import_module(".render.summaries", __name__).circuit_html(value),
)


def _load(name: str) -> Any:
    if name == "quiz":
        return import_module(".quiz", __name__)
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


# A type checker that saw this would take any misspelt name for one that is loaded later.
if not TYPE_CHECKING:
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
