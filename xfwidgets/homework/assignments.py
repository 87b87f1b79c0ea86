"""Setting homework for a whole class, and marking what comes back."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core import checks
from ..core.checks import SpecError
from ..core.notation import listed_briefly
from ..files.paths import read_bytes, write_atomically
from ..options import ExerciseFamily, ExerciseKind
from ..reading.table.rows import Row
from . import sheets
from .answer_sheet import AnswerSheet, ColumnChoices, Register
from .class_list import Student
from .escaping import csv_bytes, latex_can_print
from .exercise import QUANTITIES, Exercise, checked_family, exercise
from .problems import KINDS
from .sheets import Paper

RECORD, MARKS = "homework.json", "marks.csv"
_FORMAT = "xfwidgets homework"
_FILES = "sheets.tex", "sheets.html", "solutions.tex", "solutions.html", "key.csv", "answers.csv", RECORD

#: Is told how many students are done, and how many there are.
Progress = Callable[[int, int], None]


class Assignment(NamedTuple):
    """All that decides a class's problems. ``name`` is the ``assignment`` of ``exercise``.

    ``aliases`` holds the addresses and numbers by which each identity may hand in answers.
    """

    title: str
    name: str
    kinds: Sequence[ExerciseKind]
    family: ExerciseFamily
    students: Sequence[Student]
    aliases: Mapping[str, Sequence[str]]

    def task(self, student: Student, kind: ExerciseKind) -> Exercise:
        return exercise(kind, student.identity, self.family, assignment=self.name)

    def papers(self, progress: Progress) -> Iterator[Paper]:
        for done, student in enumerate(self.students, 1):
            yield Paper(student, [self.task(student, kind) for kind in self.kinds])
            progress(done, len(self.students))


def checked_assignment(
    title: str,
    name: str,
    kinds: Sequence[str],
    family: str,
    students: Sequence[Student],
    aliases: Mapping[str, Sequence[str]],
) -> Assignment:
    """An assignment, with each kind once."""
    chosen = list(dict.fromkeys(checks.choice("kind", kind, tuple(KINDS)) for kind in kinds))
    return Assignment(title, name, chosen, checked_family(family), students, aliases)


def _cautions(title: str, papers: Sequence[Paper]) -> list[str]:
    counts = Counter(tuple(task.spec for task in paper.exercises) for paper in papers)
    twins = [paper.owner for paper in papers if counts[tuple(task.spec for task in paper.exercises)] > 1]
    unprintable = [text for text in (title, *(paper.owner for paper in papers)) if not latex_can_print(text)]
    cautions = [f"By chance, these have the same problems as another: {listed_briefly(twins)}."] if twins else []
    if unprintable:
        cautions.append(f"pdflatex lacks letters of {listed_briefly(unprintable, most=3)}. The HTML files have them.")
    return cautions


def set_homework(assignment: Assignment, folder: Path, progress: Progress) -> list[str]:
    """Write the sheets, the solutions, the key and a blank table of answers. Returns any cautions."""
    if there := [name for name in _FILES if (folder / name).exists()]:
        raise SpecError(f"the folder must hold no homework yet, got {str(folder)!r} with {there[0]}: choose another")
    title, papers = assignment.title, []
    pages: dict[tuple[str, str], list[str]] = {
        (part, form): [] for part in ("sheets", "solutions") for form in ("tex", "html")
    }
    rows = []
    for paper in assignment.papers(progress):
        papers.append(paper)
        rows += [([*paper.student, task.kind], task.key) for task in paper.exercises]
        for (part, form), written in pages.items():
            written.append(
                (sheets.latex_paper if form == "tex" else sheets.html_paper)(paper, title, part == "solutions")
            )
    names = [name for name in QUANTITIES if any(name in key for _, key in rows)]
    headings = ["student", "name", "exercise", *names]
    contents = {
        f"{part}.{form}": (
            sheets.latex_document(written) if form == "tex" else sheets.html_document(written, title)
        ).encode("utf-8", "replace")
        for (part, form), written in pages.items()
    }
    contents["key.csv"] = csv_bytes(
        [headings, *([*start, *(key.get(name, "") for name in names)] for start, key in rows)]
    )
    contents["answers.csv"] = csv_bytes([headings, *([*start, *[""] * len(names)] for start, _ in rows)])
    contents[RECORD] = json.dumps({"format": _FORMAT, "version": 1, **assignment._asdict()}, indent=1).encode()
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in contents.items():
        write_atomically("folder", folder / name, data)
    return _cautions(title, papers)


def read_assignment(folder: Path) -> Assignment:
    """The assignment that was set in a folder."""
    data = read_bytes(f"the folder's {RECORD}", folder / RECORD, 50_000_000)
    try:
        record = json.loads(data)
        if (record["format"], record["version"]) != (_FORMAT, 1):
            raise ValueError("another format or a later version")
        students = [Student(*map(str, pair)) for pair in record["students"]]
        aliases = {who: list(map(str, texts)) for who, texts in dict(record.get("aliases", {})).items()}
        return checked_assignment(record["title"], record["name"], record["kinds"], record["family"], students, aliases)
    except (ValueError, KeyError, TypeError) as error:
        raise SpecError(f"{RECORD} must be as 'xfwidgets homework' wrote it, got one that is not ({error})") from None


def mark_homework(folder: Path, rows: Sequence[Row], choices: ColumnChoices, progress: Progress) -> list[str]:
    """Write each student's marks for a table of answers. Returns a summary."""
    assignment = read_assignment(folder)
    sheet = AnswerSheet(rows, Register(assignment.students, assignment.aliases), assignment.kinds, choices)
    given, results = sheet.answers(lambda student, kind: assignment.task(student, kind).asked), []
    for paper in assignment.papers(progress):
        for task in paper.exercises:
            cells = given.get((paper.student, task.kind), {})
            results.append((paper.student, task.kind, task.mark(**{name: cells.get(name) for name in task.asked})))
    names = [name for name in QUANTITIES if any(item.name == name for *_, marks in results for item in marks.items)]
    table: list[list[object]] = [["student", "name", "exercise", "score", *names, "comments"]]
    for student, kind, marks in results:
        status = {item.name: item.status for item in marks.items}
        comments = " ".join(f"{item.name}: {item.comment}." for item in marks.items if not item.credit and item.comment)
        table.append(
            [
                *student,
                kind,
                round(marks.total, 3),
                *(status.get(name, "") for name in names),
                comments if status else "no answers",
            ]
        )
    write_atomically("folder", folder / MARKS, csv_bytes(table))
    everything = [marks for *_, marks in results]
    handed_in = [marks.total for marks in everything if marks.items]
    mean = sum(handed_in) / max(len(handed_in), 1)
    summary = [
        *sheet.notes(),
        f"{len(handed_in)} of {len(results)} exercises have answers, with a mean score of {mean:.2f}.",
    ]
    answered = {student for student, _, marks in results if marks.items}
    if absent := [student.identity for student in assignment.students if student not in answered]:
        summary.append(f"These students have no answers: {listed_briefly(absent)}.")
    summary += [
        f"{count} × {slip}"
        for slip, count in Counter(slip for marks in everything for slip in marks.slips).most_common()
    ]
    if unread := sum(item.status == "unreadable" for marks in everything for item in marks.items):
        summary.append(f"{unread} answers could not be read, and got no credit. Look for 'unreadable' in {MARKS}.")
    return summary
