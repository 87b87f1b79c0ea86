"""The families compared."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

import ipywidgets as widgets

from ...synthesis.design import Design
from ...synthesis.families import FAMILIES
from ...synthesis.synthesize import orders
from ..base.model_box import BoxOptions, ModelBox
from ..base.record import Record
from ..model.design_model import DesignModel
from ..model.state import State

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _family_rows(design: Design) -> list[str]:
    template, domain, rows = design.template, design.prototype.domain, []
    if template.stop_edge is None or template.assumed or template.ripple_db < 1e-6:
        return []
    stop_edge = float(domain.warp(template.stop_edge) / domain.warp(template.pass_edge))
    for family in FAMILIES.values():
        order = family.least_order(stop_edge * (1 + 1e-12), template.ripple_db, template.attenuation_db)
        if design.spec and design.choices and design.spec.uneven:
            order = orders(design.spec, tighten=design.choices.tighten)[family.name]
        if order is None:
            cells = ["none is enough", ""]
        else:
            limit = f" (the limit is {family.max_order})" if order > family.max_order else ""
            cells = [f"{order}{limit}", str(order * len(design.passband))]
        row = "".join(f"<td>{escape(cell)}</td>" for cell in (family.title, *cells, family.summary))
        rows.append(f'<tr class="{"xf-current" if family.name == design.family else ""}">{row}</tr>')
    return rows


class FamiliesView(ModelBox):
    """The least order that each family needs for the mask on screen."""

    def __init__(self, model: DesignModel, **kwargs: Unpack[BoxOptions]) -> None:
        super().__init__(model, **kwargs)
        self._text = self.make(widgets.HTML, "xf-prose xf-families")
        self._open("xf-detail", [self._text])

    def _refresh(self, state: State) -> None:
        header = "".join(f"<th>{name}</th>" for name in ("Family", "Prototype order", "Filter order", "Character"))
        rows = _family_rows(state.design)
        empty = "<p>This prototype has no mask for the families to meet.</p>"
        self._text.value = f"<table><tr>{header}</tr>{''.join(rows)}</table>" if rows else empty

    def own_record(self) -> Record:
        return Record((self.model.state,), texts=(self._table,))

    def _table(self) -> str:
        return str(self._text.value)
