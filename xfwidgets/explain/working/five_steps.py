"""The five steps, put together."""

from __future__ import annotations

from ...core import checks
from ...synthesis.compliance import Compliance
from ...synthesis.design import Choices, Design
from ...synthesis.families import FAMILIES, HALF_POWER_DB, Bessel, SolvedFamily, discrimination, epsilon, period_ratio
from ...synthesis.mask import Region
from ...synthesis.spec import Spec
from ...synthesis.template import crossing
from ...synthesis.tightening import tightened
from .. import tex
from .document import Block, Step, Steps, Table, equations
from .edges import given_edges, spec_edges, stop_edge_text
from .factors import difference_equation, in_factors
from .substitution import substitution

_MATCHES = {
    "passband": "The passband meets its level exactly.",
    "stopband": "The stopband meets its level exactly, and the passband takes up the difference.",
    "split": "The two bands share the difference between this order and the exact one.",
}


def _db(level: float) -> str:
    return rf"{tex.number(round(level, 9))}\,\text{{dB}}"


def _at(design: Design, f: float) -> str:
    return f"${tex.frequency(f, design.filter.domain, design.captions.digits + 2)}$"


def _band_ranges(design: Design, regions: list[Region]) -> str:
    def in_words(region: Region) -> str:
        if region.low == 0:
            return f"below {_at(design, region.high)}"
        if region.high == design.filter.domain.nyquist:
            return f"above {_at(design, region.low)}"
        return f"from {_at(design, region.low)} to {_at(design, region.high)}"

    return " and ".join(map(in_words, regions))


def _kind(design: Design) -> str:
    rate = design.filter.fs
    kind = f"{'A digital' if design.filter.digital else 'An analog'} {design.band} filter"
    return kind + (f", sampled at {_at(design, rate)}" if rate else "")


def _the_spec(design: Design, spec: Spec) -> list[Block]:
    lines = [
        rf"\varepsilon_{x} = \sqrt{{10^{{A_{x}/10}} - 1}} = {tex.number(epsilon(level), 6)}, \quad "
        rf"\delta_{x} = {start}10^{{-A_{x}/20}} = {tex.number(delta)}"
        for x, level, start, delta in (
            ("p", spec.ripple_db, "1 - ", spec.delta_p),
            ("s", spec.attenuation_db, "", spec.delta_s),
        )
    ]
    return [
        f"{_kind(design)}. It may lose at most $A_p = {_db(spec.ripple_db)}$ "
        f"{_band_ranges(design, design.mask.passbands)}, "
        f"and must lose at least $A_s = {_db(spec.attenuation_db)}$ {_band_ranges(design, design.mask.stopbands)}.",
        equations(*lines),
    ]


def _order(design: Design, spec: Spec, choices: Choices, stop_edge: float) -> list[Block]:
    family, levels = FAMILIES[choices.family], (spec.ripple_db, spec.attenuation_db)
    least, ratio = family.least_order(stop_edge, *levels), discrimination(*levels)
    d, omega = tex.number(ratio, 6), stop_edge_text(stop_edge)
    blocks: list[Block] = []
    if isinstance(family, SolvedFamily):
        if family.name == "elliptic":
            intro = "With $r(k) = K'(k)/K(k)$, a ratio of complete elliptic integrals, an elliptic prototype needs"
            general = tex.fraction(r"r(\varepsilon_p/\varepsilon_s)", r"r(1/\Omega_s)")
            numbers = tex.fraction(*(tex.number(period_ratio(x), 6) for x in (ratio, stop_edge)))
        else:
            intro = f"A {family.title} prototype needs"
            function = r"\ln" if family.name == "butterworth" else r"\operatorname{arcosh}"
            general = tex.fraction(rf"{function}(\varepsilon_s/\varepsilon_p)", rf"{function}(\Omega_s)")
            numbers = tex.fraction(f"{function}({d})", f"{function}({omega})")
        exact = tex.number(family.exact_order(stop_edge, ratio), 6)
        blocks += [intro, equations(rf"N \ge {general} = {numbers} = {exact}")]
    elif isinstance(family, Bessel):
        tried = sorted({max(design.order - 1, 1), design.order, least or design.order})
        blocks += [
            rf"Bessel has no order formula, so try each order until one reaches $A_s$ by $\Omega_s = {omega}$:",
            Table(
                ["$N$", r"reaches $A_s$ at $\Omega$"],
                [[str(n), f"${tex.number(family.stop_edge(n, *levels))}$"] for n in tried],
            ),
        ]
    verdict = f"So $N = {design.order}$."
    if choices.order is not None:
        needed = "no order is enough" if least is None else f"the least that is enough is {least}"
        verdict = f"The order is fixed at $N = {design.order}$; {needed}."
    return [*blocks, f"{verdict} {_MATCHES[choices.match]}"]


def _the_prototype(design: Design) -> list[Block]:
    source = design.starting_prototype
    blocks = in_factors(source, "H", "z" if source.digital else "S")
    if cutoff := crossing(source, design.template.peak_db - HALF_POWER_DB):
        place = rf"\theta_c = {tex.frequency(cutoff, source.domain, 6)}" if source.digital else ""
        place = place or rf"\Omega_c = {tex.number(cutoff * source.domain.radians, 6)}"
        blocks.append(f"It falls to half power at ${place}$.")
    return blocks


def _check(design: Design, spec: Spec, found: Compliance) -> list[Block]:
    rows = [
        [name, f"${limit}$", f"${_db(level)}$", _at(design, where), f"${_db(round(margin, 7))}$"]
        for name, limit, level, where, margin in (
            ("ripple", rf"\le {_db(spec.ripple_db)}", found.ripple_db, found.ripple_at, found.ripple_margin_db),
            (
                "attenuation",
                rf"\ge {_db(spec.attenuation_db)}",
                found.attenuation_db,
                found.attenuation_at,
                found.attenuation_margin_db,
            ),
        )
    ]
    return [
        "Check the finished filter against the spec as it was given, before any tightening:",
        Table(["level", "asked", "worst found", "at", "margin"], rows),
        f"The filter {'meets' if found else 'misses'} the spec.",
    ]


def _landing(design: Design) -> list[Block]:
    rows = [
        [band, _at(design, f), f"${_db(design.template.peak_db - design.filter.magnitude_db(f))}$"]
        for band in ("passband", "stopband")
        for f in getattr(design.tightened_mask, band)
    ]
    return ["Check where the prototype's edges have landed:", Table(["edge", "lands on", "loss there"], rows)]


def steps(design: Design) -> Steps:
    """The five steps of a design with its own numbers, as ``.text``, ``.markdown`` or ``.latex``."""
    design = checks.instance("design", design, Design)
    made, spec, choices, found = design.filter, design.spec, design.choices, design.compliance
    variable = "z" if made.digital else "s"
    result = in_factors(made, "H", variable) + (difference_equation(made) if made.digital else [])
    if spec and choices and found is not None:
        edges = tightened(spec, choices.tighten)
        first = [
            Step("Take the spec", _the_spec(design, spec)),
            Step("Turn it into a lowpass spec", spec_edges(design, spec, edges)),
            Step("Design the prototype", _order(design, spec, choices, edges.stop_edge) + _the_prototype(design)),
        ]
        result += _check(design, spec, found)
    else:
        origin = f"the {FAMILIES[design.family].title} family" if design.family else "coefficients"
        first = [
            Step("Take the task", [f"{_kind(design)}, without a spec. Its prototype comes from {origin}."]),
            Step("Place the edges", given_edges(design)),
            Step("Take the prototype", [f"It has order $N = {design.order}$.", *_the_prototype(design)]),
        ]
        result += _landing(design)
    return Steps(
        [*first, Step("Substitute", substitution(design)), Step(f"Read off H({variable}) and check it", result)]
    )
