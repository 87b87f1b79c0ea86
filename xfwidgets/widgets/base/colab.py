"""What Google Colab needs to draw these widgets."""

from __future__ import annotations

import sys
from functools import cache
from typing import Any

import ipywidgets as widgets
import traitlets

#: ipywidgets 8 added these, and Colab's widget manager is older. One that it lacks stops the whole box.
_MISSING_STYLES = {f"{name}StyleModel" for name in ("HTML", "HTMLMath", "Label", "Text", "Checkbox", "ToggleButton")}


@cache
def portable_style(kind: type[widgets.Widget]) -> type[widgets.Widget]:
    """A style class that every widget manager has a model for. Our looks come from CSS, so nothing is lost."""
    if kind.class_traits()["_model_name"].default_value not in _MISSING_STYLES:
        return kind
    return type(kind.__name__, (kind,), {"_model_name": traitlets.Unicode("DescriptionStyleModel").tag(sync=True)})


def custom_widget_metadata() -> dict[str, Any] | None:
    """What marks a widget's output as needing the manager for custom widgets. None outside Colab.

    Colab adds this in a hook of ``display``, which the last expression of a cell does not pass through.
    """
    output = sys.modules.get("google.colab.output")
    if output is None:
        return None
    # Colab tells the manager's address only to its own hook.
    manager = getattr(output, "_widgets", None)
    if not getattr(manager, "_installed_url", None):
        output.enable_custom_widget_manager()
    url = getattr(manager, "_installed_url", None)
    return {"colab": {"custom_widget_manager": {"url": url}}} if url else None


def portable_math(markup: str) -> str:
    """HTML with formulas that the host can show. Colab has no MathJax for widgets, and would show raw TeX."""
    if "google.colab.output" not in sys.modules:
        return markup
    from ...explain.mathml import with_mathml

    return with_mathml(markup)
