"""Finding the rows that name a table's columns."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...core.checks import SpecError
from ...parsing.cells import cleaned, parse_cell
from . import headings
from .rows import DELIMITERS, Row, number_pattern, split


def _is_units(cells: Sequence[str]) -> bool:
    return any(cells) and all(headings.is_unit(cell) for cell in cells if cell)


def _regrouped(words: list[str], width: int) -> list[str]:
    """Names of several words, from a spaced header: each ends with its unit in brackets."""
    names = [name.strip() for name in re.split(r"(?<=[)\]])\s", " ".join(words))]
    return names if len(names) == width else words


def _split_otherwise(text: str, width: int) -> list[str] | None:
    """Headings that are set apart in another way than the numbers under them. A title must not pass for them."""
    firmly = [re.split(r"\s{2,}|\t", text.strip()), *(split(text, mark) for mark in DELIMITERS if mark != " ")]
    loosely = [split(text, " "), _regrouped(split(text, " "), width), split(re.sub(r"[,;|]", " ", text), " ")]
    for cells in firmly + loosely:
        names = [cleaned(cell) for cell in cells if cell.strip()]
        if len(names) != width or any(map(parse_cell, names)):
            continue
        telling = list(map(headings.is_telling, names))
        if all(telling) or any(map(headings.has_unit, names)) or (cells in firmly and any(telling)):
            return names
    return None


def _best(found: list[tuple[Row, list[str]]]) -> list[tuple[Row, list[str]]]:
    """Rows that are no comments come first, unless the last is a mere title with real headings in a comment below."""
    plain = [(row, names) for row, names in found if not row.comment]
    if not plain:
        return found
    (last_row, last_names), (_, plain_names) = found[-1], plain[-1]
    only_comment_tells = any(map(headings.is_telling, last_names)) and not any(map(headings.is_telling, plain_names))
    return found if last_row.comment and only_comment_tells else plain


class Header:
    """The rows that name the columns, which are a row of names and perhaps one of units.

    Args:
        above: The rows above the data.
        first: The first row of data.
        usual: The columns in which the data has numbers.
        delimiter: What the data is split at.
    """

    def __init__(self, above: list[Row], first: Row, usual: set[int], delimiter: str | None) -> None:
        self._usual, self._delimiter = usual, delimiter
        self._least = max(usual) + 1
        self._width = max(len(first.cells), self._least)
        found = _best([(row, cells) for row in above[-40:] if (cells := self._names_in(row))])
        if not found:
            self._refuse_split_numbers(above, first)
        self.rows, self.names = self._combined(found, above) if found else ([], [])
        self.names += [""] * (self._width - len(self.names))

    def _names_in(self, row: Row) -> list[str] | None:
        names = self._delimited_names(row)
        # A line with commas in it may also fall apart into the right number of words.
        doubtful = names is None or (self._delimiter == " " and re.search(r"\S[,;|]\S|\t", row.text))
        if doubtful and row.text and self._width > 1:
            return _split_otherwise(row.text, self._width) or _split_otherwise(row.text, self._least) or names
        return names

    def _delimited_names(self, row: Row) -> list[str] | None:
        cells, usual = list(map(cleaned, row.cells)), self._usual
        if self._delimiter == " " and len(cells) > self._width:
            cells = _regrouped(cells, self._width)
        # Words in a comment or a spaced title are only headings if there is exactly one for each column.
        if len(cells) < self._least or (len(cells) != self._width and (self._delimiter == " " or row.comment)):
            return None
        # A title that a spreadsheet has padded with empty cells names one column. An index has no heading.
        named = sum(bool(cells[i]) and not parse_cell(cells[i]) for i in usual)
        least = max(len(usual) - 1, 1 if not cells[0] or _is_units(cells) else min(len(usual), 2))
        # Counters have no unit, so a row of units may have several empty cells.
        is_enough = named >= least or (_is_units(cells) and 2 * named > len(usual))
        return cells + [""] * (self._width - len(cells)) if is_enough else None

    def _combined(self, found: list[tuple[Row, list[str]]], above: list[Row]) -> tuple[list[Row], list[str]]:
        """The last row of names or, if that holds units, the one before it with those in brackets."""
        below, last = found[-1]
        if _is_units(last) and above[1:][-1:] == [below] and len(above[-2].cells) == len(below.cells):
            # Above a row of units, even numbers are names: an oscilloscope calls its channels 1 and 2.
            row, titles = above[-2], self._names_in(above[-2]) or list(map(cleaned, above[-2].cells))
        else:
            row, titles = found[-2:][0]
        # One unit that we do not know must not turn the row of units into the names.
        some_units = any(map(headings.is_unit, last)) and max(map(len, last)) <= 10
        under_names = row.line + 1 == below.line and any(map(headings.is_telling, titles))
        if row is below or not (_is_units(last) or (some_units and under_names)):
            return [below], last
        pairs = zip(titles, last + [""] * len(titles), strict=False)
        return [row, below], [f"{title} ({unit.strip('()[]')})" if unit else title for title, unit in pairs]

    def _refuse_split_numbers(self, above: list[Row], first: Row) -> None:
        last = above[-1] if above and not above[-1].comment else None
        too_few = last and self._delimiter == "," and 1 < len(last.cells) < self._least
        if last and too_few and all(last.cells) and not number_pattern(last):
            raise SpecError(
                f"line {first.line} must have {len(last.cells)} cells like the headings above it, got "
                f"{len(first.cells)}: a number with a comma in it needs quotation marks, or another delimiter"
            )
