"""The step from a transfer function to a circuit's parts."""

from __future__ import annotations

import numpy as np

from ...hardware.circuits.circuit import Circuit
from ...hardware.circuits.ladder_wiring import LadderWiring
from ...hardware.circuits.ladders import ladder
from ...hardware.circuits.parts import UNITS, Part
from ...hardware.circuits.stage_wiring import StageWiring
from .. import tex
from .document import Block, Step, Table

_RESONATES = r"that resonates at $\omega_0$"
#: What an inductor g becomes, and what a capacitor g becomes.
_RULES = {
    "lowpass": (r"$L = g R / \omega_p$", r"$C = g / (R \omega_p)$"),
    "highpass": (r"$C = 1 / (g R \omega_p)$", r"$L = R / (g \omega_p)$"),
    "bandpass": (
        f"$L = g R / B$, in series with the $C$ {_RESONATES}",
        f"$C = g / (R B)$, in parallel with the $L$ {_RESONATES}",
    ),
    "bandstop": (
        f"$C = 1 / (g R B)$, in parallel with the $L$ {_RESONATES}",
        f"$L = R / (g B)$, in series with the $C$ {_RESONATES}",
    ),
}


def _value(part: Part) -> str:
    size, unit = part.text.split()
    unit = unit.removesuffix(UNITS.get(part.kind, "Hz"))
    prefix = {"": "", "µ": r"\mu"}.get(unit, rf"\text{{{unit}}}")
    symbol = r"\Omega" if part.kind == "R" else rf"\text{{{UNITS.get(part.kind, 'Hz')}}}"
    return rf"${tex.number(float(size.replace('−', '-')))}\,{prefix}{symbol}$"


def _rules(circuit: Circuit) -> list[Block]:
    design, source = circuit.design, circuit.parts[0]
    inductor, capacitor = _RULES[design.band]
    if design.anchor == "stopband":
        inductor, capacitor = (rule.replace("omega_p", "omega_s") for rule in (inductor, capacitor))
    blocks: list[Block] = [
        "In the prototype's ladder, an inductor $g$ has the impedance $gS$, and a capacitor $g$ the admittance $gS$. "
        f"Put in $S(s)$, and scale every impedance by $R$, which is {_value(source)}:",
        Table(["a part $g$", "becomes"], [["inductor", inductor], ["capacitor", capacitor]]),
    ]
    if len(design.passband) > 2:
        blocks.append(r"Each band has such a resonator of its own, with its $B_i$ and $\omega_i$.")
    if design.transform.warped_reference != 1:
        blocks.append(rf"First multiply each $g$ by $\Omega_e = {tex.number(design.transform.warped_reference)}$.")
    return blocks


def _ladder(circuit: Circuit, wiring: LadderWiring) -> list[Block]:
    exact = ladder(circuit.design, circuit.parts[0].value, "shunt" if wiring.arms[0].shunt else "series").parts
    used = {part.name: part for part in circuit.parts}
    changed, rows = any(used[part.name].value != part.value for part in exact), []
    for source in (part for part in wiring.prototype_parts if part.origin is not None):
        for i, part in enumerate(part for part in exact if part.origin == source.origin):
            first = ["", ""] if i else [source.name, f"${tex.number(source.value, 6)}$"]
            built_with = [_value(used[part.name])] if changed else []
            rows.append([*first, part.name, _value(part), *built_with])
    return [
        *_rules(circuit),
        Table(["prototype", "$g$", "becomes", "value", *(["built with"] if changed else [])], rows),
        f"The load is {_value(exact[-1])}.",
    ]


def _stages(circuit: Circuit, wiring: StageWiring) -> list[Block]:
    goal, named, rows = circuit.goal, {part.name: part for part in circuit.parts}, []
    domain, f = goal.filter.domain, goal.survey(4)
    gain = np.ones(len(f), dtype=complex)
    for number, built in enumerate(wiring.stages, 1):
        stage = built.stage
        f0 = f"${tex.frequency(stage.f0, domain, 5)}$" if stage else ""
        q = f"${tex.number(stage.q)}$" if stage and stage.q else ""
        gain = gain * built.topology.gain(built.own(circuit.values, False), 1j * f * domain.radians)
        peak = rf"${tex.number(round(20 * np.log10(np.abs(gain).max()), 1) + 0)}\,\text{{dB}}$"
        rows.append([str(number), built.topology.title, f0, q, peak, _value(named[built.names["U1"]])])
    blocks: list[Block] = []
    if {"highpass", "lowpass"} <= {built.stage.kind for built in wiring.stages if built.stage}:
        blocks.append(
            "The band is wide, so there is one group of poles near each edge. Give the zeros at $s = 0$ to the low "
            "group, which makes highpass stages. The high group makes lowpass stages. The response is the same."
        )
    limit = "its share of the gain" if circuit.gain_db > 0 else "the output"
    if wiring.one_pole:
        op_amps = "Each op-amp has one pole, and the gain-bandwidth shown."
    elif circuit.compliance:
        op_amps = "With the gain-bandwidths shown, the whole circuit still meets its spec."
    else:
        op_amps = r"With the gain-bandwidths shown, the whole passband moves by at most $0.1\,\text{dB}$."
    headings = [
        "stage",
        "circuit",
        "$f_0$" if domain.unit == "Hz" else r"$\omega_0$",
        "$Q$",
        "peak so far",
        "gain-bandwidth",
    ]
    return [
        *blocks,
        f"Build each factor as a stage, in rising $Q$, and give it as much gain as it can have without peaking above "
        f"{limit}. Pick its capacitors, and solve for its resistors. {op_amps}",
        Table(headings, rows),
    ]


def circuit_step(circuit: Circuit) -> Step:
    """The step that follows a design's five."""
    if isinstance(circuit.wiring, LadderWiring):
        return Step("Transform the ladder part by part", _ladder(circuit, circuit.wiring))
    assert isinstance(circuit.wiring, StageWiring)
    return Step("Build it stage by stage", _stages(circuit, circuit.wiring))
