"""LTspice's text export: tabs between traces, a complex gain packed into each cell, and a line above each run."""

from __future__ import annotations

import math
import re

import numpy as np

from ....data.skipped import Skipped
from ..request import Request
from ..table.cells import cleaned, plain_number
from ..table.rows import COMMENT, text_rows
from ..table.table import Meaning, NumberTable, Table, Timing
from ..table.text_table import TextTable
from .spice import choose_defaults

_REAL = r"[+-]?(?:\d{1,30}\.?\d{0,30}(?:[eE][+-]?\d{1,3})?|inf)"
_POLAR = re.compile(rf"\(({_REAL})dB,({_REAL})[^\d)]{{0,4}}\)")
_CARTESIAN = re.compile(r"([+-]?\d\.\d{1,30}e[+-]\d{1,3}),([+-]?\d\.\d{1,30}e[+-]\d{1,3})")
_STEP = re.compile(r"(?m)^\"?Step Information.*")


def _one_run(text: str, request: Request) -> tuple[str, list[str]]:
    """The text with the lines of all other runs emptied, and a note on the run that is left."""
    steps = list(_STEP.finditer(text))
    index = request.chosen_run(len(steps) or 1)
    if not steps:
        return text, []
    start, end = steps[index].end(), steps[index + 1].start() if index + 1 < len(steps) else len(text)
    emptied = "\n" * text.count("\n", steps[0].start(), start)
    return text[: steps[0].start()] + emptied + text[start:end], [" ".join(steps[index].group().split())]


def _polar(cell: str) -> tuple[float, float]:
    """dB and degrees, or NaN."""
    if polar := _POLAR.fullmatch(cleaned(cell)):
        return float(polar[1]), float(polar[2])
    if cartesian := _CARTESIAN.fullmatch(cleaned(cell)):
        real, imaginary = map(float, cartesian.groups())
        size = math.hypot(real, imaginary)
        return 20 * math.log10(size) if size else -math.inf, math.degrees(math.atan2(imaginary, real))
    return math.nan, math.nan


def _is_packed(line: str) -> bool:
    level, _ = _polar("".join(_cells(line)[1:2]))
    return not math.isnan(level)


def _cells(line: str) -> list[str]:
    return line.strip().split("\t" if "\t" in line else None)


def _sweep(text: str) -> Table:
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    above, heading = next(((n, line) for n, line in lines if line.lower().lstrip('" ').startswith("freq")), (0, ""))
    start = above + 1 if heading else next((number for number, line in lines if _is_packed(line)), math.inf)
    data = [(number, _cells(line)) for number, line in lines if number >= start and not COMMENT.match(line)]
    if heading:
        traces = [cleaned(name) for name in _cells(heading)[1:]]
    else:
        traces = [f"trace {i}" for i in range(1, max((len(cells) for _, cells in data), default=0))]
    columns = [("frequency (Hz)", np.array([plain_number(cleaned(cells[0])) for _, cells in data]))]
    meanings: dict[int, Meaning] = {}
    for i, trace in enumerate(traces, 1):
        level, phase = np.reshape([_polar("".join(cells[i : i + 1])) for _, cells in data], (-1, 2)).T
        meanings |= {len(columns): Meaning(trace, "level"), len(columns) + 1: Meaning(trace, "phase")}
        columns += [(f"{trace} gain (dB)", level), (f"{trace} phase (deg)", phase)]
    table, used = NumberTable(columns, [number for number, _ in data]), {number for number, _ in data}
    table.meanings = meanings
    table.skipped = [
        Skipped(n, " ".join(line.split())[:100]) for n, line in lines if n not in used and (n, line) != heading
    ]
    choose_defaults(table, traces)
    return table


def read(text: str, request: Request) -> Table | None:
    """An AC analysis, or a transient one."""
    head = text[:20_000].split("\n")[:50]
    packed = any(map(_is_packed, head))
    if not packed and not re.match(r"time\t[VI]\w?\(", head[0]) and not any(map(_STEP.match, head[:3])):
        return None
    text, notes = _one_run(text, request)
    if packed:
        request.require_axis("frequency", "an AC analysis from LTspice")
        table = _sweep(text)
    else:
        table = TextTable(text_rows(text, request.delimiter, request.max_rows), request.decimal)
        if table.names[0] == "time":
            request.require_axis("time", "a transient analysis from LTspice")
            table.names[0], table.timings[None] = "time (s)", Timing(column=0, exact=True)
            choose_defaults(table, table.names[1:])
    table.notes += notes
    return table
