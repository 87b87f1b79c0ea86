"""A design as the fields of a link. These are the arguments of the calls that make it."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..core.checks import refusal
from ..core.coefficients import checked_roots
from ..core.domain import Domain, unit_named
from ..core.filter import Filter
from ..editing.inputs import inputs_of
from ..options import Unit
from ..parsing.quantities import parse_frequency, parse_level, parse_whole
from ..synthesis.by_order import by_order
from ..synthesis.design import Design
from ..synthesis.prototypes import prototype
from ..synthesis.spec import Spec
from ..synthesis.synthesize import design, transform
from .code import by_order_options
from .link_fields import Fields, each, text
from .saved import checked_gain

# What a link means when it leaves something out. These are part of the format, and so must never change.
_EDGES = {"passband": (40.0, 60.0), "stopband": (30.0, 90.0)}
_LEVELS = {"ripple_db": 1.0, "attenuation_db": 40.0}
_METHOD = {"family": "elliptic", "match": "passband", "tighten": "best", "route": "analog"}


def _domain_fields(domain: Domain, prefix: str = "") -> dict[str, Any]:
    return {f"{prefix}fs": domain.fs} if domain.fs else {f"{prefix}unit": domain.unit}


def design_fields(made: Design) -> dict[str, Any]:
    """The fields from which ``read_design`` makes the same design."""
    inputs, domain = inputs_of(made), _domain_fields(made.filter.domain)
    if inputs.mode == "spec":
        spec = {name: getattr(inputs, name) for name in (*_EDGES, *_LEVELS)}
        method = {name: getattr(inputs, name) for name, usual in _METHOD.items() if getattr(inputs, name) != usual}
        return {"family": inputs.family, **spec, **domain, "order": inputs.order, **method}
    place = {"band": made.band, "edges": made.transform.edges, **domain}
    family = {"family": inputs.family, "order": made.order}
    if inputs.mode == "family" and (short := by_order_options(inputs)):
        return family | place | short
    place |= {"anchor": inputs.anchor, "attenuation_db": inputs.asked_db}
    if inputs.mode == "family":
        ripple = None if inputs.norm in ("delay", "phase") else inputs.ripple_db
        return family | place | {"ripple_db": ripple, "norm": inputs.norm}
    lowpass = made.prototype
    roots = {"zeros": lowpass.zeros.tolist() or None, "poles": lowpass.poles.tolist(), "gain": lowpass.gain}
    return place | _domain_fields(lowpass.domain, "prototype_") | {"prototype_edge": inputs.prototype_edge} | roots


def _read_domain(fields: Fields, prefix: str, usual: Unit) -> Domain:
    fs = fields.take(f"{prefix}fs", partial(parse_frequency, domain=Domain("Hz")))
    unit = fields.take(f"{prefix}unit", lambda name, value: unit_named(value))
    return Domain.of(usual if unit is None and fs is None else unit, fs)


def _root(name: str, value: str) -> complex:
    try:
        return complex(value)
    except ValueError:
        raise refusal(name, "be numbers such as -0.5+0.866j, with commas between them", value) from None


def _from_spec(fields: Fields, domain: Domain) -> Design:
    def edge(name: str, value: str) -> float | None:
        return None if value.lower() == "none" else parse_frequency(name, value, domain)

    if "passband" in fields or "stopband" in fields:
        fields.require("passband", "stopband")
    edges: dict[str, Any] = _EDGES | fields.take_all(_EDGES, each(edge))
    typed = fields.take_all(_LEVELS, each(parse_level))
    levels: dict[str, Any] = _LEVELS | {name: some[0] if len(some) == 1 else some for name, some in typed.items()}
    method: dict[str, Any] = _METHOD | fields.take_all(_METHOD, text)
    spec = Spec(**edges, **levels, unit=domain.unit, fs=domain.fs)
    if (band := fields.take("band", text)) not in (None, spec.band):
        raise refusal("band", f"be {spec.band!r} for this passband and stopband", band)
    return design(spec, order=fields.take("order", parse_whole), **method)


def _from_roots(fields: Fields, place: dict[str, Any]) -> Design:
    fields.require("poles", "gain")
    domain = _read_domain(fields, "prototype_", "rad/s")
    zeros, poles = (checked_roots(name, fields.take(name, each(_root)) or ()) for name in ("zeros", "poles"))
    lowpass = Filter(zeros, poles, checked_gain("gain", fields.take("gain", text)), domain)
    edge = fields.take("prototype_edge", partial(parse_frequency, domain=domain))
    level = fields.take("attenuation_db", parse_level)
    return transform(lowpass, **place, prototype_edge=edge, attenuation_db=level)


def read_design(fields: Fields) -> Design:
    """A design from a spec, or with ``edges`` from an order or from a prototype's roots."""
    domain = _read_domain(fields, "", "Hz")
    if "edges" not in fields:
        return _from_spec(fields, domain)
    fields.require("edges", "band")
    place: dict[str, Any] = {"unit": domain.unit, "fs": domain.fs, **fields.take_all(["band", "anchor"], text)}
    place["edges"] = fields.take("edges", each(partial(parse_frequency, domain=domain)))
    if "poles" in fields:
        return _from_roots(fields, place)
    fields.require("family", "order")
    recipe: dict[str, Any] = {"order": fields.take("order", parse_whole)}
    recipe |= fields.take_all(["family", "norm"], text) | fields.take_all(_LEVELS, parse_level)
    return transform(prototype(**recipe), **place) if "anchor" in place else by_order(**recipe, **place)
