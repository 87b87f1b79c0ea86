"""A circuit as a SPICE deck."""

from __future__ import annotations

from collections.abc import Sequence

from ...synthesis.design import Design
from .parts import GROUND, OUTPUT, SOURCE, Part

_OP_AMP = """\
* An ideal op-amp, with its pins in the order +, -, out. Put a maker's model in its place to see a real one.
.subckt opamp plus minus output
E1 output 0 plus minus 1e10
.ends"""


def _sweep(design: Design) -> str:
    """Across the mask, with many points in the narrowest gap between two edges."""
    hertz = design.filter.domain.per_hertz or 1
    edges = sorted({edge / hertz for edge in (*design.mask.edges, *design.passband)})
    first, last = edges[0], edges[-1]
    if len(design.passband) > 1 and last < 1.3 * first:
        return f".ac lin 2001 {first - 2 * (last - first):.9g} {last + 2 * (last - first):.9g}"
    return f".ac dec {200 if len(design.passband) <= 2 else 1000} {first / 10:.6g} {last * 10:.6g}"


def _card(part: Part) -> str:
    nodes = " ".join(part.nodes)
    return f"X{part.name} {nodes} opamp" if part.kind == "opamp" else f"{part.name} {nodes} {part.value:.15g}"


def spice_deck(title: str, design: Design, parts: Sequence[Part], drive: float) -> str:
    """The deck's text."""
    lines = [
        f"{title}, from xfwidgets",
        f"* The source is scaled so that V({OUTPUT}) is the design's gain.",
        f"V1 {SOURCE} {GROUND} dc 0 ac {abs(drive):.15g}{' 180' if drive < 0 else ''}",
        *map(_card, parts),
        *([_OP_AMP] if any(part.kind == "opamp" for part in parts) else []),
        "* The circuit is linear and needs no operating point, which ideal resonators may not have.",
        ".option noopac",
        _sweep(design),
        f".print ac vdb({OUTPUT}) vp({OUTPUT})",
        ".end",
    ]
    return "\n".join(lines) + "\n"
