"""Who is in a class, from whatever table the registry gave."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..core.checks import SpecError, refusal
from ..core.notation import listed_briefly
from ..io.readers.table.rows import Row
from .problems import student_key

_WHOSE = r"(?:(?:students?|candidate|sis|user|login)'?s? ?)?"
#: Headings of a column that tells students apart, the best first, and of those that hold their names.
_IDENTITIES = (
    rf"{_WHOSE}(?:id|id number|number|no|nr)|matri\w*(?: number| no| nr)?",
    r"e-?mail(?: address)?|username|login",
)
_NAMES = (
    rf"{_WHOSE}(?:(?:first|last|full|given|family|sur|vor|nach|fore) ?)?names?|students?|nom|prénom|nombre|apellidos?"
)
_HEADING_ROWS = 10


class Student(NamedTuple):
    """One member of a class. ``identity`` decides their problems, and ``name`` is only printed."""

    identity: str
    name: str


def heading_key(cell: str) -> str:
    """A heading in lower case, without its punctuation."""
    return " ".join(re.sub(r"[_.:#]", " ", cell).casefold().split())


def cell_of(row: Row, index: int) -> str:
    """A row's cell, which is empty past its end."""
    return row.cells[index] if index < len(row.cells) else ""


def _matching(row: Row, pattern: str) -> list[int]:
    return [i for i, cell in enumerate(row.cells) if re.fullmatch(pattern, heading_key(cell))]


def _columns(rows: Sequence[Row], column: str | None) -> tuple[int, list[int], list[int]]:
    """The index of the first student's row, the columns of the identity, and those of the name."""
    for index, row in enumerate(rows[:_HEADING_ROWS]):
        patterns = [re.escape(heading_key(column))] if column else _IDENTITIES
        identity, names = next(filter(None, (_matching(row, one) for one in patterns)), []), _matching(row, _NAMES)
        if identity or (names and not column):
            return index + 1, identity[:1] or names, names
    if column and column.isdecimal():
        return 0, [int(column)], []
    if column:
        raise refusal(
            "column", f"be one of the headings {listed_briefly(list(map(repr, rows[0].cells)), 'or')}", column
        )
    if any(any(row.cells[1:]) for row in rows):
        raise SpecError(
            f"column must say which tells the students apart, because no heading does, got {rows[0].cells}: give its "
            "heading or, without headings, its position from 0. For names like 'Doe, Jane', set delimiter to ';'"
        )
    return 0, [0], []


def students_in(rows: Sequence[Row], column: str | None = None) -> list[Student]:
    """The students, told apart by ``column``, or else by a number, an address or their names."""
    if not rows:
        raise SpecError("the class list must hold students, got an empty file")
    start, identity, names = _columns(rows, column)
    students, lines = [], dict[str, int]()
    for row in rows[start:]:
        who, name = (" ".join(filter(None, (cell_of(row, i) for i in columns))) for columns in (identity, names))
        if len(row.cells) > len(rows[start - 1].cells) and start and any(row.cells[len(rows[start - 1].cells) :]):
            raise SpecError(
                f"line {row.line} must have no more cells than the headings, got {row.cells}: quote a name with a comma"
            )
        if not who:
            raise SpecError(f"line {row.line} must say who the student is, got {row.cells}")
        if (first := lines.setdefault(student_key(who), row.line)) != row.line:
            raise SpecError(
                f"each student must be told apart from the others, got {who!r} on lines {first} and {row.line}: set "
                "column to one with their numbers"
            )
        students.append(Student(who, name or who))
    if not students:
        raise SpecError("the class list must hold students, got only headings")
    return students
