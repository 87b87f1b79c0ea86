"""A bandpass as a highpass and a lowpass in cascade.

The bandpass map makes both sides equally steep, so the harder side sets the order of both. In a cascade, each side
has only the order that it needs.
"""

from __future__ import annotations

from typing import NamedTuple

from ..core.checks import SpecError
from ..core.filter import Filter
from ..options import Family, Match
from .families import FAMILIES
from .spec import Spec
from .synthesize import design, orders


class Sides(NamedTuple):
    """A bandpass spec, and a spec for each of its sides.

    Losses in dB add in a cascade, so each side gets half of the ripple. Neither filter has gain anywhere, so each
    stopband keeps the attenuation of its own filter.
    """

    whole: Spec
    highpass: Spec
    lowpass: Spec

    def orders(self) -> dict[Family, tuple[int, int]]:
        """The least orders of the highpass and the lowpass, for each family that can make both."""
        low_side, high_side = orders(self.highpass), orders(self.lowpass)
        return {
            name: (first, second)
            for name, first in low_side.items()
            if first and (second := high_side[name]) and max(first, second) <= FAMILIES[name].max_order
        }

    def cascade(self, family: Family, match: Match) -> Filter | None:
        """The product of the two filters, if they can be made and it is judged to meet the whole spec."""
        try:
            made = design(self.highpass, family, match=match) * design(self.lowpass, family, match=match)
        except SpecError:
            return None
        return made if made.judge(self.whole) else None


def sides_of(spec: Spec) -> Sides | None:
    """The sides of a spec with one passband between two stopbands. Any other spec has none."""
    if spec.band != "bandpass" or len(spec.passband) != 2 or None in spec.stopband:
        return None
    edges_and_levels = zip(spec.passband, spec.stopband, spec.mask.attenuations_db, strict=True)
    try:
        highpass, lowpass = (
            spec.replace(
                passband=[passing], stopband=[stopping], ripple_db=spec.strictest.ripple_db / 2, attenuation_db=loss
            )
            for passing, stopping, loss in edges_and_levels
        )
    except SpecError:
        # Half of the ripple is less than a spec can ask for.
        return None
    return Sides(spec, highpass, lowpass)
