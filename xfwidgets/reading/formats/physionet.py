"""PhysioNet's ``rdsamp`` with sample numbers: the row of units gives the interval, as in ``'0.00277778 sec'``.

Its other layouts have a column of times, and are general tables.
"""

from __future__ import annotations

import re

from ..request import Request
from ..table.rows import text_rows
from ..table.table import Table, Timing
from ..table.text_table import TextTable

_INTERVAL = re.compile(r"\W*sample interval[^\n]*\n\W*((\d+\.?\d*(?:e-\d\d?)?) sec)")


def read(text: str, request: Request) -> Table | None:
    """The signals, at the stated interval."""
    match = _INTERVAL.match(text)
    if not match or not float(match[2]):
        return None
    request.require_axis("time", "a PhysioNet record")
    text = f"{text[: match.start(1)]}-{text[match.end(1) :]}"
    table = TextTable(text_rows(text, request.delimiter, request.max_rows), request.decimal)
    # The interval has six figures, so five of the rate are certain.
    table.timings[None] = Timing(0, float(f"{1 / float(match[2]):.5g}"), counts=True)
    return table
