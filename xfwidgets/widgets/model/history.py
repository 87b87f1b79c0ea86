"""The steps that Undo and Redo move through."""

from __future__ import annotations

from typing import NamedTuple

from ...core.filter import Filter
from ...data.measurement import Measurement
from ...editing.inputs import Inputs
from ...synthesis.design import Design
from .state import State

MAX_STEPS = 100


class Step(NamedTuple):
    """The part of a state that Undo brings back. The axes and the probe are left out."""

    inputs: Inputs
    design: Design
    pinned: Design | Filter | None = None
    measurement: Measurement | None = None

    @classmethod
    def of(cls, state: State) -> Step:
        return cls(state.inputs, state.design, state.pinned, state.measurement)


class History:
    """A list of steps, and the place in it where the model last came to rest."""

    def __init__(self, *steps: Step) -> None:
        self._steps, self._place = list(steps), len(steps) - 1

    def add(self, step: Step, amend: bool = False) -> bool:
        """Make this the present step, and say whether it is a new one. With ``amend`` it replaces the present one."""
        if step == self._steps[self._place]:
            return False
        earlier = self._steps[: self._place if amend else self._place + 1]
        self._steps = earlier if earlier[-1:] == [step] else [*earlier[-MAX_STEPS:], step]
        self._place = len(self._steps) - 1
        return True

    def can_move(self, by: int, present: Step) -> bool:
        """Whether there is a step before (-1) or after (+1) the present one, which may be in the middle of a drag."""
        return 0 <= self._place + by < len(self._steps) if present == self._steps[self._place] else by < 0

    def move(self, by: int) -> Step:
        """Go to the step before or after, and return it."""
        self._place += by
        return self._steps[self._place]
