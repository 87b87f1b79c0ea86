"""The steps that Undo and Redo move through."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from ...keeping.saved import MAX_STEPS
from ...keeping.work import CONTENTS, Work


class Change(NamedTuple):
    """The whole work, just before a step and just after it."""

    before: Work
    after: Work


class History:
    """The changes that can be taken back, and those that can be made again.

    A change of the view alone is no step. A step brings back the view only where that step changed it.
    """

    def __init__(self, *works: Work) -> None:
        changes = (Change(*pair) for pair in pairwise(works))
        self._done = [change for change in changes if not change.before.has_contents_of(change.after)]
        self._undone: list[Change] = []
        self._rest = works[-1]

    def add(self, work: Work, amend: bool = False) -> bool:
        """Say that the model has come to rest, and learn whether that is a new step. ``amend`` extends the last one."""
        before, self._rest = self._rest, work
        if before.has_contents_of(work):
            return False
        before = self._done.pop().before if amend and self._done else before
        if not before.has_contents_of(work):
            self._done = [*self._done, Change(before, work)][-MAX_STEPS:]
        self._undone = []
        return True

    def can_move(self, by: int, present: Work) -> bool:
        """Whether there is a step before (-1) or after (+1) the present work, which may be in the middle of a drag."""
        return bool(self._done if by < 0 else self._undone) if self._rest.has_contents_of(present) else by < 0

    def move(self, by: int, present: Work) -> Work:
        """Go one step back (-1) or on (+1), and return the work there."""
        self.add(present)
        source, target = (self._done, self._undone) if by < 0 else (self._undone, self._done)
        target.append(change := source.pop())
        wanted = change.before if by < 0 else change.after
        self._rest = present.taking(wanted, [*CONTENTS, *change.before.looks_unlike(change.after)])
        return self._rest
