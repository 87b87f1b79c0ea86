"""LTspice's text export of an AC analysis, rewritten as a plain table."""

from __future__ import annotations

import cmath
import math
import re

from ...core import checks
from ...core.checks import SpecError
from .table.rows import Row, Rows

_REAL = r"[+-]?(?:\d{1,30}\.?\d{0,30}(?:[eE][+-]?\d{1,3})?|inf)"
_POLAR = re.compile(rf"\(({_REAL})dB,({_REAL})[^\d)]{{0,4}}\)")
_CARTESIAN = re.compile(r"([+-]?\d\.\d{1,30}e[+-]\d{1,3}),([+-]?\d\.\d{1,30}e[+-]\d{1,3})")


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


def from_ltspice(found: Rows, run: int | None) -> Rows:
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
