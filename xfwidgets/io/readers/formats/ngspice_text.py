"""What ngspice's ``print`` and ``wrdata`` commands write.

``print`` makes pages of a few vectors each, under a line that starts with "Index". ``wrdata`` makes one table, with
names only if ``wr_vecnames`` is set, and with the frequency or time before every vector unless ``wr_singlescale``
is. Both give a complex vector two columns.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....core.arrays import Reals
from ....core.checks import SpecError
from ..request import Request
from ..table.cells import plain_number
from ..table.table import Meaning, NumberTable, Table, Timing
from .spice import choose_defaults, run_slices

_PRINT_HEADING = re.compile(r"(?m)^Index +(frequency|time) +(\S.*)$")
_PRINT_ROW = re.compile(r"(\d{1,9})\s+(\S.*)")
#: wrdata pads every number to the same width, and ends the line with a space.
_WRDATA_ROW = re.compile(r"(?:[ -]\d\.\d{8,17}e[+-]\d\d\d? )+")
_FUNCTIONS = {
    "db": ("level", "dB"),
    **dict.fromkeys(("m", "mag", "magnitude", "abs"), ("level", "linear")),
    **dict.fromkeys(("p", "ph", "phase", "cph", "cphase"), ("phase", "rad")),
    **dict.fromkeys(("r", "re", "real"), ("real", "")),
    **dict.fromkeys(("i", "im", "imag"), ("imag", "")),
}
_TO_DEGREES = re.compile(r"^\(?(180/pi|57\.\d+)\)?\*|\*\(?(180/pi|57\.\d+)\)?$")


class _Vector(NamedTuple):
    """One column, under its vector's name. ``part`` is set for the two columns of a complex vector."""

    name: str
    values: Reals
    part: str = ""


class _Run(NamedTuple):
    """One analysis: ``"frequency"``, ``"time"`` or "" if it has no names, its columns, and each row's line."""

    axis: str
    vectors: list[_Vector]
    lines: list[int]


def _named(names: Sequence[str], rows: list[list[float]]) -> list[_Vector]:
    """The columns under their names, where a name that stands twice is a complex vector's."""
    table = np.array([row if len(row) == len(names) else [math.nan] * len(names) for row in rows]).reshape(
        -1, len(names)
    )
    vectors = [_Vector(name, column) for name, column in zip(names, table.T, strict=True)]
    for i in range(1, len(names) - 1):
        if names[i] and names[i] == names[i + 1] and not vectors[i].part:
            vectors[i : i + 2] = vectors[i]._replace(part="real"), vectors[i + 1]._replace(part="imag")
    return vectors


def _pages(text: str) -> Iterator[_Run]:
    """Each group of printed vectors, with its pages joined."""
    groups: list[tuple[list[str], dict[int, str]]] = []
    heading, group_heading, numbered = list[str](), list[str](), dict[int, str]()
    for number, line in enumerate(text.split("\n"), 1):
        if _PRINT_HEADING.match(line):
            heading = line.split()
        elif heading and (row := _PRINT_ROW.match(line)) and re.match(r"[+-]?\d[.,]\d+e", row[2]):
            if int(row[1]) == 0 or heading != group_heading:
                group_heading, numbered = heading, {}
                groups.append((heading, numbered))
            numbered[number] = line
    for heading, numbered in groups:
        lines, rows = list(numbered), list(numbered.values())
        cells = re.sub(r",\s+", ",", rows[0]).split()
        names = [name for name, cell in zip(heading, cells, strict=False) for _ in cell.split(",")]
        vectors = _named(names, [[plain_number(word) for word in row.replace(",", " ").split()] for row in rows])
        if not np.array_equal(np.nan_to_num(vectors[0].values - np.arange(len(rows))), np.zeros(len(rows))):
            raise SpecError(f"line {lines[0]} must start rows that are numbered from 0 up, got some that are missing")
        yield _Run(heading[1], vectors, lines)


def _printed_runs(text: str) -> list[_Run]:
    """Groups over the same frequencies or times belong together, unless a vector comes again."""
    runs: list[_Run] = []
    for page in _pages(text):
        last = runs[-1] if runs else None
        same_axis = last and np.array_equal(last.vectors[1].values, page.vectors[1].values)
        if last and same_axis and not {v.name for v in last.vectors} & {v.name for v in page.vectors[2:]}:
            last.vectors.extend(page.vectors[2:])
        else:
            runs.append(page)
    return runs


def _written_runs(text: str) -> list[_Run]:
    """The runs in a wrdata file, of which ``appendwrite`` makes several."""
    lines = [(number, line.split()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    _, first = lines[0]
    names = first if first[0] in ("frequency", "time") else [""] * len(first)
    data = [(number, words) for number, words in lines if words != names]
    vectors = _named(names, [[plain_number(word) for word in words] for _, words in data])
    return [
        _Run(names[0], [v._replace(values=v.values[rows]) for v in vectors], [number for number, _ in data[rows]])
        for rows in run_slices(vectors[0].values)
    ]


def _is_wrdata(text: str) -> bool:
    first, second, *_ = [*text[:20_000].split("\n"), ""]
    names = first.split()
    if names[:1] in (["frequency"], ["time"]) and len(names) == len(second.split()):
        return bool(_WRDATA_ROW.fullmatch(second) or (first[0] == " " and re.search(r"\b(v|vdb|db)\(", first)))
    return bool(_WRDATA_ROW.fullmatch(first)) and len(names) > 1


def _phase_unit(vector: _Vector) -> str:
    """ngspice writes radians unless ``units`` is set to degrees, which only the values can show."""
    values = vector.values[np.isfinite(vector.values)]
    continuous = vector.name.startswith("cph")
    size = np.abs(np.diff(values) if continuous else values).max(initial=0)
    return "deg" if size > 3.1416 or np.abs(values).max(initial=0) > 80 else "rad"


def _meaning(vector: _Vector) -> tuple[str, Meaning] | None:
    """The heading and the part that a vector's name shows: ``vdb(out)`` is the level of ``v(out)``, in dB."""
    if vector.part:
        return f"{vector.name} {vector.part}", Meaning(vector.name, vector.part)
    name = _TO_DEGREES.sub("", vector.name)
    # print cuts a long name short, so its last bracket may be missing.
    call = re.fullmatch(r"v(db|[mpri])\((.*?)\)?|(\w\w+)\((.*?)\)?", name)
    function, inner = (call[1] or call[3], call[2] or call[4] or "") if call else ("", "")
    if function not in _FUNCTIONS or re.search(r"^[^(]*\)", inner):
        return None
    role, unit = _FUNCTIONS[function]
    if role == "phase":
        unit = "deg" if name != vector.name else _phase_unit(vector)
    return f"{vector.name} ({unit or role})", Meaning(inner if "(" in inner else f"v({inner})", role)


def _name_bare_groups(table: Table, starts: list[int]) -> None:
    """Without names, the repeated frequencies still show which vectors are complex."""
    groups = [range(start + 1, end) for start, end in pairwise([*starts, len(table.names)])]
    if len(groups) == 1:
        table.may_be_complex = len(groups[0]) == 2
        return
    for number, group in enumerate(groups, 1):
        for index, role in zip(group, ("real", "imag") if len(group) == 2 else ("",), strict=False):
            table.names[index] = f"vector {number} {role}".strip()
            if role:
                table.meanings[index] = Meaning(f"vector {number}", role)


def _table(run: _Run, request: Request) -> Table:
    table = NumberTable([(vector.name, vector.values) for vector in run.vectors], run.lines)
    first = int(run.vectors[0].name == "Index")
    scale = run.vectors[first]
    copies = [
        i for i, v in enumerate(run.vectors) if v.name == scale.name and np.array_equal(v.values, scale.values, True)
    ]
    table.names[first] = "frequency (Hz)" if request.axis == "frequency" else "time (s)"
    table.spare = {0, *copies} - {first}
    others = [i for i in range(first, len(run.vectors)) if i not in copies]
    for index in table.spare - {0}:
        table.names[index] = ""
    if request.axis == "time":
        table.timings[None] = Timing(column=first, exact=True)
        choose_defaults(table, [table.names[i] for i in others if table.names[i]])
    elif not run.axis:
        _name_bare_groups(table, copies)
    else:
        for index in others:
            if meaning := _meaning(run.vectors[index]):
                table.names[index], table.meanings[index] = meaning
        if any(table.names[i].endswith("(rad)") for i in table.meanings):
            table.notes.append("phase taken to be in radians (set phase_unit if ngspice was told otherwise)")
        choose_defaults(table, list(dict.fromkeys(one.trace for one in table.meanings.values() if one.role != "phase")))
    return table


def read(text: str, request: Request) -> Table | None:
    """An AC or a transient analysis, alone or in the middle of ngspice's other output."""
    if _PRINT_HEADING.search(text, 0, 200_000):
        runs = _printed_runs(text)
    elif _is_wrdata(text):
        runs = _written_runs(text)
    else:
        return None
    if not runs:
        raise SpecError("source must hold rows of numbers, got none")
    wanted = [run for run in runs if run.axis in (request.axis, "")]
    if not wanted:
        request.require_axis(runs[0].axis, "an analysis from ngspice")
    return _table(wanted[request.chosen_run(len(wanted))], request)
