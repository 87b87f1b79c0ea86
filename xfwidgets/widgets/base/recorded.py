"""A box that leaves a record of its design in the notebook when it is displayed."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import Any

import ipywidgets as widgets

from .colab import custom_widget_metadata
from .displaying import (
    WIDGET,
    Audience,
    Watcher,
    audience,
    display_with_record,
    forget_displays,
    is_in_a_notebook,
    takes_two_outputs,
)
from .markup import has_class
from .record import Record

_making_parts = ContextVar("making_parts", default=False)


@contextlib.contextmanager
def making_parts() -> Iterator[None]:
    """The boxes that are made inside this block are parts of another, whose record holds theirs."""
    token = _making_parts.set(True)
    try:
        yield
    finally:
        _making_parts.reset(token)


class Recorded(widgets.Box):
    """A box whose record holds its design, with the pictures and texts of the visible boxes inside it."""

    children: tuple[widgets.Widget, ...]
    _watcher: Watcher | None = None

    def __init__(self, children: Sequence[widgets.Widget], **options: Any) -> None:
        super().__init__(children, **options)
        # It cannot know whether it will be put into a container, where it is never asked to display itself.
        if not _making_parts.get() and is_in_a_notebook():
            self._watch()

    def _watch(self) -> Watcher:
        if self._watcher is None:
            self._watcher = Watcher(self)
            with self.hold_sync():
                self.add_class("xf-live")
                self.children = (*self.children, self._watcher)
        return self._watcher

    @property
    def is_in_a_file(self) -> bool:
        """Whether a file holds all that is on the screen, so that running the cell again loses nothing."""
        return False

    def own_record(self) -> Record:
        """What this box adds to a record, without the boxes inside it."""
        return Record()

    def record(self, outermost: str = "") -> Record:
        """All that is recorded of this box as it stands, or of the container with this id that it is shown in."""
        container = widgets.widget_serialization["from_json"](f"IPY_MODEL_{outermost}", None)
        return Record.joined(list(_records_in(container)) or _records_in(self))

    def _ipython_display_(self) -> None:
        if not takes_two_outputs():
            # This tells IPython to ask for a single output instead.
            raise NotImplementedError
        display_with_record(self, self._watch() if is_in_a_notebook() else None)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        """For the few callers that take a single output, which no later change can reach."""
        who = audience()
        bundle = {"text/plain": repr(self)} if who is Audience.APP else dict(self.record().forms())
        if who is not Audience.NOBODY:
            bundle[WIDGET] = super()._repr_mimebundle_(**kwargs)[WIDGET]
        metadata = custom_widget_metadata() if WIDGET in bundle else None
        return (bundle, {WIDGET: metadata}) if metadata else bundle

    def _mime_(self) -> tuple[str, str]:
        """What marimo shows. It cannot run these widgets."""
        return "text/html", self.record().forms()["text/html"]

    def close(self) -> None:
        forget_displays(self)
        if self._watcher:
            self._watcher.close()
        super().close()


def _records_in(widget: widgets.Widget) -> Iterator[Record]:
    if isinstance(widget, Recorded):
        yield widget.own_record()
    for child in getattr(widget, "children", ()):
        if not has_class(child, "xf-hidden"):
            yield from _records_in(child)
