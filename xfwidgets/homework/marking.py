"""Marking one student's answers, step by step.

Each step keeps the routes that the answers so far fit. An answer is right if a route with no slip gives it. It follows
on, for full credit, if one of the student's own routes gives it with no new slip. Otherwise any slip that explains it
is named.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..core import gain as gains
from ..core.arrays import Reals
from ..core.checks import SpecError
from ..core.domain import PI
from ..core.filter import Filter
from ..core.notation import listed
from ..hardware.circuits.ladder_values import ladder_values
from ..hardware.circuits.ladders import ladder
from ..synthesis.prototypes import checked_recipe, shape_of
from ..synthesis.spec import Spec
from ..synthesis.synthesize import design
from ..synthesis.transforms import Transform
from . import answers, judging
from .judging import Built
from .routes import (
    EXPLANATIONS,
    HERTZ,
    NO_PREWARPING,
    ROUNDED_DOWN,
    SLACKER_EDGE,
    Route,
    all_routes,
    filters,
    points_of,
    rounded_both_ways,
    routes_for,
    shapes,
    with_warped,
)

#: How far off a number may be, as a share of it.
TOLERANCE = 0.01
_MOST_ORDER = 20


class Mark(NamedTuple):
    """The verdict on one answer.

    Attributes:
        name: Its argument to ``mark``.
        status: ``"right"``, ``"follows on"`` from an earlier slip, ``"wrong"`` or ``"unreadable"``.
        slips: The usual slips that would explain a wrong one.
    """

    name: str
    status: str
    comment: str = ""
    slips: tuple[str, ...] = ()

    @property
    def credit(self) -> int:
        return int(self.status in ("right", "follows on"))

    @property
    def text(self) -> str:
        """The status and the comment, as a student reads them."""
        return f"{'✓' if self.credit else '✗'} {self.status.capitalize()}{f': {self.comment}' * bool(self.comment)}."


@dataclass(frozen=True, repr=False)
class Marks:
    """The marks for the answers that were given.

    Attributes:
        items: One for each, in the order of the steps.
        asked: How many answers the exercise asks for.
        built: The filter or the circuit that the last answer makes, if that could be read.
    """

    items: tuple[Mark, ...]
    asked: int
    built: Built | None = None

    @property
    def score(self) -> float:
        """The share of the answers given that get credit, from 0 to 1."""
        return sum(item.credit for item in self.items) / max(len(self.items), 1)

    @property
    def total(self) -> float:
        """The share of all that is asked, where a missing answer counts as wrong."""
        return sum(item.credit for item in self.items) / self.asked

    @property
    def slips(self) -> tuple[str, ...]:
        """Each usual slip that was found, once."""
        return tuple(dict.fromkeys(slip for item in self.items for slip in item.slips))

    def __repr__(self) -> str:
        lines = [f"{item.name}: {item.text}" for item in self.items]
        return "\n".join(
            [*lines, f"{sum(item.credit for item in self.items)} of {len(self.items)} given, of {self.asked} asked"]
        )


def _near(given: Any, wanted: Any, tolerance: float = TOLERANCE) -> bool:
    return np.shape(given) == np.shape(wanted) and bool(np.allclose(given, wanted, rtol=tolerance, atol=0))


def _slipped(name: str, explanations: Iterable[tuple[str, ...]], otherwise: str = "") -> Mark:
    """A wrong answer, with the shortest of the sets of slips that give it."""
    found = [slips for slips in dict.fromkeys(explanations) if slips]
    shortest = [slips for slips in found if len(slips) == min(map(len, found))]
    reasons = [listed(EXPLANATIONS[slip] for slip in slips) for slips in shortest]
    comment = "; or ".join(reasons) if reasons else otherwise
    return Mark(name, "wrong", comment, tuple(dict.fromkeys(slip for slips in shortest for slip in slips)))


class Marker:
    """Marks the answers to one exercise. It has a method for each, and they are called in the order of the steps."""

    def __init__(self, spec: Spec, family: str, impedance: float) -> None:
        self._spec, self._family, self._impedance = spec, family, impedance
        self._routes = all_routes(spec, self._family)
        self._valid = [route for route in self._routes if not route.slips]
        # The routes that fit the answers so far. Their slips are those that have not been marked yet.
        self._own, self._has_slipped = self._routes, False
        self.built: Built | None = None

    def _verdict(self, name: str, fits: Callable[[Route], bool], otherwise: str = "") -> Mark:
        own = [route for route in self._own if fits(route)]
        if valid := [route for route in self._valid if fits(route)]:
            self._own = own if any(not route.slips for route in own) else [*own, *valid]
            return Mark(name, "right")
        if self._has_slipped and any(not route.slips for route in own):
            self._own = own
            return Mark(name, "follows on", "right for your earlier answer")
        explaining = own or [route for route in self._routes if fits(route)]
        mark = _slipped(name, (route.slips for route in explaining), otherwise)
        self._carry(explaining)
        return mark

    def _carry(self, routes: list[Route], unmarked: tuple[str, ...] = ()) -> None:
        """Go on from a wrong answer along these routes, if there are any. Only ``unmarked`` slips still count."""
        if routes:
            self._own = [
                route._replace(slips=tuple(slip for slip in route.slips if slip in unmarked)) for route in routes
            ]
            self._has_slipped = True

    def prewarped(self, value: Any) -> Mark:
        """Any T is valid, so only the ratios of the edges count."""
        given, points = np.sort(answers.positives("prewarped", value)), np.array(points_of(self._spec))
        warped = self._spec.domain.warp(points)
        if len(given) != len(points) or (np.diff(given) <= 1e-6 * given[1:]).any():
            return Mark("prewarped", "wrong", f"there are {len(points)} different edges")
        if _near(given / given[0], warped / warped[0]):
            self._own = [route for route in self._routes if NO_PREWARPING not in route.slips]
            return Mark("prewarped", "right")
        self._has_slipped = True
        if _near(given / given[0], points / points[0]):
            self._carry([route for route in self._routes if NO_PREWARPING in route.slips], (SLACKER_EDGE, ROUNDED_DOWN))
            return _slipped("prewarped", [(NO_PREWARPING,)])
        self._own = routes_for(with_warped(self._spec, (given * warped[0] / given[0]).tolist()), self._family)
        return Mark("prewarped", "wrong", "each edge becomes tan(ω/2), with ω = 2πf/fs in radians")

    def omega_s(self, value: Any) -> Mark:
        given, before = abs(answers.number("omega_s", value)), self._own
        inverted = any(_near(given * route.stop_edge, 1) for route in self._valid)
        mark = self._verdict("omega_s", lambda route: _near(given, route.stop_edge), "this is 1/Ωs" * inverted)
        if not mark.credit and 1.01 < given < 1e6:
            maps = {route.edges for route in (self._own if mark.slips else before)}
            starts = (Route(edges, given, 0) for edges in maps)
            self._carry(
                [r for start in starts for r in rounded_both_ways(self._spec, self._family, start)], (ROUNDED_DOWN,)
            )
        return mark

    def order(self, value: Any) -> Mark:
        given, before, degree = answers.number("order", value), self._own, len(self._spec.passband)
        doubled = degree > 1 and any(given == degree * route.order for route in self._valid)
        hint = "this is the filter's order, which is twice the prototype's" * doubled
        mark = self._verdict(
            "order", lambda route: route.order == given, hint if given % 1 == 0 else "an order is a whole number"
        )
        if not (mark.credit or mark.slips or doubled) and given in range(1, _MOST_ORDER + 1):
            self._carry([route._replace(order=int(given)) for route in before])
        return mark

    def poles(self, value: Any) -> Mark:
        """Any prototype of the family that keeps to the route's mask. Butterworth's may have half power at 1."""
        given, (ripple, attenuation) = answers.roots("poles", value), self._spec.strictest
        axes = judging.half_axes(given)

        def fits(route: Route) -> bool:
            if axes is None or route.order != len(given):
                return False
            passing, stopping = (
                judging.prototype_loss_db(self._family, route.order, axes, x) for x in (1, route.stop_edge)
            )
            as_tabled = self._family == "butterworth" and _near(axes, (1, 1))
            matched = any(
                _near(axes, judging.half_axes(s.built().poles) or (0, 0), 0.02)
                for s in shapes(self._spec, self._family, route)
            )
            within = (
                passing is not None and stopping is not None and passing <= 1.02 * ripple and stopping >= attenuation
            )
            return as_tabled or matched or within

        unstable = "a stable filter takes the poles left of the jω axis" * bool((given.real > 0).any())
        return self._verdict("poles", fits, unstable or "these are for a passband edge at Ω = 1")

    def _allpass_parameter(self, name: str, value: Any) -> Mark:
        given = answers.number(name, value)

        def fits(route: Route) -> bool:
            wanted = getattr(Transform(self._spec.band, route.edges, self._spec.domain, 0.5, PI), name)
            return bool(abs(given - wanted) <= max(TOLERANCE * abs(wanted), 0.002))

        return self._verdict(name, fits, "the prototype's edge is θ = π/2, and all edges are in rad/sample")

    def alpha(self, value: Any) -> Mark:
        return self._allpass_parameter("alpha", value)

    def k(self, value: Any) -> Mark:
        return self._allpass_parameter("k", value)

    def g(self, value: Any) -> Mark:
        """With or without the load after them."""
        given = answers.positives("g", value)

        def fits(route: Route) -> bool:
            ways = shapes(self._spec, self._family, route) if len(given) - route.order in (0, 1) else []
            if ways and self._family == "butterworth":
                ways.append(shape_of(checked_recipe("butterworth", route.order, None, None, None)))
            tables = ([rung.g for rung in ladder_values(shape.built(), shape).rungs] for shape in ways)
            return any(_near(given[: route.order], table, 1.5 * TOLERANCE) for table in tables)

        return self._verdict("g", fits, "these are for 1 Ω and a passband edge at Ω = 1")

    def _finished(self, name: str, built: list[Built], in_hertz: list[Built]) -> Mark:
        """A finished filter in each way of reading the answer, and what each would be with its frequencies times 2π."""
        spec, faults = self._spec, [judging.mask_fault(one, self._spec) for one in built]
        self.built = built[faults.index(None) if None in faults else 0]
        if None in faults:
            return Mark(name, "right", "it meets the mask")

        if any(judging.is_rounded_from(built[0], end) for r in self._valid for end in filters(spec, self._family, r)):
            return Mark(name, "right", f"to five figures, although multiplied out and rounded {faults[0]}")

        def is_from(route: Route, candidates: list[Built]) -> bool:
            ends = filters(spec, self._family, route)
            return any(judging.is_like(one, end, spec) for end in ends for one in candidates)

        if any(judging.mask_fault(one, spec) is None for one in in_hertz):
            return _slipped(name, [(HERTZ,)])
        if faults[0] == "it is unstable":
            return Mark(name, "wrong", faults[0])
        if slipped := [route.slips for route in self._own if is_from(route, in_hertz)]:
            return _slipped(name, [(*slips, HERTZ) for slips in slipped])
        self._valid = []
        return self._verdict(name, lambda route: is_from(route, built), str(faults[0]))

    def h(self, value: Any) -> Mark:
        made = answers.transfer_function(value, self._spec.domain)
        made.require_proper("h")
        gain = gains.scaled(made.gain, [math.tau] * (len(made.poles) - len(made.zeros)))
        in_hertz = Filter(made.zeros * math.tau, made.poles * math.tau, gain, made.domain)
        return self._finished("h", [made], [] if made.digital else [in_hertz])

    def _ladders(self, values: Reals) -> list[Built]:
        """The two ladders with these values, shunt first and series first, between equal terminations."""
        pattern = design(self._spec, "butterworth", order=len(values) // len(self._spec.passband))
        ladders = (ladder(pattern, self._impedance, first) for first in ("shunt", "series"))
        return [
            one.with_values(**dict(zip((part.name for part in one.parts if part.bought), values.tolist(), strict=True)))
            for one in ladders
        ]

    def parts(self, value: Any) -> Mark:
        given = answers.positives("parts", value)
        if len(given) % len(self._spec.passband):
            return Mark("parts", "wrong", "each arm of a bandpass ladder has an inductor and a capacitor")
        return self._finished("parts", self._ladders(given), self._ladders(given / math.tau))


def marked(marker: Marker, asked: Iterable[str], given: Mapping[str, Any]) -> Marks:
    """The marks for the answers that are not blank."""
    names, items = list(asked), []
    for name in names:
        if not answers.is_blank(given.get(name)):
            try:
                items.append(getattr(marker, name)(given[name]))
            except SpecError as reason:
                items.append(Mark(name, "unreadable", str(reason)))
    return Marks(tuple(items), len(names), marker.built)
