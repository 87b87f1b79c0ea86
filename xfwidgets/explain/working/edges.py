"""Step 2: from the filter's edges to the prototype's."""

from __future__ import annotations

import numpy as np

from ...core.checks import SpecError
from ...core.notation import digits_to_tell_apart
from ...synthesis.bands import Edges
from ...synthesis.design import Design
from ...synthesis.families import FAMILIES
from ...synthesis.spec import Spec
from ...synthesis.tightening import Tightening, tightened
from .. import tex
from .document import Block, Table, equations


class _Axis:
    """The axis on which the algebra is done: the filter's own if it is analog, the prewarped one if not."""

    def __init__(self, design: Design) -> None:
        self.design, self.domain = design, design.filter.domain
        analog_symbol = "f" if self.domain.unit == "Hz" else r"\omega"
        self.symbol = "w" if self.domain.digital else analog_symbol
        self.digits = design.captions.digits + 2

    def values(self, edges: Edges) -> list[float]:
        return self.domain.warp(edges).tolist() if self.domain.digital else list(edges)

    def name(self, band: str, position: int | None = None) -> str:
        return f"{self.symbol}_{{{band[0]}{'' if position is None else position + 1}}}"

    def number(self, value: float) -> str:
        return tex.number(value, self.digits)

    def quantity(self, f: float) -> str:
        return tex.frequency(f, self.domain, self.digits)


def _prewarping(axis: _Axis, bands: dict[str, Edges]) -> list[Block]:
    domain, rows = axis.domain, []
    for band, edges in bands.items():
        for position, (f, w) in enumerate(zip(edges, axis.values(edges), strict=True)):
            astray = float(domain.unwarp(f * domain.radians / 2))
            name = axis.name(band, position if len(edges) > 1 else None)
            cells = name, axis.quantity(f), axis.number(f * domain.radians), axis.number(w), axis.quantity(astray)
            rows.append([f"${cell}$" for cell in cells])
    return [
        r"The bilinear transform sends the analog frequency $w$ to $\omega = 2 \arctan w$. So prewarp each edge to "
        r"$w = \tan(\omega/2)$, and it will land where it belongs.",
        Table(
            ["edge", "asked", r"$\omega$ (rad/sample)", r"$w = \tan(\omega/2)$", "lands here if not prewarped"], rows
        ),
    ]


def _centre(axis: _Axis, edges: Edges, band: str = "passband") -> list[Block]:
    """ω0, B and Q."""
    reactance = axis.design.transform.reactance
    unit, zero = ("", "w") if axis.domain.digital else (r"\,\text{rad/s}", r"\omega")
    if len(edges) > 2:
        values = zip(reactance.centres.tolist(), reactance.widths.tolist(), strict=True)
        rows = [[str(i), *(f"${axis.number(v)}$" for v in (w, b, w / b))] for i, (w, b) in enumerate(values, 1)]
        return [
            "Each band gets a resonator. Their centers and widths together put the map at "
            r"$\pm 1$ on every edge" + (":" if axis.domain.digital else ", in rad/s:"),
            Table(["band $i$", f"${zero}_i$", "$B_i$", "$Q_i$"], rows),
        ]
    centre, width = float(reactance.centres[0]), float(reactance.widths[0])
    low, high = axis.name(band, 0), axis.name(band, 1)
    turn = r"2\pi " if axis.symbol == "f" else ""
    difference = f"{turn}({high} - {low})" if turn else f"{high} - {low}"
    return [
        equations(
            rf"{zero}_0 = {turn}\sqrt{{{low} {high}}} = {axis.number(centre)}{unit}",
            rf"B = {difference} = {axis.number(width)}{unit}",
            rf"Q = {zero}_0 / B = {axis.number(centre / width)}",
        )
    ]


def _order_for(design: Design, spec: Spec, edges: Tightening) -> str:
    order = FAMILIES[str(design.family)].least_order(edges.stop_edge, spec.ripple_db, spec.attenuation_db)
    return "no order that is enough" if order is None else f"order {order}"


def _alternative(axis: _Axis, spec: Spec, chosen: Tightening) -> str:
    """What tightening the other band would have cost."""
    design, band = axis.design, "passband" if chosen.moved == "stopband" else "stopband"
    try:
        other = tightened(spec, band)
    except SpecError:
        return f"Tightening the {band} instead is beyond double precision."
    moves = [(a, b) for a, b in zip(getattr(spec, band), getattr(other, band), strict=True) if a != b]
    what = f"move ${axis.quantity(moves[0][0])}$ to ${axis.quantity(moves[0][1])}$ and " if len(moves) == 1 else ""
    there, here = _order_for(design, spec, other), _order_for(design, spec, chosen)
    cost = f"{there}, as here" if there == here else f"{there} against {here} here"
    return (
        rf"Tightening the {band} instead would {what}give $\Omega_s = {stop_edge_text(other.stop_edge)}$, with {cost}."
    )


def stop_edge_text(stop_edge: float) -> str:
    """Ωs, with enough figures to tell it from 1."""
    return tex.number(stop_edge, digits_to_tell_apart([1, stop_edge], 4) + 2)


def _why_safe(band: str) -> str:
    return f"That widens the {band}, so a filter that meets the new spec meets the old one."


def _symmetry(axis: _Axis, spec: Spec, chosen: Tightening) -> list[Block]:
    products = [
        rf"{axis.name(band, 0)} {axis.name(band, 1)} = "
        rf"{axis.number(low)} \cdot {axis.number(high)} = {axis.number(low * high)}"
        for band in ("passband", "stopband")
        for low, high in [axis.values(getattr(spec, band))]
    ]
    blocks: list[Block] = [
        "The map gives equal gain to any two frequencies with the same product, so the passband edges and the "
        "stopband edges must have equal products. Test that:",
        equations(*products),
    ]
    if not axis.design.captions.moves:
        return [*blocks, "They agree, so no edge has to move."]
    band, position, asked, used = axis.design.captions.moves[0]
    kept = "passband" if band == "stopband" else "stopband"
    formula = tex.fraction(f"{axis.name(kept, 0)} {axis.name(kept, 1)}", axis.name(band, 1 - position))
    return [
        *blocks,
        f"They differ, so one edge must move. Keep the {kept} and move the {('lower', 'upper')[position]} {band} "
        f"edge into the transition, from ${axis.quantity(asked)}$ to ${axis.quantity(used)}$:",
        equations(f"{axis.name(band, position)} = {formula} = {axis.number(axis.values((used,))[0])}"),
        f"{_why_safe(band)} Moving the {('upper', 'lower')[position]} one to match would give away part of the {band}. "
        + _alternative(axis, spec, chosen),
    ]


def _several(axis: _Axis, spec: Spec, chosen: Tightening) -> list[Block]:
    design, band = axis.design, chosen.moved
    asked, used = getattr(spec, band), getattr(chosen, band)
    sizes = np.abs(design.transform.reactance(axis.domain.warp(asked))).tolist()
    rows = [
        [f"${axis.quantity(f)}$", f"${tex.number(size)}$", "stays" if f == moved else f"${axis.quantity(moved)}$"]
        for f, size, moved in zip(asked, sizes, used, strict=True)
    ]
    return [
        rf"The map is fixed by the other edges, and sends the {band} edges to different $\vert \Omega \vert$. "
        "The one nearest the transition binds, and the rest move to match it:",
        Table([f"{band} edge", r"$\vert \Omega \vert$", "tightened to"], rows),
        f"{_why_safe(band)} {_alternative(axis, spec, chosen)}",
    ]


def _stop_edge(axis: _Axis, chosen: Tightening) -> list[Block]:
    bands = ("stopband", "passband") if axis.design.band in ("lowpass", "bandpass") else ("passband", "stopband")
    working = ""
    if len(chosen.passband) <= 2:
        single = len(chosen.passband) == 1
        names = [axis.name(b) if single else f"{axis.name(b, 1)} - {axis.name(b, 0)}" for b in bands]
        numbers = [" - ".join(map(axis.number, axis.values(getattr(chosen, b))[::-1])) for b in bands]
        working = f"{tex.fraction(*names)} = " + rf"\frac{{{numbers[0]}}}{{{numbers[1]}}} = "
    return [
        r"The passband edge maps to $\vert \Omega \vert = 1$, and the stopband edge to",
        equations(rf"\Omega_s = {working}{stop_edge_text(chosen.stop_edge)}"),
    ]


def spec_edges(design: Design, spec: Spec, chosen: Tightening) -> list[Block]:
    """The step for a spec: prewarping, tightening and Ωs."""
    axis, count = _Axis(design), len(spec.passband)
    blocks = _prewarping(axis, {"passband": spec.passband, "stopband": spec.stopband}) if spec.digital else []
    if count > 1:
        blocks += (_symmetry if count == 2 else _several)(axis, spec, chosen) + _centre(axis, chosen.passband)
    return blocks + _stop_edge(axis, chosen)


def given_edges(design: Design) -> list[Block]:
    """The same step without a spec, where only the map's own edges are known."""
    axis, mapping, anchor = _Axis(design), design.transform, design.anchor
    reference = tex.frequency(mapping.prototype_edge, design.prototype.domain, axis.digits)
    targets = ", ".join(f"${axis.quantity(edge)}$" for edge in mapping.edges)
    blocks: list[Block] = [f"The prototype's {anchor} edge, ${reference}$, is to land on {targets}."]
    if mapping.half_angles:
        return [*blocks, "An allpass maps digital frequencies directly, so nothing needs prewarping."]
    blocks += _prewarping(axis, {anchor: mapping.edges}) if design.filter.digital else []
    return blocks + (_centre(axis, mapping.edges, anchor) if len(mapping.edges) > 1 else [])
