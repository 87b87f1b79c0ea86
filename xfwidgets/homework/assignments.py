"""Setting homework for a whole class, and the record of what was set."""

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
from ..keeping.link_designs import spec_fields
from ..keeping.link_fields import Fields, joined, page_address
from ..options import ExerciseFamily, ProblemKind
from ..synthesis.spec import Spec
from . import sheets
from .class_list import Student
from .escaping import csv_bytes, latex_can_print
from .exercise import OWN, QUANTITIES, Exercise, checked_family, exercise
from .exercise_links import ExerciseLink, own_spec
from .problems import KINDS
from .sheets import Paper

RECORD, MARKS, LINKS = "homework.json", "marks.csv", "student-links.csv"
_FORMAT = "xfwidgets homework"
_FILES = "sheets.tex", "sheets.html", "solutions.tex", "solutions.html", "key.csv", "answers.csv", RECORD

#: Is told how many students are done, and how many there are.
Progress = Callable[[int, int], None]


class Assignment(NamedTuple):
    """All that decides a class's problems. ``name`` is the ``assignment`` of ``exercise``.

    ``aliases`` holds the addresses and numbers by which each identity may hand in answers. ``specs`` holds each
    identity's spec for the kind ``own``.
    """

    title: str
    name: str
    kinds: Sequence[ProblemKind]
    family: ExerciseFamily
    students: Sequence[Student]
    aliases: Mapping[str, Sequence[str]]
    specs: Mapping[str, Spec]

    def task(self, student: Student, kind: ProblemKind) -> Exercise:
        problem = self.specs[student.identity] if kind == "own" else kind
        return exercise(problem, student.identity, self.family, assignment=self.name)

    def class_links(self, site: str) -> list[str]:
        """For each kind that is drawn, the link that asks a student who they are."""
        rest = {"assignment": self.name or None, "working": False, "family": self.family}
        return [f"{page_address(site)}#{joined({'exercise': kind} | rest)}" for kind in self.kinds if kind != OWN]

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
    """An assignment, with each kind once, and no specs yet."""
    chosen = list(dict.fromkeys(checks.choice("kind", kind, (*KINDS, OWN)) for kind in kinds))
    *_, checked = (checked_family(family, kind) for kind in chosen)
    return Assignment(title, name, chosen, checked, students, aliases, {})


def _cautions(title: str, papers: Sequence[Paper]) -> list[str]:
    counts = Counter(tuple(task.spec for task in paper.exercises) for paper in papers)
    drawn = [paper for paper in papers if any(task.kind != OWN for task in paper.exercises)]
    twins = [paper.owner for paper in drawn if counts[tuple(task.spec for task in paper.exercises)] > 1]
    unprintable = [text for text in (title, *(paper.owner for paper in papers)) if not latex_can_print(text)]
    cautions = [f"By chance, these have the same problems as another: {listed_briefly(twins)}."] if twins else []
    if unprintable:
        cautions.append(f"pdflatex lacks letters of {listed_briefly(unprintable, most=3)}. The HTML files have them.")
    return cautions


def set_homework(assignment: Assignment, folder: Path, site: str | None, progress: Progress) -> list[str]:
    """Write the sheets, the solutions, the key, a blank table of answers and any links. Returns any cautions."""
    if there := [name for name in _FILES if (folder / name).exists()]:
        raise SpecError(f"the folder must hold no homework yet, got {str(folder)!r} with {there[0]}: choose another")
    title, papers = assignment.title, []
    pages: dict[tuple[str, str], list[str]] = {
        (part, form): [] for part in ("sheets", "solutions") for form in ("tex", "html")
    }
    rows = []
    for paper in assignment.papers(progress):
        if site is not None:
            fragments = (ExerciseLink(task, False, {}).fragment for task in paper.exercises)
            paper = paper._replace(links=[f"{page_address(site)}#{fragment}" for fragment in fragments])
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
    if site is not None:
        links = (
            [*paper.student, task.kind, link]
            for paper in papers
            for task, link in zip(paper.exercises, paper.links, strict=True)
        )
        contents[LINKS] = csv_bytes([[*headings[:3], "link"], *links])
    # A homework that version 1 can hold keeps that number, so that an earlier release can mark it too.
    record = {"format": _FORMAT, "version": 2 if assignment.specs else 1, **assignment._asdict()}
    record["specs"] = {identity: joined(spec_fields(spec)) for identity, spec in assignment.specs.items()}
    contents[RECORD] = json.dumps(record, indent=1).encode()
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in contents.items():
        write_atomically("folder", folder / name, data)
    return _cautions(title, papers)


def read_assignment(folder: Path) -> Assignment:
    """The assignment that was set in a folder."""
    data = read_bytes(f"the folder's {RECORD}", folder / RECORD, 50_000_000)
    try:
        record = json.loads(data)
        if record["format"] != _FORMAT or record["version"] not in (1, 2):
            raise ValueError("another format or a later version")
        students = [Student(*map(str, pair)) for pair in record["students"]]
        aliases = {who: list(map(str, texts)) for who, texts in dict(record.get("aliases", {})).items()}
        found = checked_assignment(
            record["title"], record["name"], record["kinds"], record["family"], students, aliases
        )
        owners = [student.identity for student in students if OWN in found.kinds]
        return found._replace(specs={owner: own_spec(Fields(record["specs"][owner])) for owner in owners})
    except (ValueError, KeyError, TypeError) as error:
        raise SpecError(f"{RECORD} must be as 'xfwidgets homework' wrote it, got one that is not ({error})") from None
