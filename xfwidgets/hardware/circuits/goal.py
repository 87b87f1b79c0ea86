"""What a circuit is meant to do, whether it comes from a design or from a filter by itself."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Reals
from ...core.filter import Filter
from ...synthesis.design import Design
from ...synthesis.mask import Mask
from ...synthesis.precision import tolerance_db
from ...synthesis.spec import Spec
from ..margins import survey_of

# Real op-amps pass nothing at infinity. So an endless passband counts to the end of the audio band, at least.
_LEAST_TOP_HZ = 20e3


@dataclass(frozen=True, eq=False)
class Goal:
    """A filter and its mask, both with the circuit's gain.

    Attributes:
        has_spec: Whether somebody asked for the mask, so that the circuit meets or misses it.
        landmarks: Frequencies between which the filter's gain is monotonic.
    """

    title: str
    filter: Filter
    mask: Mask
    has_spec: bool
    landmarks: Reals
    slack_db: float

    def survey(self, density: int) -> Reals:
        """Rising frequencies above 0 that catch every turn of the gain, and of a gain near it."""
        return survey_of(self.filter, self.mask.edges, self.landmarks, density)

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


def _half_power_mask(made: Filter) -> Mask:
    """For a filter that nobody has asked anything of, the passband is where it keeps half of its peak power."""
    f = survey_of(made, np.abs(made.poles) / made.domain.radians, made.landmarks, 16)
    gain, half = made.magnitude_db(f), 10 * math.log10(2)
    passes = gain >= gain.max() - half
    changes = np.flatnonzero(passes[1:] != passes[:-1])
    edges = tuple(f[changes + passes[changes + 1]].tolist())
    one, several = ("lowpass", "bandstop") if passes[0] else ("highpass", "bandpass")
    return Mask.of(one if len(edges) == 1 else several, (edges, ()), (half, 40.0), made.domain, float(gain.max()))


def goal_of(subject: Design | Filter, gain_db: float = 0.0, spec: Spec | None = None) -> Goal:
    """The goal for a design, or for a filter with or without a ``spec``."""
    if isinstance(subject, Design):
        slack = tolerance_db(subject.template.ripple_db)
        goal = Goal(subject.captions.title, subject.filter, subject.mask, bool(subject.spec), subject.landmarks, slack)
    else:
        mask = spec.mask_in(subject.domain) if spec else _half_power_mask(subject)
        title, slack = f"A filter of order {subject.order}", tolerance_db(min(mask.ripples_db))
        goal = Goal(title, subject, mask, bool(spec), subject.landmarks, slack)
    if not gain_db:
        return goal
    louder = goal.filter * 10 ** (gain_db / 20)
    return replace(goal, filter=louder, mask=replace(goal.mask, peak_db=goal.mask.peak_db + gain_db))
