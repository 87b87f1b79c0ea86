"""Labelled values, as sketches print them for Arduino's serial plotter: ``ax:0.296,ay:0.841`` on each line."""

from __future__ import annotations

import re
from statistics import mode

from ..request import Request
from ..table.rows import Row, Rows
from ..table.table import Table
from ..table.text_table import TextTable

_PAIR = re.compile(r"([^\W\d][^:,\t]{0,40}): ?([^:,\s]+)(?:[,\s]+|$)")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def _pairs(line: str) -> list[tuple[str, str]]:
    """A line's labels and values, if it holds nothing else."""
    return [] if _PAIR.sub("", line) else [(label.strip(), value) for label, value in _PAIR.findall(line)]


def read(text: str, request: Request) -> Table | None:
    """A column for each label. A line with other labels is a row without numbers."""
    last = [_pairs(line.strip()) for line in text[-3000:].split("\n")[-20:] if line.strip()]
    numeric = [pairs for pairs in last if pairs and all(_NUMBER.fullmatch(value) for _, value in pairs)]
    layouts = [tuple(label for label, _ in pairs) for pairs in numeric]
    if not layouts or layouts.count(mode(layouts)) < max(0.7 * len(last), 2):
        return None
    labels = list(mode(layouts))
    rows = [Row(0, labels)]
    for number, line in enumerate(text.split("\n"), 1):
        pairs = _pairs(line.strip())
        regular = [label for label, _ in pairs] == labels
        rows.append(Row(number, [value for _, value in pairs] if regular else [f"“{line}”" if line.strip() else ""]))
    table = TextTable(Rows(rows, None), ".")
    table.names = labels
    return table
