"""A user's own bqplot mark on a panel."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import bqplot as bq
import numpy as np

from ...core.arrays import Reals
from ...core.checks import refusal
from ...editing.inputs import Inputs
from ...scene.shapes import Shape, brought_near
from .canvas import SIZE
from .mark_shapes import rows_of, shapes_of

_KINDS = bq.Lines, bq.Scatter, bq.Label
_NOT_COPIED = "x", "y", "scales", "preserve_domain", "apply_clip"
#: What these looks become on a panel that lies on its side.
_TURNED = {
    "interpolation": {"step-before": "step-after", "step-after": "step-before"},
    "fill": {"bottom": "none", "top": "none"},
}


class AddedMark:
    """A user's mark, which is never changed, and the ``copy`` of it that is drawn on a figure's fixed scales.

    Args:
        mark: The user's mark, in frequencies and dB.
        scales: The figure's scales.
        inputs: Gives the model's present inputs, if x is a frequency of the filter and so follows their unit.
        on_change: Is called after the user has changed the mark.
    """

    def __init__(
        self, mark: Any, scales: dict[str, Any], inputs: Callable[[], Inputs] | None, on_change: Callable[[], None]
    ) -> None:
        kind = next((kind for kind in _KINDS if isinstance(mark, kind)), None)
        if kind is None:
            raise refusal("mark", "be a bqplot Lines, Scatter or Label", type(mark).__name__)
        for name in ("tooltip", "enable_move"):
            if value := getattr(mark, name, None):
                raise refusal(f"the mark's {name}", "be left out, because the panel's probe takes the mouse", value)
        self.mark, self._scales, self._inputs, self._on_change = mark, scales, inputs, on_change
        self._rows, self._domain = rows_of(mark), inputs().domain if inputs else None
        self._looks = [name for name in kind.class_trait_names(sync=True) if name[0] != "_" and name not in _NOT_COPIED]
        looks = {name: getattr(mark, name) for name in self._looks}
        self.copy = kind(scales=mark.scales | scales, preserve_domain={"x": True, "y": True}, **looks)
        #: Another object after each change of the mark.
        self.version = object()
        mark.observe(self._on_mark)

    def _on_mark(self, change: Any) -> None:
        name = change["name"]
        if name in ("x", "y"):
            self._rows = rows_of(self.mark)
            if name == "x" and self._inputs:
                self._domain = self._inputs().domain
        elif name == "scales":
            self.copy.scales = self.mark.scales | self._scales
        elif name in self._looks:
            setattr(self.copy, name, getattr(self.mark, name))
        else:
            return
        self.version = object()
        self._on_change()

    def _in_present_unit(self) -> list[Reals]:
        """The points, moved from the unit in which x was given. If no sample rate relates the two, they are hidden."""
        if self._inputs is None or self._domain is None:
            return self._rows
        given, inputs = self._domain, self._inputs()
        rate = inputs.last_fs or given.fs
        factor = given.hertz(rate) / inputs.domain.hertz(rate) if rate else given.factor_to(inputs.domain)
        return [row * [[factor or math.nan], [1]] for row in self._rows]

    def shapes(self) -> list[Shape]:
        """The mark for the record."""
        return shapes_of(self.mark, self._in_present_unit())

    def place(self, position: Callable[[Reals], Reals], turned: bool) -> None:
        """Put the copy where ``position`` says that the points lie on the panel."""
        is_lines = isinstance(self.mark, bq.Lines)
        straight = is_lines and self.mark.interpolation == "linear" and self.mark.fill != "between"
        rows = [brought_near(position(row), joined=straight) * SIZE for row in self._in_present_unit()]
        # bqplot needs curves of one length, so the shorter ones repeat their last point.
        length = max((row.shape[1] for row in rows), default=0)
        x, y = np.stack([np.pad(row, ((0, 0), (0, length - row.shape[1])), "edge") for row in rows], axis=1)
        with self.copy.hold_sync():
            self.copy.x, self.copy.y = (x, y) if len(rows) > 1 else (x[0], y[0])
            for name, changes in _TURNED.items() if is_lines else ():
                look = getattr(self.mark, name)
                setattr(self.copy, name, changes.get(look, look) if turned else look)

    def close(self) -> None:
        self.mark.unobserve(self._on_mark)
        self.copy.close()
