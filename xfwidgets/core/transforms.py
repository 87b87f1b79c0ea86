"""The frequency map from a filter to its prototype, and the substitution that goes with it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks, roots
from . import gain as gains
from .arrays import Complexes, Reals
from .checks import SpecError, shown
from .domain import RAD_PER_S, Domain
from .filter import Filter
from .reactance import Reactance
from .spec import Edges, passes_dc


@dataclass(frozen=True, repr=False)
class Transform:
    """The map that sends a filter's frequencies to its prototype's.

    Attributes:
        band: ``"lowpass"``, ``"highpass"``, ``"bandpass"`` or ``"bandstop"``.
        edges: The filter frequencies on which ±``prototype_edge`` lands.
        prototype_edge: The prototype's reference frequency, in the prototype's unit.
    """

    band: str
    edges: Edges
    _domain: Domain
    prototype_edge: float = 1.0
    _prototype_domain: Domain = RAD_PER_S

    @cached_property
    def _reactance(self) -> Reactance:
        warped = self._domain.warp(self.edges)
        if (np.diff(warped) <= 1e-14 * warped[1:]).any():
            raise SpecError(f"edges must lie further apart for double precision, got {self.edges}")
        return Reactance(warped, passes_dc(self.band))

    @cached_property
    def _reference(self) -> float:
        return float(self._prototype_domain.warp(self.prototype_edge))

    @property
    def centers(self) -> Edges:
        """The center frequency ω0 of each band, in the filter's unit. Lowpass and highpass have none."""
        return tuple(self._domain.unwarp(self._reactance.centres).tolist())

    def to_prototype(self, f: ArrayLike) -> Any:
        """The signed prototype frequency Ω for each filter frequency ``f``. It is ±inf on a pole of the map."""
        omega = self._reactance(self._domain.warp(checks.reals("f", f)))
        return self._prototype_domain.unwarp(omega * self._reference)[()]

    def from_prototype(self, omega: ArrayLike) -> Reals:
        """The filter frequencies f ≥ 0 at which the map is ±``omega``, so that all share one gain.

        They rise along a new last axis, which has one entry for each of ``edges``.
        """
        warped = self._prototype_domain.warp(checks.reals("omega", omega))
        rows = self._reactance.frequencies(warped.ravel() / self._reference)
        return self._domain.unwarp(rows).reshape(*warped.shape, len(self.edges))

    def _images(self, prototype_roots: Complexes) -> Complexes:
        """For each root of the prototype, a row of the filter's roots that it becomes."""
        s = self._prototype_domain.warp_roots(prototype_roots)
        finite = np.isfinite(s)
        values = np.where(finite, np.where(finite, s, 0) / self._reference, np.inf)
        return self._domain.unwarp_roots(self._reactance.solve(values))

    def _apply(self, prototype: Filter) -> Filter:
        """Substitute root by root, then set the gain where the prototype's DC lands."""
        zeros, poles = (self._all_images(r) for r in prototype._padded_roots())
        plane = prototype._plane
        gain = gains.scaled(plane.gain, -plane.zeros, -plane.poles)
        dc = self._domain.unwarp_roots(self._reactance.solve(np.zeros(1, dtype=complex)))[0, 0]
        if np.isfinite(dc):
            if (poles == dc).any() or (zeros == dc).any():
                raise SpecError(
                    f"edges must lie further from each other, DC and Nyquist, got {shown(self.edges)}: "
                    "double precision rounds a root into the passband"
                )
            gain = gains.scaled(gain, dc - poles, dc - zeros)
        return Filter(zeros, poles, gain, self._domain)

    def _all_images(self, prototype_roots: Complexes) -> Complexes:
        """The finite images of a set of roots, in exact conjugate pairs."""
        sources = prototype_roots[prototype_roots.imag >= 0]
        images = self._images(sources)
        paired = images[sources.imag > 0].ravel()
        upper, real = roots.halves(images[sources.imag == 0].ravel())
        paired = np.concatenate([np.where(paired.imag < 0, paired.conj(), paired), upper])
        return roots.with_conjugates(paired[np.isfinite(paired)], real[np.isfinite(real)])

    def __repr__(self) -> str:
        edges = ", ".join(self._domain.format(edge, 6) for edge in self.edges)
        return f"<{self.band} Transform: {self._prototype_domain.format(self.prototype_edge, 6)} → {edges}>"
