"""The few lines of Python that make a design again."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...core.filter import Filter
from ...editing.inputs import Inputs, inputs_of
from ...synthesis.design import Design


def _literal(value: Any) -> str:
    if isinstance(value, tuple):
        return _literal(value[0]) if len(value) == 1 else f"({', '.join(map(_literal, value))})"
    if isinstance(value, str):
        return f'"{value}"'
    return repr(value).removesuffix(".0")


def _call(function: str, *arguments: str, **keywords: Any) -> str:
    parts = [*arguments, *(f"{name}={_literal(value)}" for name, value in keywords.items() if value is not None)]
    line = f"xf.{function}({', '.join(parts)})"
    return line if len(line) < 100 else f"xf.{function}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


def _domain(made: Filter) -> dict[str, Any]:
    return {"fs": made.fs} if made.fs else {"unit": made.unit}


def _own_prototype(made: Filter) -> str:
    try:
        zeros, poles, gain = made.zpk
    except ValueError:
        return _call("Filter.from_sos", repr(made.sos.tolist()), **_domain(made))
    roots = (repr([root if root.imag else root.real for root in part.tolist()]) for part in (zeros, poles))
    return _call("Filter.from_zpk", *roots, repr(gain), **_domain(made))


def design_code(design: Design, explorer: Mapping[str, Any] | None = None) -> str:
    """Code that defines ``design`` and, given the settings of one, shows it in an Explorer."""
    inputs, defaults, domain = inputs_of(design), Inputs(), _domain(design.filter)

    def changed(*names: str) -> dict[str, Any]:
        return {name: getattr(inputs, name) for name in names if getattr(inputs, name) != getattr(defaults, name)}

    levels = {"ripple_db": inputs.ripple_db, "attenuation_db": inputs.asked_db}
    if inputs.mode == "spec":
        first = "spec = " + _call("Spec", passband=inputs.passband, stopband=inputs.stopband, **levels, **domain)
        made = _call("design", "spec", _literal(inputs.family), **changed("order", "match", "tighten", "route"))
    else:
        options = changed("anchor", "prototype_edge")
        if inputs.mode == "family":
            first = "prototype = " + _call("prototype", _literal(inputs.family), str(design.order), **levels)
        else:
            first, options["attenuation_db"] = f"prototype = {_own_prototype(design.prototype)}", inputs.asked_db
        made = _call(
            "transform", "prototype", _literal(design.band), _literal(design.transform.edges), **domain, **options
        )
    lines = ["import xfwidgets as xf", "", first, f"design = {made}"]
    if explorer is not None:
        lines += ["explorer = " + _call("Explorer", "design", **explorer), "explorer"]
    return "\n".join(lines) + "\n"
