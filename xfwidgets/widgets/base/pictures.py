"""What a part shows where widgets do not run."""

from __future__ import annotations

import base64
import os
from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
from IPython import get_ipython

from ...scene.panel import Panel
from .colab import custom_widget_metadata
from .markup import has_class

_NOTICE = "This is a picture. Run the cell to make it live."
_WIDGET = "application/vnd.jupyter.widget-view+json"


def _nobody_is_watching() -> bool:
    """Whether a program such as nbconvert is running the notebook, and no browser will ever talk to this kernel.

    Such a program would store the widgets' state, and its HTML would then try to draw them with scripts from the
    network in place of showing the picture. It is known by refusing ``input()``, as only Voilà does besides.
    """
    if choice := os.environ.get("XFWIDGETS_DISPLAY"):
        return choice == "picture"
    kernel = getattr(get_ipython(), "kernel", None)
    if not hasattr(kernel, "get_parent") or any(name.startswith("VOILA_") for name in os.environ):
        return False
    return kernel.get_parent().get("content", {}).get("allow_stdin") is False  # type: ignore[union-attr]


def with_picture(bundle: dict[str, Any], rows: Sequence[Sequence[Panel]], caption: Sequence[str]) -> dict[str, Any]:
    """A widget's MIME bundle, with a picture of its panels for viewers that cannot show the widget."""
    if rows:
        from ...render.drawing import grid, small_png

        bundle["image/png"] = base64.b64encode(small_png(grid(rows, caption, _NOTICE))).decode()
    if _nobody_is_watching():
        bundle.pop(_WIDGET, None)
    return bundle


class Pictured(widgets.Box):
    """A box that is displayed together with a picture of the panels inside it."""

    def pictures(self) -> list[list[Panel]]:
        """Rows of the panels that show now."""
        return pictures_in(self)

    def _caption(self) -> list[str]:
        return []

    def _still_forms(self) -> dict[str, str]:
        """Any text that stands in for the box where widgets do not run, by MIME type."""
        return {}

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        bundle = (
            with_picture(super()._repr_mimebundle_(**kwargs), self.pictures(), self._caption()) | self._still_forms()
        )
        metadata = custom_widget_metadata() if _WIDGET in bundle else None
        return (bundle, {_WIDGET: metadata}) if metadata else bundle


def pictures_in(box: widgets.Widget) -> list[list[Panel]]:
    """The panels of the visible children: in one row if the box lays them side by side."""
    rows = [
        row
        for child in getattr(box, "children", ())
        if not has_class(child, "xf-hidden")
        for row in (child.pictures() if isinstance(child, Pictured) else pictures_in(child))
    ]
    sideways = has_class(box, "xf-panels") or isinstance(box, widgets.HBox)
    return [[panel for row in rows for panel in row]] if rows and sideways else rows
