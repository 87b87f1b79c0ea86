"""The frequency map from a filter to its prototype, and the substitution that goes with it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from . import gain as gains
from .arrays import Complexes, Reals
from .checks import SpecError, shown
from .domain import RAD_PER_S, Domain
from .filter import Filter
from .reactance import Reactance
from .roots import halves, with_conjugates
from .spec import Edges, passes_dc


def _paired(sources: Complexes, images: Complexes) -> Complexes:
    """All finite images, in exact conjugate pairs, from those of the real roots and the upper ones."""
    paired = images[sources.imag > 0].ravel()
    upper, real = halves(images[sources.imag == 0].ravel())
    paired = np.concatenate([np.where(paired.imag < 0, paired.conj(), paired), upper])
    return with_conjugates(paired[np.isfinite(paired)], real[np.isfinite(real)])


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
        if (warped[:-1] >= (1 - 1e-14) * warped[1:]).any():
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

    def root_images(self, roots: ArrayLike) -> Complexes:
        """The filter's roots that each prototype root becomes, along a new last axis. Infinity is a root too."""
        given = checks.numeric("roots", roots, "iufc", "be numbers").astype(complex)
        if np.isnan(given).any():
            raise checks.refusal("roots", "hold no NaN", roots)
        return self._images(given.ravel()).reshape(*given.shape, len(self.edges))

    @property
    def _angles(self) -> list[float]:
        """Half of θ and of each edge, in rad/sample. Empty unless this is one of the four allpass maps."""
        if not (self._domain.digital and self._prototype_domain.digital and len(self.edges) <= 2):
            return []
        edges = [edge * self._domain.radians / 2 for edge in self.edges]
        return [self.prototype_edge * self._prototype_domain.radians / 2, *edges]

    @property
    def alpha(self) -> float | None:
        """α of a digital-to-digital map with one band, and otherwise None."""
        if not self._angles:
            return None
        *_, a, b = self._angles
        if self.band == "lowpass":
            return math.sin(a - b) / math.sin(a + b)
        return math.cos(a + b) / math.cos(a - b) * (-1 if self.band == "highpass" else 1)

    @property
    def k(self) -> float | None:
        """k of a digital-to-digital bandpass or bandstop map with one band, and otherwise None."""
        if len(self._angles) != 3:
            return None
        theta, lower, upper = self._angles
        return math.tan(theta) * math.tan(upper - lower) ** (-1 if self.band == "bandpass" else 1)

    @cached_property
    def allpass(self) -> Filter | None:
        """g(z⁻¹), which a digital-to-digital map puts in place of z⁻¹, as a filter. Otherwise None."""
        if not (self._domain.digital and self._prototype_domain.digital):
            return None
        return self._apply(Filter(np.zeros(0, complex), np.zeros(1, complex), gains.ONE, self._prototype_domain))

    @cached_property
    def _prewarped(self) -> Transform:
        """The analog map that this one becomes on the warped axis."""
        edges = tuple(self._reactance.edges.tolist())
        return Transform(self.band, edges, RAD_PER_S, self.prototype_edge, self._prototype_domain)

    def _images(self, prototype_roots: Complexes) -> Complexes:
        """For each root of the prototype, a row of the filter's roots that it becomes."""
        s = self._prototype_domain.warp_roots(prototype_roots)
        finite = np.isfinite(s)
        values = np.where(finite, np.where(finite, s, 0) / self._reference, np.inf)
        return self._domain.unwarp_roots(self._reactance.solve(values))

    def _apply(self, prototype: Filter) -> Filter:
        """Substitute root by root, then set the gain where the prototype's DC lands."""
        sources = [roots[roots.imag >= 0] for roots in prototype._padded_roots()]
        origin = 1.0 if prototype.digital else 0.0
        images, count = self._images(np.concatenate([*sources, [origin]])), len(sources[0])
        zeros, poles, dc = _paired(sources[0], images[:count]), _paired(sources[1], images[count:-1]), images[-1, 0]
        plane = prototype._plane
        gain = gains.scaled(plane.gain, -plane.zeros, -plane.poles)
        if np.isfinite(dc):
            if (poles == dc).any() or (zeros == dc).any():
                raise SpecError(
                    f"edges must lie further from each other, DC and Nyquist, got {shown(self.edges)}: "
                    "double precision rounds a root into the passband"
                )
            gain = gains.scaled(gain, dc - poles, dc - zeros)
        return Filter(zeros, poles, gain, self._domain)

    def __repr__(self) -> str:
        edges = ", ".join(self._domain.format(edge, 6) for edge in self.edges)
        return f"<{self.band} Transform: {self._prototype_domain.format(self.prototype_edge, 6)} → {edges}>"
