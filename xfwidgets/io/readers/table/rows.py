"""From text to rows of cells."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....core.checks import SpecError, refusal
from .cells import parse_cell

MAX_COLUMNS = 256
COMMENT = re.compile(r"\s*\"?(?:#(?![A-Z/0]+[!?]|N/A)|%|!|//|\*|;(?=\s*[^\s;\d+\-.,\"]+[^;]*$))")
DELIMITERS = "\t", ";", "|", ",", " "
_SAMPLE = 60
# A long text is split only at its head and its tail, which show how it is laid out. Sizes are in characters.
_HEAD, _TAIL, _BLOCK = 12_000, 3_000, 2_000_000


class Row(NamedTuple):
    """One line of a source: its number from 1, and its cells. A comment's marker is left off."""

    line: int
    cells: list[str]
    comment: bool = False
    #: The line as it was before splitting, if it came from text.
    text: str = ""


class Block(NamedTuple):
    """Whole lines of a long text that have not been split: the first one's number, and where they start and end."""

    line: int
    start: int
    end: int


class Rows(NamedTuple):
    """A source's lines, split into cells.

    Attributes:
        rows: All of them or, if there are ``blocks``, those before and after these.
        delimiter: None for a workbook, whose numbers need no guessing.
        blocks: The middle of a long ``text``.
    """

    rows: list[Row]
    delimiter: str | None
    blocks: Sequence[Block] = ()
    text: str = ""


def _spaced(line: str) -> list[str]:
    """Split at spaces, but keep a unit with the number or the name before it."""
    cells: list[str] = []
    for word in re.findall(r'"[^"]*"|[^ \t]+', line):
        is_unit = re.fullmatch(r"[(\[].*[)\]]", word) and not re.search(r"\d", word)
        after_number = (
            cells and re.fullmatch(r"(?i)[kmgμµun]?(hz|v|s|rad/s|rad)|dbv?|deg|°", word) and parse_cell(cells[-1])
        )
        if cells and (is_unit or after_number):
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return cells


def split(line: str, delimiter: str) -> list[str]:
    """A line's cells. A space as the delimiter means any run of spaces and tabs."""
    if delimiter == " ":
        return _spaced(line)
    if '"' in line:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return line.split(delimiter)


def _delimiter(lines: list[str]) -> str:
    """The delimiter under which the most lines are rows of numbers, with the least left over."""
    sample = [line for line in lines[len(lines) // 2 :][:_SAMPLE] + lines[-_SAMPLE:] if not COMMENT.match(line)]

    def is_number(cell: str) -> bool:
        # "5," could be read as five, but between spaces it shows that commas are the delimiter.
        return parse_cell(cell) is not None and not cell.endswith(",")

    def score(delimiter: str) -> tuple[int, int]:
        rows = [[is_number(cell) for cell in split(line, delimiter)[:MAX_COLUMNS] if cell.strip()] for line in sample]
        numeric = [row for row, line in zip(rows, sample, strict=True) if any(row) and delimiter in line.strip(" ")]
        return len(numeric), -sum(row.count(False) for row in numeric)

    # Headings with numbers in them, such as "Channel 2", must not outvote the few rows of a short file.
    sample = [line for line in sample if re.match(r"\W*\d", line)] or sample
    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS}
    counts = {delimiter: count for delimiter, (count, _) in scores.items()}
    most = max(counts.values())
    several = most > sum(parse_cell(line) is not None for line in sample if not re.search(r"[, ]", line.strip()))
    several = several or counts[","] > 0
    # A tab, a semicolon or a bar that is in nearly every row is the delimiter, whatever commas the cells hold.
    clear = (delimiter for delimiter in DELIMITERS[:3] if counts[delimiter] >= 0.8 * most > 0)
    return next(clear, None) or (max(DELIMITERS[3:], key=scores.__getitem__) if several else ";")


def _joined(lines: list[str], first: int, delimiter: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, where a quoted cell that runs over several is one."""
    numbered = enumerate(lines, first)
    for number, line in numbered:
        if (
            line.count('"') % 2
            and re.search(rf'(?:^|{re.escape(delimiter)}) *"[^"]*(?:""[^"]*)*$', line)
            and not COMMENT.match(line)
        ):
            for _, more in numbered:
                if sum(parse_cell(cell) is not None for cell in more.split('"')[0].split(delimiter)) > 1:
                    break
                line += " " + more
                if not line.count('"') % 2 or len(line) > 10_000:
                    break
            if line.count('"') % 2:
                raise SpecError(f"line {number} must close its quotation mark, got one that runs on into the data")
        yield number, line


def _lines(text: str) -> list[str]:
    lines = text.removesuffix("\n").split("\n")
    if max(map(len, lines)) > 20_000:
        raise SpecError("source must have one row on each line, got a line of more than 20,000 characters")
    return lines


def split_rows(text: str, first: int, delimiter: str) -> list[Row]:
    """The rows of some whole lines, of which the first has the number ``first``."""
    rows = []
    for number, line in _joined(_lines(text), first, delimiter):
        comment = None if line[:1].isdigit() else COMMENT.match(line)
        content = line[comment.end() :] if comment else line
        rows.append(Row(number, split(content, delimiter), bool(comment), content))
    return rows


def number_pattern(row: Row) -> tuple[int, ...]:
    """Which of a row's cells hold numbers."""
    return tuple(i for i, cell in enumerate(row.cells[:MAX_COLUMNS]) if parse_cell(cell))


def _line_start(text: str, position: int) -> int:
    """Where the next line starts."""
    return text.find("\n", position) + 1 or len(text)


def _blocks(text: str, start: int, end: int) -> tuple[list[Block], int]:
    """The blocks between two line starts, and the number of the line after them."""
    blocks, line = [], text.count("\n", 0, start) + 1
    while start < end:
        stop = min(_line_start(text, start + _BLOCK), end)
        blocks.append(Block(line, start, stop))
        start, line = stop, line + text.count("\n", start, stop)
    return blocks, line


def _abridged_rows(text: str, size: int, delimiter: str | None) -> Rows | None:
    """The rows around the middle of a text, if the data runs from well before that until after it."""
    start, end = _line_start(text, size * _HEAD), _line_start(text, len(text) - size * _TAIL)
    first, last = text[:start], text[end:]
    if start >= end or first.count("\n") < 80 or last.count("\n") < 10:
        return None
    delimiter = delimiter or _delimiter([line for line in _lines(first + last) if line.strip()])
    blocks, line_after = _blocks(text, start, end)
    try:
        head, tail = split_rows(first, 1, delimiter), split_rows(last, line_after, delimiter)
    except SpecError:
        return None  # The cut may have fallen inside a quoted cell.
    ends = head[-20:] + tail[:9]
    patterns = Counter(number_pattern(row) for row in ends if not row.comment and any(row.cells))
    usual = [pattern for pattern, count in patterns.items() if pattern and count > 0.8 * max(patterns.total(), 12)]
    return Rows(head + tail, delimiter, blocks, text) if usual else None


def _require_few_enough(lines: int, max_rows: int) -> None:
    """Every other line may be empty, so the rows themselves are counted once they are read."""
    if lines > 2 * max_rows + 1000:
        raise SpecError(f"source must have at most {max_rows:,} rows, got {lines:,} lines")


def text_rows(text: str, delimiter: str | None, max_rows: int) -> Rows:
    """The rows of a text, split at the given delimiter or the one that its numbers show.

    The middle of a long text is left in blocks.
    """
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*$', text[: _line_start(text, 0)][:300]):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if delimiter is not None and (not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n'):
        raise refusal("delimiter", "be one character", delimiter)
    # The head must reach into the data, so it grows if the preamble is long or the rows are wide.
    for size in (1, 10, 100):
        if len(text) > 4 * size * (_HEAD + _TAIL) and (found := _abridged_rows(text, size, delimiter)):
            _require_few_enough(found.rows[-1].line, max_rows)
            return found
    _require_few_enough(text.count("\n"), max_rows)
    delimiter = delimiter or _delimiter([line for line in _lines(text) if line.strip()])
    return Rows(split_rows(text, 1, delimiter), delimiter)
