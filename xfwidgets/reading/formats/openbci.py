"""The text files of the OpenBCI GUI.

Their clock shows when each radio packet arrived, in bursts, so only the stated rate says when a sample was taken.
The first column counts the packets, and starts again after 255 or, on a Ganglion, 200.
"""

from __future__ import annotations

import re

import numpy as np

from ...data.origin import Skipped
from ..request import Request
from ..table.rows import text_rows
from ..table.stated_rate import stated_rate
from ..table.table import Table, Timing
from ..table.text_table import TextTable


def _note_lost_samples(table: Table) -> None:
    steps = np.diff(table.peek(0, lambda unit: 1.0))
    steps = steps[(steps > 0) & (steps < 256)]
    # With sixteen channels, each row is made of two packets.
    lost = np.round(steps / np.median(steps) - 1).clip(0).sum() if steps.size else 0
    if lost:
        table.notes.append(f"the sample index skips {lost:.0f} samples, and the gaps are closed")


def read(text: str, request: Request) -> Table | None:
    """The channels, at the stated rate."""
    if not re.search(r"(?m)^\"?% ?OpenBCI", text[:500]):
        return None
    request.require_axis("time", "an OpenBCI recording")
    found = text_rows(text, request.delimiter, request.max_rows)
    remarks = [row for row in found.rows[:60] if row.comment]
    rows = [row for row in found.rows if row not in remarks]
    # One version of the GUI writes a row of zeros where the others write the headings.
    first = next((row for row in rows if row.text.strip()), None)
    blank = [first] if first and len(first.cells) > 8 and {*first.cells} == {"0.0"} else []
    table = TextTable(found._replace(rows=[row for row in rows if row not in blank]), request.decimal)
    table.skipped = sorted(table.skipped + [Skipped(row.line, row.text[:100]) for row in blank])
    if not any(table.names):
        table.names[0] = "Sample Index"
    if rate := stated_rate((row.text for row in remarks), table.notes):
        table.timings[None] = Timing(rate=rate)
    table.spare = {i for i in table.numeric if i in table.stamped or table.words(i) & {"index", "timestamp"}}
    if "index" in table.words(0):
        with np.errstate(invalid="ignore", over="ignore"):
            _note_lost_samples(table)
    return table
