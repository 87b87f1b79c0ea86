"""The CSV files of Rigol oscilloscopes that give a first time and a step in place of a column of times.

The first line names the channels and then Start and Increment, and the second gives their units and values. A
column X may number the samples. Newer models write both into the first line, as ``t0 = …`` and ``tInc = …``.
"""

from __future__ import annotations

import re

from ...core.checks import refusal
from ...parsing import units
from ...parsing.cells import cleaned, parse_cell
from ..request import Request
from ..table.rows import Row, text_rows
from ..table.stated_rate import reciprocal
from ..table.table import Table, Timing
from ..table.text_table import TextTable

_HEADING = re.compile(r"(?im)^.*(?:\bstart\b.*\bincrement\b|\bincrement\b.*\bstart\b|\bt0 ?=.*\btInc ?=)")


def _seconds(name: str, text: str, line: int, decimal: str | None) -> float:
    cell = parse_cell(text.split("=")[-1])
    value = cell and (cell.comma if cell.point is None or decimal == "," else cell.point)
    size = cell and (units.seconds(cell.unit) if cell.unit else 1.0)
    if value is None or not size or not abs(value) < 1e15 or (name == "Increment" and not value * size > 1e-18):
        raise refusal(f"{name} on line {line}", "be a time in seconds", text)
    return value * size


def read(text: str, request: Request) -> Table | None:
    """The channels, at the stated increment."""
    if not _HEADING.search(text, 0, 5000):
        return None
    found = text_rows(text, request.delimiter, request.max_rows)
    filled = [row for row in found.rows[:60] if any(map(str.strip, row.cells))]
    heading = next((row for row in filled if _HEADING.match(row.text)), None)
    keys = [cleaned(cell).lower().split("=")[0].strip() for cell in heading.cells] if heading else []
    inline = "t0" in keys
    if heading is None or heading is filled[-1] or not ({"start", "increment"} <= {*keys} or {"t0", "tinc"} <= {*keys}):
        return None
    request.require_axis("time", "a Rigol capture")
    values = heading if inline else filled[filled.index(heading) + 1]
    places = [keys.index(key) for key in (("t0", "tinc") if inline else ("start", "increment"))]
    start, step = (
        _seconds(name, "".join(values.cells[i : i + 1]), values.line, request.decimal)
        for i, name in zip(places, ("Start", "Increment"), strict=True)
    )
    names = Row(heading.line, ["" if i in places else cell for i, cell in enumerate(heading.cells)])
    rows = [names if row is heading else row for row in found.rows if inline or row is not values]
    table = TextTable(found._replace(rows=rows), request.decimal)
    if keys[0] == "x":
        table.names[0], table.timings[None] = "time", Timing(0, reciprocal(step), start, counts=True)
    else:
        table.timings[None] = Timing(0 if keys[0].startswith("time") else None, reciprocal(step), start)
    return table
