"""Sweeps in layouts of their own, rewritten as plain tables: LTspice's, Touchstone, and across rows."""

from __future__ import annotations

import cmath
import math
import re

from ..core import checks
from ..core.checks import SpecError
from .cells import parse_cell
from .rows import Row, Rows

_REAL = r"[+-]?(?:\d{1,30}\.?\d{0,30}(?:[eE][+-]?\d{1,3})?|inf)"
_POLAR = re.compile(rf"\(({_REAL})dB,({_REAL})[^\d)]{{0,4}}\)")
_CARTESIAN = re.compile(r"([+-]?\d\.\d{1,30}e[+-]\d{1,3}),([+-]?\d\.\d{1,30}e[+-]\d{1,3})")


_TOUCHSTONE = re.compile(r"(?i)([kmg]?)hz s (db|ma|ri) r [\d.]+")
_TOUCHSTONE_PARTS = {"db": ("(dB)", "phase (deg)"), "ma": ("(linear)", "phase (deg)"), "ri": ("real", "imag")}


def _two_cells(cell: str) -> list[str]:
    if polar := _POLAR.fullmatch(cell.strip()):
        return list(polar.groups())
    if cartesian := _CARTESIAN.fullmatch(cell.strip()):
        real, imaginary = map(float, cartesian.groups())
        size = math.hypot(real, imaginary)
        return [
            f"{20 * math.log10(size) if size else -math.inf:.17e}",
            f"{math.degrees(cmath.phase(complex(real, imaginary))):.17e}",
        ]
    return [cell, cell]


def _from_ltspice(found: Rows, run: int | None) -> Rows:
    """LTspice packs a complex gain into each cell. Give each trace two columns, and keep only one run."""
    rows = [row for row in found.rows if any(row.cells)]
    if not any(len(row.cells) > 1 and _two_cells(row.cells[1])[0] != row.cells[1] for row in rows[:50]):
        if run is not None:
            raise checks.refusal("run", "be left out unless the source is an LTspice export", run)
        return found
    starts = [row.line for row in rows if row.cells[0].startswith("Step Information")]
    if run is None and len(starts) > 1:
        raise SpecError(f"run must say which of the {len(starts)} stepped runs to read, from 1 up, got none")
    chosen = checks.whole("run", 1 if run is None else run, 1, max(len(starts), 1))
    result, current = [], 0
    for row in rows:
        current += row.line in starts[current : current + 1]
        first, *traces = row.cells
        if current not in (0, chosen):
            continue
        if row.line in starts[current - 1 : current]:
            result.append(Row(row.line, row.cells, comment=True))
        elif first.strip().lower().startswith("freq"):
            names = (f"{trace} {part}" for trace in traces for part in ("gain (dB)", "phase (deg)"))
            result.append(Row(row.line, ["frequency (Hz)", *names]))
        else:
            result.append(Row(row.line, [first, *(part for cell in traces for part in _two_cells(cell))], row.comment))
    return Rows(result, found.delimiter)


def _from_touchstone(found: Rows) -> Rows:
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
        kept = row if row.comment else Row(row.line, cells[:1] + cells[3:5] if len(cells) == 9 else cells)
        rows.append(Row(row.line, names) if row is option else kept)
    return Rows(rows, ",")


def _from_across(found: Rows) -> Rows:
    """A few labelled rows of numbers are columns on their side. A column's number then stands for its line."""
    rows = [row.cells for row in found.rows if any(row.cells) and not row.comment]
    if not 2 <= len(rows) <= 5 or len({len(cells) for cells in rows}) != 1 or len(rows[0]) < 3:
        return found
    if any(parse_cell(cells[0]) or not all(map(parse_cell, cells[1:])) for cells in rows):
        return found
    return Rows([Row(i, list(cells)) for i, cells in enumerate(zip(*rows, strict=True), 1)], found.delimiter)


def as_plain_table(found: Rows, run: int | None) -> Rows:
    return _from_across(_from_touchstone(_from_ltspice(found, run)))
