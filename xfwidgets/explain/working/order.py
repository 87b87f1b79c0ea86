"""The first half of step 3: the prototype's order."""

from __future__ import annotations

from ...synthesis.design import Choices, Design
from ...synthesis.families import FAMILIES, Approximation, SolvedApproximation, discrimination, period_ratio
from ...synthesis.needs import Needs
from .. import tex
from .document import Block, Grid, equations
from .edges import stop_edge_text

_MATCHES = {
    "passband": "The passband meets its level exactly.",
    "stopband": "The stopband meets its level exactly, and the passband takes up the difference.",
    "split": "The two bands share the difference between this order and the exact one.",
}


def _formula(family: SolvedApproximation, ratio: str, omega: str) -> str:
    function = r"\ln" if family.name == "butterworth" else r"\operatorname{arcosh}"
    if family.name == "elliptic":
        return tex.fraction(r"r(\varepsilon_p/\varepsilon_s)", f"r(1/{omega})")
    return tex.fraction(f"{function}({ratio})", f"{function}({omega})")


def _by_formula(family: SolvedApproximation, needs: Needs) -> list[Block]:
    intro, general = f"A {family.title} prototype needs", _formula(family, r"\varepsilon_s/\varepsilon_p", r"\Omega_s")
    if family.name == "elliptic":
        intro = "With $r(k) = K'(k)/K(k)$, a ratio of complete elliptic integrals, an elliptic prototype needs"
    if not needs.even:
        return [intro, equations(rf"N \ge {general}"), *_each_pair(family, needs)]
    ratio, stop_edge = discrimination(*needs.levels), needs.stopping[0].omega
    numbers = _formula(family, tex.number(ratio, 6), stop_edge_text(stop_edge))
    if family.name == "elliptic":
        numbers = tex.fraction(*(tex.number(period_ratio(x), 6) for x in (ratio, stop_edge)))
    return [intro, equations(rf"N \ge {general} = {numbers} = {tex.number(family.exact_order(stop_edge, ratio), 6)}")]


def _each_pair(family: SolvedApproximation, needs: Needs) -> list[Block]:
    rows = []
    for passing in needs.passing:
        for stopping in needs.stopping[::-1]:
            omega = stopping.omega / passing.omega
            exact = family.exact_order(omega, discrimination(passing.loss_db, stopping.loss_db))
            cells = (
                tex.decibels(passing.loss_db),
                tex.decibels(stopping.loss_db),
                stop_edge_text(omega),
                tex.number(exact),
            )
            rows.append([f"${cell}$" for cell in cells])
    shared = []
    if family.ripples_in_passband and len(needs.passing) > 1:
        shared.append("ripple")
    if family.ripples_in_stopband and len(needs.stopping) > 1:
        shared.append("floor")
    verdict = "The largest wins."
    if shared:
        verdict = (
            f"But this family has one {' and one '.join(shared)}, which the strictest level sets. The laxer levels "
            "have to be met in its transition, which can take a higher order, so try each from the largest up."
        )
    return [
        r"for each pair of levels, where $\Omega_s$ is the ratio of their edges:",
        Grid(["$A_p$", "$A_s$", r"$\Omega_s$", "$N$ at least"], rows),
        verdict,
    ]


def _by_trial(family: Approximation, needs: Needs, tried: list[int]) -> list[Block]:
    if not needs.even:
        return [f"{family.title} has no order formula, so try each order until one reaches every level."]
    omega = stop_edge_text(needs.stopping[0].omega)
    rows = [[str(n), f"${tex.number(family.stop_edge(n, *needs.levels))}$"] for n in tried]
    return [
        rf"{family.title} has no order formula, so try each order until one reaches $A_s$ by $\Omega_s = {omega}$:",
        Grid(["$N$", r"reaches $A_s$ at $\Omega$"], rows),
    ]


def order_working(design: Design, choices: Choices, needs: Needs) -> list[Block]:
    """The order that is needed, the one that is used, and where its surplus goes."""
    family = FAMILIES[choices.family]
    least = needs.least_order(family)
    if isinstance(family, SolvedApproximation):
        blocks = _by_formula(family, needs)
    else:
        blocks = _by_trial(family, needs, sorted({max(design.order - 1, 1), design.order, least or design.order}))
    verdict = f"So $N = {design.order}$."
    if choices.order is not None:
        needed = "no order is enough" if least is None else f"the least that is enough is {least}"
        verdict = f"The order is fixed at $N = {design.order}$; {needed}."
    blocks.append(f"{verdict} {_MATCHES[choices.match]}")
    if family.name == "chebyshev2" and choices.match != "stopband":
        blocks.append('Most books match Chebyshev II at the stopband. For their answer, pass `match="stopband"`.')
    return blocks
