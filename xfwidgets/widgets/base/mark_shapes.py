"""A bqplot mark as numbers, and as the plain shapes that the notebook's record can draw without bqplot."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import bqplot as bq
import numpy as np

from ...core.arrays import Reals
from ...core.checks import refusal
from ...scene.shapes import Shape

_DASHES = {"solid": (), "dashed": (10, 10), "dotted": (2, 10), "dash_dotted": (10, 5, 2, 5)}
#: For a marker that is a regular polygon, its number of corners and the angle of the first in degrees.
_POLYGONS = {"square": (4, 45), "diamond": (4, 0), "triangle-up": (3, 90), "triangle-down": (3, -90)}


def rows_of(mark: Any) -> list[Reals]:
    """Each curve of a mark as a row of x over a row of y. As in bqplot, values without a partner are left out."""
    for name in "xy":
        values = getattr(mark, name)
        if values.dtype.kind not in "iuf":
            raise refusal(f"the mark's {name}", "be real numbers", values)
    xs, ys = np.atleast_2d(mark.x), np.atleast_2d(mark.y)
    count = min(xs.shape[1], ys.shape[1])
    pairs = zip(np.repeat(xs, len(ys), axis=0) if len(xs) == 1 else xs, ys, strict=False)
    return [np.array([x[:count], y[:count]], dtype=float) for x, y in pairs]


def _nth(values: Any, index: int, default: Any) -> Any:
    """bqplot uses a list of colours or opacities again from its start when it runs out."""
    chosen = values[index % len(values)] if len(values) else None
    return default if chosen is None else chosen


def _outline(marker: str, area: float) -> tuple[tuple[float, float], ...]:
    corners, first = _POLYGONS.get(marker, (16, 0))
    radius = math.sqrt(2 * area / (corners * math.sin(math.tau / corners)))
    points = radius * np.exp(1j * (math.radians(first) + math.tau * np.arange(corners) / corners))
    return tuple((round(point.real, 2), round(point.imag, 2)) for point in points.tolist())


def _path(mark: Any, row: Reals) -> Reals:
    """The corners of a curve."""
    if mark.interpolation in ("step-before", "step-after"):
        x, y = np.repeat(row, 2, axis=1)
        row = np.array([x[1:], y[:-1]] if mark.interpolation == "step-after" else [x[:-1], y[1:]])
    return np.hstack([row, row[:, :1]]) if mark.close_path else row


def _areas(mark: Any, paths: list[Reals]) -> list[Reals]:
    if mark.fill == "between":
        return [np.hstack([one, other[:, ::-1]]) for one, other in pairwise(paths)]
    if mark.fill in ("bottom", "top"):
        far = math.inf if mark.fill == "top" else -math.inf
        return [np.hstack([path, [path[0, [-1, 0]], [far, far]]]) for path in paths if path.size]
    return paths if mark.fill == "inside" else []


def _lines(mark: Any, rows: list[Reals]) -> Iterator[Shape]:
    paths = [_path(mark, row) for row in rows]
    for i, area in enumerate(_areas(mark, paths)):
        color = _nth(mark.fill_colors, i, _nth(mark.colors, i, "steelblue"))
        yield Shape("area", area, color, float(_nth(mark.fill_opacities, i, 1)))
    for i, (row, path) in enumerate(zip(rows, paths, strict=True)):
        color, opacity = _nth(mark.colors, i, "steelblue"), float(_nth(mark.opacities, i, 1))
        if i in mark.curves_subset or not mark.curves_subset:
            yield Shape("line", path, color, opacity, mark.stroke_width, _DASHES[mark.line_style])
            if mark.marker:
                yield Shape("dots", row, color, opacity, outline=_outline(mark.marker, mark.marker_size))


def _scatter(mark: Any, row: Reals) -> Iterator[Shape]:
    count, outline = max(len(mark.colors), 1), _outline(mark.marker, mark.default_size)
    for i in range(min(count, row.shape[1])):
        look = _nth(mark.colors, i, "steelblue"), float(_nth(mark.opacities, i, 1))
        yield Shape("dots", row[:, i::count], *look, outline=outline)
    shift = mark.label_display_horizontal_offset, mark.label_display_vertical_offset + math.sqrt(mark.default_size) + 3
    for point, name in zip(row.T, mark.names if mark.display_names and mark.names is not None else (), strict=False):
        yield Shape("text", point[:, None], "gray", size=12, text=str(name), anchor="middle", shift=shift)


def _labels(mark: Any, row: Reals) -> Iterator[Shape]:
    size = mark.default_size * {"px": 1, "pt": 4 / 3, "em": 13, "%": 0.13}[mark.font_unit]
    for i, (point, text) in enumerate(zip(row.T, () if mark.text is None else mark.text, strict=False)):
        look = _nth(mark.colors, i, "steelblue"), float(_nth(mark.opacities, i, 1)), size
        yield Shape(
            "text", point[:, None], *look, text=str(text), anchor=mark.align, shift=(mark.x_offset, -mark.y_offset)
        )


def shapes_of(mark: Any, rows: list[Reals]) -> list[Shape]:
    """What a mark with these points looks like. Smooth curves become straight, and unusual markers become round."""
    if not mark.visible:
        return []
    if isinstance(mark, bq.Lines):
        return list(_lines(mark, rows))
    return [shape for row in rows for shape in (_scatter if isinstance(mark, bq.Scatter) else _labels)(mark, row)]
