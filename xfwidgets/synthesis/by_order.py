"""A design from an order and its edges, as scipy and most questions put it."""

from __future__ import annotations

from ..core.checks import refusal
from ..core.domain import Domain
from ..options import Anchor, BandType, Family, Norm, Unit
from .centers import GivenEdges
from .design import Design
from .families import HALF_POWER_DB, Bessel, family_named
from .prototypes import prototype
from .spec import level
from .synthesize import transform


def by_order(
    family: Family,
    order: int,
    band: BandType,
    edges: GivenEdges,
    *,
    unit: Unit | None = None,
    fs: float | None = None,
    ripple_db: float | None = None,
    attenuation_db: float | None = None,
    norm: Norm | None = None,
) -> Design:
    """The filter that scipy's ``iirfilter`` gives, as a design.

    Args:
        family: ``"butterworth"``, ``"chebyshev1"``, ``"chebyshev2"``, ``"elliptic"`` or ``"bessel"``.
        order: The prototype's order. A bandpass or a bandstop has twice as many poles.
        band: ``"lowpass"``, ``"highpass"``, ``"bandpass"`` or ``"bandstop"``.
        edges: One edge, or two or a ``Band`` for each band. As in scipy, Butterworth is at half power there,
            Chebyshev I and elliptic leave their ripple, Chebyshev II reaches its attenuation, and Bessel has the
            ``"phase"`` norm.
        unit, fs: As for ``Spec``.
        ripple_db: The passband ripple, for Chebyshev I and elliptic only.
        attenuation_db: The stopband loss, for Chebyshev II and elliptic only.
        norm: ``"half-power"`` (or ``"magnitude"``) makes the edges those of half power, in any family. For Bessel,
            ``"delay"`` gives an analog lowpass a delay of 1/edge in rad/s, and ``"phase"`` Butterworth's asymptote.
    """
    kind, domain = family_named(family), Domain.of(unit, fs)
    for name, value, needed in (
        ("ripple_db", ripple_db, kind.ripples_in_passband),
        ("attenuation_db", attenuation_db, kind.ripples_in_stopband),
    ):
        if (value is not None) != needed:
            raise refusal(name, f"be {'given' if needed else 'left out'} for the {kind.title} family", value)
    anchor: Anchor = "passband"
    if norm is None and isinstance(kind, Bessel):
        norm = "phase"
    elif norm is None and kind.ripples_in_stopband and not kind.ripples_in_passband:
        # Its passband then ends at half power, unless its stopband is not even that far down.
        floor, anchor = level("attenuation_db", attenuation_db), "stopband"
        ripple_db = HALF_POWER_DB if floor > 1.01 * HALF_POWER_DB else floor / 2
    lowpass = prototype(kind.name, order, ripple_db=ripple_db, attenuation_db=attenuation_db, norm=norm)
    return transform(lowpass, band, edges, unit=domain.unit, fs=domain.fs, anchor=anchor)
