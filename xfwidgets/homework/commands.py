"""The ``homework`` and ``mark`` commands."""

from __future__ import annotations

import argparse
import re
import sys

from ..core.checks import refusal
from ..core.notation import counted
from ..reading.table.rows import Row
from .answer_sheet import ColumnChoices
from .assignments import LINKS, MARKS, checked_assignment, set_homework
from .class_list import Student, read_class
from .class_marks import mark_homework
from .columns import quoted
from .exercise import OWN
from .own_specs import SpecColumns
from .word_table import word_rows


def _show_progress(done: int, count: int) -> None:
    if done == count or done % max(count // 20, 1) == 0:
        print(f"\r{done} of {count} students", end="\n" if done == count else "", file=sys.stderr, flush=True)


def _rows(options: argparse.Namespace) -> tuple[list[Row], list[str]]:
    """The table's rows, and a note on each that the lecturer leaves out."""
    delimiter = options.delimiter and options.delimiter.replace("\\t", "\t")
    rows = word_rows(options.table, delimiter, options.encoding, options.sheet)
    for flag, lines in (("--leave-out", options.leave_out), ("--keep", getattr(options, "keep", []))):
        if unknown := {*lines} - {row.line for row in rows}:
            raise refusal(flag, "give lines of the table that are not empty", sorted(unknown))
    notes = [
        f"Line {row.line} ({quoted(row)}) is left out, as you asked." for row in rows if row.line in options.leave_out
    ]
    return [row for row in rows if row.line not in options.leave_out], notes


def _spelling_caution(options: argparse.Namespace, students: list[Student]) -> list[str]:
    """A name that shows whether the right code page was taken, for a class list that is not in Unicode."""
    if options.encoding or (data := options.table.read_bytes()).startswith(b"PK"):
        return []
    text = data.decode("utf-8", "replace")
    guessed = [student.name for student in students if not student.name.isascii()] if "\ufffd" in text else []
    return [f"The list is not UTF-8. If {name!r} is misspelt, set --encoding, such as cp1251." for name in guessed[:1]]


def homework(options: argparse.Namespace) -> list[str]:
    """Set the homework, and return what to print."""
    rows, left_out = _rows(options)
    columns = SpecColumns(rows) if OWN in map(str.casefold, options.kinds) else None
    students, aliases, notes, lines = read_class(
        columns.without_specs() if columns else rows, options.column, options.keep
    )
    name = options.assignment.strip()
    assignment = checked_assignment(options.title, name, options.kinds, options.family, students, aliases)
    if columns:
        assignment = assignment._replace(specs=columns.specs(lines, assignment.family))
    if options.site is not None and not re.match(r"https?://[^\s/]+\S*$", options.site.strip()):
        raise refusal("--site", "be the site's whole address, which begins with https:// or http://", options.site)
    cautions = set_homework(assignment, options.out, options.site, _show_progress)
    if options.site is not None:
        cautions += [f"The link for the whole class is {link}" for link in assignment.class_links(options.site)]
        cautions.append(f"Each student's own link is on their sheet, and in {options.out / LINKS}.")
    everyone = counted(len(students), "student")
    return [
        f"Wrote sheets, solutions, key.csv and a blank answers.csv to {options.out}, for {everyone}.",
        *notes,
        *left_out,
        *cautions,
        *_spelling_caution(options, students),
    ]


def mark(options: argparse.Namespace) -> list[str]:
    """Mark the answers, and return what to print."""
    options.table = options.table or options.folder / "answers.csv"
    rows, left_out = _rows(options)
    summary = mark_homework(options.folder, rows, ColumnChoices(options.match, options.ignore), _show_progress)
    return [*left_out, *summary, f"Wrote {options.folder / MARKS}."]
