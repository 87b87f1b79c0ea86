"""Making a design: from a spec, or from a prototype and edges."""

from __future__ import annotations

import numpy as np

from ..core import checks
from ..core.checks import SpecError, refusal
from ..core.domain import PI, Domain
from ..core.filter import Filter
from ..core.notation import digits_to_tell_apart, listed, plain
from ..options import Anchor, BandType, Family, Match, Route, Tighten, Unit
from .bands import ONE_EDGE_BANDS, Edges, band_named
from .centers import GivenEdges, checked_edges
from .design import BILINEAR, Design, checked_choices, filter_of
from .families import FAMILIES, Approximation, Bessel
from .precision import rounding_db
from .prototypes import Shape, fitted, shape_of
from .spec import Spec
from .template import ANCHORS, Template, read_template, require_lowpass, warn_of_default_edge
from .tightening import TIGHTENINGS, Tightening, tightened, too_close
from .transforms import Transform


def orders(spec: Spec, *, tighten: Tighten = "best") -> dict[Family, int | None]:
    """The least prototype order with which each family meets a spec, even past the limit, or None if none does."""
    edges = tightened(checks.instance("spec", spec, Spec), checks.choice("tighten", tighten, TIGHTENINGS))
    return {family.name: edges.needs.least_order(family) for family in FAMILIES.values()}


def _least_order(family: Approximation, edges: Tightening, spec: Spec) -> int:
    stop_edge, levels, order = edges.stop_edge, spec.strictest, edges.needs.least_order(family)
    if order is not None and order <= family.max_order:
        return order
    unrounded = family.least_order(edges.ideal_stop_edge, *levels)
    if edges.needs.even and unrounded is not None and unrounded <= family.max_order:
        raise too_close(spec)
    omega = plain(stop_edge, digits_to_tell_apart([1, stop_edge]))
    if not edges.needs.even:
        problem = f"no {family.title} order up to {family.max_order} reaches every level"
    elif isinstance(family, Bessel):
        problem = (
            f"no Bessel order up to {family.max_order} reaches {levels.attenuation_db:g} dB by Ωs = {omega} with "
            f"{levels.ripple_db:g} dB ripple; the steepest needs Ωs = {plain(family.stop_edges(*levels).min())}"
        )
    else:
        problem = f"{family.title} needs order {order} for Ωs = {omega}, and the limit is {family.max_order}"
    others = [(edges.needs.least_order(other), other) for other in FAMILIES.values()]
    fits = [f"{other.title} (order {n})" for n, other in others if n is not None and n <= other.max_order]
    advice = f"Use {listed(fits, 'or')}, widen" if fits else "Widen"
    raise SpecError(f"family cannot meet this spec: {problem}. {advice} the transition, or fix the order")


def design(
    spec: Spec,
    family: Family = "elliptic",
    *,
    order: int | None = None,
    match: Match = "passband",
    tighten: Tighten = "best",
    route: Route = "analog",
) -> Design:
    """Design a filter for a spec.

    Args:
        spec: The edges and levels to meet.
        family: ``"butterworth"``, ``"chebyshev1"``, ``"chebyshev2"``, ``"elliptic"`` or ``"bessel"``.
        order: The prototype's order, or None for the least that meets the spec. An order that is too low
            still gives a filter, and ``compliance`` says where it misses.
        match: Which band meets its level exactly: ``"passband"``, ``"stopband"``, or ``"split"`` for neither.
        tighten: Which band's edge moves to make the spec symmetric: ``"passband"``, ``"stopband"``, or
            ``"best"`` for the one that gives the lower order.
        route: For a digital filter, ``"analog"`` transforms in s and then applies the bilinear transform.
            ``"digital"`` makes a digital prototype first and substitutes an allpass. The filter is the same.
    """
    spec, choices = checks.instance("spec", spec, Spec), checked_choices(family, order, match, tighten, route)
    kind = FAMILIES[choices.family]
    if choices.route == "digital" and not spec.digital:
        raise refusal("route", "be 'analog' for an analog spec", route)
    edges = tightened(spec, choices.tighten)
    order = choices.order or _least_order(kind, edges, spec)
    prototype = fitted(kind, order, edges.needs, choices.match).built()
    pass_edge, stop_edge = 1.0, edges.stop_edge
    if choices.route == "digital":
        prototype = BILINEAR.substitute(prototype)
        pass_edge, stop_edge = BILINEAR.edges[0], float(PI.unwarp(stop_edge))
    mapping = Transform(spec.band, edges.passband, spec.domain, pass_edge, prototype.domain)
    made = mapping.substitute(prototype)
    rounding = rounding_db(
        prototype, mapping, made, np.array(edges.passband + edges.stopband), spec.strictest.ripple_db
    )
    template = Template(pass_edge, stop_edge, *spec.strictest)
    return Design(prototype, mapping, made, spec, edges.passband, edges.stopband, template, choices, rounding)


def _landing(mapping: Transform, prototype_edge: float | None) -> Edges:
    """Where one of the prototype's edges lands: exactly on the map's own edges, if it is the reference."""
    if prototype_edge is None:
        return ()
    if prototype_edge == mapping.prototype_edge:
        return mapping.edges
    return tuple(mapping.from_prototype(prototype_edge).tolist())


def own_edge(lowpass: Design, anchor: Anchor) -> float | None:
    """The edge that a design brings when it serves as a prototype."""
    if lowpass.band != "lowpass":
        raise SpecError(f"prototype must be a lowpass design, got a {lowpass.band}")
    return next(iter(getattr(lowpass, anchor)), None)


def transform(
    prototype: Filter | Design,
    band: BandType,
    edges: GivenEdges,
    *,
    unit: Unit | None = None,
    fs: float | None = None,
    prototype_edge: float | None = None,
    anchor: Anchor = "passband",
    attenuation_db: float | None = None,
) -> Design:
    """Push any lowpass prototype through a frequency map, without a spec.

    Args:
        prototype: A stable lowpass filter, analog or digital. A lowpass ``Design`` brings its attenuation, and
            its own passband edge or, with ``anchor="stopband"``, its stopband edge.
        band: ``"lowpass"``, ``"highpass"``, ``"bandpass"`` or ``"bandstop"``.
        edges: Where ``prototype_edge`` is to land: one edge, or two or a ``Band`` for each band.
        unit: The new filter's unit, as for ``Spec``. Without it and ``fs``, the prototype's.
        fs: The new filter's sample rate in Hz.
        prototype_edge: The prototype's reference frequency, in its own unit. By default it is 1 rad/s for an
            analog prototype and the half-power frequency for a digital one.
        anchor: ``"stopband"`` makes ``prototype_edge`` and ``edges`` stopband edges. ``prototype_edge`` then
            defaults to where the prototype reaches ``attenuation_db``.
        attenuation_db: The loss at which the prototype's stopband begins. By default the one it was made
            with, else that of its highest stopband lobe. Without either, ``stopband`` is where it is 40 dB down,
            and the design has no stopband mask.
    """
    band, anchor = band_named(band), checks.choice("anchor", anchor, ANCHORS)
    if isinstance(prototype, Design):
        if prototype_edge is None and (anchor == "passband" or attenuation_db is None):
            prototype_edge = own_edge(prototype, anchor)
        if attenuation_db is None and not prototype.template.assumed:
            attenuation_db = prototype.template.attenuation_db
    prototype = filter_of("prototype", prototype)
    require_lowpass(prototype)
    domain = prototype.domain if unit is None and fs is None else Domain.of(unit, fs)
    given = checked_edges("edges", edges, domain)
    if (len(given) == 1) != (band in ONE_EDGE_BANDS):
        raise refusal(
            "edges", f"be {'one edge' if band in ONE_EDGE_BANDS else 'two edges per band'} for a {band}", given
        )
    template = read_template(prototype, prototype_edge, anchor, attenuation_db)
    if prototype_edge is None and anchor == "passband":
        warn_of_default_edge(prototype, template)
    reference = template.stop_edge if anchor == "stopband" and template.stop_edge else template.pass_edge
    mapping = Transform(band, given, domain, reference, prototype.domain)
    passband, stopband = _landing(mapping, template.pass_edge), _landing(mapping, template.stop_edge)
    made = mapping.substitute(prototype)
    rounding = rounding_db(prototype, mapping, made, np.array(passband + stopband), max(template.ripple_db, 1e-4))
    return Design(prototype, mapping, made, None, passband, stopband, template, None, rounding)


def prototype_shape(made: Design) -> Shape | None:
    """The family, the levels and the scale of a design's starting prototype. None for one from coefficients."""
    if made.spec and made.choices:
        needs = tightened(made.spec, made.choices.tighten).needs
        return fitted(FAMILIES[made.choices.family], made.order, needs, made.choices.match)
    return shape_of(made.prototype.recipe) if made.prototype.recipe else None
