"""A design as a cascade of op-amp stages, ordered and scaled so that none clips before the output does."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.arrays import Complexes, Reals
from ...core.checks import SpecError
from ...core.stages import Stage, stage_row
from ...options import PartKind
from ...synthesis.design import Design
from ..margins import survey
from . import topologies
from .circuit import Circuit
from .ladders import analog_design
from .nodal import bandwidth_needed, voltages
from .parts import GROUND, OUTPUT, SOURCE, Part, Values
from .topologies import Sizes, Topology

MAX_ORDER = 60
# Past these, one op-amp needs too wide a range of values, and is too sensitive to them.
_MOST_SALLEN_KEY_Q, _MOST_FEEDBACK_Q = 10, 20
# A stage may peak this much above the output before it is given a divider.
_EXCESS = 1.001
_KINDS: dict[str, PartKind] = {"R": "R", "C": "C", "U": "opamp"}


class BuiltStage(NamedTuple):
    """One stage of the cascade.

    Attributes:
        stage: Its poles and zeros, or None if it only sets the gain.
        names: The circuit's name for each of the topology's parts that it has.
        bandwidth: The gain-bandwidth that its op-amps need, in Hz.
    """

    topology: Topology
    stage: Stage | None
    names: dict[str, str]
    bandwidth: float


@dataclass(frozen=True)
class StageWiring:
    """Stages that each drive the next from an op-amp, and so do not load each other."""

    stages: tuple[BuiltStage, ...]
    form: str = "op-amp stages"

    def notes(self, design: Design, values: Values) -> list[str]:
        return []

    def gain(self, values: Values, s: np.ndarray) -> np.ndarray:
        gains = (one.topology.gain({own: values[name] for own, name in one.names.items()}, s) for one in self.stages)
        return np.asarray(math.prod(gains))


class _Cascade:
    """The stages so far, and the gain through them at each of some frequencies ``w``."""

    def __init__(self, w: Reals, peak: float) -> None:
        self.w, self.peak = w, peak
        self.gain: Complexes = np.ones(len(w), dtype=complex)
        self.stages: list[tuple[Topology, Stage | None, Sizes]] = []

    def _append(self, topology: Topology, stage: Stage | None, sizes: Sizes) -> None:
        self.stages.append((topology, stage, sizes))
        self.gain = self.gain * topology.gain(sizes, 1j * self.w)

    def add_gain(self, gain: float) -> None:
        """A stage that only sets the level, unless that is right already."""
        if gain > 1 + 1e-9:
            self._append(topologies.AMPLIFIER, None, topologies.resistors({"R2": 1, "R1": gain - 1}))
        elif gain < 1 - 1e-9:
            self._append(topologies.DIVIDER, None, topologies.divider(gain))

    def _attenuate(self, gain: float) -> None:
        """For a stage that has no way to. One divider serves them all."""
        index = next((i for i, (topology, *_) in enumerate(self.stages) if topology is topologies.DIVIDER), None)
        if index is None or gain == 1:
            self.add_gain(gain)
            return
        _, _, sizes = self.stages[index]
        self.stages[index] = topologies.DIVIDER, None, topologies.divider(gain * sizes["R2"] / sum(sizes.values()))
        self.gain = self.gain * gain

    def _add_biquad(self, stage: Stage, w0: float, q: float, row: list[float], factor: float) -> None:
        b0, b1, b2 = row[:3]
        for sign in (1, -1):
            top = sign * factor * b0, sign * factor * b1, sign * factor * b2
            if plain := topologies.biquad(w0, q, top):
                inner = voltages(topologies.BIQUAD, plain, self.w)
                first, last = (self.peak / float(np.abs(self.gain * inner[node]).max()) for node in "ab")
                self._append(topologies.BIQUAD, stage, topologies.biquad(w0, q, top, (first, last)) or plain)
                return
        raise _unbuildable(stage)

    def add(self, stage: Stage, radians: float, is_last: bool) -> None:
        """The stage, with as much gain as it can have without peaking above the whole filter."""
        row, s, w0, q = stage_row(stage, False), 1j * self.w, stage.f0 * radians, stage.q
        factor = self.peak / float(np.abs(self.gain * np.polyval(row[:3], s) / np.polyval(row[3:], s)).max())
        one_op_amp = stage.kind in ("lowpass", "highpass") and (q or 0) <= _MOST_SALLEN_KEY_Q
        gain = factor / row[5] if stage.kind == "lowpass" else factor
        gain = 1.0 if gain > (1 - 1e-9 if is_last else 1 / _EXCESS) else gain
        if one_op_amp and stage.kind == "lowpass":
            sizes = topologies.sallen_key_lowpass(w0, q, gain) if q else topologies.rc_lowpass(w0, gain)
            self._append(topologies.SALLEN_KEY_LOWPASS if q else topologies.RC_LOWPASS, stage, sizes)
        elif one_op_amp:
            self._attenuate(gain)
            sizes = topologies.sallen_key_highpass(w0, q) if q else topologies.around_capacitor({"R1": 1 / w0}, "C1")
            self._append(topologies.SALLEN_KEY_HIGHPASS if q else topologies.RC_HIGHPASS, stage, sizes)
        elif q is None:
            raise _unbuildable(stage)
        elif stage.kind == "bandpass" and q <= _MOST_FEEDBACK_Q and factor * q / w0 < 1.9 * q * q:
            self._append(topologies.MULTIPLE_FEEDBACK, stage, topologies.multiple_feedback(w0, q, factor * q / w0))
        else:
            self._add_biquad(stage, w0, q, row, factor)


def _unbuildable(stage: Stage) -> SpecError:
    return SpecError(
        f"design must have its zeros on the jω axis for op-amp stages, as every family has, got {stage} with a zero "
        f"at {stage.zeros[0]:.4g}"
    )


def _passband(design: Design, f: Reals) -> Reals:
    """The frequencies at which op-amps have to keep up. An endless passband counts to ten times its edge."""
    passing = f[design.mask.judge(f, np.zeros(len(f))).passing & (f <= 10 * max(design.passband))]
    return np.append(passing[:: 1 + len(passing) // 150], [passing[-1], *design.passband])


def _wired(cascade: _Cascade, passband: Reals) -> tuple[StageWiring, tuple[Part, ...]]:
    built, parts = [], []
    for number, (topology, stage, sizes) in enumerate(cascade.stages, 1):
        bandwidth = bandwidth_needed(topology, sizes, passband)
        ends = {"0": GROUND, "i": f"s{number - 1}" if number > 1 else SOURCE}
        ends["o"] = OUTPUT if number == len(cascade.stages) else f"s{number}"
        # R23 is the third resistor of the second stage.
        names = {own: f"{own[0]}{number}{own[1:]}" for own in sorted(topology.nodes) if own in sizes or own[0] == "U"}
        for own, name in names.items():
            nodes = tuple(ends.get(node, f"{node}{number}") for node in topology.nodes[own].split())
            kind, role = _KINDS[own[0]], "stock" if own[0] == "C" else "part"
            parts.append(Part(name, kind, sizes.get(own, bandwidth), nodes, number - 1, role))
        built.append(BuiltStage(topology, stage, names, bandwidth))
    return StageWiring(tuple(built)), tuple(parts)


def active(design: Design) -> Circuit:
    """An analog design as op-amp stages, in rising Q, with stock capacitors.

    Lowpass and highpass stages are Sallen-Key, bandpass stages multiple feedback, and nulls and high Qs biquads of
    three op-amps. No op-amp peaks above the output. Each op-amp's ``value`` is the gain-bandwidth that it needs.
    """
    made = analog_design(design).filter
    if made.order > MAX_ORDER:
        raise SpecError(f"design must have order {MAX_ORDER} or less for op-amp stages, got {made.order}")
    f, radians = survey(design, 4), made.domain.radians
    wanted = made.response(f)
    cascade, top = _Cascade(f * radians, float(np.abs(wanted).max())), int(np.abs(wanted).argmax())
    stages = sorted(made.stages, key=lambda stage: (round(stage.q or 0, 6), stage.f0))
    for stage in stages:
        cascade.add(stage, radians, stage is stages[-1])
    shortfall = float((wanted[top] / cascade.gain[top]).real)
    cascade.add_gain(abs(shortfall))
    wiring, parts = _wired(cascade, _passband(design, f) * radians)
    return Circuit(design, parts, math.copysign(1, shortfall), wiring)
