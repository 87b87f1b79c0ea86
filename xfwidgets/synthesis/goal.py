"""A filter together with what it must meet. Whatever judges or draws a response takes its subject as a ``Goal``."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..core import checks
from ..core.arrays import Reals
from ..core.filter import Filter
from .bands import band_for
from .compliance import Compliance, Response, slack_db
from .design import Design, wrong_kind
from .families import HALF_POWER_DB
from .mask import Mask
from .spec import Spec
from .template import DEFAULT_ATTENUATION_DB

# Real op-amps pass nothing at infinity. So an endless passband counts to the end of the audio band, at least.
_LEAST_TOP_HZ = 20e3


@dataclass(frozen=True, eq=False)
class Goal:
    """What a design, a filter, a circuit or a filter in fixed point is meant to do.

    Attributes:
        source: The design, or the filter by itself.
        given_spec: A spec that takes the place of the design's own.
        gain_db: A gain that the filter and the mask have on top of their own.
    """

    source: Design | Filter
    given_spec: Spec | None = None
    gain_db: float = 0.0

    def __post_init__(self) -> None:
        if self.given_spec is not None:
            checks.instance("spec", self.given_spec, Spec).factor_to(self.filter.domain)

    @property
    def design(self) -> Design | None:
        """The design, unless it is a filter by itself."""
        return self.source if isinstance(self.source, Design) else None

    @property
    def masked_design(self) -> Design | None:
        """The design, if it has limits of its own."""
        return None if self.design is None or self.design.shaped else self.design

    @property
    def spec(self) -> Spec | None:
        """What somebody has asked for, if anything."""
        return self.given_spec or (self.design.spec if self.design else None)

    @cached_property
    def filter(self) -> Filter:
        """The ideal filter."""
        made = self.source.filter if isinstance(self.source, Design) else self.source
        return made * 10 ** (self.gain_db / 20) if self.gain_db else made

    @property
    def title(self) -> str:
        if self.design:
            return self.design.captions.title
        count = len(self.source.as_factor.members)
        return f"A chain of {count} filters" if count > 1 else f"A filter of order {self.filter.order}"

    @property
    def landmarks(self) -> Reals:
        """Frequencies between which the filter's gain is monotonic."""
        return self.source.landmarks

    @property
    def shelves(self) -> list[Filter]:
        """The members that stop no frequency, which are shelves, peaks and allpasses."""
        shaped = (one.filter for one in self.source.as_factor.members if isinstance(one, Design) and one.shaped)
        return [one for one in shaped if not one.warped.nulls.size and one.warped.zeros.size == one.warped.poles.size]

    @property
    def has_mask(self) -> bool:
        """Whether the mask comes from a spec or a prototype, and is not merely read off the response."""
        return bool(self.spec or self.masked_design)

    @cached_property
    def mask(self) -> Mask:
        """The limits, in the filter's unit."""
        if self.given_spec:
            mask = self.given_spec.mask_in(self.filter.domain)
        elif self.masked_design:
            mask = self.masked_design.mask
        else:
            return _half_power_mask(self.filter, self.shelves)
        return mask.raised(self.gain_db)

    @property
    def slack_db(self) -> float:
        """The miss that is put down to rounding."""
        return slack_db(self.mask, self.filter)

    def verdict_on(self, made: Response) -> Compliance | None:
        """Whether something that stands for the filter meets the spec. It is None if there is no spec."""
        return self.spec.verdict_on(made, self.filter, self.gain_db) if self.spec else None

    def held_to(self, spec: Spec) -> Goal:
        """The same filter with another spec."""
        return replace(self, given_spec=checks.instance("spec", spec, Spec))

    def survey(self, density: int) -> Reals:
        """Rising frequencies above 0 that catch every turn of the gain, and of a gain near it."""
        return _survey(self.filter, self.mask.edges, self.landmarks, density)

    @property
    def is_endless(self) -> bool:
        """Whether the last passband has no upper edge."""
        return self.mask.passbands[-1].high == math.inf

    @property
    def top(self) -> float:
        """The highest frequency that real op-amps are asked to pass."""
        last = self.mask.passbands[-1]
        return max(10 * last.low, _LEAST_TOP_HZ * (self.filter.domain.per_hertz or 1)) if self.is_endless else last.high

    def passing(self, f: Reals) -> Reals:
        """Those of some frequencies that lie in a passband."""
        return f[self.mask.judge(f, np.zeros(len(f))).passing]

    def passband_error_db(self, f: Reals, gain_db: Reals) -> float:
        """The most that some gains differ from the filter's own in its passband."""
        passing = self.mask.judge(f, gain_db).passing
        return float(np.abs(gain_db[passing] - self.filter.magnitude_db(f[passing])).max())


def _survey(made: Filter, edges: Sequence[float] | Reals, landmarks: Reals, density: int) -> Reals:
    grid = made.domain.unwarp(made.warped.grid)
    f = np.unique([min(edges) / 1e4, *grid, *landmarks, *edges, min(max(edges) * 1e4, made.domain.nyquist)])
    f = f[(f > 0) & (f < np.inf)]
    return np.interp(np.arange((len(f) - 1) * density + 1) / density, np.arange(len(f)), f)


def _half_power_mask(made: Filter, shelves: Sequence[Filter]) -> Mask:
    """For a filter that nobody has asked anything of, the passband is where it keeps half of its peak power.

    A shelf is meant to pass all frequencies, so it does not count.
    """
    domain, sizes = made.domain, np.abs(made.warped.poles) if made.warped.poles.size else np.ones(1)
    f = _survey(made, domain.unwarp(sizes), made.landmarks, 16)
    gain = made.magnitude_db(f)
    rest = gain - sum(shelf.magnitude_db(f) for shelf in shelves)
    passes = rest >= rest.max() - HALF_POWER_DB
    changes = np.flatnonzero(passes[1:] != passes[:-1])
    # If all frequencies pass, the passband is taken to end well above the last pole.
    end = float(domain.unwarp(10 * sizes.max()))
    if shelves:
        end = max(end, 0.99 * domain.nyquist if domain.digital else _LEAST_TOP_HZ * (domain.per_hertz or 1))
    edges, levels = tuple(f[changes + passes[changes + 1]].tolist()) or (end,), (HALF_POWER_DB, DEFAULT_ATTENUATION_DB)
    return Mask.of(band_for(len(edges), bool(passes[0])), (edges, ()), levels, domain, float(gain.max()))


def goal_of(name: str, subject: Any) -> Goal:
    """The goal of a caller's design or filter, or of a circuit or a quantized filter, which each have their own."""
    if isinstance(subject, Design | Filter):
        return Goal(subject)
    if not isinstance(goal := getattr(subject, "goal", subject), Goal):
        raise wrong_kind(name, "Design, Filter, Circuit or Quantized", subject)
    return goal


def goal_with_spec(design: Design | Filter, spec: Spec | None, gain_db: float = 0.0) -> Goal:
    """The goal for the arguments of a function that builds a filter."""
    if spec is not None and isinstance(design, Design) and not design.shaped:
        raise checks.SpecError(
            f"spec must be left out for a Design, which has its own limits, got {checks.shown(spec)}. "
            "To use this spec, give design.filter in place of the design"
        )
    return Goal(design, spec, gain_db)
