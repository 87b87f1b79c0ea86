"""Jupyter widgets for designing filters by frequency transformation."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.checks import SpecError
from .core.compliance import Compliance
from .core.design import Design, design, orders, transform
from .core.filter import Filter
from .core.inputs import redesign
from .core.measurement import Measurement
from .core.prototypes import prototype
from .core.spec import Spec
from .core.transforms import Transform

if TYPE_CHECKING:
    from .formats.demos import demo_signal
    from .formats.export import export
    from .formats.saved import load, save
    from .formats.signals import Signal, apply, read_signal
    from .formats.sweeps import read_measurement
    from .scene.steps.working import steps
    from .static.handout import plot
    from .static.page import to_html
    from .widgets.board import Board
    from .widgets.controls import SpecControls
    from .widgets.detail_views import PhaseView, PoleZeroView, TimeView
    from .widgets.explorer import Explorer
    from .widgets.keeping import ExportView, MeasurementView
    from .widgets.model import DesignModel
    from .widgets.signal_view import SignalView
    from .widgets.status import StatusView
    from .widgets.text_views import FamiliesView, StepsView
    from .widgets.view_controls import ViewControls
    from .widgets.views import MapView, PrototypeView, ResponseView

__version__ = "0.1.0"

__all__ = [
    "Board",
    "Compliance",
    "Design",
    "DesignModel",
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
    "ResponseView",
    "Signal",
    "SignalView",
    "Spec",
    "SpecControls",
    "SpecError",
    "StatusView",
    "StepsView",
    "TimeView",
    "Transform",
    "ViewControls",
    "apply",
    "demo_signal",
    "design",
    "export",
    "load",
    "orders",
    "plot",
    "prototype",
    "read_measurement",
    "read_signal",
    "redesign",
    "save",
    "steps",
    "to_html",
    "transform",
]

# Loaded on first use, so that a script that only designs filters imports no plotting library.
_LAZY = {
    name: module
    for module, names in {
        "formats.demos": ["demo_signal"],
        "formats.export": ["export"],
        "formats.saved": ["load", "save"],
        "formats.signals": ["Signal", "apply", "read_signal"],
        "formats.sweeps": ["read_measurement"],
        "scene.steps.working": ["steps"],
        "static.handout": ["plot"],
        "static.page": ["to_html"],
        "widgets.board": ["Board"],
        "widgets.controls": ["SpecControls"],
        "widgets.detail_views": ["PhaseView", "PoleZeroView", "TimeView"],
        "widgets.explorer": ["Explorer"],
        "widgets.keeping": ["ExportView", "MeasurementView"],
        "widgets.signal_view": ["SignalView"],
        "widgets.model": ["DesignModel"],
        "widgets.status": ["StatusView"],
        "widgets.text_views": ["FamiliesView", "StepsView"],
        "widgets.view_controls": ["ViewControls"],
        "widgets.views": ["MapView", "PrototypeView", "ResponseView"],
    }.items()
    for name in names
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
