"""The verdicts on one student's answers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..options import MarkStatus
from .judging import Built


class Mark(NamedTuple):
    """The verdict on one answer.

    Attributes:
        name: Its argument to ``mark``.
        status: ``"right"``, ``"follows on"`` from an earlier slip, ``"wrong"`` or ``"unreadable"``.
        slips: The usual slips that would explain a wrong one.
    """

    name: str
    status: MarkStatus
    comment: str = ""
    slips: tuple[str, ...] = ()

    @property
    def credit(self) -> int:
        return int(self.status in ("right", "follows on"))

    @property
    def text(self) -> str:
        """The status and the comment, as a student reads them."""
        comment = f": {self.comment}" if self.comment else ""
        return f"{'✓' if self.credit else '✗'} {self.status.capitalize()}{comment}."


@dataclass(frozen=True, repr=False)
class Marks:
    """The marks for the answers that were given.

    Attributes:
        items: One for each, in the order of the steps.
        asked: How many answers the exercise asks for.
        built: The filter or the circuit that the last answer makes, if that could be read.
    """

    items: tuple[Mark, ...]
    asked: int
    built: Built | None = None

    @property
    def score(self) -> float:
        """The share of the answers given that get credit, from 0 to 1."""
        return sum(item.credit for item in self.items) / max(len(self.items), 1)

    @property
    def total(self) -> float:
        """The share of all that is asked, where a missing answer counts as wrong."""
        return sum(item.credit for item in self.items) / self.asked

    @property
    def slips(self) -> tuple[str, ...]:
        """Each usual slip that was found, once."""
        return tuple(dict.fromkeys(slip for item in self.items for slip in item.slips))

    def __repr__(self) -> str:
        lines = [f"{item.name}: {item.text}" for item in self.items]
        credit = sum(item.credit for item in self.items)
        return "\n".join(
            [*lines, f"That earns {credit} of {self.asked} marks, with {len(self.items)} of the parts answered."]
        )
