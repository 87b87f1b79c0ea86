"""Jupyter widgets for designing filters by frequency transformation."""

from . import launching as _launching  # noqa: F401  (It must come before any other import.)

# isort: split
from importlib import import_module

import lazy_loader

from .core import display as _display

# Each name in __init__.pyi is loaded on first use, so a script that only designs filters imports no plotting library.
__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in _names if name not in ("options", "quiz", "__version__")]

# How values show themselves in a notebook. These modules also load on first use.
_display.WRITERS.update(
    Filter=lambda value: import_module(".explain.formula", __name__).filter_latex(value),
    Design=lambda value: import_module(".render.summaries", __name__).design_html(value),
    Circuit=lambda value: import_module(".render.summaries", __name__).circuit_html(value),
)
