"""A short table that runs across rows."""

from __future__ import annotations

from ...written.cells import parse_cell
from .rows import Row, Rows


def from_across(found: Rows) -> Rows:
    """A few labelled rows of numbers are columns on their side. A column's number then stands for its line."""
    rows = [row.cells for row in found.rows if row.words and not row.comment]
    width = len(rows[0]) if 2 <= len(rows) <= 5 and not found.blocks else 0
    if width < 3 or any(
        len(cells) != width or parse_cell(cells[0]) or None in map(parse_cell, cells[1:]) for cells in rows
    ):
        return found
    return Rows([Row(i, list(cells)) for i, cells in enumerate(zip(*rows, strict=True), 1)], found.delimiter)
