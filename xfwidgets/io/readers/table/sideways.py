"""A short table that runs across rows."""

from __future__ import annotations

from .cells import parse_cell
from .rows import Row, Rows


def from_across(found: Rows) -> Rows:
    """A few labelled rows of numbers are columns on their side. A column's number then stands for its line."""
    rows = [row.cells for row in found.rows if any(row.cells) and not row.comment]
    if found.blocks or not 2 <= len(rows) <= 5 or len({len(cells) for cells in rows}) != 1 or len(rows[0]) < 3:
        return found
    if any(parse_cell(cells[0]) or not all(map(parse_cell, cells[1:])) for cells in rows):
        return found
    return Rows([Row(i, list(cells)) for i, cells in enumerate(zip(*rows, strict=True), 1)], found.delimiter)
