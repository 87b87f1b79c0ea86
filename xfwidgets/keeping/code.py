"""The few lines of Python that make a design again."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..core.filter import Filter
from ..editing.inputs import Inputs, inputs_of
from ..options import Family, Match
from ..synthesis.centers import Band, as_given, checked_edges
from ..synthesis.design import Design
from ..synthesis.families import FAMILIES, HALF_POWER_DB
from ..synthesis.spec import Spec
from ..synthesis.wide_bands import Sides


def _literal(value: Any) -> str:
    if isinstance(value, Band):
        return f"xf.{value!r}"
    if isinstance(value, tuple | list):
        return _literal(value[0]) if len(value) == 1 else f"({', '.join(map(_literal, value))})"
    if isinstance(value, str):
        return f'"{value}"'
    return repr(value).removesuffix(".0")


def _call(function: str, *arguments: str, **keywords: Any) -> str:
    parts = [*arguments, *(f"{name}={_literal(value)}" for name, value in keywords.items() if value is not None)]
    line = f"xf.{function}({', '.join(parts)})"
    return line if len(line) < 100 else f"xf.{function}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


def _domain(made: Filter | Spec) -> dict[str, Any]:
    return {"fs": made.fs} if made.fs else {"unit": made.unit}


def _from_roots(made: Filter) -> str:
    try:
        zeros, poles, gain = made.zpk
    except ValueError:
        return _call("Filter.from_sos", repr(made.sos.tolist()), **_domain(made))
    roots = (repr([root if root.imag else root.real for root in part.tolist()]) for part in (zeros, poles))
    return _call("Filter.from_zpk", *roots, repr(gain), **_domain(made))


def _edges(edges: Any, made: Filter | Spec) -> Any:
    """As bands, if those are what was given and the written ones give the same edges again."""
    bands = as_given(edges, made.domain)
    written = isinstance(bands, list) and all(len(repr(band)) < 40 for band in bands)
    return bands if written and checked_edges("edges", bands, made.domain) == edges else edges


def _spec_call(spec: Spec) -> str:
    edges = {name: _edges(getattr(spec, name), spec) for name in ("passband", "stopband")}
    return _call("Spec", **edges, ripple_db=spec.ripple_db, attenuation_db=spec.attenuation_db, **_domain(spec))


def by_order_options(inputs: Inputs) -> dict[str, Any] | None:
    """The keywords with which ``by_order`` makes a family's design, or None if it cannot."""
    family = FAMILIES[inputs.family]
    options = {"ripple_db": inputs.ripple_db, "attenuation_db": inputs.asked_db, "norm": inputs.norm}
    if family.ripples_in_stopband == (inputs.asked_db is None):
        return None
    if family.ripples_in_passband:
        return options if inputs.anchor == "passband" else None
    if options.pop("ripple_db") != HALF_POWER_DB:
        return None
    as_in_scipy = family.name == "butterworth" or inputs.anchor == "stopband" or inputs.norm == "phase"
    return options | {"norm": None if as_in_scipy else inputs.norm or "half-power"}


def _statements(design: Design) -> list[str]:
    inputs, defaults, domain = inputs_of(design), Inputs(), _domain(design.filter)

    def changed(*names: str) -> dict[str, Any]:
        return {name: getattr(inputs, name) for name in names if getattr(inputs, name) != getattr(defaults, name)}

    family = _literal(inputs.family)
    if inputs.mode == "spec":
        made = _call("design", "spec", family, **changed("order", "match", "tighten", "route"))
        return [f"spec = {_spec_call(design.spec)}", f"design = {made}"]
    place = _literal(design.band), _literal(_edges(design.transform.edges, design.filter))
    if inputs.mode == "family" and (short := by_order_options(inputs)):
        return ["design = " + _call("by_order", family, str(design.order), *place, **domain, **short)]
    options = changed("anchor", "prototype_edge")
    if inputs.mode == "family":
        ripple = None if inputs.norm in ("delay", "phase") else inputs.ripple_db
        lowpass = _call(
            "prototype", family, str(design.order), ripple_db=ripple, attenuation_db=inputs.asked_db, norm=inputs.norm
        )
    else:
        lowpass, options["attenuation_db"] = _from_roots(design.prototype), inputs.asked_db
    return [f"prototype = {lowpass}", "design = " + _call("transform", "prototype", *place, **domain, **options)]


def design_code(design: Design | Filter, explorer: Mapping[str, Any] | None = None) -> str:
    """Code that defines ``design`` and, given the settings of one, shows it in an Explorer."""
    lines = _statements(design) if isinstance(design, Design) else [f"design = {_from_roots(design)}"]
    if explorer is not None:
        lines += ["explorer = " + _call("Explorer", "design", **explorer), "explorer"]
    return "\n".join(["import xfwidgets as xf", "", *lines]) + "\n"


def cascade_code(sides: Sides, family: Family, match: Match) -> str:
    """Code that defines ``cascade``, a highpass times a lowpass, and judges it by the whole spec."""
    lines, chosen = [f"spec = {_spec_call(sides.whole)}"], None if match == Inputs().match else match
    for name, side in (("highpass", sides.highpass), ("lowpass", sides.lowpass)):
        made = _call("design", f"{name}_spec", _literal(family), match=chosen)
        lines += [f"{name}_spec = {_spec_call(side)}", f"{name} = {made}"]
    lines += ["cascade = highpass.filter * lowpass.filter", "cascade.judge(spec)"]
    return "\n".join(["import xfwidgets as xf", "", *lines]) + "\n"
