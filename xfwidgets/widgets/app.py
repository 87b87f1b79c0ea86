"""The Explorer as ``xfwidgets app`` shows it."""

from __future__ import annotations

from .explorer import Explorer
from .model.design_model import DesignModel


def full_window() -> Explorer:
    """An Explorer that fills the browser's window, in type that can be read from the back of a room."""
    model = DesignModel()
    model.type_size = 1.6
    explorer = Explorer(model)
    explorer.add_class("xf-app")
    return explorer
