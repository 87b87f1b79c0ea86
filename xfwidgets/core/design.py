"""A design: a prototype, a frequency map, and the filter that they make."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from . import checks
from .arrays import Reals
from .checks import SpecError, refusal
from .compliance import Compliance, decibels, measure
from .domain import PI, RAD_PER_S, Domain
from .families import FAMILIES, Bessel, Family, family_named
from .filter import Filter
from .lowpass import ANCHORS, Template, read_template, require_lowpass, warn_if_unnormalized
from .notation import digits_to_tell_apart, listed, plain
from .precision import rounding_db, tolerance_db
from .prototypes import MATCHES, checked_order, fitted
from .spec import BANDS, Edges, Spec
from .symmetry import TIGHTENINGS, Tightening, tightened, too_close
from .transforms import Transform

ROUTES = ("analog", "digital")
#: The bilinear transform S = (1 − z⁻¹)/(1 + z⁻¹), which puts Ω = 1 at θ = π/2.
BILINEAR = Transform("lowpass", (0.5,), PI)
_UNDO_BILINEAR = Transform("lowpass", (1.0,), RAD_PER_S, 0.5, PI)


class Choices(NamedTuple):
    """The arguments of ``design`` besides the spec."""

    family: str
    order: int | None
    match: str
    tighten: str
    route: str


def checked_choices(family: str, order: int | None, match: str, tighten: str, route: str) -> Choices:
    kind = family_named(family)
    return Choices(
        kind.name,
        None if order is None else checked_order(kind, order),
        checks.choice("match", match, tuple(MATCHES)),
        checks.choice("tighten", tighten, TIGHTENINGS),
        checks.choice("route", route, ROUTES),
    )


class Move(NamedTuple):
    """An edge that was tightened."""

    band: str
    position: int
    asked: float
    used: float


@dataclass(frozen=True, repr=False)
class Design:
    """A prototype, a frequency map and the resulting filter. Make one with ``design`` or ``transform``.

    Attributes:
        prototype: The lowpass filter that the design starts from.
        transform: The map from the filter's frequencies to the prototype's.
        filter: The result.
        spec: The spec as it was given, or None for a design from ``transform``.
        passband: Where the prototype's passband edge lands. With a spec, these are its edges as tightened.
        stopband: Where its stopband edge lands, likewise. Empty if the prototype has no stopband.
    """

    prototype: Filter
    transform: Transform
    filter: Filter
    spec: Spec | None
    passband: Edges
    stopband: Edges
    _template: Template
    _choices: Choices | None
    _rounding_db: float

    @property
    def order(self) -> int:
        """The prototype's order. The filter's is this times the number of edges."""
        return self.prototype.order

    @property
    def band(self) -> str:
        return self.transform.band

    @property
    def family(self) -> str | None:
        """The prototype's family, or None for a prototype from coefficients."""
        source = self._choices or self.prototype._recipe
        return source.family if source else None

    @property
    def prototype_stopband(self) -> float | None:
        """The prototype's stopband edge Ωs, in its own unit, or None if it has no stopband."""
        return self._template.stop_edge

    @cached_property
    def intermediate(self) -> Filter | None:
        """The filter halfway along the route from an analog prototype to a digital filter, and otherwise None.

        On the analog route it is the analog filter with edges prewarped to tan(ω/2). On the digital route it is
        the digital lowpass, which is also ``prototype``.
        """
        if self.prototype.digital:
            return self.prototype if self.spec else None
        return self.transform._prewarped._apply(self.prototype) if self.filter.digital else None

    @cached_property
    def _source(self) -> Filter:
        """The filter that the working starts from: ``prototype``, or on the digital route the NLPF behind it."""
        return _UNDO_BILINEAR._apply(self.prototype) if self.spec and self.prototype.digital else self.prototype

    @cached_property
    def compliance(self) -> Compliance | None:
        """The filter measured against ``spec``, or None without a spec."""
        if self.spec is None:
            return None
        slack = min(1e-7 + 4 * self._rounding_db + self._prototype_slack_db, tolerance_db(self.spec.ripple_db))
        return measure(self.filter, self.spec, self._landmarks, slack)

    @property
    def _prototype_slack_db(self) -> float:
        """An elliptic prototype's own roots lose digits as its poles near the axis."""
        poles = self.prototype._plane.poles
        return 1e-11 * float((np.abs(poles) / np.abs(poles.real)).max())

    @cached_property
    def _landmarks(self) -> Reals:
        """Frequencies between which the filter's gain is monotonic: the images of the prototype's."""
        return np.unique(self.transform.from_prototype(self.prototype._landmarks))

    @property
    def _anchor(self) -> str:
        return "passband" if self.transform.prototype_edge == self._template.pass_edge else "stopband"

    @cached_property
    def _digits(self) -> int:
        """Significant figures that tell this design's edges apart."""
        source = self.spec or self
        return digits_to_tell_apart(source.passband + source.stopband)

    def _format(self, f: float) -> str:
        return self.filter._domain.format(f, self._digits)

    @property
    def _moves(self) -> list[Move]:
        if self.spec is None:
            return []
        return [
            Move(band, position, asked, used)
            for band in ("passband", "stopband")
            for position, (asked, used) in enumerate(zip(getattr(self.spec, band), getattr(self, band), strict=True))
            if self._format(asked) != self._format(used)
        ]

    @property
    def _title(self) -> str:
        family = f"{FAMILIES[self.family].title} " if self.family else ""
        title = f"{family}{self.band}"
        return title[0].upper() + title[1:]

    def _facts(self) -> list[str]:
        """Short phrases that sum the design up, the verdict first."""
        order = f"order {self.order}" + (f" → {self.filter.order}" if self.filter.order != self.order else "")
        if self.compliance is None:
            template, edges = self._template, listed(map(self._format, self.stopband or (0,)))
            stop = f"{decibels(template.attenuation_db)} down at {edges}" if self.stopband else "no stopband edge"
            passes = listed(map(self._format, self.passband))
            return ["No spec", order, f"{decibels(template.ripple_db)} down at {passes}", stop]
        facts = [f"{'Meets' if self.compliance else 'Misses'} the spec", order, *self.compliance._findings()]
        if moves := self._moves:
            band, position, asked, used = moves[0]
            side = f"{('lower', 'upper')[position]} " if len(self.passband) == 2 else ""
            one = f"{side}{band[:4]} edge tightened {self._format(asked)} → {self._format(used)}"
            facts.append(one if len(moves) == 1 else f"{len(moves)} {band[:4]} edges tightened")
        return facts

    def __repr__(self) -> str:
        domain = self.filter._domain
        rate = f" at {domain.format(domain.fs, 9)}" if domain.fs else ""
        return f"{self._title}, {'digital' if domain.digital else 'analog'}{rate}\n" + " · ".join(self._facts())


def orders(spec: Spec, *, tighten: str = "best") -> dict[str, int | None]:
    """The least prototype order with which each family meets a spec, even past the limit, or None if none does."""
    edges = tightened(checks.instance("spec", spec, Spec), checks.choice("tighten", tighten, TIGHTENINGS))
    return {name: f.least_order(edges.stop_edge, spec.ripple_db, spec.attenuation_db) for name, f in FAMILIES.items()}


def _least_order(family: Family, edges: Tightening, spec: Spec) -> int:
    stop_edge, levels = edges.stop_edge, (spec.ripple_db, spec.attenuation_db)
    order = family.least_order(stop_edge, *levels)
    if order is not None and order <= family.max_order:
        return order
    unrounded = family.least_order(edges.ideal_stop_edge, *levels)
    if unrounded is not None and unrounded <= family.max_order:
        raise too_close(spec)
    omega = plain(stop_edge, digits_to_tell_apart([1, stop_edge]))
    if isinstance(family, Bessel):
        problem = (
            f"no Bessel order up to {family.max_order} reaches {spec.attenuation_db:g} dB by Ωs = {omega} with "
            f"{spec.ripple_db:g} dB ripple; the steepest needs Ωs = {plain(family.stop_edges(*levels).min())}"
        )
    else:
        problem = f"{family.title} needs order {order} for Ωs = {omega}, and the limit is {family.max_order}"
    others = [(other.least_order(stop_edge, *levels), other) for other in FAMILIES.values()]
    fits = [f"{other.title} (order {n})" for n, other in others if n is not None and n <= other.max_order]
    advice = f"Use {listed(fits, 'or')}, widen" if fits else "Widen"
    raise SpecError(f"family cannot meet this spec: {problem}. {advice} the transition, or fix the order")


def design(
    spec: Spec,
    family: str = "elliptic",
    *,
    order: int | None = None,
    match: str = "passband",
    tighten: str = "best",
    route: str = "analog",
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
    prototype = fitted(kind, order, edges.stop_edge, spec.ripple_db, spec.attenuation_db, choices.match)
    pass_edge, stop_edge = 1.0, edges.stop_edge
    if choices.route == "digital":
        prototype = BILINEAR._apply(prototype)
        pass_edge, stop_edge = BILINEAR.edges[0], float(PI.unwarp(stop_edge))
    mapping = Transform(spec.band, edges.passband, spec._domain, pass_edge, prototype._domain)
    made = mapping._apply(prototype)
    rounding = rounding_db(prototype, mapping, made, np.array(edges.passband + edges.stopband), spec.ripple_db)
    template = Template(pass_edge, stop_edge, spec.ripple_db, spec.attenuation_db)
    return Design(prototype, mapping, made, spec, edges.passband, edges.stopband, template, choices, rounding)


def transform(
    prototype: Filter,
    band: str,
    edges: float | Sequence[float],
    *,
    unit: str | None = None,
    fs: float | None = None,
    prototype_edge: float | None = None,
    anchor: str = "passband",
    attenuation_db: float | None = None,
) -> Design:
    """Push any lowpass prototype through a frequency map, without a spec.

    Args:
        prototype: A stable lowpass filter, analog or digital.
        band: ``"lowpass"``, ``"highpass"``, ``"bandpass"`` or ``"bandstop"``.
        edges: Where ``prototype_edge`` is to land: one edge, or two for each band.
        unit: The new filter's unit, as for ``Spec``. Without it and ``fs``, the prototype's.
        fs: The new filter's sample rate in Hz.
        prototype_edge: The prototype's reference frequency, in its own unit. By default it is 1 rad/s for an
            analog prototype and the half-power frequency for a digital one.
        anchor: ``"stopband"`` makes ``prototype_edge`` and ``edges`` stopband edges. ``prototype_edge`` then
            defaults to where the prototype reaches ``attenuation_db``.
        attenuation_db: The loss at which the prototype's stopband begins. By default the one it was made
            with, else that of its highest stopband lobe, else 40 dB.
    """
    require_lowpass(checks.instance("prototype", prototype, Filter))
    band, anchor = checks.choice("band", band, BANDS), checks.choice("anchor", anchor, ANCHORS)
    domain = prototype._domain if unit is None and fs is None else Domain.of(unit, fs)
    given = domain.edges("edges", edges)
    if (len(given) == 1) != (band in BANDS[:2]):
        raise refusal("edges", f"be {'one edge' if band in BANDS[:2] else 'two edges per band'} for a {band}", given)
    template = read_template(prototype, prototype_edge, anchor, attenuation_db)
    if prototype_edge is None and anchor == "passband":
        warn_if_unnormalized(prototype, template)
    reference = template.stop_edge if anchor == "stopband" and template.stop_edge else template.pass_edge
    mapping = Transform(band, given, domain, reference, prototype._domain)
    passband, stopband = (
        () if edge is None else given if edge == reference else tuple(mapping.from_prototype(edge).tolist())
        for edge in (template.pass_edge, template.stop_edge)
    )
    made = mapping._apply(prototype)
    rounding = rounding_db(prototype, mapping, made, np.array(passband + stopband), max(template.ripple_db, 1e-4))
    return Design(prototype, mapping, made, None, passband, stopband, template, None, rounding)
