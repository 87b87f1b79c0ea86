"""A table of numbers as people really have them: among titles, comments and notes, in any spelling."""

from __future__ import annotations

import contextlib
import itertools
import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core import checks
from ....core.arrays import Reals
from ....core.checks import SpecError
from ....data.origin import Unclear
from ....data.skipped import Skipped
from .cells import Cell, parse_cell
from .header import Header
from .headings import is_telling
from .regular import in_parallel, regular_columns
from .rows import MAX_COLUMNS, Block, Row, Rows, number_pattern, split_rows
from .stamps import Stamps
from .stated_rate import is_statement
from .table import Table, readings
from .units import Measure

_EVIDENCE_ROWS = 3000


def _failed_reading(row: Row) -> bool:
    """Whether a row without numbers looks like a reading gone wrong, and not like a heading or a closing remark."""
    cells = [cell.strip() for cell in row.cells if cell.strip()]
    gone = (
        r"(?i)[+-]?nan|n/?a|null|none|-+|\?+|#[a-z/0]+[!?]?|err(or)?|ovld|overload|(\w+ |[<>~≈] ?)?[+-]?\d+[.,]\d+\S*"
    )
    return all(re.fullmatch(gone, cell) for cell in cells) and not all(re.fullmatch("--+", cell) for cell in cells)


def _damaged(row: Row, data: Row, usual: set[int]) -> bool:
    """Whether a row above the data has some of its numbers, and so must not pass for a title."""
    numbers = usual & {*number_pattern(row)}
    return min(usual) in numbers or (len(row.cells) == len(data.cells) and bool(numbers or _failed_reading(row)))


def _is_filled(row: Row) -> bool:
    return any(map(str.strip, row.cells))


def _as_skipped(row: Row) -> Skipped:
    return Skipped(row.line, " ".join(" ".join(row.cells).split())[:100])


def _cells(rows: Sequence[Row], index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


class _Piece(NamedTuple):
    """Some rows as numbers: the good ones' lines and columns, the bad ones, and what is wrong with the first."""

    lines: np.ndarray
    values: list[Reals]
    bad: Sequence[Row] = ()
    fault: str = ""


class TextTable(Table):
    """A table whose cells are text. ``rows`` are its rows of data, except those in the blocks of a long text."""

    def __init__(self, source: Rows, decimal: str | None = None) -> None:
        self._source = source
        self._decimal = None if decimal is None else checks.choice("decimal", decimal, (".", ","))
        filled = [row for row in source.rows if _is_filled(row)]
        statements = {row.line for row in filled[:200] if is_statement(row.text or " ".join(row.cells))}
        live = [row for row in filled if not row.comment and row.line not in statements]
        step = 1 + len(live) // 200
        patterns = Counter(pattern for row in live[::-step] if (pattern := number_pattern(row)))
        if not patterns:
            raise SpecError("source must hold rows of numbers, got none")
        usual = set(max(patterns, key=lambda pattern: patterns[pattern] * len(pattern)))
        start = next(i for i, row in enumerate(live) if usual <= {*number_pattern(row)})
        while start and _damaged(live[start - 1], live[start], usual):
            start -= 1
        end = next(i for i in range(len(live), 0, -1) if number_pattern(live[i - 1]) or _failed_reading(live[i - 1]))
        first = live[start]
        above = [row for row in filled if row.line < first.line]
        header = Header([row for row in above if row.line not in statements], first, usual, source.delimiter)
        self._headings = [row.cells for row in header.rows]
        self.rows = [row for row in live[start:end] if row.cells not in self._headings]
        if not self.rows:
            raise SpecError("source must hold rows of numbers, got none")

        numeric = usual.union(*(p for p in patterns if usual <= {*p} and max(p) < len(header.names)))
        ends = self.rows[:10] + self.rows[-10:]
        found = {
            i: Stamps.shown_by(_cells(ends, i)) for i in range(min(len(header.names), MAX_COLUMNS)) if i not in usual
        }
        stamps = {i: one for i, one in found.items() if one}
        super().__init__(header.names, sorted(numeric | {*stamps}))
        self.stamps, self.stamped = stamps, {*stamps}
        self.labels = {i: _cells(self.rows[:20], i) for i in range(len(self.names)) if i not in self.numeric}
        self.preamble = [row.text or " ".join(row.cells) for row in above[:1000]]

        # In a single column, an empty line may be a missing value.
        self._gaps_count = len(first.cells) == 1
        inside = range((header.rows or [first])[-1].line, self.rows[-1].line)
        used = {row.line for row in (*self.rows, *header.rows)}
        listed_rows = (row for row in source.rows if _is_filled(row) or (self._gaps_count and row.line in inside))
        self.skipped = [_as_skipped(row) for row in listed_rows if row.line not in used]

    def with_digits(self) -> list[int]:
        rows = self.rows[:20]
        found = {i for row in rows for i, cell in enumerate(row.cells[: len(self.names)]) if re.match(r"\W*\d", cell)}
        return sorted(found.union(self.numeric))

    def first_rows(self) -> list[list[str]]:
        return [row.cells for row in self.rows[:5]]

    def cell_units(self, index: int) -> set[str]:
        texts = {text.strip() for text in _cells(self.rows, index)}
        bare = {text for text in texts if text[-1:].isdigit()}
        return {cell.unit for cell in map(parse_cell, texts - bare) if cell} | ({""} if bare else set())

    def first_unit(self, index: int) -> str:
        return next((cell.unit for cell in map(parse_cell, _cells(self.rows[:20], index)) if cell), "")

    def first_values(self, index: int) -> list[float]:
        cells = (parse_cell(text) or Cell(math.nan, math.nan, "") for text in _cells(self.rows[:20], index))
        return [cell.point if cell.point is not None else cell.comma or 0.0 for cell in cells]

    @cached_property
    def _mark(self) -> str | None:
        """The decimal mark, for numbers like 1,234 that read both ways. None if the file does not show it."""
        if self._decimal:
            return self._decimal
        rows = self.rows[:: 1 + len(self.rows) // _EVIDENCE_ROWS]
        texts = [text for i in self.numeric if i not in self.stamped for text in _cells(rows, i)]
        cells = [cell for text in texts if (cell := parse_cell(text))]
        points, commas = any(cell.comma is None for cell in cells), any(cell.point is None for cell in cells)
        if points != commas:
            return "." if points else ","
        semicolons = self._source.delimiter == ";" and len(self.rows[0].cells) > 1
        return None if semicolons or any("," in text for text in texts) else "."

    def _value(self, cell: Cell, row: Row, index: int) -> float | None:
        if self._decimal or (None not in cell and cell.point != cell.comma):
            if self._mark is None:
                raise Unclear(
                    f"decimal must be given as '.' or ',', because {row.cells[index].strip()!r} on line {row.line} "
                    f"could be {cell.point:g} or {cell.comma:g}",
                    decimal=".,",
                )
            return cell.point if self._mark == "." else cell.comma
        return cell.comma if cell.point is None else cell.point

    def _column(self, rows: Sequence[Row], index: int, scale: Measure) -> Reals:
        texts, factor = _cells(rows, index), scale("")
        if index in self.stamps:
            return self.stamps[index].seconds(texts) * (factor or np.nan)
        joined = "".join(texts)
        if self._mark == "." and factor and joined.isascii() and "_" not in joined:
            with contextlib.suppress(ValueError):
                return readings(np.array([float(text) for text in texts])) * factor
        values, factors = np.full(len(texts), np.nan), np.ones(len(texts))
        for i, (row, text) in enumerate(zip(rows, texts, strict=True)):
            cell = parse_cell(text)
            if cell and (factor := scale(cell.unit)) and (value := self._value(cell, row, index)) is not None:
                values[i], factors[i] = value, factor
        return readings(values) * factors

    def _from_rows(self, rows: Sequence[Row], columns: Mapping[int, Measure]) -> _Piece:
        values, width = [self._column(rows, index, scale) for index, scale in columns.items()], len(self.names)
        # A row with extra numbers has probably been split at a decimal comma, which shifts every column.
        long = np.array([len(row.cells) > width and any(map(parse_cell, row.cells[width:])) for row in rows], bool)
        missing = np.isnan(values)
        bad = missing.any(axis=0) | long
        good = _Piece(np.array([row.line for row in rows], np.int32)[~bad], [column[~bad] for column in values])
        if not bad.any():
            return good
        first = int(bad.argmax())
        row, index = rows[first], list(columns)[int(missing[:, first].argmax())]
        if long[first]:
            fault = f"{width} cells, got {len(row.cells)}"
        else:
            fault = f"a number for {self.label(index)}, got {checks.shown(_cells([row], index)[0].strip())}"
        return good._replace(bad=list(itertools.compress(rows, bad)), fault=fault)

    def _from_regular_block(self, block: Block, model: Row, columns: Mapping[int, Measure]) -> _Piece | None:
        text, delimiter = self._source.text[block.start : block.end], str(self._source.delimiter)
        # Where the decimal mark is in doubt, only a block without one is regular.
        if self._mark is None and "." in text:
            return None
        kinds = {index: str if index in self.stamps else float for index in columns}
        found = regular_columns(text, model, delimiter, self._mark or ".", kinds)
        if found is None:
            return None
        found |= {i: self.stamps[i].seconds(found[i]) for i in columns if i in self.stamps}
        with np.errstate(over="ignore"):
            values = [readings(found[index]) * (scale("") or np.nan) for index, scale in columns.items()]
        if any(np.isnan(column).any() for column in values):
            return None
        return _Piece(np.arange(block.line, block.line + len(values[0]), dtype=np.int32), values)

    def _from_other_block(self, block: Block, columns: Mapping[int, Measure]) -> _Piece:
        """Row by row, so that an error can name its line."""
        data = []
        for row in split_rows(self._source.text[block.start : block.end], block.line, str(self._source.delimiter)):
            if _is_filled(row) and not row.comment and row.cells not in self._headings:
                data.append(row)
            elif _is_filled(row) or self._gaps_count:
                self.skipped.append(_as_skipped(row))
        return self._from_rows(data, columns)

    def _pieces(self, columns: Mapping[int, Measure]) -> list[_Piece]:
        blocks = self._source.blocks
        if not blocks:
            return [self._from_rows(self.rows, columns)]
        head = [row for row in self.rows if row.line < blocks[0].line]
        # The commonest length of row, in case the last one before the blocks is itself at fault.
        [(length, _)] = Counter(len(row.cells) for row in self.rows).most_common(1)
        model = next(row for row in self.rows[::-1] if len(row.cells) == length)
        first = self._from_rows(head, columns)
        regular = in_parallel(lambda block: self._from_regular_block(block, model, columns), blocks)
        middle = [piece or self._from_other_block(block, columns) for piece, block in zip(regular, blocks, strict=True)]
        return [first, *middle, self._from_rows(self.rows[len(head) :], columns)]

    def _require_one_table(self, bad: list[Row]) -> None:
        """Rows under other headings hold another trace or another unit, so leaving the headings out is no cure."""
        for row, headings in itertools.product(bad[:1000], self._headings):
            cells, known = ([cell.strip() for cell in one if cell.strip()] for one in (row.cells, headings))
            shared = set(cells) & set(known) or all(map(is_telling, cells))
            if len(cells) == len(known) and cells != known and shared and not number_pattern(row):
                raise SpecError(
                    f"source must hold one table, got other headings on line {row.line}: {checks.shown(cells)}. "
                    "Keep each table in a file of its own"
                )

    def numbers(self, columns: Mapping[int, Measure], skip_bad_rows: bool) -> list[Reals]:
        with np.errstate(over="ignore"):
            pieces = self._pieces(columns)
        self.lines = np.concatenate([piece.lines for piece in pieces])
        bad = [row for piece in pieces for row in piece.bad]
        if bad:
            self._require_one_table(bad)
            fault = next(piece.fault for piece in pieces if piece.bad)
            self.refuse_bad_rows(bad[0].line, fault, len(bad), len(bad) + len(self.lines), skip_bad_rows)
        self.skipped = sorted({*self.skipped, *map(_as_skipped, bad)})
        return [np.concatenate(parts) for parts in zip(*(piece.values for piece in pieces), strict=True)]
