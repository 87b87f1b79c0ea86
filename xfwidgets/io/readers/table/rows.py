"""From a text file or a workbook to rows of cells."""

from __future__ import annotations

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from ....core.checks import SpecError, refusal
from .cells import parse_cell

MAX_COLUMNS = 256
_COMMENT = re.compile(r"\s*\"?(?:#(?![A-Z/0]+[!?]|N/A)|%|!|//|\*|;(?=\s*[^\s;\d+\-.,\"]+[^;]*$))")
_DELIMITERS = "\t", ";", "|", ",", " "
_SAMPLE = 60


class Row(NamedTuple):
    """One line of a source: its number from 1, and its cells. A comment's marker is left off."""

    line: int
    cells: list[str]
    comment: bool = False


class Rows(NamedTuple):
    """A source's lines, split into cells. ``delimiter`` is None for a workbook, whose numbers need no guessing."""

    rows: list[Row]
    delimiter: str | None


def decoded(data: bytes, encoding: str | None) -> str:
    """A file's text, in the given encoding or the one that its bytes show."""
    if encoding is None:
        marks = {
            "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
            "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
        }
        encoding = next((name for name, boms in marks.items() if data.startswith(boms)), None)
        even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
        if encoding is None and max(even, odd) > min(len(data), 400) / 5:
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise refusal("encoding", "name a text encoding, such as 'cp1250'", encoding) from None
    except UnicodeError as error:
        if encoding:
            raise SpecError(
                f"source must be text in {encoding}, got bytes that are not ({error}): set encoding"
            ) from None
        # Digits are the same in every Windows code page, and so are ° and µ in nearly all. Only names can differ.
        text = data.decode("cp1252", "replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise SpecError("source must be a text table or an xlsx workbook, got binary data")
    return text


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
    return (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        if '"' in line
        else line.split(delimiter)
    )


def _delimiter(lines: list[str]) -> str:
    """The delimiter under which the most lines are rows of numbers, with the least left over."""
    sample = [line for line in lines[len(lines) // 2 :][:_SAMPLE] + lines[-_SAMPLE:] if not _COMMENT.match(line)]

    def score(delimiter: str) -> tuple[int, int]:
        rows = [
            [parse_cell(cell) is not None for cell in split(line, delimiter)[:MAX_COLUMNS] if cell.strip()]
            for line in sample
        ]
        numeric = [row for row, line in zip(rows, sample, strict=True) if any(row) and delimiter in line.strip(" ")]
        return len(numeric), -sum(row.count(False) for row in numeric)

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    most = max(count for count, _ in scores.values())
    several = most > sum(parse_cell(line) is not None for line in sample if not re.search(r"[, ]", line.strip()))
    several = several or scores[","][0] > 0
    # A tab, a semicolon or a bar that is in nearly every row is the delimiter, whatever commas the cells hold.
    clear = (delimiter for delimiter in _DELIMITERS[:3] if scores[delimiter][0] >= 0.8 * most > 0)
    return next(clear, None) or (max(_DELIMITERS[3:], key=scores.__getitem__) if several else ";")


def _joined(lines: list[str], delimiter: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, where a quoted cell that runs over several is one."""
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if (
            line.count('"') % 2
            and re.search(rf'(?:^|{re.escape(delimiter)}) *"[^"]*(?:""[^"]*)*$', line)
            and not _COMMENT.match(line)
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


def text_rows(data: bytes, encoding: str | None, delimiter: str | None, max_rows: int) -> Rows:
    """The rows of a text file, split at the given delimiter or the one that its numbers show."""
    text = decoded(data, encoding).replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > 2 * max_rows + 1000:
        raise SpecError(f"source must have at most {max_rows:,} rows, got {text.count(chr(10)):,} lines")
    lines = text.split("\n")
    if max(map(len, lines)) > 20_000:
        raise SpecError("source must have one row on each line, got a line of more than 20,000 characters")
    if declared := re.fullmatch(r'(?i)"?sep=(.)"?[,;\t]*', lines[0]):
        delimiter, lines[0] = delimiter or declared[1], ""
    if delimiter is not None and (not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n'):
        raise refusal("delimiter", "be one character", delimiter)
    delimiter = delimiter or _delimiter([line for line in lines if line.strip()])
    rows = []
    for number, line in _joined(lines, delimiter):
        comment = None if line[:1].isdigit() else _COMMENT.match(line)
        rows.append(Row(number, split(line[comment.end() :] if comment else line, delimiter), bool(comment)))
    return Rows(rows, delimiter)


def cell_text(value: object) -> str:
    """A value as a cell. The exponent marks a true number, so that 1.234 can never be read as a thousand and more."""
    return f"{value:.17e}" if isinstance(value, float) else str(value)


def _sheet_rows(sheet: object, max_rows: int) -> list[Row]:
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True, max_col=MAX_COLUMNS), 1):  # type: ignore[attr-defined]
        cells = ["" if value is None else cell_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            comment = _COMMENT.match(cells[0])
            rows.append(Row(number, [cells[0][comment.end() :], *cells[1:]] if comment else cells, bool(comment)))
        if len(rows) > max_rows + 1000 or number > 1_100_000:
            raise SpecError(f"source must have at most {max_rows:,} rows, got more")
    return rows


def workbook_rows(data: bytes, sheet: str | None, max_rows: int) -> Rows:
    """The rows of the named sheet of an xlsx file, or of the only one that holds numbers."""
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 100e6:
            raise SpecError("source must unpack to at most 100 MB, got a workbook that is larger: save it as CSV")
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, none of which hold data.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            names = [one.title for one in book.worksheets]
            sheets = {}
            for one in book.worksheets:
                if sheet is None or str(sheet).strip().lower() == one.title.strip().lower():
                    one.reset_dimensions()
                    sheets[one.title] = _sheet_rows(one, max_rows)
    except SpecError:
        raise
    except Exception as error:  # A damaged workbook can make zipfile, the XML parser or openpyxl raise anything.
        raise SpecError(f"source must be an xlsx workbook, got a damaged or different zip file ({error})") from None
    if not sheets:
        raise refusal("sheet", f"be one of {', '.join(map(repr, names))}", sheet)
    filled = [name for name, rows in sheets.items() if sum(any(map(parse_cell, row.cells)) for row in rows[:500]) > 1]
    if len(filled) > 1:
        raise SpecError(
            f"sheet must say which sheet to read, got none: {', '.join(map(repr, filled))} all hold numbers"
        )
    return Rows(sheets[filled[0]] if filled else next(iter(sheets.values())), None)
