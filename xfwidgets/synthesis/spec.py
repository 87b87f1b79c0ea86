"""What a filter has to do."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

from ..core import checks
from ..core.checks import SpecError, refusal, shown
from ..core.domain import Domain
from .bands import BANDS, Edges, interleave
from .mask import Mask

MIN_LEVEL_DB, MAX_LEVEL_DB = 1e-6, 400.0


def level(name: str, value: Any) -> float:
    """Check a ripple or an attenuation in dB."""
    return checks.within(name, value, MIN_LEVEL_DB, MAX_LEVEL_DB, "dB (a loss, written as a positive number)")


def levels(ripple_db: Any, attenuation_db: Any) -> tuple[float, float]:
    """Check a ripple and an attenuation together."""
    ripple, attenuation = level("ripple_db", ripple_db), level("attenuation_db", attenuation_db)
    if ripple >= attenuation:
        raise refusal("ripple_db", f"be above 0 and below attenuation_db, {attenuation:g} dB", ripple)
    return ripple, attenuation


def deviation_to_db(name: str, value: Any) -> float:
    """The loss in dB for ``delta_p`` (gain 1 − δp) or ``delta_s`` (gain δs)."""
    delta = checks.number(name, value)
    if not 0 < delta < 1:
        raise refusal(name, "lie above 0 and below 1", delta)
    return -20 * (math.log1p(-delta) / math.log(10) if name == "delta_p" else math.log10(delta))


def _band(passband: Edges, stopband: Edges) -> str:
    if len(passband) == len(stopband):
        for band in BANDS[:2] if len(passband) == 1 else BANDS[2:]:
            if all(low < high for low, high in pairwise(interleave(band, passband, stopband))):
                return band
    got = f"got passband {shown(passband)} and stopband {shown(stopband)}"
    if len(passband) != len(stopband):
        raise SpecError(f"passband and stopband must have the same number of edges, {got}")
    if set(passband) & set(stopband):
        raise SpecError(f"stopband must differ from passband at every edge, to leave a transition, {got}")
    raise SpecError(
        "passband and stopband must nest, as stop < pass < pass < stop for a bandpass "
        f"or pass < stop < stop < pass for a bandstop, {got}"
    )


def _either(name: str, in_db: Any, delta_name: str, delta: Any) -> Any:
    if (in_db is None) == (delta is None):
        got = "neither" if delta is None else f"both ({shown(in_db)} and {shown(delta)})"
        raise SpecError(f"one of {name} and {delta_name} must be given, got {got}")
    return in_db if delta is None else deviation_to_db(delta_name, delta)


@dataclass(frozen=True, init=False, repr=False)
class Spec:
    """Band edges and levels. The band type follows from how the edges lie.

    Args:
        passband: The passband edge, or two rising edges for each band.
        stopband: The stopband edges, as many as ``passband`` has.
        ripple_db: The most loss allowed in the passband, Ap, in dB.
        attenuation_db: The least loss allowed in the stopband, As, in dB.
        unit: ``"Hz"`` or ``"rad/s"`` (analog); ``"pi"`` or ``"rad/sample"`` (digital).
        fs: The sample rate in Hz. It makes the filter digital, with edges in Hz.
        delta_p: δp, in place of ``ripple_db``: the passband gain stays between 1 − δp and 1.
        delta_s: δs, in place of ``attenuation_db``: the stopband gain stays below δs.
    """

    passband: Edges
    stopband: Edges
    ripple_db: float
    attenuation_db: float
    unit: str
    fs: float | None

    def __init__(
        self,
        passband: float | Sequence[float],
        stopband: float | Sequence[float],
        ripple_db: float | None = None,
        attenuation_db: float | None = None,
        *,
        unit: str | None = None,
        fs: float | None = None,
        delta_p: float | None = None,
        delta_s: float | None = None,
    ) -> None:
        domain = Domain.of(unit, fs)
        passes, stops = domain.edges("passband", passband), domain.edges("stopband", stopband)
        _band(passes, stops)
        ripple, attenuation = levels(
            _either("ripple_db", ripple_db, "delta_p", delta_p),
            _either("attenuation_db", attenuation_db, "delta_s", delta_s),
        )
        vars(self).update(
            passband=passes,
            stopband=stops,
            ripple_db=ripple,
            attenuation_db=attenuation,
            unit=domain.unit,
            fs=domain.fs,
        )

    @property
    def band(self) -> str:
        """``"lowpass"``, ``"highpass"``, ``"bandpass"`` or ``"bandstop"``."""
        return _band(self.passband, self.stopband)

    @property
    def domain(self) -> Domain:
        """The unit and the sample rate, as one value."""
        return Domain(self.unit, self.fs)

    @property
    def digital(self) -> bool:
        return self.domain.digital

    @property
    def delta_p(self) -> float:
        """δp: the passband gain stays between 1 − δp and 1."""
        return -math.expm1(-self.ripple_db * math.log(10) / 20)

    @property
    def delta_s(self) -> float:
        """δs: the stopband gain stays below it."""
        return 10 ** (-self.attenuation_db / 20)

    @property
    def mask(self) -> Mask:
        """The bands with their limits."""
        return Mask.even(self.band, (self.passband, self.stopband), (self.ripple_db, self.attenuation_db), self.domain)

    def replace(self, **changes: Any) -> Spec:
        """A spec like this one, with the given arguments changed."""
        fields = asdict(self)
        for given, displaced in (("delta_p", "ripple_db"), ("delta_s", "attenuation_db"), ("fs", "unit")):
            if changes.get(given) is not None:
                fields[displaced] = None
        if changes.get("unit", "Hz") != "Hz":
            fields["fs"] = None
        return Spec(**fields | changes)

    def __repr__(self) -> str:
        return (
            f"Spec(passband={shown(self.passband)}, stopband={shown(self.stopband)}, "
            f"ripple_db={shown(self.ripple_db)}, attenuation_db={shown(self.attenuation_db)}, "
            f"{self.domain.arguments})"
        )
