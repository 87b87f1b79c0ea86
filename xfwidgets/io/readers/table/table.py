"""A table of numbers as people really have them: among titles, comments and notes, in any spelling."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ....core import checks
from ....core.arrays import Reals
from ....core.checks import SpecError, refusal
from ....core.notation import listed
from ....data.skipped import Skipped
from . import headings
from .cells import Cell, cleaned, parse_cell
from .rows import MAX_COLUMNS, Row, Rows

Column = str | int
_EVIDENCE_ROWS = 3000


def _pattern(row: Row) -> tuple[int, ...]:
    return tuple(i for i, cell in enumerate(row.cells[:MAX_COLUMNS]) if parse_cell(cell))


def _failed_reading(row: Row) -> bool:
    """Whether a row without numbers looks like a reading gone wrong, and not like a heading or a closing remark."""
    cells = [cell.strip() for cell in row.cells if cell.strip()]
    gone = (
        r"(?i)[+-]?nan|n/?a|null|none|-+|\?+|#[a-z/0]+[!?]?|err(or)?|ovld|overload|(\w+ |[<>~≈] ?)?[+-]?\d+[.,]\d+\S*"
    )
    return all(re.fullmatch(gone, cell) for cell in cells) and not all(re.fullmatch("--+", cell) for cell in cells)


def _text(row: Row) -> str:
    return " ".join(" ".join(row.cells).split())[:100]


def _key(name: str) -> str:
    return " ".join(cleaned(name).casefold().split())


class Table:
    """Named columns of text. ``numeric`` lists those that hold numbers, and ``skipped`` what is not data."""

    def __init__(self, source: Rows, decimal: str | None = None) -> None:
        self._delimiter = source.delimiter
        self._decimal = None if decimal is None else checks.choice("decimal", decimal, (".", ","))
        filled = [row for row in source.rows if any(map(str.strip, row.cells))]
        live = [row for row in filled if not row.comment]
        step = 1 + len(live) // 200
        patterns = Counter(pattern for row in live[::-step] if (pattern := _pattern(row)))
        if not patterns:
            raise SpecError("source must hold rows of numbers, got none")
        usual = set(max(patterns, key=lambda pattern: patterns[pattern] * len(pattern)))
        start = next(i for i, row in enumerate(live) if usual <= {*_pattern(row)})
        # A row with some of the numbers is a damaged first row of data, and must not pass for a title.
        while start and self._damaged(live[start - 1], live[start], usual):
            start -= 1
        end = next(i for i in range(len(live), 0, -1) if _pattern(live[i - 1]) or _failed_reading(live[i - 1]))
        first = live[start]
        self._width = max(usual) + 1
        headers, self.names = self._header([row for row in filled if row.line < first.line], first, usual)
        self.names += [""] * (self._width - len(self.names))
        repeats = [row.cells for row in headers]
        self.rows = [row for row in live[start:end] if row.cells not in repeats]
        self.numeric = sorted(usual.union(*(p for p in patterns if usual <= {*p} and max(p) < len(self.names))))
        used = {row.line for row in (*self.rows, *headers)}
        self.skipped = [Skipped(row.line, _text(row)) for row in filled if row.line not in used]
        if len(first.cells) == 1:
            # In a single column, an empty line may be a missing value.
            between = (row for row in source.rows if (headers or [first])[-1].line < row.line < self.rows[-1].line)
            self.skipped += [Skipped(row.line, "") for row in between if not any(map(str.strip, row.cells))]

    @staticmethod
    def _damaged(row: Row, data: Row, usual: set[int]) -> bool:
        numbers = usual & {*_pattern(row)}
        return min(usual) in numbers or (len(row.cells) == len(data.cells) and bool(numbers or _failed_reading(row)))

    def _header(self, above: list[Row], first: Row, usual: set[int]) -> tuple[list[Row], list[str]]:
        """The rows that name the columns, which are a row of names and perhaps one of units, and the names."""
        width = max(len(first.cells), self._width)

        def names(row: Row) -> list[str] | None:
            cells = [cleaned(cell) for cell in row.cells]
            if self._delimiter == " " and len(cells) > width:
                cells = _regrouped(cells, width)
            # Words in a comment or a spaced title are only headings if there is exactly one for each column.
            if len(cells) < self._width or (len(cells) != width and (self._delimiter == " " or row.comment)):
                return None
            # A title that a spreadsheet has padded with empty cells names one column. An index has no heading.
            named = sum(bool(cells[i]) and not parse_cell(cells[i]) for i in usual)
            least = max(len(usual) - 1, 1 if not cells[0] or is_units(cells) else min(len(usual), 2))
            return cells + [""] * (width - len(cells)) if named >= least else None

        found = [(row, cells) for row in above[-40:] if (cells := names(row))]
        found = [one for one in found if not one[0].comment] or found
        last = above[-1] if above and not above[-1].comment else None
        if not found:
            if (
                last
                and self._delimiter == ","
                and 1 < len(last.cells) < self._width
                and all(last.cells)
                and not _pattern(last)
            ):
                raise SpecError(
                    f"line {first.line} must have {len(last.cells)} cells like the headings above it, got "
                    f"{len(first.cells)}: a number with a comma in it needs quotation marks, or another delimiter"
                )
            return [], [""] * width
        if (
            is_units(found[-1][1])
            and len(above) > 1
            and above[-1] is found[-1][0]
            and len(above[-2].cells) == len(above[-1].cells)
        ):
            # Above a row of units, even numbers are names: an oscilloscope calls its channels 1 and 2.
            found = [(above[-2], [cleaned(cell) for cell in above[-2].cells]), found[-1]]
        if len(found) > 1 and is_units(found[-1][1]):
            (row, titles), (below, units) = found[-2:]
            return [row, below], [
                f"{t} ({u.strip('()[]')})" if u else t for t, u in zip(titles, units + [""] * len(titles), strict=False)
            ]
        return [found[-1][0]], found[-1][1]

    def label(self, index: int) -> str:
        return repr(self.names[index]) if self.names[index] else f"column {index}"

    def tokens(self, index: int) -> list[str]:
        """The words and units of a heading, the last first."""
        return headings.tokens(self.names[index])[::-1]

    def listing(self, indices: Sequence[int] | None = None) -> str:
        return listed(map(self.label, (self.numeric if indices is None else indices)[:12]))

    def find(self, argument: str, wanted: Column) -> int:
        """The column that a caller has named: by its heading, the start of it, or its position from 0."""
        if isinstance(wanted, str):
            keys = [_key(name) for name in self.names]
            found = [i for i, key in enumerate(keys) if key == _key(wanted)]
            found = found or [i for i, key in enumerate(keys) if wanted.strip() and key.startswith(_key(wanted))]
        else:
            found = [checks.whole(argument, wanted, 0, len(self.names) - 1, "(a column's position)")]
        if len(found) != 1:
            raise refusal(argument, f"name exactly one of {self.listing()}, or give its position from 0", wanted)
        return found[0]

    def with_digits(self) -> list[int]:
        rows = self.rows[:20]
        found = {i for row in rows for i, cell in enumerate(row.cells[: len(self.names)]) if re.match(r"\W*\d", cell)}
        return sorted(found.union(self.numeric))

    def cell_units(self, index: int) -> set[str]:
        """The units written beside a column's numbers, with "" for a bare number."""
        texts = {row.cells[index].strip() for row in self.rows if index < len(row.cells)}
        bare = {text for text in texts if text[-1:].isdigit()}
        return {cell.unit for cell in map(parse_cell, texts - bare) if cell} | ({""} if bare else set())

    def first_unit(self, index: int) -> str:
        """The unit written beside a column's first number."""
        cells = (parse_cell(row.cells[index]) for row in self.rows[:20] if index < len(row.cells))
        return next((cell.unit for cell in cells if cell), "")

    @cached_property
    def _mark(self) -> str | None:
        """The decimal mark, for numbers like 1,234 that read both ways. None if the file does not show it."""
        if self._decimal:
            return self._decimal
        rows = self.rows[:: 1 + len(self.rows) // _EVIDENCE_ROWS]
        texts = [row.cells[i] for row in rows for i in self.numeric if i < len(row.cells)]
        cells = [cell for text in texts if (cell := parse_cell(text))]
        points, commas = any(cell.comma is None for cell in cells), any(cell.point is None for cell in cells)
        if points != commas:
            return "." if points else ","
        european = any("," in text for text in texts) or (self._delimiter == ";" and len(self.rows[0].cells) > 1)
        return None if european else "."

    def _value(self, cell: Cell, row: Row, index: int) -> float | None:
        if self._decimal or (None not in cell and cell.point != cell.comma):
            if self._mark is None:
                raise SpecError(
                    f"decimal must be given as '.' or ',', because {row.cells[index].strip()!r} on line {row.line} "
                    f"could be {cell.point:g} or {cell.comma:g}"
                )
            return cell.point if self._mark == "." else cell.comma
        return cell.comma if cell.point is None else cell.point

    def _column(self, index: int, scale: Callable[[str], float | None]) -> Reals:
        texts = [row.cells[index] if index < len(row.cells) else "" for row in self.rows]
        factor, joined = scale(""), "".join(texts)
        if self._mark == "." and factor and joined.isascii() and "_" not in joined:
            try:
                return np.array([float(text) for text in texts]) * factor
            except ValueError:
                pass
        values = np.full(len(texts), np.nan)
        for i, (row, text) in enumerate(zip(self.rows, texts, strict=True)):
            cell = parse_cell(text)
            if cell and (factor := scale(cell.unit)) and (value := self._value(cell, row, index)) is not None:
                values[i] = value * factor
        return values

    def numbers(self, columns: Mapping[int, Callable[[str], float | None]], skip_bad_rows: bool) -> list[Reals]:
        """These columns as numbers. Each comes with the factor for a unit in a cell, or None for a wrong unit.

        A row that lacks one of the numbers is an error, or with ``skip_bad_rows`` moves to ``skipped``.
        """
        with np.errstate(over="ignore"):
            values = [self._column(index, scale) for index, scale in columns.items()]
        width = len(self.names)
        # A row with extra numbers has probably been split at a decimal comma, which shifts every column.
        long = np.array([len(row.cells) > width and any(map(parse_cell, row.cells[width:])) for row in self.rows])
        bad = np.isnan(values).any(axis=0) | long
        if bad.any() and (bad.all() or not checks.flag("skip_bad_rows", skip_bad_rows)):
            i = int(bad.argmax())
            row, index = self.rows[i], list(columns)[int(np.isnan(values)[:, i].argmax())]
            fault = (
                f"a number for {self.label(index)}, got {checks.shown(''.join(row.cells[index : index + 1]).strip())}"
            )
            fault = f"{width} cells, got {len(row.cells)}" if long[i] else fault
            raise SpecError(
                f"line {row.line} must have {fault} ({int(bad.sum())} of {len(bad)} rows are like it). "
                "Mend the file, or pass skip_bad_rows=True to leave such rows out and list them"
            )
        self.skipped = sorted(
            self.skipped + [Skipped(self.rows[i].line, _text(self.rows[i])) for i in np.flatnonzero(bad)]
        )
        self.lines = np.array([row.line for row in self.rows])[~bad]
        return [column[~bad] for column in values]

    def require(self, good: np.ndarray, index: int, requirement: str, values: Reals) -> None:
        """Refuse the first of the rows last read that is not ``good``."""
        if not good.all():
            i = int(good.argmin())
            raise refusal(f"{self.label(index)} on line {self.lines[i]}", requirement, values[i])


def is_units(cells: Sequence[str]) -> bool:
    """Whether a row holds nothing but units."""
    unit = r"(?i)[(\[]?(?:[kmgμun]?(?:hz|v|volts?|s|sec|seconds?|a|rad|rad/s)|db\w?|deg(?:rees?)?|°|v/v|-|%)?[)\]]?"
    return any(cells) and all(re.fullmatch(unit, cell) for cell in cells)


def _regrouped(words: list[str], width: int) -> list[str]:
    """Names of several words, from a spaced header: each ends with its unit in brackets."""
    names = [name.strip() for name in re.split(r"(?<=[)\]])\s", " ".join(words))]
    return names if len(names) == width else words
