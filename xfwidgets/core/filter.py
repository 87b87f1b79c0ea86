"""A filter, held as its roots."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import BadCoefficients

from . import checks, polynomials, sections, transients
from . import gain as gains
from .arrays import EPS, Complexes, Reals, frozen
from .checks import SpecError, refusal
from .coefficients import checked_roots, checked_sections, factored_ratio
from .domain import Domain
from .rational import DB_PER_NEPER, Rational


class Recipe(NamedTuple):
    """The arguments of ``prototype`` that made a filter."""

    family: str
    order: int
    ripple_db: float | None
    attenuation_db: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Filter:
    """An analog or digital filter with real coefficients. Make one with ``design`` or a ``from_*`` method.

    Attributes:
        zeros: The finite zeros, in z, or in s in rad/s.
        poles: The poles, likewise.
    """

    zeros: Complexes
    poles: Complexes
    _gain: Decimal
    _domain: Domain
    _recipe: Recipe | None = field(default=None)

    def __post_init__(self) -> None:
        frozen(self.zeros)
        frozen(self.poles)

    @classmethod
    def from_zpk(
        cls, z: ArrayLike, p: ArrayLike, k: float, *, unit: str | None = None, fs: float | None = None
    ) -> Filter:
        """The filter ``k·∏(x − z)/∏(x − p)``, where x is s in rad/s, or z.

        ``unit`` or ``fs`` says whether it is analog or digital, as for ``Spec``. A digital filter with no
        poles at all is read as a causal FIR filter, as scipy reads it.
        """
        domain = Domain.of(unit, fs)
        zeros, poles = checked_roots("z", z), checked_roots("p", p)
        if checks.number("k", k) == 0:
            raise refusal("k", "not be zero", k)
        if domain.digital and not poles.size:
            poles = np.zeros(len(zeros), dtype=complex)
        return cls(zeros, poles, gains.from_float(float(k)), domain)

    @classmethod
    def from_ba(cls, b: ArrayLike, a: ArrayLike = 1, *, unit: str | None = None, fs: float | None = None) -> Filter:
        """The filter b/a, in falling powers of s (in rad/s) or rising powers of z⁻¹.

        ``unit`` or ``fs`` says whether it is analog or digital, as for ``Spec``.
        """
        domain = Domain.of(unit, fs)
        zeros, poles, top, bottom = factored_ratio(b, a, domain.digital)
        return cls(zeros, poles, gains.scaled(gains.ONE, top, bottom), domain)

    @classmethod
    def from_sos(cls, sos: ArrayLike, *, unit: str | None = None, fs: float | None = None) -> Filter:
        """The cascade of second-order sections, one row ``b0 b1 b2 a0 a1 a2`` each.

        ``unit`` or ``fs`` says whether it is analog or digital, as for ``Spec``.
        """
        domain = Domain.of(unit, fs)
        parts = [
            factored_ratio(row[:3], row[3:], domain.digital, (f"sos[{i}, :3]", f"sos[{i}, 3:]"))
            for i, row in enumerate(checked_sections(sos))
        ]
        zeros, poles, tops, bottoms = (np.hstack(column) for column in zip(*parts, strict=True))
        # One section's z = 0 and another's pole there are bookkeeping, not roots of the filter.
        common = min(np.count_nonzero(zeros == 0), np.count_nonzero(poles == 0)) if domain.digital else 0
        zeros, poles = (np.delete(r, np.flatnonzero(r == 0)[:common]) for r in (zeros, poles))
        return cls(zeros, poles, gains.scaled(gains.ONE, tops, bottoms), domain)

    @property
    def unit(self) -> str:
        """The unit of this filter's frequencies."""
        return self._domain.unit

    @property
    def fs(self) -> float | None:
        """The sample rate in Hz, if the filter has one."""
        return self._domain.fs

    @property
    def digital(self) -> bool:
        return self._domain.digital

    @property
    def order(self) -> int:
        return max(len(self.poles), len(self.zeros))

    @property
    def stable(self) -> bool:
        """Whether every pole lies strictly inside the unit circle, or left of the jω axis."""
        return bool((np.abs(self.poles) < 1).all() if self.digital else (self.poles.real < 0).all())

    @property
    def zpk(self) -> tuple[Complexes, Complexes, float]:
        """Zeros, poles and gain, as scipy takes them. Refused if the gain does not fit a float."""
        if not gains.fits_float(self._gain):
            raise SpecError(
                f"zpk needs a gain that fits a float (1e-308 to 1e308), got {self._gain:.3e}: "
                "use sos, or zeros and poles"
            )
        return self.zeros.copy(), self.poles.copy(), float(self._gain)

    @property
    def sos(self) -> Reals:
        """Second-order sections, one row ``b0 b1 b2 a0 a1 a2`` each, ready for ``scipy.signal.sosfilt``.

        An analog row holds the coefficients of s², s and 1.
        """
        return self._sos.copy()

    @cached_property
    def _sections(self) -> list[sections.Section]:
        self._require_proper("sos")
        return sections.cascade(self.zeros, self.poles, self._gain, self._domain, self._plane)

    @cached_property
    def _sos(self) -> Reals:
        return sections.as_rows(self._sections)

    @property
    def ba(self) -> tuple[Reals, Reals]:
        """Numerator and denominator, as scipy takes them.

        Warns (``scipy.signal.BadCoefficients``) if rounding them changes the filter, which it does for narrow
        bands and high orders. Refused if a coefficient does not fit a float.
        """
        if self.digital:
            self._require_proper("ba")
        b, a = polynomials.expanded(self)
        if fault := polynomials.fault(self, b, a):
            message = f"ba cannot hold this order-{self.order} filter: rounded to floats, {fault}. Use sos."
            warnings.warn(message, BadCoefficients, stacklevel=2)
        if self.digital:
            b, a = np.trim_zeros(b, "b"), np.trim_zeros(a, "b")
        return b, a

    def difference_equation(self) -> str:
        """y[n] in terms of x and earlier y, with as many figures as it takes to hold the filter to 0.01 dB.

        Where one equation cannot do that, there is one for each second-order section, linked by v1, v2 and so on.
        """
        self._require_digital("difference_equation")
        self._require_proper("difference_equation")
        return "\n".join(map(polynomials.equation_text, polynomials.recurrences(self)))

    def mirrored(self) -> Filter:
        """The filter with z⁻¹ replaced by −z⁻¹, whose response is this one's mirrored about a quarter of fs."""
        self._require_digital("mirrored")
        gain = self._gain.copy_negate() if (len(self.poles) - len(self.zeros)) % 2 else self._gain
        return Filter(0 - self.zeros.conj(), 0 - self.poles.conj(), gain, self._domain)

    def _require_digital(self, name: str) -> None:
        if not self.digital:
            raise SpecError(f"{name} needs a digital filter, got an analog one in {self.unit}")

    def _require_proper(self, name: str) -> None:
        if len(self.zeros) > len(self.poles):
            raise SpecError(
                f"{name} needs a proper filter, with no more zeros than poles, "
                f"got an improper one with {len(self.zeros)} zeros and {len(self.poles)} poles"
            )

    @cached_property
    def _plane(self) -> Rational:
        """This filter on the warped axis."""
        if not self.digital:
            return Rational(self.zeros, self.poles, self._gain)
        zeros, poles = self._padded_roots()
        # z − r = (1 + r)(s − s_r)/(1 − s), but 2/(1 − s) for r = −1; a root at infinity brings 1 − s.
        leads = [np.where(np.isinf(r), -1, np.where(r == -1, 2, 1 + r)) for r in (zeros, poles)]
        s_zeros, s_poles = self._domain.warp_roots(zeros), self._domain.warp_roots(poles)
        s_zeros.real[(np.abs(np.abs(zeros) - 1) <= 2 * EPS) & (zeros.imag != 0)] = 0
        gain = gains.scaled(self._gain, *leads)
        return Rational(s_zeros[np.isfinite(s_zeros)], s_poles[np.isfinite(s_poles)], gain)

    def _padded_roots(self) -> tuple[Complexes, Complexes]:
        """Zeros and poles, with those at infinity written out."""
        order = self.order
        zeros, poles = (np.concatenate([r, [np.inf] * (order - len(r))]) for r in (self.zeros, self.poles))
        return zeros, poles

    def _warp(self, f: ArrayLike) -> Reals:
        frequencies = checks.reals("f", f)
        if self.digital and np.isinf(frequencies).any():
            raise refusal("f", "be finite for a digital filter", f)
        return self._domain.warp(frequencies)

    def response(self, f: ArrayLike) -> Any:
        """The complex gain H at frequencies ``f`` in this filter's unit, in the shape of ``f``."""
        w = self._warp(f)
        return (np.exp(self._plane.log_magnitude(w)) * np.exp(1j * self._plane.phase(w)))[()]

    def magnitude_db(self, f: ArrayLike) -> Any:
        """20·log10 |H| at frequencies ``f`` in this filter's unit. It is −inf on a null."""
        return (DB_PER_NEPER * self._plane.log_magnitude(self._warp(f)))[()]

    def phase(self, f: ArrayLike) -> Any:
        """arg H in radians at frequencies ``f``, unwrapped up to Nyquist. It steps by π for each zero on the axis."""
        return self._plane.phase(self._warp(f))[()]

    def group_delay(self, f: ArrayLike) -> Any:
        """−d(phase)/dω at frequencies ``f``: in seconds for an analog filter, in samples for a digital one."""
        w = np.clip(self._warp(f), -1e40, 1e40)
        return (self._plane.delay(w) * ((1 + w * w) / 2 if self.digital else 1))[()]

    def impulse(self, duration: float | None = None, points: int | None = None) -> tuple[Reals, Reals]:
        """Times and the impulse response. An analog filter's δ(t) at t = 0, if it has one, is left out.

        Args:
            duration: In seconds (analog) or samples (digital). By default, until the response has died away.
            points: How many times an analog response is evaluated at. A digital one gives every sample.
        """
        return transients.response(self, False, duration, points)

    def step(self, duration: float | None = None, points: int | None = None) -> tuple[Reals, Reals]:
        """Times and the step response. The arguments are those of ``impulse``."""
        return transients.response(self, True, duration, points)

    @cached_property
    def _landmarks(self) -> Reals:
        """Rising frequencies between which the gain is monotonic: both ends, peaks, dips and nulls."""
        plane = self._plane
        return self._domain.unwarp(np.unique(np.concatenate([[0, np.inf], plane.turning_points, plane.nulls])))

    def _key(self) -> tuple[object, ...]:
        return (
            tuple(np.sort(self.zeros).tolist()),
            tuple(np.sort(self.poles).tolist()),
            self._gain,
            self._domain,
        )

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Filter) and self._key() == other._key())

    def __hash__(self) -> int:
        return hash((self._gain, self._domain, self.order))

    def __repr__(self) -> str:
        return f"<{'digital' if self.digital else 'analog'} Filter of order {self.order}, {self._domain.arguments}>"
