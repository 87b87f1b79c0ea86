"""Whether a design leaves any room for rounding and for the errors of parts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Reals
from ..core.checks import SpecError
from ..core.filter import Filter
from ..editing.changes import resolve
from ..editing.inputs import inputs_of
from ..synthesis.design import Design


class Offer(NamedTuple):
    """Some settings, and the design that they make."""

    settings: dict[str, Any]
    design: Design

    @property
    def text(self) -> str:
        """The settings as keyword arguments."""
        return ", ".join(f"{name}={value!r}".replace("'", '"') for name, value in self.settings.items())


def tried(design: Design, settings: dict[str, Any]) -> Offer | None:
    """The design with other settings, if there is one and it meets its spec."""
    try:
        _, other = resolve(inputs_of(design), design, settings)
    except SpecError:
        return None
    return Offer(settings, other) if other.compliance is None or other.compliance.met else None


def touches_mask(design: Design) -> bool:
    """Whether a design meets its spec with next to nothing to spare."""
    found = design.compliance
    return bool(found and min(found.ripple_margin_db, found.attenuation_margin_db) < 0.01 * design.template.ripple_db)


def roomier(design: Design, step: int = 1) -> list[Offer]:
    """Ways to more margin: sharing out what the order has to spare, and ``step`` more orders."""
    if design.choices is None:
        return []
    ways: list[dict[str, Any]] = [] if design.choices.match == "split" else [{"match": "split"}]
    offers = (tried(design, way) for way in (*ways, {"order": design.order + step, "match": "split"}))
    return [offer for offer in offers if offer and not touches_mask(offer.design)]


def margin_advice(design: Design, step: int = 1) -> list[str]:
    """A sentence for a design that touches its mask, and else none."""
    offers = roomier(design, step) if touches_mask(design) else []
    ways = ", or with ".join(offer.text for offer in offers)
    return [f"The design has no margin, so any error makes it miss the spec. Design it with {ways}"] if offers else []


def survey(design: Design, density: int = 1) -> Reals:
    """Rising frequencies above 0 that catch every turn of a design's gain, and of a gain near it."""
    return survey_of(design.filter, design.mask.edges, design.landmarks, density)


def survey_of(made: Filter, edges: Sequence[float] | Reals, landmarks: Reals, density: int) -> Reals:
    """``survey`` for any filter."""
    grid = made.domain.unwarp(made.warped.grid)
    f = np.unique([min(edges) / 1e4, *grid, *landmarks, *edges, min(max(edges) * 1e4, made.domain.nyquist)])
    f = f[(f > 0) & (f < np.inf)]
    return np.interp(np.arange((len(f) - 1) * density + 1) / density, np.arange(len(f)), f)
