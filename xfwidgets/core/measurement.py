"""A measured frequency response, and how it does against a design's mask."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from . import checks
from .arrays import Reals, frozen
from .checks import SpecError
from .compliance import decibels, inside
from .design import Design
from .notation import engineering
from .spec import intervals, passes_dc


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """Measured points against a mask. True if both bands have points and none of them misses.

    Attributes:
        misses: For each point, whether it breaks the mask.
        ripple_db: The greatest loss measured in the passband, or None without points there.
        attenuation_db: The least loss measured in the stopband, likewise.
    """

    met: bool
    misses: np.ndarray
    ripple_db: float | None
    attenuation_db: float | None
    _facts: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.met

    def __repr__(self) -> str:
        return " · ".join(self._facts)


@dataclass(frozen=True, eq=False, repr=False)
class Measurement:
    """A frequency sweep, in rising frequency. Make one with ``read_measurement``.

    Attributes:
        frequency: In Hz.
        magnitude_db: The gain in dB.
        phase_deg: The phase in degrees, or None if the source has none.
        skipped: The number and text of each line that held something and was not data.
        notes: What the reader chose or assumed.
    """

    frequency: Reals
    magnitude_db: Reals
    phase_deg: Reals | None = None
    skipped: tuple[tuple[int, str], ...] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for values in (self.frequency, self.magnitude_db, self.phase_deg):
            if values is not None:
                frozen(values)

    def _in_unit_of(self, design: Design) -> Reals | None:
        """The frequencies in a design's unit, or None if that unit has no relation to Hz."""
        factor = design.filter._domain.per_hertz
        return None if factor is None else self.frequency * factor

    def judge(self, design: Design, *, tolerance_db: float = 0.0) -> Verdict:
        """Hold the points against a design's mask, as it was asked for.

        A passband point misses if it loses more than the ripple, or gains more than the ripple. A stopband point
        misses if it loses less than the attenuation. ``tolerance_db`` widens each limit, for measurement error.
        """
        f = self._in_unit_of(checks.instance("design", design, Design))
        if f is None:
            raise SpecError(f"design must be in Hz or rad/s to judge a measurement, got unit {design.filter.unit!r}")
        slack = checks.within("tolerance_db", tolerance_db, 0, 400, "dB") + 1e-6
        template, asked, dc = design._template, design.spec or design, passes_dc(design.band)
        end, loss = design.filter._domain.nyquist, template.peak_db - self.magnitude_db
        passing = inside(f, intervals(asked.passband, dc, end))
        stopping = inside(f, intervals(asked.stopband, not dc, end) if asked.stopband else [])
        excess = np.select(
            [passing, stopping], [np.abs(loss) - template.ripple_db, template.attenuation_db - loss], -np.inf
        )
        misses = excess > slack
        ripple = float(loss[passing].max()) if passing.any() else None
        attenuation = float(loss[stopping].min()) if stopping.any() else None
        met = not misses.any() and ripple is not None and (attenuation is not None or not asked.stopband)
        beyond = int((f > end).sum())
        if misses.any():
            worst = int(excess.argmax())
            facts = [
                f"Misses the mask at {int(misses.sum())} of {len(f) - beyond} points",
                f"worst by {decibels(excess[worst])} at {design._format(f[worst])}",
            ]
        else:
            facts = [f"Meets the mask at all {len(f) - beyond} points" if met else "Does not cover the mask"]
        if ripple is not None and ripple < 0:
            facts.append(f"passband {decibels(-ripple)} or more above its level (offset_db takes out a gain)")
        else:
            facts.append("no points in the passband" if ripple is None else f"ripple {decibels(ripple)}")
        facts.append("no points in the stopband" if attenuation is None else f"attenuation {decibels(attenuation)}")
        if beyond:
            facts.append(f"{beyond} more past Nyquist, not judged")
        return Verdict(met, frozen(misses), ripple, attenuation, tuple(facts))

    def __repr__(self) -> str:
        low, high = (engineering(float(f), "Hz") for f in self.frequency[[0, -1]])
        phase = "" if self.phase_deg is None else ", with phase"
        head = f"{len(self.frequency)} points from {low} to {high}{phase}"
        return "; ".join([head, *self.notes, *skipped_summary(self.skipped)])


def skipped_summary(skipped: tuple[tuple[int, str], ...]) -> list[str]:
    lines = ", ".join(str(line) for line, _ in skipped[:8]) + f" and {len(skipped) - 8} more" * (len(skipped) > 8)
    return [f"not data: line{'s' * (len(skipped) > 1)} {lines}"] if skipped else []
