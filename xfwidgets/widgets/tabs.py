"""A row of tabs, each made when it is first opened and asleep while it is hidden."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from .base.markup import note, show
from .base.model_box import ModelBox
from .model.design_model import DesignModel


class Tabs(ModelBox):
    """A bar of buttons over the page of the one that is pressed. Pressing it again closes the page."""

    def __init__(self, model: DesignModel, views: Mapping[str, Callable[[DesignModel], ModelBox]]) -> None:
        super().__init__(model)
        self._makers, self._views = views, dict[str, ModelBox]()
        self.buttons = {title: self.make(widgets.ToggleButton, description=title) for title in views}
        for title, button in self.buttons.items():
            button.observe(partial(self._on_toggle, title), "value")
        self._pages = self.box("xf-pages")
        self._failure = self.make(widgets.HTML, "xf-text xf-tab-failure xf-hidden")
        self._open("xf-tabs", [self.box("xf-row xf-tab-bar", *self.buttons.values()), self._failure, self._pages])

    def _on_toggle(self, title: str, change: Any) -> None:
        show(self._failure, False)
        if change["new"]:
            for other, button in self.buttons.items():
                button.value = other == title
            try:
                self._open_page(title)
            except Exception as error:  # Whatever it is, it would otherwise go to a log that nobody reads.
                self._failure.value = note(f"The {title} tab could not open. {type(error).__name__}: {error}", bad=True)
                show(self._failure, True)
        elif title in self._views:
            self._views[title].follow(False)
            show(self._views[title], False)

    def _open_page(self, title: str) -> None:
        if title not in self._views:
            self._views[title] = self.own(self._makers[title](self.model))
            self._pages.children = tuple(self._views.values())
        self._views[title].follow(True)
        show(self._views[title], True)
