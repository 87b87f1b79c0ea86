"""A band given by its centre and its width, in place of two edges."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core import checks
from ..core.arrays import Reals
from ..core.checks import SpecError, refusal, shown
from ..core.domain import HIGHEST, LOWEST, Domain
from .bands import Edges
from .reactance import Reactance


@dataclass(frozen=True, init=False, repr=False)
class Band:
    """A band that you describe by its centre and its width, in place of two edges.

    You can use a ``Band`` wherever two edges are needed. For several bands, use a list of them. The edges are chosen so
    that the centre of the frequency map is exactly at ``center``. In a spec, this is true only if the design does not
    move these edges (see ``tighten`` in ``design``).

    A notch has no gain at all at its centre. The exceptions are Chebyshev II and elliptic notches of even order, whose
    loss there equals their attenuation.

    Args:
        center: The centre frequency, in the same unit as the edges that it replaces.
        width: The distance from the lower edge to the upper edge, in that unit.
        q: The quality factor ``center / width``. Give either ``width`` or ``q``.

    Example:
        >>> import xfwidgets as xf
        >>> notch = xf.by_order("butterworth", 1, "bandstop", xf.Band(50, q=10), fs=1000)
        >>> print([round(edge, 2) for edge in notch.passband])
        [47.56, 52.56]

    Attributes:
        center: The centre frequency.
        width: The distance between the two edges.
    """

    center: float
    width: float

    def __init__(self, center: float, width: float | None = None, *, q: float | None = None) -> None:
        if (width is None) == (q is None):
            got = "neither" if q is None else f"both ({shown(width)} and {shown(q)})"
            raise SpecError(f"one of width and q must be given, got {got}")
        center = checks.within("center", center, LOWEST, HIGHEST)
        width = width if q is None else center / checks.within("q", q, 1e-12, 1e12)
        vars(self).update(center=center, width=checks.within("width", width, LOWEST, HIGHEST))

    @property
    def q(self) -> float:
        """The quality factor, which is ``center / width``."""
        return self.center / self.width

    def __repr__(self) -> str:
        by_q = len(shown(self.q)) < len(shown(self.width))
        return f"Band({shown(self.center)}, {f'q={shown(self.q)}' if by_q else f'width={shown(self.width)}'})"


#: Edges as a caller may give them. Only a spec can have None for an edge.
GivenEdges = float | Band | Sequence[float | Band | Sequence[float] | None] | np.ndarray


def _around(middles: Reals, widths: Reals, domain: Domain) -> Reals:
    """The warped edges that have these geometric means, and these widths in the domain's unit."""
    gaps = domain.warp(widths) * (1 + middles**2 if domain.digital else 1)
    upper = np.hypot(middles, gaps / 2) + gaps / 2
    return np.column_stack([middles**2 / upper, upper]).ravel()


def _edges_for(name: str, bands: list[Band], domain: Domain) -> Edges:
    centers, widths = (np.array([getattr(band, field) for band in bands]) for field in ("center", "width"))
    if max(*centers, *widths) >= domain.nyquist:
        limit = domain.format(domain.nyquist, 12)
        raise refusal(name, f"have its center and its width below the Nyquist frequency, {limit}", bands)
    middles = wanted = domain.warp(centers)
    # Several bands pull each other's centres aside, so their edges are moved until the centres are right.
    for _ in range(200):
        edges = _around(middles, widths, domain)
        if (np.diff(edges) <= 1e-14 * edges[1:]).any():
            break
        misses = wanted / Reactance(edges, True).centres if len(bands) > 1 else np.ones(1)
        if np.abs(misses - 1).max() < 4e-15:
            return tuple(domain.unwarp(edges).tolist())
        middles = middles * misses
    raise refusal(name, "be bands that rise in frequency, have a width that a float can hold, and keep apart", bands)


def checked_edges(name: str, value: Any, domain: Domain) -> Edges:
    """A caller's edges: one, two for each band, flat or in pairs, or a ``Band`` for each."""
    entries = list(value) if isinstance(value, list | tuple) else [value]
    if any(isinstance(entry, Band) for entry in entries):
        if not all(isinstance(entry, Band) for entry in entries):
            raise refusal(name, "be all numbers or all Bands", value)
        value = _edges_for(name, entries, domain)
    elif all(isinstance(entry, list | tuple) and len(entry) == 2 for entry in entries):
        value = [edge for pair in entries for edge in pair]
    return domain.edges(name, value)


def _shortest(value: float, doubt: float) -> float:
    """The number with the fewest figures within a share ``doubt`` of a value."""
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 18))
    return next(short for short in candidates if math.isclose(short, value, rel_tol=doubt))


def bands_between(edges: Edges, domain: Domain) -> list[Band]:
    """The centre and the width of each pair of edges, without the rounding that the edges have brought."""
    centers, bands = domain.unwarp(Reactance(domain.warp(edges), True).centres).tolist(), []
    for exact, lower, upper in zip(centers, edges[0:-1:2], edges[1::2], strict=True):
        center, doubt = _shortest(exact, 2e-14), 2e-14 * upper / (upper - lower)
        width, q = _shortest(upper - lower, doubt), _shortest(center / (upper - lower), doubt)
        bands.append(Band(center, q=q) if len(repr(q)) < len(repr(width)) else Band(center, width))
    return bands


def as_given(edges: Any, domain: Domain) -> Any:
    """Edges as a list of ``Band``s, if they were given so: their centres are round numbers, and they are not."""

    def is_round(value: float) -> bool:
        return float(f"{value:.9g}") == value

    if (
        len(edges) % 2
        or not edges
        or None in edges
        or any(map(is_round, edges))
        or np.diff(edges).min() < 1e-9 * edges[-1]
    ):
        return edges
    bands = bands_between(edges, domain)
    return bands if all(is_round(band.center) for band in bands) else edges
