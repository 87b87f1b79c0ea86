"""The links that students have handed in, in any column of a table."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple
from urllib.parse import unquote

from ..core.checks import SpecError
from ..core.notation import listed
from ..keeping.link_fields import Fields
from ..options import ProblemKind
from ..reading.table.rows import Row
from .answer_sheet import Register
from .class_list import Student
from .exercise import OWN, Exercise
from .exercise_links import ExerciseLink, read_exercise
from .problems import student_key

#: The part of an exercise's link after its #.
LINK = re.compile(r"#((?:[^\s\"<>#]*&)?exercise=(?:(?![,;]https?://)[^\s\"<>#])*)")
_MARKED = "That problem is marked."


class HandIn(NamedTuple):
    """A link, its line in the table, and what the lecturer should know about it."""

    link: ExerciseLink
    line: int
    remarks: list[str]


def _unwrapped(cell: str) -> str:
    """A cell with each link in place of the address in which a mail program has wrapped it."""
    return re.sub(r"\S*[?&](?:url|q)=(http[^\s&]*%23[^\s&]*)\S*", lambda found: unquote(found[1]), cell)


def _fragments(row: Row) -> list[str]:
    """A row's links. One that was split at its commas is joined again, up to the cell in which it ends."""
    found: list[str] = []
    for index, cell in enumerate(row.cells):
        found += LINK.findall(_unwrapped(cell))
        if found and cell.endswith(found[-1]):
            rest = list(takewhile(lambda later: not re.search(r"[\s#]", later), row.cells[index + 1 :]))
            ends = [i for i, later in enumerate(rest, 1) if later.startswith("%20") or re.search(r"&\w+=", later)]
            found[-1] = ",".join([found[-1], *rest[: max(ends, default=0)]])
    return found


def holds_links(rows: Sequence[Row]) -> bool:
    """Whether any cell has a link to an exercise."""
    return any(LINK.search(_unwrapped(cell)) for row in rows for cell in row.cells)


class HandIns:
    """Each student's last link for each exercise, and a note on every link that is not as expected."""

    def __init__(
        self,
        rows: Sequence[Row],
        register: Register,
        name: str,
        kinds: Sequence[ProblemKind],
        set_task: Callable[[Student, ProblemKind], Exercise],
    ) -> None:
        self._register, self._name, self._kinds, self._set_task = register, name, kinds, set_task
        self.notes: list[str] = []
        self.strangers: list[Student] = []
        # Links that may be somebody else's, or for another homework. They never replace a link that is as expected.
        self._doubtful: list[HandIn] = []
        every: dict[tuple[Student, str], list[HandIn]] = {}
        for row in rows:
            fragments = _fragments(row)
            people = {one for cell in row.cells if len(cell) > 2 and (one := register.find(cell))}
            if people and not fragments:
                self.notes.append(f"Line {row.line} has no link to an exercise.")
            for fragment in dict.fromkeys(fragments):
                if found := self._read(fragment, row.line):
                    student = self._owner(found, people)
                    every.setdefault((student, found.link.task.kind), []).append(found)
        self.last = {key: self._last_of(key[0], found) for key, found in every.items()}

    def _read(self, fragment: str, line: int) -> HandIn | None:
        try:
            fields = Fields(fragment)
            remarks = [] if fields.has_version else ["The link seems to be cut short, so answers may be missing."]
            link = read_exercise(fields)
        except SpecError as reason:
            self.notes.append(f"Line {line} is not marked, because its link cannot be read: {reason}.")
            return None
        task = link.task
        if task.assignment.strip() != self._name.strip() or task.kind not in self._kinds:
            self.notes.append(
                f"Line {line} is not marked. Its link from {task.student!r} is for another assignment: "
                f"{task.assignment!r}, of the kind {task.kind}."
            )
            return None
        return HandIn(link, line, remarks)

    def _owner(self, found: HandIn, people: set[Student]) -> Student:
        """The student whom the link names, or else the one whom the rest of its row names."""
        task = found.link.task
        student = self._register.find(task.student)
        if student is None and len(people) == 1:
            (student,) = people
        if student is None:
            student = Student(task.student or f"line {found.line}", "")
            known = (one for one in self.strangers if student_key(one.identity) == student_key(student.identity))
            if (student := next(known, student)) not in self.strangers:
                self.strangers.append(student)
            found.remarks.append("This student is not in the class list.")
            return student
        if people and student not in people:
            others = listed(sorted(repr(one.identity) for one in people))
            found.remarks.append(f"The link is this student's, but the rest of its row names {others}.")
            self._doubtful.append(found)
        expected = self._set_task(student, task.kind)
        if (task.spec, task.family, task.impedance) != (expected.spec, expected.family, expected.impedance):
            found.remarks.append(
                f"The link, made for {task.student!r}, holds another problem than the sheet. {_MARKED}"
            )
            self._doubtful += [found] if task.kind == OWN else []
        return student

    def _last_of(self, student: Student, found: Sequence[HandIn]) -> HandIn:
        *_, chosen = [one for one in found if one not in self._doubtful] or found
        if len(found) > 1:
            lines = list(dict.fromkeys(str(one.line) for one in found))
            where = f"{'lines' if len(lines) > 1 else 'line'} {listed(lines)}"
            which = "The last of these" if chosen is found[-1] else f"The one on line {chosen.line} that fits the sheet"
            chosen.remarks.append(f"It was handed in more than once, on {where}. {which} is marked.")
        for one in (chosen, *(other for other in found if other is not chosen)):
            remarks = one.remarks if one is chosen else [text.removesuffix(f" {_MARKED}") for text in one.remarks]
            self.notes += [f"Line {one.line} ({student.identity}): {remark}" for remark in remarks]
        return chosen
