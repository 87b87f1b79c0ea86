"""Telling a second table from a new page or a remark in the first."""

from __future__ import annotations

import heapq
import re
from collections.abc import Callable, Iterator
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from ...core.arrays import Reals
from ...files.text import has_only_numbers
from ...parsing.cells import parse_cell
from .headings import is_telling
from .regular import in_parallel
from .rows import Block, Row, Rows, failed_reading, number_pattern


def _near_breaks(source: Rows, column: int) -> Iterator[Row]:
    """The rows in order, without the blocks in and around which every line has a number in ``column``."""
    mark = re.escape(str(source.delimiter))
    cell = r"[ \t]*\S+[ \t]" if source.delimiter == " " else rf"[^\n{mark}]*{mark}"
    other = re.compile(rf"\n(?!(?:{cell}){{{column}}}[ \t\"'+\-−.]*\d+(?![\da-df-z]))(?=.*\n)")

    def is_broken(block: Block) -> bool:
        text = source.text[max(block.start - 999, 0) : block.end + 999]
        return not (column == 0 and has_only_numbers(text)) and bool(other.search(text))

    broken = compress(source.blocks, in_parallel(is_broken, source.blocks))
    return iter(heapq.merge(source.rows, chain.from_iterable(map(source.opened, broken))))


class FirstTable(NamedTuple):
    """A table's rows above the data, its headings, its first column of numbers, and how to read its axis."""

    above: list[list[str]]
    headings: list[list[str]]
    column: int
    axis: Callable[[list[Row]], Reals]

    def later_tables(self, source: Rows, first_line: int) -> Iterator[int]:
        """The line after each table that another follows."""
        data, between = list[Row](), list[Row]()
        for row in _near_breaks(source, self.column):
            if row.comment or row.words in self.headings or not parse_cell("".join(row.cells[self.column :][:1])):
                between += [] if row.words and failed_reading(row) else [row]
            elif row.line >= first_line:
                if data and between and self._starts_table(data, between, row):
                    yield data[-1].line + 1
                    data = []
                # The first rows and the last ones are enough to show which way the axis runs.
                data[30:-30], between = [], []
                data.append(row)

    def _starts_table(self, data: list[Row], between: list[Row], row: Row) -> bool:
        """A table starts where the axis turns back, or under a line that is new and names one."""
        texts = [one for one in between if one.words]
        if not texts and row.line - data[-1].line <= data[-1].line - data[-2:][0].line:
            return False  # Every other line is empty.
        *steps, last = np.sign(np.diff(self.axis([*data, row])))
        way = np.sign(np.nansum(steps)) if len(row.words) > 1 and not {-1, 1} <= {*steps} else 0
        headed = any(one.words in self.headings for one in texts)
        new = [one for one in texts if one.words not in self.above and not (one.comment and way and headed)]
        set_off = not way and len(texts) < len(between)
        return way * last < 0 or any(self._names_table(one, len(row.words), headed, set_off) for one in new)

    def _names_table(self, text: Row, width: int, headed: bool, set_off: bool) -> bool:
        """Whether a line is a title beside the same headings, or other headings: by its words, or being set off."""
        if headed:
            return not re.search(r"(?i)\bpage\b", text.whole)
        own, *known = ({re.sub(r"\d", "", word) for word in words} for words in (text.words, *self.headings))
        alike = own & set().union(*known) or (not text.comment and any(map(is_telling, text.words)))
        return len(text.words) == width and not number_pattern(text) and bool(alike or (set_off and not text.comment))
