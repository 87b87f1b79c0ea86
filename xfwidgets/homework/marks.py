"""The verdicts on one student's answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..options import MarkStatus
from .judging import Built


class Mark(NamedTuple):
    """The result for one answer. ``Marks.items`` holds these.

    Attributes:
        name: The name of the answer, such as ``"order"``.
        status: One of ``"right"``, ``"wrong"``, ``"unreadable"`` and ``"follows on"``. The last means that the answer
            follows correctly from an earlier mistake.
        comment: An explanation for the student. It can be empty.
    """

    name: str
    status: MarkStatus
    comment: str = ""
    #: The usual slips that would explain a wrong answer.
    slips: tuple[str, ...] = ()

    @property
    def credit(self) -> int:
        """1 if the answer is right or follows on, and otherwise 0."""
        return int(self.status in ("right", "follows on"))

    @property
    def text(self) -> str:
        """The status and the comment, as a student reads them."""
        comment = f": {self.comment}" if self.comment else ""
        return f"{'✓' if self.credit else '✗'} {self.status.capitalize()}{comment}."


@dataclass(frozen=True, repr=False)
class Marks:
    """The results for one student's answers. You get them from ``Exercise.mark``.

    Attributes:
        items: A ``Mark`` for each answer that was given, in the order of the design steps.
    """

    items: tuple[Mark, ...]
    #: How many answers the exercise asks for.
    asked: int
    #: The filter or the circuit that the last answer makes, if that could be read.
    built: Built | None = None

    @property
    def score(self) -> float:
        """The fraction of the given answers that get credit, from 0 to 1."""
        return sum(item.credit for item in self.items) / max(len(self.items), 1)

    @property
    def total(self) -> float:
        """The fraction of all the answers asked for that get credit, from 0 to 1. A missing answer counts as wrong."""
        return sum(item.credit for item in self.items) / self.asked

    @property
    def slips(self) -> tuple[str, ...]:
        """The common mistakes that were recognized, such as forgetting to prewarp, as a tuple of short texts."""
        return tuple(dict.fromkeys(slip for item in self.items for slip in item.slips))

    def __repr__(self) -> str:
        lines = [f"{item.name}: {item.text}" for item in self.items]
        credit = sum(item.credit for item in self.items)
        return "\n".join(
            [*lines, f"That earns {credit} of {self.asked} marks, with {len(self.items)} of the parts answered."]
        )
