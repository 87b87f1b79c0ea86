"""The Explorer as ``xfwidgets app`` shows it."""

from __future__ import annotations

import os
from typing import Any

from ..keeping.link_fields import APP_TABS, TABS
from .explorer import Explorer
from .model.design_model import DesignModel

#: How many times larger than in a notebook the type is: in the three panels by themselves, and beside an open tab.
_LARGE, _BESIDE_A_TAB = 1.6, 1.1


def full_window() -> Explorer:
    """An Explorer that fills the browser's window, in type that can be read from the back of a room."""
    model = DesignModel()
    model.type_size = _LARGE
    titles = [TABS[name] for name in os.environ.get(APP_TABS, ",".join(TABS)).split(",") if name]
    explorer = Explorer(model, tabs={title: Explorer.TABS[title] for title in titles})
    model.type_size = _BESIDE_A_TAB

    def share_the_window(_: Any) -> None:
        for panel in explorer.panels:
            panel.set_type_size(_BESIDE_A_TAB if explorer.tab else _LARGE)

    for button in explorer.tab_buttons:
        button.observe(share_the_window, "value")
    explorer.add_class("xf-app").add_class("xf-fitted")
    return explorer
