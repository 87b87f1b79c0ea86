"""A table of words, such as a class list: its cells stay text, with their leading zeros."""

from __future__ import annotations

import csv
import io
import re
from typing import Any

from ..core.checks import SpecError
from ..files.paths import read_bytes
from ..files.text import decoded, require_few_lines
from ..reading.table.rows import Row, given_delimiter
from ..reading.table.workbook import workbook_rows

MAX_BYTES, MAX_ROWS = 30_000_000, 100_000


def _split(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return [Row(reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise SpecError(f"line {reader.line_num} must be a row of a table, got one that is not ({error})") from None


def _delimiter(text: str) -> str:
    """The first of a tab, a semicolon and a comma that is in nearly every line, outside quotes and comments."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", text).split("\n")[:200] if line.strip() and line[:2] != "# "]
    return next((mark for mark in "\t;," if sum(mark in line for line in lines) >= 0.8 * len(lines)), "\t")


def word_rows(
    source: Any, delimiter: str | None = None, encoding: str | None = None, sheet: str | None = None
) -> list[Row]:
    """The rows of a CSV, text or xlsx file that hold anything, with the spaces around their cells taken off."""
    data = read_bytes("source", source, MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        rows = workbook_rows(data, sheet, MAX_ROWS, as_words=True).rows
    else:
        text = decoded(data, encoding)
        require_few_lines(text, MAX_ROWS)
        text, delimiter = given_delimiter(text, delimiter)
        rows = _split(text, delimiter or _delimiter(text))
    tidy = (Row(row.line, [" ".join(cell.split()) for cell in row.cells]) for row in rows)
    return [row for row in tidy if any(row.cells)]
