"""A transfer function written out in factors, and its difference equation."""

from __future__ import annotations

from ...core import polynomials
from ...core.filter import Filter
from .. import tex
from .document import Block, Equations, Table, equations

_MOST_FRACTIONS = 4
_TERMS_PER_LINE = 4


def in_factors(made: Filter, name: str, variable: str) -> list[Block]:
    """A product of fractions or, when there would be many, the general factor and a table."""
    digits, rows = polynomials.section_digits(made), made.sos.tolist()
    if len(rows) <= _MOST_FRACTIONS:
        fractions = [tex.fraction(*(tex.polynomial(c, variable, digits) for c in (r[:3], r[3:]))) for r in rows]
        fractions = [f if f.startswith(r"\frac") or len(rows) == 1 else f"({f})" for f in fractions]
        return [equations(f"{name}({variable}) = {fractions[0]}", *(rf"\qquad \times {f}" for f in fractions[1:]))]
    if made.digital:
        general = tex.fraction("b_0 + b_1 z^{-1} + b_2 z^{-2}", "1 + a_1 z^{-1} + a_2 z^{-2}")
    else:
        general = tex.fraction(*(f"{c}_0 {variable}^2 + {c}_1 {variable} + {c}_2" for c in "ba"))
    columns = [0, 1, 2, 4, 5] if made.digital else range(6)
    table = Table(
        ["factor", *(f"${'bbbaaa'[i]}_{i % 3}$" for i in columns)],
        [[str(n), *(f"${tex.number(row[i], digits)}$" for i in columns)] for n, row in enumerate(rows, 1)],
    )
    return [equations(rf"{name}({variable}) = \prod {general}"), table]


def difference_equation(made: Filter) -> list[Block]:
    """One equation for a low order, and else the general one of a section."""
    recurrences = polynomials.recurrences(made) if made.order <= 8 else []
    if len(recurrences) != 1:
        return [
            "Run the factors one after another. Each is the difference equation",
            equations("y[n] = b_0 x[n] + b_1 x[n-1] + b_2 x[n-2] - a_1 y[n-1] - a_2 y[n-2]"),
        ]
    terms = [(c, polynomials.delayed(signal, delay)) for c, signal, delay in recurrences[0].terms]
    parts = tex.signed_sum(terms, 12)
    lines = [" ".join(parts[i : i + _TERMS_PER_LINE]) for i in range(0, len(parts), _TERMS_PER_LINE)]
    return [
        "Multiplied out, it is the difference equation",
        Equations([f"y[n] = {lines[0]}", *(rf"\qquad {x}" for x in lines[1:])]),
    ]
