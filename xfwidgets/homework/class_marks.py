"""Marking what a whole class has handed in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.checks import SpecError
from ..core.notation import counted, listed_briefly
from ..files.paths import write_atomically
from ..reading.table.rows import Row
from .answer_sheet import AnswerSheet, ColumnChoices, Register
from .assignments import MARKS, Assignment, Progress, read_assignment
from .class_list import Student
from .escaping import csv_bytes
from .exercise import QUANTITIES
from .hand_ins import HandIns, holds_links
from .marks import Marks


class Result(NamedTuple):
    """One row of the marks."""

    student: Student
    kind: str
    marks: Marks
    remarks: Sequence[str] = ()


def _from_cells(assignment: Assignment, sheet: AnswerSheet, progress: Progress) -> tuple[list[Result], list[str]]:
    given, results = sheet.answers(lambda student, kind: assignment.task(student, kind).asked), []
    for paper in assignment.papers(progress):
        for task in paper.exercises:
            cells = given.get((paper.student, task.kind), {})
            marks = task.mark(**{name: cells.get(name) for name in task.asked})
            results.append(Result(paper.student, task.kind, marks))
    return results, sheet.notes()


def _from_links(assignment: Assignment, handed: HandIns, progress: Progress) -> tuple[list[Result], list[str]]:
    """The problem in each link is marked, because that is the one that the student was shown."""
    everyone, results = [*assignment.students, *handed.strangers], []
    for done, student in enumerate(everyone, 1):
        for kind in assignment.kinds:
            if found := handed.last.get((student, kind)):
                results.append(Result(student, kind, found.link.task.mark(**found.link.answers), found.remarks))
            elif student not in handed.strangers:
                results.append(Result(student, kind, Marks((), 1)))
        progress(done, len(everyone))
    return results, handed.notes


def _table(results: Sequence[Result]) -> list[list[object]]:
    names = [name for name in QUANTITIES if any(item.name == name for one in results for item in one.marks.items)]
    table: list[list[object]] = [["student", "name", "exercise", "score", *names, "comments"]]
    for student, kind, marks, remarks in results:
        status = {item.name: item.status for item in marks.items}
        faults = [f"{item.name}: {item.comment}." for item in marks.items if not item.credit and item.comment]
        comments = " ".join([*remarks, *(faults if status else ["no answers"])])
        table.append([*student, kind, round(marks.total, 3), *(status.get(name, "") for name in names), comments])
    return table


def _summary(students: Sequence[Student], results: Sequence[Result]) -> list[str]:
    everything = [result.marks for result in results]
    handed_in = [marks.total for marks in everything if marks.items]
    mean = sum(handed_in) / max(len(handed_in), 1)
    summary = [f"{len(handed_in)} of {len(results)} exercises have answers, with a mean score of {mean:.2f}."]
    answered = {result.student for result in results if result.marks.items}
    if absent := [student.identity for student in students if student not in answered]:
        summary.append(f"These students have no answers: {listed_briefly(absent)}.")
    slips = Counter(slip for marks in everything for slip in marks.slips)
    summary += [f"{count} × {slip}" for slip, count in slips.most_common()]
    if unread := sum(item.status == "unreadable" for marks in everything for item in marks.items):
        summary.append(
            f"{counted(unread, 'answer')} could not be read, and got no credit. Look for 'unreadable' in {MARKS}."
        )
    return summary


def mark_homework(folder: Path, rows: Sequence[Row], choices: ColumnChoices, progress: Progress) -> list[str]:
    """Write each student's marks for a table of answers or of links. Returns a summary."""
    assignment = read_assignment(folder)
    register, has_links = Register(assignment.students, assignment.aliases), holds_links(rows)
    try:
        sheet = AnswerSheet(rows, register, assignment.kinds, choices)
        results, notes = _from_cells(assignment, sheet, progress)
    except SpecError:
        if not has_links:
            raise
        results, notes = [], []
    if has_links:
        if any(result.marks.items for result in results):
            notes.append("The table also holds links, which are not marked. Mark them from a table of their own.")
        else:
            handed = HandIns(rows, register, assignment.name, assignment.kinds, assignment.task)
            results, notes = _from_links(assignment, handed, progress)
    write_atomically("folder", folder / MARKS, csv_bytes(_table(results)))
    return [*notes, *_summary(assignment.students, results)]
