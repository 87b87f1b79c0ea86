"""A row of tabs, each made when it is first opened and asleep while it is hidden."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import ipywidgets as widgets

from ..core.checks import refusal
from .base.displaying import changed
from .base.markup import note, show
from .base.model_box import ModelBox
from .base.recorded import making_parts
from .model.design_model import DesignModel

#: What a tab shows: a function or class that makes a widget from the model, or the widget itself.
TabMaker: TypeAlias = Callable[[DesignModel], widgets.Widget] | widgets.Widget


def checked_tabs(tabs: Any) -> dict[str, TabMaker]:
    """The ``tabs`` of an Explorer, or an error that says which of them is wrong."""
    if not isinstance(tabs, Mapping):
        raise refusal("tabs", 'be a dict of titles and views, such as {"Steps": xf.StepsView}', tabs)
    for title, maker in tabs.items():
        if not isinstance(title, str) or not title.strip():
            raise refusal("each title in tabs", "be a text that is not empty", title)
        if not (callable(maker) or isinstance(maker, widgets.DOMWidget)):
            raise refusal(f"tabs[{title!r}]", "be a widget, or a function that makes one from the model", maker)
    return dict(tabs)


class Page(NamedTuple):
    """An opened tab: the box that hides it, and the views that were made for it."""

    box: widgets.Box
    views: list[ModelBox]


class Tabs(ModelBox):
    """A bar of buttons over the page of the one that is pressed. Pressing it again closes the page."""

    def __init__(self, model: DesignModel, makers: Mapping[str, TabMaker]) -> None:
        super().__init__(model)
        self._makers, self._pages = makers, dict[str, Page]()
        self.buttons = {title: self.make(widgets.ToggleButton, description=title) for title in makers}
        for title, button in self.buttons.items():
            button.observe(partial(self._on_toggle, title), "value")
        self._stack = self.box("xf-pages")
        self._failure = self.make(widgets.HTML, "xf-text xf-tab-failure xf-hidden")
        bar = self.box("xf-row xf-tab-bar", *self.buttons.values())
        show(bar, bool(makers))
        self._open("xf-tabs", [bar, self._failure, self._stack])

    def _on_toggle(self, title: str, change: Any) -> None:
        show(self._failure, False)
        if change["new"]:
            for other, button in self.buttons.items():
                button.value = other == title
        try:
            if change["new"] and title not in self._pages:
                self._add_page(title)
            if page := self._pages.get(title):
                for view in page.views:
                    view.follow(change["new"])
                show(page.box, change["new"])
        except Exception as error:  # Whatever it is, it would otherwise go to a log that nobody reads.
            self._failure.value = note(f"The {title} tab could not open. {type(error).__name__}: {error}", bad=True)
            show(self._failure, True)
        changed()

    def _add_page(self, title: str) -> None:
        """Views that existed before may be shown elsewhere too. So only new ones sleep and close with the tab."""
        maker = self._makers[title]
        with self.model.lock, making_parts():
            before = list(self.model.followers)
            widget = maker if isinstance(maker, widgets.DOMWidget) else maker(self.model)
            views = [self.own(v) for v in self.model.followers if isinstance(v, ModelBox) and v not in before]
        if not isinstance(widget, widgets.DOMWidget):
            raise refusal("the tab's function", "return a widget", widget)
        self._pages[title] = Page(self.box("xf-pages", widget), views)
        self._stack.children = tuple(page.box for page in self._pages.values())
