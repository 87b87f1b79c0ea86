"""LTspice's text export: tabs between traces, a complex gain packed into each cell, and a line above each run."""

from __future__ import annotations

import re
from itertools import chain

from ...parsing.cells import cleaned
from ...parsing.numerals import unsigned
from ..request import Request
from ..table.rows import COMMENT, Row, Rows, text_rows
from ..table.table import Meaning, Table, Timing
from ..table.text_table import TextTable
from .spice import choose_defaults

_REAL = rf"[+-]?(?:{unsigned(exponent=3)}|inf)"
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


def _unpacked(line: str, packing: re.Pattern[str]) -> list[str]:
    """A line's cells, with two for each trace. A heading stands over both."""
    first, *cells = map(cleaned, line.strip().split("\t" if "\t" in line.strip() else None) or [""])
    pairs = (match.groups() if (match := packing.fullmatch(cell)) else (cell, cell) for cell in cells)
    return [first, *chain.from_iterable(pairs)]


def _sweep(text: str, packing: re.Pattern[str]) -> Table:
    rows = [Row(n, _unpacked(line, packing), bool(COMMENT.match(line))) for n, line in enumerate(text.split("\n"), 1)]
    table = TextTable(Rows(rows, None), ".")
    traces = [name or f"trace {i}" for i, name in enumerate(table.names[1::2], 1)]
    parts = {"level": "gain (dB)", "phase": "phase (deg)"} if packing is _POLAR else {"real": "real", "imag": "imag"}
    table.meanings = dict(enumerate((Meaning(trace, role) for trace in traces for role in parts), 1))
    table.names = ["frequency (Hz)", *(f"{one.trace} {parts[one.role]}" for one in table.meanings.values())]
    choose_defaults(table, traces)
    return table


def read(text: str, request: Request) -> Table | None:
    """An AC analysis, or a transient one."""
    head = text[:20_000].split("\n")[:50]
    seconds = [cleaned(cell) for line in head for cell in line.split()[1:2]]
    packed = next((packing for packing in (_POLAR, _CARTESIAN) if any(map(packing.fullmatch, seconds))), None)
    if not packed and not re.match(r"time\t[VI]\w?\(", head[0]) and not any(map(_STEP.match, head[:3])):
        return None
    text, notes = _one_run(text, request)
    if packed:
        request.require_axis("frequency", "an AC analysis from LTspice")
        table = _sweep(text, packed)
    else:
        table = TextTable(text_rows(text, request.delimiter, request.max_rows), request.decimal)
        if table.names[0] == "time":
            request.require_axis("time", "a transient analysis from LTspice")
            table.names[0], table.timings[None] = "time (s)", Timing(column=0, exact=True)
            choose_defaults(table, table.names[1:])
    table.notes += notes
    return table
