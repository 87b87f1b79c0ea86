"""The families compared."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING, NamedTuple

import ipywidgets as widgets

from ...keeping.code import cascade_code
from ...options import Family, Match
from ...synthesis.design import Design
from ...synthesis.families import FAMILIES, Approximation
from ...synthesis.synthesize import orders
from ...synthesis.wide_bands import Sides, sides_of
from ..base.model_box import BoxOptions, ModelBox
from ..base.record import Record
from ..model.design_model import DesignModel
from ..model.state import State

if TYPE_CHECKING:
    from typing_extensions import Unpack


_INTRODUCTION = "The table shows the lowest order with which each family meets the edges and levels of this design."
_WHY_CASCADE = (
    "The bandpass map makes both sides of the band equally steep. Here a highpass and a lowpass in cascade can "
    "need a lower order, because each is only as steep as its own side must be. Each gets half of the ripple."
)


class _Row(NamedTuple):
    """What a family needs: the order of its prototype, and the orders of a highpass and a lowpass in its place."""

    family: Approximation
    order: int | None
    filter_order: int | None
    pair: tuple[int, int] | None

    @property
    def cascade_is_cheaper(self) -> bool:
        return self.pair is not None and (self.filter_order is None or sum(self.pair) < self.filter_order)


def _rows(design: Design, sides: Sides | None) -> list[_Row]:
    template, domain = design.template, design.prototype.domain
    if template.stop_edge is None or template.assumed or template.ripple_db < 1e-6:
        return []
    if design.spec and design.choices and design.spec.uneven:
        least = orders(design.spec, tighten=design.choices.tighten)
    else:
        stop_edge = float(domain.warp(template.stop_edge) / domain.warp(template.pass_edge)) * (1 + 1e-12)
        levels = template.ripple_db, template.attenuation_db
        least = {family.name: family.least_order(stop_edge, *levels) for family in FAMILIES.values()}
    pairs = sides.orders() if sides else {}
    return [
        _Row(FAMILIES[name], order, order and order * len(design.passband), pairs.get(name))
        for name, order in least.items()
    ]


def _map_cells(row: _Row) -> list[str]:
    if row.order is None:
        return ["none is enough", ""]
    limit = f" (the limit is {row.family.max_order})" if row.order > row.family.max_order else ""
    return [f"{row.order}{limit}", str(row.filter_order)]


def _cascade_cell(row: _Row) -> str:
    if row.pair is None:
        return ""
    total = f"<b>{sum(row.pair)}</b>" if row.cascade_is_cheaper else sum(row.pair)
    return f"{row.pair[0]} + {row.pair[1]} = {total}"


def _table_html(rows: list[_Row], current: Family | None, with_cascade: bool) -> str:
    headings = ["Family", "Prototype order", "Filter order", *(["Highpass + lowpass"] if with_cascade else [])]
    lines = ["<tr>" + "".join(f"<th>{heading}</th>" for heading in (*headings, "Character")) + "</tr>"]
    for row in rows:
        cells = [row.family.title, *_map_cells(row), *([_cascade_cell(row)] if with_cascade else [])]
        html = "".join(f"<td>{cell}</td>" for cell in (*cells, escape(row.family.summary)))
        lines.append(f'<tr class="{"xf-current" if row.family.name == current else ""}">{html}</tr>')
    return f"<p>{_INTRODUCTION}</p><table>{''.join(lines)}</table>"


def _cascade_html(row: _Row, sides: Sides, match: Match) -> str:
    """The code of one family's cascade, or why there is none."""
    name, title = row.family.name, row.family.title
    if not row.cascade_is_cheaper:
        advice = "Choose a family with a bold number to see the code for its cascade."
        return f"<p>The {title} family has no cascade of a lower order. {advice}</p>"
    made = sides.cascade(name, match)
    if made is None:
        return f"<p>Rounding errors would spoil the {title} cascade for this spec, so there is no code for it.</p>"
    code = escape(cascade_code(sides, name, match))
    return f"<p>This code makes the {title} cascade, which meets the spec with order {made.order}.</p><pre>{code}</pre>"


def _families_html(design: Design) -> str:
    sides = sides_of(design.spec) if design.spec else None
    rows = _rows(design, sides)
    if not rows:
        return "<p>This design has no stopband limit, so there is no mask for the families to meet.</p>"
    if not (sides and design.choices and any(row.cascade_is_cheaper for row in rows)):
        return _table_html(rows, design.family, with_cascade=False)
    current = next(row for row in rows if row.family.name == design.family)
    table = _table_html(rows, design.family, with_cascade=True)
    return f"{table}<p>{_WHY_CASCADE}</p>{_cascade_html(current, sides, design.choices.match)}"


class FamiliesView(ModelBox):
    """The Families tab. It shows the lowest order that each family needs for the current spec.

    For a wide bandpass, it also says if a highpass and a lowpass together need a lower order.

    Args:
        model: The ``DesignModel`` to follow.
        **kwargs: Only ``layout``, which sets the size as for any ipywidgets widget.
    """

    def __init__(self, model: DesignModel, **kwargs: Unpack[BoxOptions]) -> None:
        super().__init__(model, **kwargs)
        self._text = self.make(widgets.HTML, "xf-prose xf-code xf-families")
        self._open("xf-detail", [self._text])

    def _refresh(self, state: State) -> None:
        self._text.value = _families_html(state.design)

    def own_record(self) -> Record:
        return Record((self.model.state,), texts=(self._table,))

    def _table(self) -> str:
        return str(self._text.value)
