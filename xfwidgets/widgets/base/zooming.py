"""The ranges that a user has zoomed a plot to, where those are no settings of the model."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ...core.checks import SpecError
from ...scene.axis import Range, checked_range
from ...scene.panel import Panel
from .pointer_layer import Gesture


def zoomed_ranges(gesture: Gesture) -> dict[str, Range | None]:
    """The new range of each axis in a zoom, by ``"x"`` and ``"y"``. None ends the zoom. Any other gesture has none."""
    ranges = {}
    for name, ends in gesture.get("zoom", {}).items():
        # Zooming on past what a float can tell apart just stops.
        with contextlib.suppress(SpecError):
            ranges[name] = checked_range(name, ends)
    return ranges


class Zooms:
    """The ranges of some panels, by each one's index. They are forgotten when the panels come to show another thing."""

    def __init__(self) -> None:
        self._ranges: dict[int, dict[str, Range | None]] = {}
        self._subject: object = None

    def follow(self, subject: object) -> None:
        """Say what the panels show now."""
        if subject != self._subject:
            self._subject, self._ranges = subject, {}

    def update(self, index: int, ranges: Mapping[str, Range | None]) -> None:
        """Take in what ``zoomed_ranges`` gave."""
        self._ranges.setdefault(index, {}).update(ranges)

    def of(self, index: int, axis: str) -> Range | None:
        """The range of one axis of one panel, if it is zoomed."""
        return self._ranges.get(index, {}).get(axis)

    def panels(self, draw: Callable[[Sequence[Panel]], list[Panel]], held: Sequence[Panel] = ()) -> list[Panel]:
        """What ``draw`` makes of the zoomed axes. It takes panels that lend their axes, as those in ``held`` do."""
        panels = draw(held)
        if held or not any(ends for ranges in self._ranges.values() for ends in ranges.values()):
            return panels
        return draw(
            [replace(p, x=p.x.over(self.of(i, "x")), y=p.y.over(self.of(i, "y"))) for i, p in enumerate(panels)]
        )
