"""What a spec asks of the prototype, where each band may have a level of its own.

A prototype has one ripple and one floor, so it takes the strictest of each. The laxer levels can be met in its
transition. That leaves it one freedom besides its order, which is to be stretched along Ω.
"""

from __future__ import annotations

import bisect
from collections.abc import Iterable
from typing import NamedTuple

from .families import Approximation, SolvedApproximation


class Limit(NamedTuple):
    """A loss in dB that may not be passed up to |Ω| = ``omega``, or that must be reached from there on."""

    omega: float
    loss_db: float


def binding(limits: Iterable[Limit], stopping: bool) -> tuple[Limit, ...]:
    """The limits that do not follow from others, from the strictest level towards the transition."""
    sign, kept = (1 if stopping else -1), list[Limit]()
    for limit in sorted(limits, key=lambda one: (-sign * one.loss_db, sign * one.omega)):
        if not kept or sign * limit.omega < sign * kept[-1].omega:
            kept.append(limit)
    return tuple(kept)


class Needs(NamedTuple):
    """The ``binding`` limits of the prototype's passband, the first of them at Ω = 1, and of its stopband."""

    passing: tuple[Limit, ...]
    stopping: tuple[Limit, ...]

    @property
    def levels(self) -> tuple[float, float]:
        """The prototype's ripple and attenuation."""
        return self.passing[0].loss_db, self.stopping[0].loss_db

    @property
    def even(self) -> bool:
        """Whether one ripple and one attenuation say it all."""
        return len(self.passing) == len(self.stopping) == 1

    @property
    def transition(self) -> float:
        """The ratio of the two nearest edges."""
        return self.stopping[-1].omega / self.passing[-1].omega

    def stretches(self, family: Approximation, order: int) -> tuple[float, float]:
        """The least stretch that the passband needs, and the most that the stopband allows."""

        def each(limits: tuple[Limit, ...]) -> list[float]:
            return [omega / family.frequency_at(loss, order, *self.levels) for omega, loss in limits]

        return max([1.0, *each(self.passing[1:])]), min(each(self.stopping))

    def least_order(self, family: Approximation) -> int | None:
        """The least order that keeps to every limit, or None if none does."""

        def is_enough(order: int) -> bool:
            least, most = self.stretches(family, order)
            return least <= most * (1 + 1e-12)

        if self.even:
            return family.least_order(self.stopping[0].omega, *self.levels)
        if isinstance(family, SolvedApproximation):
            # The strictest levels at the nearest edges are surely enough.
            plenty = family.least_order(self.transition, *self.levels)
            return 1 + bisect.bisect_left(range(1, plenty), True, key=is_enough)
        return next(filter(is_enough, range(1, family.max_order + 1)), None)
