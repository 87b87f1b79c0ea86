"""The ways through a problem: the valid ones, and those with the usual slips."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes
from ..core.checks import SpecError
from ..core.domain import PI
from ..core.filter import Filter
from ..synthesis.bands import present
from ..synthesis.families import FAMILIES
from ..synthesis.needs import Limit, Needs
from ..synthesis.prototypes import MATCHES, PrototypeShape, fitted
from ..synthesis.spec import Spec
from ..synthesis.tightening import TIGHTENINGS, tightened
from ..synthesis.transforms import Transform

NO_PREWARPING, SLACKER_EDGE = "no prewarping", "the slacker stop edge"
ROUNDED_DOWN, HERTZ = "the order rounded down", "hertz for rad/s"
#: What a student is told of each slip.
EXPLANATIONS = {
    NO_PREWARPING: "no prewarping was done",
    SLACKER_EDGE: "the slacker stop edge was taken, where the one nearer to Ω = 1 binds",
    ROUNDED_DOWN: "the order was rounded down, not up",
    HERTZ: "hertz was used for rad/s, so a factor of 2π is missing",
}


class Route(NamedTuple):
    """One way to a filter: the passband edges that fix its map, its Ωs and its order, and the slips on the way."""

    edges: tuple[float, ...]
    stop_edge: float
    order: int
    slips: tuple[str, ...] = ()


def points_of(spec: Spec) -> list[float]:
    """A spec's edges, rising."""
    return sorted(present(spec.passband + spec.stopband))


def has_one_stop_edge(spec: Spec) -> bool:
    """Whether a spec is one of the four usual kinds, with one level for each side, so that Ωs says all of it."""
    return len(spec.passband) <= 2 and not spec.uneven and None not in spec.passband + spec.stopband


def with_warped(spec: Spec, warped: Sequence[float]) -> Spec:
    """The spec that a student really designs for, if these are their prewarped edges in the rising order of its own."""
    moved = dict(zip(points_of(spec), spec.domain.unwarp(warped).tolist(), strict=True))
    passband, stopband = ([edge and moved[edge] for edge in edges] for edges in (spec.passband, spec.stopband))
    return spec.replace(passband=passband, stopband=stopband)


def _maps(spec: Spec) -> Iterator[tuple[tuple[float, ...], float, tuple[str, ...]]]:
    for moved in ("stopband", "passband")[: len(spec.passband)]:
        found = tightened(spec, moved)
        yield found.passband, found.stop_edge, ()
    if len(spec.passband) == 2:
        edges = present(spec.passband)
        sizes = np.abs(Transform(spec.band, edges, spec.domain).to_prototype(present(spec.stopband)))
        yield edges, float(min(sizes.max(), 1e9)), (SLACKER_EDGE,)


def rounded_both_ways(spec: Spec, family: str, route: Route) -> list[Route]:
    """A route with the order that its Ωs needs, and with that rounded down."""
    order = FAMILIES[family].least_order(route.stop_edge, *spec.strictest) if route.stop_edge > 1 else None
    return _and_rounded_down(route, order)


def _and_rounded_down(route: Route, order: int | None) -> list[Route]:
    if order is None:
        return []
    needed, lower = route._replace(order=order), route._replace(order=order - 1, slips=(*route.slips, ROUNDED_DOWN))
    return [needed, lower] if order > 1 else [needed]


def routes_for(spec: Spec, family: str, slips: tuple[str, ...] = ()) -> list[Route]:
    """Each tightening, and the slacker edge, each rounded up and down."""
    if not has_one_stop_edge(spec):
        routes = []
        for moved in TIGHTENINGS:
            with contextlib.suppress(SpecError):
                found = tightened(spec, moved)
                start = Route(found.passband, found.stop_edge, 0, slips)
                routes += _and_rounded_down(start, found.needs.least_order(FAMILIES[family]))
        return routes
    starts = (Route(edges, stop_edge, 0, slips + more) for edges, stop_edge, more in _maps(spec))
    return [route for start in starts for route in rounded_both_ways(spec, family, start)]


def all_routes(spec: Spec, family: str) -> list[Route]:
    """Those with the fewest slips first."""
    routes = routes_for(spec, family)
    if spec.digital:
        astray = routes_for(
            with_warped(spec, np.multiply(points_of(spec), spec.domain.radians / 2).tolist()), family, (NO_PREWARPING,)
        )
        # An allpass puts the edges where they belong, even if Ωs was found without prewarping.
        placed = [
            route._replace(edges=good.edges) for route, good in itertools.product(astray, routes) if not good.slips
        ]
        routes += astray + placed
    return sorted(routes, key=lambda route: len(route.slips))


def shapes(spec: Spec, family: str, route: Route) -> list[PrototypeShape]:
    """The route's prototype for each way of using what the order has to spare."""
    ripple, attenuation = spec.strictest
    needs = Needs((Limit(1.0, ripple),), (Limit(route.stop_edge, attenuation),))
    found = []
    for match in MATCHES if route.order <= FAMILIES[family].max_order else ():
        with contextlib.suppress(SpecError):
            found.append(fitted(FAMILIES[family], route.order, needs, match))
    return found


def filters(spec: Spec, family: str, route: Route) -> Iterator[Filter]:
    """The filters that a route ends in."""
    for shape in shapes(spec, family, route):
        try:
            yield Transform(spec.band, route.edges, spec.domain).substitute(shape.built())
        except SpecError:
            continue


def with_allpass(spec: Spec, route: Route, name: str, value: float) -> list[Route]:
    """The route, if there is one, whose allpass from θ = π/2 has another ``alpha`` or ``k``."""
    allpass = Transform(spec.band, route.edges, spec.domain, 0.5, PI)
    alpha, k = (value, allpass.k) if name == "alpha" else (allpass.alpha or 0, value)
    if abs(alpha) > 0.999 or (k is not None and not 1e-3 < k < 1e3):
        return []
    if k is None:
        edges = [2 * math.atan(((1 - alpha) / (1 + alpha)) ** (1 if spec.band == "lowpass" else -1))]
    else:
        half_width = math.atan(1 / k if spec.band == "bandpass" else k)
        middle = math.acos(alpha * math.cos(half_width))
        edges = [middle - half_width, middle + half_width]
    return [route._replace(edges=tuple(edge / spec.domain.radians for edge in edges))]


def poles_of_ladder(g: Sequence[float]) -> Complexes:
    """The poles of the prototype that is a ladder with these values between 1 Ω."""
    # From the load back, each arm adds gS times one of voltage and current to the other.
    last, before = np.ones(1), np.ones(1)
    for value in reversed(g):
        last, before = np.polyadd(np.convolve([value, 0], last), before), last
    return np.roots(np.polyadd(last, before)).astype(complex)


def filter_from(spec: Spec, route: Route, poles: Complexes, dc_gain: float) -> Iterator[Filter]:
    """The filter that a route's map makes of a student's own poles, if they are a real filter's."""
    try:
        prototype = Filter.from_zpk([], poles, dc_gain * float(np.abs(poles).prod()), unit="rad/s")
        yield Transform(spec.band, route.edges, spec.domain).substitute(prototype)
    except SpecError:
        return
