"""Jupyter widgets for designing filters by frequency transformation."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.checks import SpecError
from .core.compliance import Compliance
from .core.design import Design, design, transform
from .core.filter import Filter
from .core.prototypes import prototype
from .core.spec import Spec
from .core.transforms import Transform

if TYPE_CHECKING:
    from .widgets.controls import SpecControls
    from .widgets.explorer import Explorer
    from .widgets.model import DesignModel
    from .widgets.status import StatusView
    from .widgets.view_controls import ViewControls
    from .widgets.views import MapView, PrototypeView, ResponseView

__version__ = "0.1.0"

__all__ = [
    "Compliance",
    "Design",
    "DesignModel",
    "Explorer",
    "Filter",
    "MapView",
    "PrototypeView",
    "ResponseView",
    "Spec",
    "SpecControls",
    "SpecError",
    "StatusView",
    "Transform",
    "ViewControls",
    "design",
    "prototype",
    "transform",
]

# Loaded on first use, so that a script that only designs filters imports no plotting library.
_LAZY = {
    "DesignModel": "widgets.model",
    "Explorer": "widgets.explorer",
    "MapView": "widgets.views",
    "PrototypeView": "widgets.views",
    "ResponseView": "widgets.views",
    "SpecControls": "widgets.controls",
    "StatusView": "widgets.status",
    "ViewControls": "widgets.view_controls",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
