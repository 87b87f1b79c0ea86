"""The prototype's LC ladder, transformed part by part."""

from __future__ import annotations

import math
from collections.abc import Iterator
from string import ascii_lowercase
from typing import Any, get_args

import numpy as np

from ...core import checks
from ...core.checks import SpecError
from ...core.domain import RAD_PER_S
from ...core.filter import Filter
from ...core.notation import listed
from ...options import FirstArm, PartKind
from ...synthesis.design import Design
from ...synthesis.synthesize import prototype_shape
from ...synthesis.transforms import Transform
from ..margins import tried
from .circuit import Circuit
from .ladder_values import LadderValues, NoLadderError, Rung, ladder_values
from .ladder_wiring import Arm, Branch, LadderWiring, joined
from .parts import Part

_OTHER: dict[PartKind, PartKind] = {"L": "C", "C": "L"}
_RESONATOR: tuple[PartKind, ...] = "L", "C"


def analog_design(design: Design) -> Design:
    """A caller's design, if it can be a circuit."""
    if checks.instance("design", design, Design).filter.digital:
        raise SpecError("design must be analog to become a circuit, got a digital one: use xf.quantize for that")
    return design


class _ArmMaker:
    """Turns the prototype's parts in one arm into the filter's, and names those."""

    def __init__(self, number: int, mapping: Transform, impedance: float, rung: Rung) -> None:
        self._reactance, self._reference, self._impedance = mapping.reactance, mapping.warped_reference, impedance
        # Where an arm gets several inductors and as many capacitors, letters tell them apart.
        self._number, self._lettered = number, len(self._reactance.centres) * (2 if rung.partner else 1) > 1
        self.parts: list[Part] = []
        self.frequencies: dict[str, float] = {}

    def _part(self, kind: PartKind, size: float, origin: int, w: float) -> str:
        """A part whose impedance, or admittance if it is a C, is size·s at 1 Ω."""
        letter = ascii_lowercase[sum(part.kind == kind for part in self.parts)] if self._lettered else ""
        name, value = f"{kind}{self._number}{letter}", size * self._impedance if kind == "L" else size / self._impedance
        self.parts.append(Part(name, kind, value, (), origin))
        self.frequencies[name] = w
        return name

    def image(self, kind: PartKind, g: float, origin: int) -> Branch:
        """What a part with the impedance or admittance g·S becomes, where S is X or 1/X."""
        reactance, g = self._reactance, g * self._reference
        if reactance.inverted:
            kind, g = _OTHER[kind], 1 / g
        if reactance.degree == 1:
            return self._part(kind, g / float(reactance.edges[0]), origin, float(reactance.edges[0]))
        # Each term g·B·s/(s² + ω²) is a resonator: parallel if it is an impedance, and series if an admittance.
        resonators = []
        for centre, width in zip(reactance.centres.tolist(), reactance.widths.tolist(), strict=True):
            sizes = {kind: g * width / centre**2, _OTHER[kind]: 1 / (g * width)}
            resonators.append(joined(kind == "C", [self._part(one, sizes[one], origin, centre) for one in _RESONATOR]))
        return joined(kind == "L", resonators)


def _built(
    values: LadderValues, mapping: Transform, impedance: float, shunt_first: bool
) -> tuple[LadderWiring, tuple[Part, ...]]:
    load = impedance * (values.load if shunt_first else 1 / values.load)
    parts = [Part("RS", "R", impedance, (), None, "termination"), Part("RL", "R", load, (), None, "termination")]
    arms, frequencies, origin = [], dict[str, float](), 0
    for number, rung in enumerate(values.rungs, 1):
        shunt = shunt_first == bool(number % 2)
        maker = _ArmMaker(number, mapping, impedance, rung)
        kind: PartKind = "C" if shunt else "L"
        images = [maker.image(kind, rung.g, origin)]
        if rung.partner:
            images.append(maker.image(_OTHER[kind], rung.partner, origin + 1))
        arms.append(Arm(shunt, joined(shunt, images)))
        parts, frequencies, origin = parts + maker.parts, frequencies | maker.frequencies, origin + len(images)
    wiring = LadderWiring(tuple(arms), working_frequencies=frequencies)
    return wiring, wiring.wired(parts)


def _values(design: Design) -> LadderValues:
    plane = design.prototype.warped
    return ladder_values(Filter(plane.zeros, plane.poles, plane.gain, RAD_PER_S), prototype_shape(design))


def _has_ladder(design: Design) -> bool:
    try:
        _values(design)
    except NoLadderError:
        return False
    return True


def _remedies(design: Design) -> Iterator[str]:
    """Changes that have been tried, and give a design that meets its spec and has a ladder."""
    if design.family is None:
        return
    odd, floor = design.order | 1, 5 * math.ceil(design.template.attenuation_db / 5)
    deeper = ({"order": order, "attenuation_db": floor + more} for more in range(5, 60, 5) for order in (odd, odd + 2))
    same_family: list[dict[str, Any]] = [{"order": odd}, {"order": odd, "match": "split"}, *deeper]
    others: list[dict[str, Any]] = [{"family": "chebyshev1", "order": None}] if design.spec else []
    for candidates in (same_family if design.order <= 15 else [], others):
        offers = filter(None, (tried(design, settings) for settings in candidates))
        if offer := next((offer for offer in offers if _has_ladder(offer.design)), None):
            yield f"the design with {offer.text}"


def ladder(design: Design, impedance: float = 50, first: FirstArm = "shunt") -> Circuit:
    """An analog design as a doubly terminated LC ladder.

    Each part of the prototype's ladder becomes a part, or a resonator for each band. Chebyshev II and elliptic need an
    odd order, and an even Chebyshev I has a load unlike its source.

    Args:
        design: An analog design.
        impedance: The source resistance in Ω.
        first: ``"shunt"`` or ``"series"``: how the arm next to the source lies. Each ladder is the other's dual.
    """
    impedance, design = checks.within("impedance", impedance, 1e-6, 1e12, "Ω"), analog_design(design)
    shunt_first = checks.choice("first", first, get_args(FirstArm)) == "shunt"
    try:
        values = _values(design)
    except NoLadderError as reason:
        ways = listed([*_remedies(design), "op-amp stages (xf.active)"], "or")
        got = f"{design.captions.title} of order {design.order}"
        raise SpecError(
            f"design must have an LC ladder, got {got}, which has none: {reason}. What works is {ways}"
        ) from None
    wiring, parts = _built(values, design.transform, impedance, shunt_first)
    plain, prototype_parts = _built(values, Transform("lowpass", (1.0,), RAD_PER_S), 1.0, shunt_first)
    # Where the prototype's DC lands, every arm is a plain wire or is open, and the terminations alone divide.
    drive = float(np.real(design.prototype.response(0))) * (1 + impedance / parts[-1].value)
    whole = LadderWiring(wiring.arms, plain.arms, prototype_parts, wiring.working_frequencies)
    return Circuit(design, parts, drive, whole)
