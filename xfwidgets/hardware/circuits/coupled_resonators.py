"""A narrow bandpass as equal coils, tuned by capacitors and coupled by capacitors.

A coupling capacitor is an impedance inverter at the centre frequency, if each neighbour gives up as much capacitance.
Away from the centre it is not, so the circuit only comes near its design.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core import checks
from ...core.checks import SpecError, shown
from ...core.notation import decibels, plain
from ...synthesis.design import Design
from ...synthesis.goal import Goal
from ..choices import Build
from .circuit import Circuit
from .ladder_values import NoLadderError, dc_power
from .ladder_wiring import Arm, Group, LadderWiring, Terminations
from .ladders import OHMS, analog_design, offers, prototype_values
from .parts import Part, Values

#: A band is too wide from this share of its centre on, or once the exact parts move its passband by this much.
MOST_WIDTH, MOST_ERROR_DB = 0.1, 0.5
# The least and the greatest inductance, in H.
_HENRIES = 1e-15, 1e9
# At one limit of the inductance a capacitor is infinite, and at the other one is zero. Advice keeps this far inside.
_ROOM = 1.2


class Couplings(NamedTuple):
    """What the design asks of any coupled resonators.

    Attributes:
        centre: ω0, in rad/s.
        width: The bandwidth as a share of the centre.
        g: The prototype's values, for an edge at Ω = 1.
        k: The coupling coefficient of each pair of neighbours.
        end_q: The Q that the source gives the first resonator, and the load the last.
    """

    centre: float
    width: float
    g: list[float]
    k: list[float]
    end_q: tuple[float, float]

    def parallel_ohms(self, inductance: float) -> list[float]:
        """The resistance that each end resonator must see across it."""
        return [q * self.centre * inductance for q in self.end_q]

    def inductances(self, impedance: float) -> tuple[float, float] | None:
        """The limits between which every capacitor is positive, or None if no inductance does that."""
        if any(sum(beside) >= 1 for beside in pairwise([0, *self.k, 0])):
            return None
        # The share of an end resonator's capacitance that is left for its end capacitor.
        spare = (1 - self.k[0], 1 - self.k[-1]) if self.k else (0.5, 0.5)
        low = impedance / (min(self.end_q) * self.centre)
        high = impedance / self.centre * min(1 / q + q * share**2 for q, share in zip(self.end_q, spare, strict=True))
        return (low, high) if high > 1.01 * low else None


@dataclass(frozen=True, kw_only=True)
class CoupledWiring(LadderWiring):
    """A ladder whose shunt arms are resonators, and whose series arms are capacitors."""

    couplings: Couplings

    @property
    def form(self) -> str:
        return "coupled resonators"

    def could_be_coupled(self, design: Design) -> bool:
        return False

    def notes(self, design: Design, values: Values) -> list[str]:
        exact, f = {part.name: part.value for part in self.exact_parts}, Goal(design).survey(2)
        lossless = replace(self, arms=_arms(len(self.couplings.g)))
        gain = np.abs(self.drive(exact) * lossless.gain(exact, 1j * design.filter.domain.radians * f))
        error = Goal(design).passband_error_db(f, 20 * np.log10(np.maximum(gain, 1e-300)))
        effect = (
            f"With exact parts, the passband is up to {decibels(error)} from the design, "
            "and the gain falls more slowly above the band"
        )
        if self.couplings.width > MOST_WIDTH or error > MOST_ERROR_DB:
            width = plain(100 * self.couplings.width, 3)
            note = (
                f"The band is {width}% of its centre, which is too wide for these coupled resonators. {effect}. "
                "An LC ladder (xf.ladder) is exact at any width"
            )
        else:
            note = f"Coupled resonators only come near the design. {effect}. Raise the order if you need it steeper"
        return [note, *self.replaced_ends(values)]


def _couplings(design: Design) -> Couplings:
    """Raises ``NoLadderError`` for a design that coupled resonators cannot be."""
    if design.band != "bandpass" or len(design.passband) != 2:
        raise NoLadderError("they make one passband, with a stopband on each side")
    if design.prototype.zeros.size:
        raise NoLadderError("they make no nulls, so the prototype must have no zeros")
    (rungs, load), reactance = prototype_values(design), design.transform.reactance
    centre = float(reactance.centres[0])
    width, g = float(reactance.widths[0]) / centre, [rung.g * design.transform.warped_reference for rung in rungs]
    k = [width / math.sqrt(one * other) for one, other in pairwise(g)]
    last = g[-1] * (load if len(g) % 2 else 1 / load)
    couplings = Couplings(centre, width, g, k, (g[0] / width, last / width))
    if couplings.inductances(1) is None:
        raise NoLadderError(f"its band is {plain(100 * width, 3)}% of its centre, so a capacitor would be negative")
    return couplings


def _can_be_coupled(design: Design) -> bool:
    try:
        _couplings(design)
    except NoLadderError:
        return False
    return True


def _refusal(design: Design, reason: NoLadderError) -> SpecError:
    """The error for a design that cannot be built so, with changes that have been tried."""
    nearest = (next((offer for offer in group if _can_be_coupled(offer.design)), None) for group in offers(design))
    ways = [f"the design with {offer.text}" for offer in nearest if offer]
    try:
        prototype_values(design)
    except NoLadderError:
        ways.append("op-amp stages (xf.active)")
    else:
        ways.append("an LC ladder (xf.ladder)")
    return SpecError(
        f"design must suit coupled resonators, got {design.captions.title} of order {design.order}: {reason}. "
        f"What works is {', or '.join(ways)}"
    )


def _nearest_inductance(wanted: float, low: float, high: float) -> float:
    """A round value near ``wanted`` that is well inside the limits."""
    room = min(_ROOM, math.sqrt(high / low))
    inside = min(max(wanted, low * room), high / room)
    return float(f"{inside:.{2 if room == _ROOM else 4}g}")


def _series_names(count: int) -> list[str]:
    return ["CS", *(f"CK{number}" for number in range(1, count)), "CL"]


def _arms(count: int) -> tuple[Arm, ...]:
    first, *others = _series_names(count)
    arms = [Arm(False, first)]
    for number, name in enumerate(others, 1):
        arms += [Arm(True, Group(False, (f"L{number}", f"C{number}"))), Arm(False, name)]
    return tuple(arms)


def _parts(couplings: Couplings, impedance: float, inductance: float) -> list[Part]:
    w, count = couplings.centre, len(couplings.g)
    total, between = 1 / (w * w * inductance), [k / (w * w * inductance) for k in couplings.k]
    source, load = (1 / (w * math.sqrt(impedance * (ohms - impedance))) for ohms in couplings.parallel_ohms(inductance))
    parts = [Part(name, "C", c, ()) for name, c in zip(_series_names(count), [source, *between, load], strict=True)]
    # A resonator sees an end capacitor and its resistor as a smaller capacitor in parallel with a larger resistor.
    first, last = (c / (1 + (w * impedance * c) ** 2) for c in (source, load))
    for i, beside in enumerate(pairwise([first, *between, last])):
        parts += [
            Part(f"L{i + 1}", "L", inductance, (), i, "stock"),
            Part(f"C{i + 1}", "C", total - sum(beside), (), i),
        ]
    return parts


def coupled(design: Design, impedance: float = 50, inductance: float | None = 1e-6) -> Circuit:
    """Build a narrow bandpass from parallel LC resonators with equal coils, joined by small capacitors.

    Use it when ``ladder`` gives parts of very different sizes. The circuit only approximates the design. Print it to
    see how close it is, and whether the band is too wide for this method.

    Args:
        design: An analog ``Design`` with one passband. Its prototype must have no zeros, so it cannot be Chebyshev II
            or elliptic.
        impedance: The resistance of the source and of the load, in Ω.
        inductance: The inductance of every coil, in H. With None, the coils are chosen to have a reactance near
            ``impedance``.

    Returns:
        A ``Circuit``. The first resonator is ``L1`` with ``C1``, and ``CK1`` joins it to the next. ``CS`` leads to the
        source, and ``CL`` to the load.

    Example:
        >>> import xfwidgets as xf
        >>> design = xf.by_order("butterworth", 2, "bandpass", xf.Band(7.05e6, 100e3), unit="Hz")
        >>> circuit = xf.coupled(design, impedance=50, inductance=1.156e-6)
        >>> capacitors = [part for part in circuit.parts if part.kind == "C"]
        >>> {part.name: round(part.value * 1e12, 1) for part in capacitors}  # in pF
        {'CS': 44.9, 'C1': 392.0, 'CK1': 4.4, 'C2': 392.0, 'CL': 44.9}
    """
    impedance, design = checks.within("impedance", impedance, *OHMS, "Ω"), analog_design(design)
    inductance = None if inductance is None else checks.within("inductance", inductance, *_HENRIES, "H")
    choices = Build(form="coupled", ends=impedance, inductance=inductance)
    try:
        couplings = _couplings(design)
    except NoLadderError as reason:
        raise _refusal(design, reason) from None
    limits = couplings.inductances(impedance)
    assert limits is not None
    low, high = limits
    if inductance is None:
        inductance = _nearest_inductance(impedance / couplings.centre, low, high)
    elif not low * (1 + 1e-9) < inductance < high * (1 - 1e-9):
        small = inductance < math.sqrt(low * high)
        why = "an end capacitor can only raise the resistance" if small else "a tuning capacitor would be negative"
        if couplings.width > MOST_WIDTH:
            why += ". An LC ladder (xf.ladder) suits such a wide band better"
        raise SpecError(
            f"inductance must be between {low:.4g} and {high:.4g} H for this band and {shown(impedance)} Ω, got "
            f"{shown(inductance)}: {why}. What works here is inductance={_nearest_inductance(inductance, low, high):g}"
        )
    ends, count = Terminations(impedance, impedance), len(couplings.g)
    # Both ends are matched whatever the order, so the peak gets all the available power.
    peak = abs(design.prototype.response(0)) / math.sqrt(dc_power(prototype_values(design).load))
    frequencies = {f"L{number}": couplings.centre for number in range(1, count + 1)}
    wiring = CoupledWiring(
        arms=_arms(count), ends=ends, working_frequencies=frequencies, dc_gain=float(peak), couplings=couplings
    )
    parts = wiring.wired([*ends.parts, *_parts(couplings, impedance, inductance)])
    drive = wiring.drive({part.name: part.value for part in parts})
    return Circuit(Goal(design), choices, parts, drive, replace(wiring, exact_parts=parts))
