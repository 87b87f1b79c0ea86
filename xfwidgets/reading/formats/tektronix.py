"""The CSV files of Tektronix oscilloscopes.

Older ones put their settings beside the first samples, in three columns before each channel's two. Newer ones put them
above a line of headings that starts with TIME.
"""

from __future__ import annotations

import re

from ...parsing.cells import cleaned, key_of, parse_cell
from ..request import Request
from ..table.rows import Row, Rows, text_rows
from ..table.stated_rate import reciprocal
from ..table.table import Table, Timing
from ..table.text_table import TextTable

_SETTINGS_COLUMNS = 3


def _rate(interval: str, decimal: str | None) -> float | None:
    cell = parse_cell(interval)
    seconds = cell and (cell.comma if cell.point is None or decimal == "," else cell.point)
    # The interval was a float32 in the instrument, so digits past the seventh are noise.
    return reciprocal(float(f"{seconds:.7g}")) if seconds and 1e-18 < seconds < 1e15 else None


def _beside(found: Rows, top: int, request: Request) -> Table:
    """``top`` is the index of the first row of samples."""
    head = found.rows[top : top + 40]
    starts = [i for i, cell in enumerate(head[0].cells) if key_of(cell) == "record length"]
    hidden = {start + i for start in starts for i in range(_SETTINGS_COLUMNS)}
    names, timings = [""] * (starts[-1] + _SETTINGS_COLUMNS + 2), dict[int | None, Timing]()
    for start in starts:
        pairs = (row.cells[start : start + 2] for row in head)
        settings = {key_of(pair[0]): cleaned(pair[1]) for pair in pairs if len(pair) == 2}
        clock, unit = start + _SETTINGS_COLUMNS, settings.get("vertical units")
        names[clock] = "frequency (Hz)" if settings.get("horizontal units") == "Hz" else "time (s)"
        names[clock + 1] = settings.get("source") or f"channel {len(timings) + 1}"
        names[clock + 1] += f" ({unit})" if unit else ""
        timings[clock + 1] = Timing(clock, _rate(settings.get("sample interval", ""), request.decimal))
    request.require_axis(names[starts[0] + _SETTINGS_COLUMNS].split()[0], "a Tektronix capture")
    bare = [row._replace(cells=["" if i in hidden else c for i, c in enumerate(row.cells)]) for row in head]
    rows = [*found.rows[:top], Row(head[0].line - 1, names), *bare, *found.rows[top + 40 :]]
    table = TextTable(found._replace(rows=rows), request.decimal)
    table.timings.update(timings)
    return table


def _above(found: Rows, top: int, request: Request) -> Table:
    """``top`` is the index of the row of headings."""
    settings = {key_of(row.cells[0]): row.cells[1] for row in found.rows[:top] if len(row.cells) > 1}
    request.require_axis("time", "a Tektronix capture")
    table = TextTable(found._replace(rows=found.rows[top:]), request.decimal)
    rate, clock = _rate(settings.get("sample interval", ""), request.decimal), None
    for index, name in enumerate(table.names):
        if key_of(name) == "time":
            table.names[index], clock = "TIME (s)", index
        else:
            table.timings[index] = Timing(clock, rate)
    return table


def read(text: str, request: Request) -> Table | None:
    """The channels, at the stated sample interval."""
    if not all(re.search(rf"(?im)^\W{{0,4}}{key}", text[:5000]) for key in (r"record.length", r"sample.interval")):
        return None
    found = text_rows(text, request.delimiter, request.max_rows)
    firsts = [key_of("".join(row.cells[:1])) for row in found.rows[:60]]
    if "time" in firsts:
        return _above(found, firsts.index("time"), request)
    if "record length" in firsts and len(found.rows[firsts.index("record length")].cells) > _SETTINGS_COLUMNS + 1:
        return _beside(found, firsts.index("record length"), request)
    return None
