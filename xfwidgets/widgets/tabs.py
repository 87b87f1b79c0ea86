"""A row of tabs, each made when it is first opened and asleep while it is hidden."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from .model import DesignModel
from .part import Part, show


class Tabs(Part):
    """At most one tab is open. Pressing its button again closes it."""

    def __init__(self, model: DesignModel, views: Mapping[str, Callable[[DesignModel], Part]]) -> None:
        super().__init__(model)
        self._makers, self._views = views, dict[str, Part]()
        self.buttons = {title: self._make(widgets.ToggleButton, description=title) for title in views}
        for title, button in self.buttons.items():
            button.observe(partial(self._on_toggle, title), "value")
        self._pages = self._box("xf-pages")
        self._open("xf-tabs", [self._box("xf-row xf-tab-bar", *self.buttons.values()), self._pages])

    def _on_toggle(self, title: str, change: Any) -> None:
        if change["new"]:
            for other, button in self.buttons.items():
                button.value = other == title
            if title not in self._views:
                self._views[title] = self._own(self._makers[title](self.model))
                self._pages.children = tuple(self._views.values())
        self._views[title]._follow(change["new"])
        show(self._views[title], change["new"])
