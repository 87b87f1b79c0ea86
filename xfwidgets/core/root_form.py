"""A filter held as its roots, and all that follows from them directly."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..options import Unit
from . import checks
from . import gain as gains
from . import sections as cascades
from .arrays import EPS, Complexes, Reals, frozen
from .checks import SpecError, refusal
from .domain import Domain
from .rational import DB_PER_NEPER, Rational


@dataclass(frozen=True, eq=False, repr=False)
class RootForm:
    """The transfer function ``gain·∏(x − zeros)/∏(x − poles)``, where x is s in rad/s, or z. ``Filter`` builds on it.

    Attributes:
        zeros: The finite zeros.
        poles: The poles.
        gain: The constant in front, as a Decimal because it outgrows a float.
        domain: Whether it is analog or digital, and the unit of its frequencies.
    """

    zeros: Complexes
    poles: Complexes
    gain: Decimal
    domain: Domain

    def __post_init__(self) -> None:
        frozen(self.zeros)
        frozen(self.poles)

    @property
    def unit(self) -> Unit:
        """The unit of this filter's frequencies."""
        return self.domain.unit

    @property
    def fs(self) -> float | None:
        """The sample rate in Hz, if the filter has one."""
        return self.domain.fs

    @property
    def digital(self) -> bool:
        """Whether the roots are in z."""
        return self.domain.digital

    @property
    def order(self) -> int:
        """The number of poles, or of zeros if there are more of them."""
        return max(len(self.poles), len(self.zeros))

    @property
    def stable(self) -> bool:
        """Whether every pole lies strictly inside the unit circle, or left of the jω axis."""
        return bool((np.abs(self.poles) < 1).all() if self.digital else (self.poles.real < 0).all())

    @property
    def zpk(self) -> tuple[Complexes, Complexes, float]:
        """Zeros, poles and gain, as scipy takes them. Refused if the gain does not fit a float."""
        if not gains.fits_float(self.gain):
            raise SpecError(
                f"zpk needs a gain that fits a float (1e-308 to 1e308), got {self.gain:.3e}: "
                "use sos, or zeros and poles"
            )
        return self.zeros.copy(), self.poles.copy(), float(self.gain)

    @property
    def sos(self) -> Reals:
        """Second-order sections, one row ``b0 b1 b2 a0 a1 a2`` each, ready for ``scipy.signal.sosfilt``.

        An analog row holds the coefficients of s², s and 1.
        """
        return self._rows.copy()

    @cached_property
    def sections(self) -> list[cascades.Section]:
        """The second-order sections, each with its own roots, in the order of ``sos``."""
        self.require_proper("sos")
        if self.order <= 2:
            return [cascades.only_section(*self.padded_roots(), self.gain, self.digital)]
        return cascades.cascade(self.zeros, self.poles, self.gain, self.domain, self.warped)

    @cached_property
    def _rows(self) -> Reals:
        return cascades.as_rows(self.sections)

    def require_proper(self, name: str) -> None:
        """Refuse a filter with more zeros than poles, for the sake of what is called ``name``."""
        if len(self.zeros) > len(self.poles):
            raise SpecError(
                f"{name} needs a proper filter, with no more zeros than poles, "
                f"got an improper one with {len(self.zeros)} zeros and {len(self.poles)} poles"
            )

    @cached_property
    def warped(self) -> Rational:
        """This filter on the warped axis."""
        if not self.digital:
            return Rational(self.zeros, self.poles, self.gain)
        zeros, poles = self.padded_roots()
        # z − r = (1 + r)(s − s_r)/(1 − s), but 2/(1 − s) for r = −1; a root at infinity brings 1 − s.
        leads = [np.where(np.isinf(r), -1, np.where(r == -1, 2, 1 + r)) for r in (zeros, poles)]
        s_zeros, s_poles = self.domain.warp_roots(zeros), self.domain.warp_roots(poles)
        s_zeros.real[(np.abs(np.abs(zeros) - 1) <= 2 * EPS) & (zeros.imag != 0)] = 0
        gain = gains.scaled(self.gain, *leads)
        return Rational(s_zeros[np.isfinite(s_zeros)], s_poles[np.isfinite(s_poles)], gain)

    def padded_roots(self) -> tuple[Complexes, Complexes]:
        """Zeros and poles, with those at infinity written out."""
        order = self.order
        zeros, poles = (np.concatenate([r, [np.inf] * (order - len(r))]) for r in (self.zeros, self.poles))
        return zeros, poles

    def _warp(self, f: ArrayLike) -> Reals:
        frequencies = checks.reals("f", f)
        if self.digital and np.isinf(frequencies).any():
            raise refusal("f", "be finite for a digital filter", f)
        return self.domain.warp(frequencies)

    def response(self, f: ArrayLike) -> Any:
        """The complex gain H at frequencies ``f`` in this filter's unit, in the shape of ``f``."""
        w = self._warp(f)
        return (np.exp(self.warped.log_magnitude(w)) * np.exp(1j * self.warped.phase(w)))[()]

    def magnitude_db(self, f: ArrayLike) -> Any:
        """20·log10 |H| at frequencies ``f`` in this filter's unit. It is −inf on a null."""
        return (DB_PER_NEPER * self.warped.log_magnitude(self._warp(f)))[()]

    def phase(self, f: ArrayLike) -> Any:
        """arg H in radians at frequencies ``f``, unwrapped up to Nyquist. It steps by π for each zero on the axis."""
        return self.warped.phase(self._warp(f))[()]

    def group_delay(self, f: ArrayLike) -> Any:
        """−d(phase)/dω at frequencies ``f``: in seconds for an analog filter, in samples for a digital one."""
        w = np.clip(self._warp(f), -1e40, 1e40)
        return (self.warped.delay(w) * ((1 + w * w) / 2 if self.digital else 1))[()]

    @cached_property
    def landmarks(self) -> Reals:
        """Rising frequencies between which the gain is monotonic: both ends, peaks, dips and nulls."""
        plane = self.warped
        return self.domain.unwarp(np.unique(np.concatenate([[0, np.inf], plane.turning_points, plane.nulls])))
