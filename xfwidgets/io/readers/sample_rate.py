"""The sample rate that a table gives, and tables that need rewriting before they give it."""

from __future__ import annotations

import re
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from ...core.arrays import Reals
from ...core.checks import SpecError
from .table.cells import parse_cell
from .table.rows import Row, Rows
from .table.table import Table

_STAMP = re.compile(r"(?:(\d{4}-\d\d-\d\d)[T ])?(\d\d:\d\d:\d\d)(?:[.,](\d{1,9}))?(?:Z|[+-]\d\d:\d\d)?", re.ASCII)


def sample_rate(table: Table, index: int, t: Reals) -> float:
    """The roundest sample rate that fits a time column."""
    table.require(np.abs(t) < 1e30, index, "be a finite time", t)
    if len(t) < 2 or not t[-1] - t[0] > 1e-30:
        raise SpecError(f"{table.label(index)} must rise to give a sample rate, got {t[0]:g} to {t[-1]:g}")
    step = (t[-1] - t[0]) / (len(t) - 1)
    even = np.append(True, np.abs(np.diff(t) / step - 1) < 0.3)
    drift = np.abs(t - t[0] - step * np.arange(len(t)))
    requirement = f"follow evenly, {step:.6g} s after the last (pass fs to ignore the times)"
    table.require(even if not even.all() else drift < 0.5 * step, index, requirement, t)
    doubt = max(2 * drift.max() / (t[-1] - t[0]), 1e-12)
    return next(rate for digits in range(17) if abs((rate := float(f"{1 / step:.{digits}e}")) * step - 1) <= doubt)


def with_time_in_seconds(found: Rows) -> Rows:
    """Rewrite the two common ways of giving time that are not a column of numbers, so that the rate is not lost."""
    head = [row for row in found.rows[:60] if any(row.cells)]
    for names, values in pairwise(head):
        keys = [cell.strip().lower() for cell in names.cells]
        if keys[:1] == ["x"] and {"start", "increment"} <= set(keys) and len(values.cells) > keys.index("increment"):
            # Rigol's oscilloscopes number the samples, and give the first time and the step above them.
            start, step = (parse_cell("".join(values.cells[keys.index(key) :][:1])) for key in ("start", "increment"))
            if start and step and start.point is not None and step.point:
                rows = [row for row in found.rows if row.line < names.line]
                rows.append(Row(names.line, ["time (s)", *names.cells[1 : keys.index("start")]]))
                for row in (row for row in found.rows if row.line > values.line and row.cells):
                    n = row.cells[0].strip()
                    time = f"{start.point + int(n) * step.point:.17e}" if re.fullmatch("[0-9]{1,15}", n) else n
                    rows.append(Row(row.line, [time, *row.cells[1:]], row.comment))
                return Rows(rows, found.delimiter)
    stamped = next(
        (
            (row, i)
            for row in head
            for i, cell in enumerate(row.cells)
            if not row.comment and _moment(cell) and len(row.cells) > 1
        ),
        None,
    )
    if stamped is None or not _moment("".join(head[-1].cells[stamped[1] :][:1])):
        return found
    index, rows = stamped[1], []
    moments = [
        _moment("".join(row.cells[index : index + 1])) if row.line >= stamped[0].line else None for row in found.rows
    ]
    origin = next(filter(None, moments))
    for row, moment in zip(found.rows, moments, strict=True):
        seconds = [f"{(moment - origin).total_seconds():.17e} s"] if moment else row.cells[index : index + 1]
        rows.append(Row(row.line, [*row.cells[:index], *seconds, *row.cells[index + 1 :]], row.comment))
    return Rows(rows, found.delimiter)


def _moment(text: str) -> datetime | None:
    """An ISO date and time, or a time of day."""
    match = _STAMP.fullmatch(text.strip())
    try:
        whole = match and datetime.fromisoformat(f"{match[1] or '2000-01-01'} {match[2]}")
    except ValueError:
        return None
    return whole + timedelta(seconds=float(f"0.{match[3] or 0}")) if match and whole else None
