"""Who is in a class, from whatever table the registry gave."""

from __future__ import annotations

import itertools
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
    r"(?:students?|candidate|sis user)'?s? ?(?:id|number|no|nr)|id number|matri\w*(?: number| no| nr)?",
    rf"{_WHOSE}(?:id|number|no|nr)",
    r"e-?mail(?: address)?|username|login",
)
_NAMES = (
    rf"{_WHOSE}(?:(?:first|last|full|given|family|sur|vor|nach|fore) ?)?names?|students?|nom|prénom|nombre|apellidos?"
)
#: How a gradebook's rows that are no student's begin. The last is Canvas's made-up student.
_NO_STUDENTS = "points possible", "total", "totals", "average", "student, test"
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


def _student_rows(rows: Sequence[Row], columns: list[int]) -> list[Row]:
    """Without a gradebook's own rows, such as the one under the headings that has nothing in these columns."""
    listed = itertools.dropwhile(lambda row: not any(cell_of(row, i) for i in columns), rows)
    return [row for row in listed if heading_key(cell_of(row, 0)) not in _NO_STUDENTS]


def _best_identity(candidates: list[int], rows: Sequence[Row], names: list[int]) -> list[int]:
    """The first of the columns that is filled in. One that only counts the rows would change with the list."""
    cells = {i: [cell_of(row, i) for row in rows] for i in candidates}
    counter = [str(count) for count in range(1, len(rows) + 1)]
    lasting = [i for i in candidates if cells[i] != counter] or ([] if names else candidates)
    return ([i for i in lasting if all(cells[i])] or lasting)[:1] or names


def _columns(rows: Sequence[Row], column: str | None) -> tuple[Row | None, Sequence[Row], list[int], list[int]]:
    """The headings, the students' rows, the columns of the identity, and those of the name."""
    for index, row in enumerate(rows[:_HEADING_ROWS]):
        patterns = [re.escape(heading_key(column))] if column else _IDENTITIES
        found, names = [i for pattern in patterns for i in _matching(row, pattern)], _matching(row, _NAMES)
        if found or (names and not column):
            body = _student_rows(rows[index + 1 :], found + names)
            return row, body, found[:1] if column else _best_identity(found, body, names), names
    if column and column.isdecimal():
        return None, rows, [int(column)], []
    if column:
        raise refusal(
            "column", f"be one of the headings {listed_briefly(list(map(repr, rows[0].cells)), 'or')}", column
        )
    if any(any(row.cells[1:]) for row in rows):
        raise SpecError(
            f"column must say which tells the students apart, because no heading does, got {rows[0].cells}: give its "
            "heading or, without headings, its position from 0. For names like 'Doe, Jane', set delimiter to ';'"
        )
    for row in rows[:_HEADING_ROWS]:
        for mark in ",;":
            split = Row(row.line, row.cells[0].split(mark))
            if len(split.cells) > 1 and any(_matching(split, pattern) for pattern in (*_IDENTITIES, _NAMES)):
                raise SpecError(
                    f"line {row.line} must be a student or a row of headings, got {row.cells[0]!r} in one cell: set "
                    f"delimiter to {mark!r}"
                )
    return None, rows, [0], []


def students_in(rows: Sequence[Row], column: str | None = None) -> list[Student]:
    """The students, told apart by ``column``, or else by a number, an address or their names."""
    if not rows:
        raise SpecError("the class list must hold students, got an empty file")
    headings, body, identity, names = _columns(rows, column)
    students, lines = [], dict[str, int]()
    for row in body:
        who, name = (" ".join(filter(None, (cell_of(row, i) for i in columns))) for columns in (identity, names))
        if headings and any(row.cells[len(headings.cells) :]):
            raise SpecError(
                f"line {row.line} must have no more cells than the headings, got {row.cells}: quote a name with a comma"
            )
        if not who:
            where = repr(headings.cells[identity[0]]) if headings else identity[0]
            raise SpecError(
                f"line {row.line} must have the student in column {where}, got {row.cells}: fill it in, or set column"
            )
        if (first := lines.setdefault(student_key(who), row.line)) != row.line:
            raise SpecError(
                f"each student must be told apart from the others, got {who!r} on lines {first} and {row.line}: set "
                "column to one with their numbers"
            )
        students.append(Student(who, name or who))
    if not students:
        raise SpecError("the class list must hold students, got only headings")
    return students
