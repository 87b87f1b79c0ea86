"""What every control and view has in common."""

from __future__ import annotations

from typing import Any, TypeVar

import ipywidgets as widgets

from ..core import checks
from .display import Pictured
from .model import DesignModel, State
from .stylesheet import stylesheet

_W = TypeVar("_W")


def set_class(widget: widgets.DOMWidget, name: str, present: bool) -> None:
    """Add or remove a CSS class, with no message if nothing changes."""
    (widget.add_class if present else widget.remove_class)(name)


def show(widget: widgets.DOMWidget, visible: bool) -> None:
    set_class(widget, "xf-hidden", not visible)


class Part(Pictured):
    """A box that follows a model, and closes all that it made when it is closed."""

    _owned: tuple[widgets.Widget, ...] = ()
    _following = False

    def __init__(self, model: DesignModel, **kwargs: Any) -> None:
        self.model = checks.instance("model", model, DesignModel)
        for name in kwargs:
            if name != "layout":
                raise TypeError(f"{type(self).__name__}() got an unexpected keyword argument {name!r}")
        self._shared: dict[type, widgets.Widget] = {}
        self._box_options = kwargs

    def _open(self, css: str, children: list[widgets.Widget], script: str = "") -> None:
        """Show the model's state in the children, and only then send the box to the browser."""
        self._follow(True)
        sheet = self._make(widgets.HTML, "xf-hidden", value=stylesheet(script))
        super().__init__([*children, sheet], _dom_classes=("xf", *css.split()), **self._box_options)
        if not isinstance(self._box_options.get("layout"), widgets.Layout):
            self._own(self.layout)

    def _follow(self, wanted: bool) -> None:
        """Catch up with the model and keep up with it, or stop and cost nothing."""
        with self.model._lock:
            if wanted and not self._following:
                self._refresh(self.model._state)
                self.model.observe(self._on_state)
                self.model._preparers.append(self._prepare)
            elif self._following and not wanted:
                self.model.unobserve(self._on_state)
                self.model._preparers.remove(self._prepare)
            self._following = wanted

    def _own(self, widget: _W) -> _W:
        self._owned += (widget,)
        return widget

    def _make(self, kind: Any, css: str = "", **kwargs: Any) -> Any:
        """A child widget. Looks come from CSS classes, so children share one Layout and one Style of each kind."""
        for name in ("layout", "style"):
            if name in kind.class_trait_names():
                helper = getattr(kind, name).klass
                if helper not in self._shared:
                    self._shared[helper] = self._own(helper())
                kwargs[name] = self._shared[helper]
        return self._own(kind(_dom_classes=tuple(css.split()), **kwargs))

    def _box(self, css: str, *children: widgets.Widget) -> Any:
        return self._make(widgets.Box, css, children=children)

    def _on_state(self, change: Any) -> None:
        self._refresh(self.model._state)

    def _prepare(self, state: State) -> None:
        """Do the slow part of a refresh before any part sends, so that the browser can paint them all at once."""

    def _refresh(self, state: State) -> None:
        """Bring the children in line with the state."""

    def close(self) -> None:
        """Stop following the model, and close every widget inside."""
        if self._following:
            self._follow(False)
        super().close()
        owned, self._owned = self._owned, ()
        for widget in reversed(owned):
            widget.close()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.model.design._title}, order {self.model.design.order})"
