"""The ``homework`` and ``mark`` commands."""

from __future__ import annotations

import argparse
import sys

from ..io.readers.table.rows import Row
from ..io.readers.table.words import word_rows
from .assignments import MARKS, checked_assignment, mark_homework, set_homework
from .class_list import Student, students_in


def _show_progress(done: int, count: int) -> None:
    if done == count or done % max(count // 20, 1) == 0:
        print(f"\r{done} of {count} students", end="\n" if done == count else "", file=sys.stderr, flush=True)


def _rows(options: argparse.Namespace) -> list[Row]:
    delimiter = options.delimiter and options.delimiter.replace("\\t", "\t")
    return word_rows(options.table, delimiter, options.encoding, options.sheet)


def _spelling_caution(options: argparse.Namespace, students: list[Student]) -> list[str]:
    """A name that shows whether the right code page was taken, for a class list that is not in Unicode."""
    if options.encoding or (data := options.table.read_bytes()).startswith(b"PK"):
        return []
    text = data.decode("utf-8", "replace")
    guessed = [student.name for student in students if not student.name.isascii()] if "\ufffd" in text else []
    return [f"The list is not UTF-8. If {name!r} is misspelt, set --encoding, such as cp1251." for name in guessed[:1]]


def homework(options: argparse.Namespace) -> list[str]:
    """Set the homework, and return what to print."""
    students = students_in(_rows(options), options.column)
    assignment = checked_assignment(options.title, options.assignment, options.kinds, options.family, students)
    cautions = set_homework(assignment, options.out, _show_progress)
    return [
        f"Wrote sheets, solutions, key.csv and a blank answers.csv to {options.out}, for {len(students)} students. "
        f"The first is known as {students[0].identity!r}.",
        *cautions,
        *_spelling_caution(options, students),
    ]


def mark(options: argparse.Namespace) -> list[str]:
    """Mark the answers, and return what to print."""
    options.table = options.table or options.folder / "answers.csv"
    return [*mark_homework(options.folder, _rows(options), _show_progress), f"Wrote {options.folder / MARKS}."]
