"""Laying out controls and views."""

from __future__ import annotations

from collections.abc import Sequence

import ipywidgets as widgets

from ..core.checks import refusal
from .base.recorded import Recorded


class Board(Recorded):
    """Rows of widgets, like ``VBox`` and ``HBox``, but the notebook keeps a record of the design that they show.

    Args:
        *rows: From top to bottom, a widget, or a list of widgets to put side by side. Rows wrap when narrow.
    """

    def __init__(self, *rows: widgets.Widget | Sequence[widgets.Widget]) -> None:
        self._rows: list[widgets.Box] = []
        listed = [list(row) if isinstance(row, list | tuple) else [row] for row in rows]
        for widget in (widget for row in listed for widget in row):
            if not isinstance(widget, widgets.DOMWidget):
                raise refusal("each row", "be a widget or a list of widgets", widget)
        children = []
        for row in listed:
            self._rows += [widgets.HBox(row, layout={"flex_flow": "row wrap"})] if len(row) != 1 else []
            children.append(row[0] if len(row) == 1 else self._rows[-1])
        super().__init__(children, layout={"flex_flow": "column", "width": "100%", "max_width": "1300px"})

    def close(self) -> None:
        """Close the rows. The widgets in them stay open, since they may be shown elsewhere too."""
        if self.comm is not None:
            super().close()
            for widget in (self.layout, *self._rows, *(row.layout for row in self._rows)):
                widget.close()

    def __repr__(self) -> str:
        names = (
            type(w).__name__ for child in self.children for w in (child.children if child in self._rows else [child])
        )
        return f"Board({', '.join(names)})"
