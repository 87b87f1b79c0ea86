"""The working as HTML with MathML, for a page that runs no scripts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape

from ..mathml import mathml
from .document import Block, Equations, Step, formulas

#: The CSS that this HTML needs. A formula or a table that is wider than a phone scrolls by itself, and a shadow at
#: its right edge shows that there is more.
STYLE = """
math{font-family:"Latin Modern Math","STIX Two Math","Cambria Math",math;font-size:1.1em}
.lines,.table{overflow:auto hidden;margin:.6em 0}.lines{padding-left:1em}
.lines div{padding:.3em 0;break-inside:avoid}.lines math{math-style:normal}
table{border-collapse:collapse;break-inside:avoid}
th,td{padding:.2em 1.2em .2em 0;text-align:left;vertical-align:baseline}th{border-bottom:1px solid}
td{white-space:nowrap}
@media screen{.lines,.table{background:linear-gradient(var(--jp-layout-color0,#fff) 0 0) right/1em 100% no-repeat local,
linear-gradient(to left,#0006,#0000) right/.9em 100% no-repeat}}
@media(max-width:30em){.lines,.table{font-size:.85em;padding-left:0}}
@media print{.lines,.table{overflow:visible}p:has(+div){break-after:avoid}}
"""


def prose(text: str) -> str:
    """A paragraph or a cell, with ``$mathematics$`` and code between backquotes inside it."""
    pieces = text.split("$")
    pieces[::2] = (re.sub(r"`(.*?)`", r"<code>\1</code>", escape(words, quote=False)) for words in pieces[::2])
    pieces[1::2] = map(mathml, pieces[1::2])
    return "".join(pieces)


def _line(source: str) -> str:
    return f"<div>{' '.join(map(mathml, formulas(source)))}</div>"


def _block(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{prose(block)}</p>"
    if isinstance(block, Equations):
        return f'<div class="lines">{"".join(map(_line, block.lines))}</div>'
    rows = (
        "<tr>" + "".join(f"<{tag}>{prose(cell)}</{tag}>" for cell in row) + "</tr>"
        for tag, row in [("th", block.header), *(("td", row) for row in block.rows)]
    )
    # Quarto would turn the MathML in a table back into TeX.
    return f'<div class="table"><table data-quarto-disable-processing="true">{"".join(rows)}</table></div>'


def working(steps: Sequence[Step]) -> str:
    """The numbered steps."""
    return "".join(
        f"<h3>{number}. {escape(step.title)}</h3>{''.join(map(_block, step.blocks))}\n"
        for number, step in enumerate(steps, 1)
    )
