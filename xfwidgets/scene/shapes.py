"""What a user has added to a panel: lines, areas, dots and text, in colours of their own."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from ..core.arrays import Reals

# Points are kept between these two positions, which lie a whole panel outside its borders.
_LOW, _HIGH = -1.0, 2.0


class Shape(NamedTuple):
    """One thing to draw. Sizes are in pixels.

    Attributes:
        points: A row of x over a row of y. In a ``Panel`` they are positions, and elsewhere frequencies and dB.
        color: A colour as CSS writes it.
        size: The width of a line, or the height of text.
        outline: The corners of a dot, around its middle.
        shift: How far text lies to the right of its point, and above it.
    """

    form: Literal["line", "area", "dots", "text"]
    points: Reals
    color: str
    opacity: float = 1.0
    size: float = 0.0
    dash: tuple[float, ...] = ()
    outline: tuple[tuple[float, float], ...] = ()
    text: str = ""
    anchor: str = "start"
    shift: tuple[float, float] = (0.0, 0.0)


def brought_near(points: Reals, joined: bool) -> Reals:
    """Positions that are close enough to the panel to be drawn, however far it is zoomed in.

    Lines between ``joined`` points get a corner where they leave, so the part that is seen keeps its slope.
    """
    points = np.clip(points, -1e9, 1e9)
    if joined and points.shape[1] > 1:
        start, step = points[:, :-1], np.diff(points)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            shares = np.concatenate([(_LOW - start) / step, (_HIGH - start) / step])
        leaves = (shares > 0) & (shares < 1)
        segment, share = np.nonzero(leaves)[1], shares[leaves]
        order = np.lexsort((share, segment))
        segment, share = segment[order], share[order]
        points = np.insert(points, segment + 1, start[:, segment] + share * step[:, segment], axis=1)
    return np.clip(points, _LOW, _HIGH)
