"""From a file or from values in memory to rows of cells."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ....core import checks
from ....core.checks import SpecError
from ....files.paths import read_bytes
from .rows import MAX_COLUMNS, Row, Rows, cell_text, text_rows, workbook_rows


def in_memory(source: Any) -> bool:
    """Whether a source is values, and not a file."""
    return isinstance(source, Mapping | np.ndarray | list | tuple) or hasattr(source, "columns")


def _memory_rows(source: Any, max_rows: int) -> Rows:
    """Rows from a DataFrame, a dict of columns, a tuple of columns, or an array of rows."""
    if hasattr(source, "columns") and hasattr(source, "index"):
        index = (
            []
            if source.index.name is None and source.index.dtype.kind == "i"
            else [(source.index.name or "", source.index)]
        )
        named = index + list(source.items())
    elif isinstance(source, Mapping):
        named = list(source.items())
    elif isinstance(source, np.ndarray) and source.dtype.names:
        named = [(name, source[name]) for name in source.dtype.names]
    else:
        array = checks.numeric("source", source, "iufc", "be numbers in rows or in columns of equal length")
        if array.ndim != 2:
            raise SpecError(f"source must be a table with two dimensions, got shape {array.shape}")
        by_column = len(array) <= 3 and (isinstance(source, tuple) or array.shape[1] > 3)
        named = [("", column) for column in (array if by_column else array.T)]
    columns: list[tuple[str, np.ndarray]] = []
    for name, given in named[:MAX_COLUMNS]:
        values, name = np.atleast_1d(np.asarray(given)), name if isinstance(name, str) else ""
        if values.ndim != 1 or len(values) > max_rows or len(values) != len(columns[0][1] if columns else values):
            raise SpecError(
                f"source must have flat columns of one length, up to {max_rows:,}, got shape {values.shape}"
            )
        if np.iscomplexobj(values) and values.imag.any():
            with np.errstate(divide="ignore"):
                columns += [
                    (f"{name} gain (dB)", 20 * np.log10(np.abs(values))),
                    (f"{name} phase (deg)", np.angle(values, deg=True)),
                ]
        else:
            columns.append((name, values.real if np.iscomplexobj(values) else values))
    texts = [list(map(cell_text, values.tolist())) for _, values in columns]
    rows = [Row(i, list(cells)) for i, cells in enumerate(zip(*texts, strict=True), 1)]
    return Rows([Row(0, [name for name, _ in columns]), *rows], None)


def read_rows(
    source: Any, max_bytes: int, max_rows: int, encoding: str | None, delimiter: str | None, sheet: str | None
) -> Rows:
    """The rows of any source of a table."""
    if in_memory(source):
        return _memory_rows(source, max_rows)
    data = read_bytes("source", source, max_bytes)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SpecError(
            "source must be CSV, text or xlsx, got an old or password-protected Excel file: save it as xlsx"
        )
    found = (
        workbook_rows(data, sheet, max_rows)
        if data.startswith(b"PK\x03\x04")
        else text_rows(data, encoding, delimiter, max_rows)
    )
    if sum(bool(row.cells and row.cells[0]) for row in found.rows) > max_rows + 1000:
        raise SpecError(f"source must have at most {max_rows:,} rows, got {len(found.rows):,}")
    return found
