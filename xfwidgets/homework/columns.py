"""What the columns of a table of people hold, from their headings and, in any language, from their cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ..reading.table.rows import Row

_WHOSE = r"(?:(?:students?|candidate|sis|user|login)'?s? ?)?"
#: Headings of a column that tells students apart, the best first. They decide the identities of existing classes, so
#: a heading that is added here would give students new problems.
IDENTITIES = (
    r"(?:students?|candidate|sis user)'?s? ?(?:id|number|no|nr)|id number|matri\w*(?: number| no| nr)?",
    rf"{_WHOSE}(?:id|number|no|nr)",
    r"e-?mail(?: address)?|username|login",
)
NAMES = (
    rf"{_WHOSE}(?:(?:first|last|full|given|family|sur|vor|nach|fore) ?)?names?|students?|nom|prénom|nombre|apellidos?"
)
#: What an e-mail address and a student number look like.
ADDRESS = re.compile(r"[^\s@]+@[^\s@]+")
NUMBER = re.compile(r"(?:[A-Za-z]{1,4}-?\d{4}|\d{5})\d*[A-Za-z]?")
#: The headings are among this many rows at the top.
HEADING_ROWS = 10


def heading_key(cell: str) -> str:
    """A heading in lower case, without its punctuation."""
    return " ".join(re.sub(r"[_.:#]", " ", cell).casefold().split())


def cell_of(row: Row, index: int) -> str:
    """A row's cell, which is empty past its end."""
    return row.cells[index] if index < len(row.cells) else ""


def joined(row: Row, columns: Iterable[int]) -> str:
    """Some of a row's cells as one text, such as a first and a last name."""
    return " ".join(filter(None, (cell_of(row, i) for i in columns)))


def quoted(row: Row) -> str:
    """A row as a message shows it."""
    text = ", ".join(filter(None, row.cells))
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def headed(headings: Row, *patterns: str) -> list[int]:
    """The columns whose headings match the first pattern, then those that match the second, and so on."""
    keys = [heading_key(cell) for cell in headings.cells]
    return list(dict.fromkeys(i for one in patterns for i, key in enumerate(keys) if re.fullmatch(one, key)))


def personal_columns(rows: Sequence[Row]) -> dict[int, re.Pattern[str]]:
    """The columns of addresses and then those of student numbers, each with the shape of its cells."""
    columns: dict[int, list[str]] = {}
    for row in rows:
        for index, cell in enumerate(row.cells):
            if cell:
                columns.setdefault(index, []).append(cell)
    found = {}
    for shape in (ADDRESS, NUMBER):
        for index, cells in sorted(columns.items()):
            fitting = [cell for cell in cells if shape.fullmatch(cell)]
            # A course's code or a tutor's address has the shape too, but it is the same in many rows.
            if 2 * len(fitting) >= len(cells) and 2 * len(set(fitting)) > len(fitting):
                found[index] = shape
    return found


def columns_of_words(rows: Sequence[Row]) -> list[int]:
    """The columns that may hold names: in every row they have words without digits, and most of these differ."""
    width = min((len(row.cells) for row in rows), default=0)
    columns = ([row.cells[i] for row in rows] for i in range(width))
    return [
        index
        for index, cells in enumerate(columns)
        if all(re.fullmatch(r"[^\W\d][^\d@]*", cell) for cell in cells) and 2 * len(set(cells)) > len(cells)
    ]


def looks_counted(cells: Sequence[str]) -> bool:
    """Whether some cells are small rising numbers, such as those that a form gives its responses."""
    if not all(re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    return numbers == sorted(set(numbers))
