"""A box that leaves a record of its design in the notebook when it is displayed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import ipywidgets as widgets

from .colab import custom_widget_metadata
from .displaying import WIDGET, Audience, audience, display_with_record, forget_displays
from .markup import has_class
from .record import Record


class Recorded(widgets.Box):
    """A box whose record holds its design, with the pictures and texts of the visible boxes inside it."""

    #: Whether a file keeps the design too, so that running the cell again loses nothing.
    keeps_a_file = False

    def own_record(self) -> Record:
        """What this box adds to a record, without the boxes inside it."""
        return Record()

    def record(self) -> Record:
        """All that is recorded of this box as it stands."""
        return Record.joined(_records_in(self))

    def _ipython_display_(self) -> None:
        display_with_record(self)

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
        super().close()


def _records_in(widget: widgets.Widget) -> Iterator[Record]:
    if isinstance(widget, Recorded):
        yield widget.own_record()
    for child in getattr(widget, "children", ()):
        if not has_class(child, "xf-hidden"):
            yield from _records_in(child)
