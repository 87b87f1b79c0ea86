"""A finished filter, measured against a spec."""

from dataclasses import dataclass

import numpy as np

from .arrays import Reals
from .filter import Filter
from .notation import digits_to_tell_apart, fixed, plain
from .spec import Spec, intervals, passes_dc


def decibels(level: float) -> str:
    """A level to three significant figures, as ``1.00 dB`` or ``40.0 dB``."""
    if 1e-9 < abs(level) < 0.0995:
        return f"{plain(level, 2)} dB"
    return f"{fixed(level, 2 if abs(level) < 9.995 else 1)} dB"


@dataclass(frozen=True, repr=False)
class Compliance:
    """How a filter does against the spec as it was given. True if the spec is met.

    Attributes:
        ripple_db: The greatest loss anywhere in the passband.
        ripple_at: The frequency of that loss.
        attenuation_db: The least loss anywhere in the stopband.
        attenuation_at: The frequency of that loss.
    """

    ripple_db: float
    ripple_at: float
    attenuation_db: float
    attenuation_at: float
    _spec: Spec
    _slack_db: float

    @property
    def ripple_margin_db(self) -> float:
        """The ripple allowed, less the ripple found. Negative for a miss."""
        return self._spec.ripple_db - self.ripple_db

    @property
    def attenuation_margin_db(self) -> float:
        """The attenuation found, less the attenuation asked for. Negative for a miss."""
        return self.attenuation_db - self._spec.attenuation_db

    @property
    def met(self) -> bool:
        """Whether both levels hold, to within the filter's rounding."""
        return not self._misses

    def __bool__(self) -> bool:
        return self.met

    @property
    def _misses(self) -> list[float]:
        """Where each level that is missed is missed worst."""
        places = (self.ripple_at, self.ripple_margin_db), (self.attenuation_at, self.attenuation_margin_db)
        return [where for where, margin in places if margin < -self._slack_db]

    def _findings(self) -> list[str]:
        """A phrase for each level, with the size and place of any miss."""
        spec, phrases = self._spec, []
        digits = digits_to_tell_apart(spec.passband + spec.stopband)
        for name, found, where, margin, fault in (
            ("ripple", self.ripple_db, self.ripple_at, self.ripple_margin_db, "too much"),
            ("attenuation", self.attenuation_db, self.attenuation_at, self.attenuation_margin_db, "short"),
        ):
            miss = f" at {spec._domain.format(where, digits)}, {decibels(-margin)} {fault}"
            phrases.append(f"{name} {decibels(found)}{miss if margin < -self._slack_db else ''}")
        return phrases

    def __repr__(self) -> str:
        return f"{'Meets' if self.met else 'Misses'} the spec: {'; '.join(self._findings())}"


def inside(f: Reals, stretches: list[tuple[float, float]]) -> np.ndarray:
    """Which of the frequencies lie in one of the closed ``stretches``."""
    lows, highs = np.reshape(stretches, (-1, 2)).T[:, :, None]
    return np.asarray(((lows <= f) & (f <= highs)).any(axis=0))


def measure(made: Filter, spec: Spec, landmarks: Reals, slack_db: float) -> Compliance:
    """Find the worst gains. The gain must be monotonic between ``landmarks``, so only they and edges count."""
    end, dc = spec._domain.nyquist, passes_dc(spec.band)
    f = np.concatenate([spec.passband, spec.stopband, landmarks])
    loss = -made.magnitude_db(f)
    passing = np.where(inside(f, intervals(spec.passband, dc, end)), loss, -np.inf)
    stopping = np.where(inside(f, intervals(spec.stopband, not dc, end)), loss, np.inf)
    ripple, attenuation = float(passing.max()), float(stopping.min())
    # Among equal ripples, name the first: an edge, if one is among them.
    ripple_at = f[np.argmax(passing >= ripple - 1e-9)]
    attenuation_at = f[np.argmax(stopping <= attenuation + 1e-9)]
    return Compliance(ripple, float(ripple_at), attenuation, float(attenuation_at), spec, slack_db)
