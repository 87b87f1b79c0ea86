"""An exercise and its answers as the fields of a link."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..core import checks
from ..keeping.link_designs import read_domain, read_spec, spec_fields
from ..keeping.link_fields import Fields, flag, joined, text
from ..synthesis.spec import Spec
from .exercise import OWN, Exercise, exercise
from .problems import student_key


class ExerciseLink(NamedTuple):
    """An exercise, whether its working may be revealed, and what the student has typed."""

    task: Exercise
    working: bool
    answers: Mapping[str, str]

    @property
    def fragment(self) -> str:
        """The part of the address after the #. The version comes last, so a link that lacks it was cut short."""
        task, working = self.task, None if checks.flag("working", self.working) else False
        is_new = task.kind == OWN or task.assignment != task.assignment.strip()
        fields: dict[str, Any] = {"exercise": task.kind, "family": task.family}
        fields |= spec_fields(task.spec) if task.kind == OWN else {}
        fields |= {"assignment": task.assignment or None, "working": working, "student": task.student or None}
        fields |= {name: typed for name, typed in self.answers.items() if typed}
        # Without commas, the link stays in one cell of a table that has no quotation marks.
        return joined(fields | {"version": 2 if is_new else 1}).replace(",", "%2C")

    @property
    def owner_key(self) -> str:
        """A text that is the same for every link to this student's problem, under which a browser keeps the answers."""
        task = self.task
        problem = {"exercise": task.kind, "family": task.family, "assignment": task.assignment}
        return joined(problem | spec_fields(task.spec) | {"student": task.student and student_key(task.student)})


def own_spec(fields: Fields) -> Spec:
    """The spec of a lecturer's own problem. Nothing in it may be left to a default."""
    fields.require("passband", "stopband", "ripple_db", "attenuation_db", "fs" if "fs" in fields else "unit")
    return read_spec(fields, read_domain(fields, "", "Hz"))


def read_exercise(fields: Fields) -> ExerciseLink:
    """The exercise that a link holds."""
    kind: Any = fields.take("exercise", text)
    if kind == OWN:
        kind = own_spec(fields)
    else:
        fields.require("student")
    given: dict[str, Any] = fields.take_all(["student", "family", "assignment"], text)
    task = exercise(kind, **given)
    link = ExerciseLink(task, fields.take("working", flag) is not False, fields.take_all(task.asked, text))
    fields.finish()
    return link
