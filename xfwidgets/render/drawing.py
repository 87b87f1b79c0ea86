"""A panel of the scene, drawn by matplotlib."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
from matplotlib import patheffects, rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.ticker import FixedFormatter, FixedLocator, NullLocator
from matplotlib.transforms import ScaledTranslation
from PIL import Image, ImageColor

from ..core.arrays import Reals
from ..core.checks import refusal
from ..scene.axis import Axis
from ..scene.panel import Panel
from ..scene.shapes import Shape
from ..scene.style import STYLES, TONES, Style

#: Points in one of the scene's pixels.
PIXEL = 0.72
COLORS = {name: tone.light for name, tone in TONES.items()}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
# A row of panels, in inches: each one's plot, and the margins around it.
_PLOT, _LEFT, _RIGHT, _BELOW, _ABOVE = 2.42, 0.58, 0.1, 0.46, 0.3
_CAPTION = 0.26


def type_size() -> float:
    """How many times larger than usual the user has set matplotlib's type."""
    return float(rcParams["font.size"]) / 10


class Handout(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    @classmethod
    def blank(cls, width: float, height: float) -> Handout:
        """A figure of this size in inches, whose axes stay where they are put whatever the user's settings."""
        figure = cls(figsize=(width, height), dpi=100, facecolor=COLORS["paper"])
        figure.set_layout_engine("none")
        return figure

    def _repr_png_(self) -> bytes:
        return small_png(self)


def packed_png(image: Image.Image) -> bytes:
    """An image in 128 colours, which is a third of the size and keeps notebooks small."""
    buffer = io.BytesIO()
    image.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(buffer, "png")
    return buffer.getvalue()


def small_png(figure: Figure) -> bytes:
    """A figure as a ``packed_png``."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return packed_png(Image.fromarray(np.asarray(canvas.buffer_rgba())))


def line_look(style: Style) -> dict[str, Any]:
    """A style as the arguments of a matplotlib line."""
    look = {"color": COLORS[style.tone], "alpha": style.opacity}
    if style.dots:
        return look | {"linestyle": "none", "marker": "o", "markersize": style.width * PIXEL, "markeredgewidth": 0}
    dashes = (0, [length / style.width for length in style.dash]) if style.dash else "solid"
    return look | {"linewidth": style.width * PIXEL, "linestyle": dashes, "solid_capstyle": "butt"}


def _set_axis(axes: Axes, name: str, axis: Axis) -> None:
    if axis.scale != "linear":
        options = {"functions": (axis.straighten, axis.bend)} if axis.scale == "mirror" else {}
        getattr(axes, f"set_{name}scale")("function" if options else "log", **options)
    getattr(axes, f"set_{name}lim")(*((axis.high, axis.low) if axis.backwards else (axis.low, axis.high)))


def _real_ticks(axes: Axes, panel: Panel) -> None:
    for drawn, axis in ((axes.xaxis, panel.x), (axes.yaxis, panel.y)):
        stride = 2 if type_size() > 1.5 and not axis.upright and len(axis.ticks.values) > 4 else 1
        drawn.set_major_locator(FixedLocator(axis.ticks.values[::stride]))
        drawn.set_major_formatter(FixedFormatter(axis.ticks.labels[::stride]))
        drawn.set_minor_locator(NullLocator())
        drawn.set_label_text(axis.ticks.title, fontsize=8.5 * type_size(), color=COLORS["ink"])
    axes.tick_params(length=0, pad=4, labelsize=8 * type_size(), labelcolor=COLORS["muted"])
    axes.grid(color=COLORS["grid"], linewidth=0.6)
    axes.set(axisbelow=True, facecolor=COLORS["paper"])
    for spine in axes.spines.values():
        spine.set(color=COLORS["muted"], linewidth=0.5)


def _painted_ticks(axes: Axes, panel: Panel) -> None:
    """The same look from plain lines and text. matplotlib's own ticks take longer than all the rest together."""
    axes.set_axis_off()
    xs, ys = (axis.position(axis.ticks.values).tolist() for axis in (panel.x, panel.y))
    gap, place = (np.nan, np.nan), dict[str, Any](transform=axes.transAxes)
    lines = [p for x in xs for p in ((x, 0), (x, 1), gap)] + [p for y in ys for p in ((0, y), (1, y), gap)]
    axes.add_artist(Line2D(*np.transpose(lines), color=COLORS["grid"], linewidth=0.6, **place))
    axes.add_artist(Line2D([0, 1, 1, 0, 0], [0, 0, 1, 1, 0], color=COLORS["muted"], lw=0.5, clip_on=False, **place))
    for x, label in zip(xs, panel.x.ticks.labels, strict=True):
        axes.text(x, -0.025, label, ha="center", va="top", fontsize=8, color=COLORS["muted"], **place)
    for y, label in zip(ys, panel.y.ticks.labels, strict=True):
        axes.text(-0.02, y, label, ha="right", va="center", fontsize=8, color=COLORS["muted"], **place)
    for x, y, title, turn in ((0.5, -0.13, panel.x.ticks.title, 0), (-0.205, 0.5, panel.y.ticks.title, 90)):
        axes.text(x, y, title, ha="center", va="center", rotation=turn, fontsize=8.5, color=COLORS["ink"], **place)


def _polygons(points: Reals) -> list[Reals]:
    pieces = np.split(points.T, np.flatnonzero(np.isnan(points[0])))
    return [piece[~np.isnan(piece[:, 0])] for piece in pieces]


def _draw_title(axes: Axes, panel: Panel, size: float) -> None:
    # A fixed height saves matplotlib from measuring every tick to place the title.
    look: dict[str, Any] = {"y": 1, "pad": 6 * size, "color": COLORS["ink"]}
    if "top" in panel.joined:
        return
    if not panel.formula:
        axes.set_title(panel.title, fontsize=9.5 * size, fontweight="bold", **look)
        return
    axes.set_title(
        panel.title, loc="left", x=0 if panel.joined else -0.16, fontsize=9.5 * size, fontweight="bold", **look
    )
    axes.set_title(panel.formula, loc="right", fontsize=min(8.5 * size, 190 * size**0.25 / len(panel.formula)), **look)


def _draw_shape(axes: Axes, shape: Shape) -> None:
    try:
        color: Any = np.divide(ImageColor.getrgb(shape.color)[:3], 255)
    except ValueError:
        color = COLORS["ink"]  # Only a browser knows the value of a CSS variable.
    look: dict[str, Any] = {"color": color, "alpha": shape.opacity, "zorder": 98, "transform": axes.transAxes}
    if shape.form == "area":
        axes.add_artist(Polygon(shape.points.T, linewidth=0, **look))
    elif shape.form == "line" and shape.size:
        axes.add_artist(Line2D(*shape.points, **line_look(Style("ink", shape.size, shape.dash)) | look))
    elif shape.form == "dots":
        size = 2 * PIXEL * np.abs(shape.outline).max()
        outline = Path([*shape.outline, shape.outline[0]], closed=True)
        axes.add_artist(Line2D(*shape.points, ls="none", marker=outline, ms=size, mew=0, **look))
    elif shape.form == "text" and np.isfinite(shape.points).all():
        (x, y), (right, up) = shape.points[:, 0], np.multiply(shape.shift, PIXEL / 72)
        look["transform"] = axes.transAxes + ScaledTranslation(right, up, axes.figure.dpi_scale_trans)
        look |= {"ha": _ALIGNMENTS[shape.anchor], "va": "center", "size": shape.size * PIXEL, "weight": "bold"}
        axes.text(x, y, shape.text, parse_math=False, clip_on=True, **look)


def draw(axes: Axes, panel: Panel, editable: bool = True) -> None:
    """Draw in the axes' own values, so that a caller can add to the figure. Each artist's gid is its role.

    A picture that nobody will add to need not be ``editable``, and is drawn in half the time.
    """
    _set_axis(axes, "x", panel.x)
    _set_axis(axes, "y", panel.y)
    (_real_ticks if editable else _painted_ticks)(axes, panel)
    size = type_size() if editable else 1
    _draw_title(axes, panel, size)
    for layer, (role, (x, y)) in enumerate(panel.traces.items(), 3):
        style, points = STYLES[role], np.array([panel.x.value(x), panel.y.value(y)])
        if style.fill:
            for corners in _polygons(points):
                axes.add_artist(Polygon(corners, fc=COLORS[style.tone], alpha=style.fill, lw=0, zorder=layer, gid=role))
        else:
            axes.add_artist(Line2D(*points, zorder=layer, gid=role, **line_look(style)))
    for shape in panel.shapes:
        _draw_shape(axes, shape)
    halo = [patheffects.withStroke(linewidth=2, foreground=COLORS["paper"], alpha=0.8)]
    for note in panel.notes if size <= 1 else replace(panel, aspect=panel.aspect / size**0.5).notes:
        look: dict[str, Any] = {"color": COLORS[note.tone], "fontsize": 8 * size, "zorder": 99, "path_effects": halo}
        axes.text(note.x, note.y, note.text, ha=_ALIGNMENTS[note.anchor], va="center", transform=axes.transAxes, **look)


def grid(rows: Sequence[Sequence[Panel]], caption: Sequence[str] = (), editable: bool = True) -> Handout:
    """Rows of panels over lines of text. For ``editable``, see ``draw``."""
    # Larger type gets larger margins, and plots that grow less than it does.
    size = type_size() if editable else 1
    left, below, line_height, tall = _LEFT * size, _BELOW * size, _CAPTION * size, _PLOT * max(size, 1) ** 0.5
    plot = rows[0][0].aspect * tall
    across, down = left + plot + _RIGHT * size, below + tall + _ABOVE * size
    width, foot = across * max(map(len, rows)), line_height * len(caption)
    height = down * len(rows) + foot
    figure = Handout.blank(width, height)
    for i, panels in enumerate(rows[::-1]):
        for j, panel in enumerate(panels):
            box = (j * across + left) / width, (foot + i * down + below) / height, plot / width, tall / height
            draw(figure.add_axes(box), panel, editable)
    for i, line in enumerate(caption[::-1]):
        points = min(8.5 * size, 122 * width / len(line))
        figure.text(0.1 / width, (i + 0.4) * line_height / height, line, fontsize=points, color=COLORS["ink"])
    return figure


def given_axes(ax: Any, count: int) -> list[Axes]:
    """The user's ``ax`` as a list with one ``Axes`` for each of ``count`` panels."""
    given = list(np.ravel(ax)) if isinstance(ax, list | tuple | np.ndarray) else [ax]
    if not all(isinstance(axes, Axes) for axes in given):
        raise refusal("ax", "be a matplotlib Axes, or a list of them", ax)
    if len(given) != count:
        advice = ' (the layout "response" needs only one)' if count == 3 else ""
        raise refusal("ax", f"hold {count} Axes, one for each panel of this layout{advice}", len(given))
    return given


def figure_of(axes: Axes) -> Figure:
    """The whole figure, even if the axes are in a subfigure."""
    return cast(Figure, axes.figure.figure)


def row(panels: Sequence[Panel], caption: Sequence[str], ax: Any) -> Figure:
    """Panels side by side in a new figure, or in the user's ``ax``, where there is no room for the caption."""
    if ax is None:
        return grid([panels], caption)
    given = given_axes(ax, len(panels))
    for axes, panel in zip(given, panels, strict=True):
        draw(axes, panel)
    return figure_of(given[0])
