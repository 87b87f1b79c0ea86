"""Touchstone files, rewritten as plain tables."""

from __future__ import annotations

import re

from ...core.checks import SpecError
from .table.rows import Row, Rows

_TOUCHSTONE = re.compile(r"(?i)([kmg]?)hz s (db|ma|ri) r [\d.]+")
_TOUCHSTONE_PARTS = {"db": ("(dB)", "phase (deg)"), "ma": ("(linear)", "phase (deg)"), "ri": ("real", "imag")}


def from_touchstone(found: Rows) -> Rows:
    """A Touchstone file says its units in an option line. Of a two-port's four parameters, S21 is the gain."""
    options = (
        (row, _TOUCHSTONE.fullmatch(" ".join(" ".join(row.cells).split()))) for row in found.rows[:200] if row.comment
    )
    option, match = next(((row, match) for row, match in options if match), (None, None))
    if option is None or match is None:
        return found
    names = [f"frequency ({match[1].upper()}Hz)", *(f"gain {part}" for part in _TOUCHSTONE_PARTS[match[2].lower()])]
    rows = []
    for row in found.rows:
        cells = " ".join(row.cells).partition("!")[0].split()
        if cells and not row.comment and len(cells) not in (3, 9):
            raise SpecError(
                f"line {row.line} must have the 3 or 9 numbers of a one- or two-port file, got {len(cells)}"
            )
        gain_cells = cells[:1] + cells[3:5] if len(cells) == 9 else cells
        kept = row if row.comment else Row(row.line, gain_cells)
        rows.append(Row(row.line, names) if row is option else kept)
    return Rows(rows, ",")
