"""What a builder has to be told: which parts are hard to buy, what op-amps do, and how to mend a null."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ...core.arrays import Reals
from ...core.notation import decibels, listed, listed_briefly, plain
from ...synthesis.compliance import Compliance
from ...synthesis.goal import Goal
from ..choices import Build
from .ladder_wiring import LadderWiring
from .parts import Part, Values, Wiring, nearest_stock, value_text
from .stage_cascade import may_be_split, staged
from .stage_wiring import OP_AMP_ERROR_DB, StageWiring, rounded_up
from .topologies import BIQUAD, null_resistors

# Outside these, a part is hard to buy or is swamped by strays. A stage's capacitors must be film or C0G types.
_FOR_LADDERS = {"L": (5e-9, 1.0), "C": (1e-12, 1e-3)}
_FOR_STAGES = {"R": (100, 1e7), "C": (1e-11, 2.2e-5), "opamp": (0, 1e8)}
# An op-amp must be at least ten times as fast as the signal.
_MOST_HZ_FOR_STAGES = _FOR_STAGES["opamp"][1] / 10
_MUCH_WORSE = 10


class Built(Protocol):
    """What this module needs of a ``Circuit``, which imports it."""

    @property
    def design(self) -> Any: ...
    @property
    def choices(self) -> Build: ...
    @property
    def exact(self) -> Built: ...
    @property
    def goal(self) -> Goal: ...
    @property
    def parts(self) -> tuple[Part, ...]: ...
    @property
    def values(self) -> dict[str, float]: ...
    @property
    def wiring(self) -> Wiring: ...
    @property
    def drive(self) -> float: ...
    @property
    def compliance(self) -> Compliance | None: ...
    @property
    def landmarks(self) -> Reals: ...
    def magnitude_db(self, f: np.ndarray) -> Reals: ...


def _outside(parts: Sequence[Part], limits: dict[str, tuple[float, float]]) -> list[Part]:
    chosen = (part for part in parts if part.kind in limits and (part.bought or part.role == "part"))
    return [part for part in chosen if not limits[part.kind][0] <= part.value <= limits[part.kind][1]]


def _named(parts: Sequence[Part]) -> str:
    return listed_briefly([f"{part.name} ({part.text})" for part in parts], most=3)


def _scale_that_fits(parts: Sequence[Part], limits: dict[str, tuple[float, float]]) -> float | None:
    """A factor for all impedances that brings every part within its limits, if there is one."""
    least, most = 0.0, math.inf
    for part in (part for part in parts if part.bought and part.kind in limits):
        low, high = (limit / part.value for limit in limits[part.kind])
        low, high = (1 / high, 1 / low) if part.kind == "C" else (low, high)
        least, most = max(least, low), min(most, high)
    return math.sqrt(least * most) if 3 * least <= most else None


def _ladder_parts(circuit: Built, wiring: LadderWiring) -> list[str]:
    """A sentence about the parts of an LC circuit that are not practical, if it has any."""
    parts, mask = circuit.parts, circuit.goal.mask
    if not (hard := _outside(parts, _FOR_LADDERS)):
        return []
    ohms = max(part.value for part in parts if part.role == "termination" and part.value < math.inf)
    if scale := _scale_that_fits(parts, _FOR_LADDERS):
        remedy = (
            f"All parts are practical at an impedance of about {value_text(nearest_stock(ohms * scale, 'E6'), 'Ω')}"
        )
    else:
        ways = {
            "coupled resonators (xf.coupled) with a coil of your choice": wiring.could_be_coupled(circuit.design),
            "a wider band": len(mask.passband) > 1,
            "op-amp stages": max(mask.edges) / (mask.domain.per_hertz or 1) <= _MOST_HZ_FOR_STAGES,
        }
        helping = [way for way, helps in ways.items() if helps]
        remedy = f"Try {listed(helping, 'or')}" if helping else "No other impedance makes them all practical"
    return [f"Some parts are not practical: {_named(hard)}. {remedy}"]


def _stage_parts(parts: Sequence[Part]) -> list[str]:
    """Sentences about the parts and the op-amps of op-amp stages that are not practical."""
    hard, notes = _outside(parts, _FOR_STAGES), []
    if passive := [part for part in hard if part.kind != "opamp"]:
        remedy = "Try another capacitor (or leave it to be chosen), a wider band or a ladder"
        notes.append(f"Some parts are not practical: {_named(passive)}. {remedy}")
    if fast := [part for part in hard if part.kind == "opamp"]:
        remedy = "Give the design more margin or a wider band, or build a ladder"
        notes.append(f"Some op-amps are not practical, as few are this fast: {_named(fast)}. {remedy}")
    return notes


def bandpass_parts(circuit: Built) -> tuple[Part, ...]:
    """The parts that op-amp stages would have with ``wide=False``. There are none if that cannot change anything."""
    choices = circuit.choices
    if not (choices.form == "active" and choices.wide and may_be_split(circuit.goal)):
        return ()
    _, parts, _ = staged(circuit.goal, choices.capacitor, wide=False)
    return parts


def _capacitor_ratio(parts: Sequence[Part]) -> float:
    sizes = [part.value for part in parts if part.kind == "C"]
    return max(sizes) / min(sizes)


def _spread_notes(circuit: Built) -> list[str]:
    own = _capacitor_ratio(circuit.exact.parts)
    if own < _MUCH_WORSE or not (others := bandpass_parts(circuit)) or own < _MUCH_WORSE * _capacitor_ratio(others):
        return []
    return [f"The capacitors span {plain(own, 3)}:1. With wide=False, they span {plain(_capacitor_ratio(others), 3)}:1"]


def _null_trims(wiring: StageWiring, values: Values) -> dict[str, float]:
    """The resistors that put each stage's null back in its place, with its other parts as they are."""
    trims: dict[str, float] = {}
    for one in wiring.stages:
        if one.topology is BIQUAD and one.stage and one.stage.null:
            exact = null_resistors(one.own(values, False), abs(one.stage.zeros[0]))
            trims |= {one.names[own]: ohms for own, ohms in exact.items()}
    return {name: ohms for name, ohms in trims.items() if abs(ohms / values[name] - 1) > 1e-6}


def _notches(circuit: Built) -> dict[float, float]:
    """The loss at the middle of each stopband that the design blocks altogether, where the circuit's is finite."""
    goal = circuit.goal
    if design := goal.masked_design:
        nulls = np.array(design.transform.centers if design.band == "bandstop" else [])
    else:
        nulls = np.unique(goal.filter.warped.nulls) / goal.filter.domain.radians
    losses = goal.mask.peak_db - circuit.magnitude_db(nulls)
    lost = (goal.mask.peak_db - goal.filter.magnitude_db(nulls) > 150) & (losses < 100) & (nulls > 0)
    return dict(zip(nulls[lost].tolist(), losses[lost].tolist(), strict=True))


def stopband_facts(circuit: Built) -> list[str]:
    """Without a spec, how well it stops what the design does."""
    mask, f = circuit.goal.mask, circuit.landmarks
    facts = [f"{decibels(loss)} deep at {mask.domain.format(at)}" for at, loss in _notches(circuit).items()][:2]
    if worst := mask.judge(f, circuit.magnitude_db(f)).worst_stopping:
        facts.append(f"attenuation {decibels(worst.loss_db)}")
    return facts


def _notch_notes(circuit: Built) -> list[str]:
    shallow = circuit.compliance is None or circuit.compliance.attenuation_margin_db < 0
    if not (shallow and (notches := _notches(circuit))):
        return []
    at = min(notches, key=notches.__getitem__)
    remedy = "Trim each resonator to that frequency, and use inductors of higher Q"
    if isinstance(circuit.wiring, StageWiring):
        trims = ", ".join(f"{name}={ohms:.6g}" for name, ohms in _null_trims(circuit.wiring, circuit.values).items())
        remedy = f"Use trimmers, or two resistors in series, to get these values in ohms: {trims}"
        remedy = remedy if trims else "Use faster op-amps"
    return [f"The notch is only {decibels(notches[at])} deep at {circuit.goal.mask.domain.format(at)}. {remedy}"]


def _op_amp_notes(circuit: Built, wiring: StageWiring) -> list[str]:
    goal, notes = circuit.goal, []
    top = goal.mask.domain.format(goal.top)
    if numbers := wiring.oscillating(circuit.values):
        notes.append(f"Stage {numbers[0]} oscillates with these op-amps. Use faster ones")
    if goal.is_endless and wiring.one_pole:
        f = np.geomspace(goal.top, 1e6 * goal.top, 1201)
        fails = goal.mask.judge(f, circuit.magnitude_db(f)).margin_db < -goal.slack_db
        last = goal.mask.domain.format(f[fails.argmax() - 1], 2)
        holds = f". With these op-amps it holds up to {last}" if fails.any() and not fails[0] else ""
        notes.append(f"The passband has no upper edge, so it is judged up to {top}{holds}")
    elif goal.is_endless:
        notes.append(f"The gain-bandwidths hold up to {top}. For higher frequencies, check with faster op-amps")
    if not wiring.one_pole and circuit.compliance:
        needed = max(part.value for part in circuit.parts if part.kind == "opamp")
        usual = max(wiring.bandwidths(circuit.values, goal).values())
        if needed > 10 * usual:
            notes.append(
                f"The op-amps must be this fast only because the circuit has almost no margin. With "
                f"{value_text(rounded_up(usual), 'Hz', 2)}, each stage would move by {OP_AMP_ERROR_DB} dB at most"
            )
    if (off := abs(20 * np.log10(abs(circuit.drive)))) > 0.001:
        notes.append(f"The true gain differs from the one shown by {decibels(off)}, which is not worth a part")
    return notes


def notes(circuit: Built) -> list[str]:
    """What a builder has to know about any circuit."""
    if isinstance(circuit.wiring, StageWiring):
        found = _op_amp_notes(circuit, circuit.wiring) + _stage_parts(circuit.parts) + _spread_notes(circuit)
    else:
        assert isinstance(circuit.wiring, LadderWiring)
        found = _ladder_parts(circuit, circuit.wiring)
        if abs(abs(circuit.drive) - 1) > 1e-9:
            found.insert(
                0, f"With a source of {plain(abs(circuit.drive))} V, the output voltage equals the gain that is shown"
            )
    if circuit.drive < 0:
        found.append("The output is inverted")
    return found + _notch_notes(circuit)
