"""The stand-alone page as a piece of HTML for another page, and as the output of a cell."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from html import escape
from typing import TYPE_CHECKING, Any

from ..options import ViewSettings
from ..synthesis.design import Design
from .page import Content, page, requested
from .still import Still

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Markdown ends a block of HTML at an empty line, and site generators such as Jekyll act on braces.
_PROTECTED = str.maketrans({"\n": "&#10;", "{": "&#123;"})


def snippet(content: Content, still: Still) -> str:
    """A frame of no height, and a picture. The frame's own script gives it a height and hides the picture.

    So wherever scripts or frames are not allowed, the picture stays.
    """
    source = escape(page(content), quote=False).replace('"', "&quot;")
    look = "display:block;width:100%;height:0;border:0"
    frame = f'<iframe title="{escape(content.title)}" style="{look}" srcdoc="{source}"></iframe>'
    return f'<div class="xf-figure">{frame}{still.html}</div>'.translate(_PROTECTED)


class Embedded:
    """A figure that needs no kernel and no network. A notebook shows it when it is the last line of a cell.

    Attributes:
        html: The figure as one line of HTML, to paste into any page.
    """

    def __init__(self, content: Content) -> None:
        self._still = content.still()
        self.html = snippet(content, self._still)

    def _repr_html_(self) -> str:
        return self.html

    def _repr_png_(self) -> bytes:
        return self._still.png

    def __repr__(self) -> str:
        return f"<{self._still.words}>"


def embed(
    design: Design,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    *,
    title: str | None = None,
    **view: Unpack[ViewSettings],
) -> Embedded:
    """The figure of ``to_html``, with its probe and sliders, as the output of a cell.

    Args:
        design: The design to show.
        sweep: The values for each slider, as for ``to_html``.
        title: The figure's heading, as plain text.
        **view: As for ``plot``.

    Returns:
        An object that shows itself in a notebook. Its ``html`` is the same figure as text, for any web page.

    Example:
        >>> import xfwidgets as xf
        >>> design = xf.by_order("butterworth", 4, "lowpass", 1000, unit="Hz")
        >>> figure = xf.embed(design, sweep={"order": range(1, 9)})
        >>> figure.html.startswith("<div")
        True
    """
    return Embedded(requested(design, sweep, title, view))
