"""A filter: its roots, and every other form that it can be made from or put into."""

from __future__ import annotations

import numbers
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..options import Family, Norm, Unit
from . import checks, polynomials, transients
from . import gain as gains
from .arrays import Complexes, Reals
from .checks import SpecError, refusal
from .coefficients import MAX_ROOTS, checked_roots, checked_sections, factored_ratio
from .display import WRITERS
from .domain import Domain
from .root_form import RootForm
from .stages import Stage, stages_of


class Recipe(NamedTuple):
    """The arguments of ``prototype`` that made a filter."""

    family: Family
    order: int
    ripple_db: float | None
    attenuation_db: float | None
    norm: Norm | None = None


_Verdict = TypeVar("_Verdict", covariant=True)


class Judge(Protocol[_Verdict]):
    """What a filter can be held against: a ``Spec``, which this layer does not know."""

    def verdict_on(self, made: Filter) -> _Verdict: ...


def _uncancelled(roots: Complexes, others: Complexes) -> Complexes:
    """The roots that are left when each of ``others`` has cancelled one that is exactly equal to it."""
    spare, kept = Counter(others.tolist()), []
    for root in roots.tolist():
        if spare[root]:
            spare[root] -= 1
        else:
            kept.append(root)
    return np.array(kept, dtype=complex)


def _require_one_domain(first: Domain, second: Domain) -> None:
    """Refuse two filters that cannot be in cascade, or whose product would have no clear unit."""
    if first == second:
        return
    # Of a sample rate and a normalized unit, the rate says more.
    kept, other = (second, first) if second.fs else (first, second)
    if first.digital != second.digital:
        rate = kept.arguments if kept.fs else "fs"
        requirement = "both be analog or both be digital"
        advice = f"Make the analog one digital with xf.digitize(filter, {rate})"
    elif first.fs and second.fs:
        requirement = "have the same sample rate"
        advice = "Design both for one rate. xf.redesign(design, fs) moves a design to another rate"
    else:
        requirement = "have the same frequency unit"
        advice = f"Convert the one with {other.arguments}: xf.Filter.from_zpk(*filter.zpk, {kept.arguments})"
    got = " and ".join(f"{'a digital' if d.digital else 'an analog'} one with {d.arguments}" for d in (first, second))
    raise SpecError(f"filters must {requirement} to be multiplied, got {got}. {advice}")


@dataclass(frozen=True, eq=False, repr=False)
class Filter(RootForm):
    """An analog or digital filter with real coefficients. Make one with ``design`` or a ``from_*`` method.

    Filters multiply: ``highpass * lowpass`` is the two in cascade, and ``2 * lowpass`` has twice the gain.

    Attributes:
        zeros: The finite zeros, in z, or in s in rad/s.
        poles: The poles, likewise.
        recipe: The arguments of ``prototype``, if that made it.
    """

    recipe: Recipe | None = None

    # This makes numpy leave ``number * filter`` to the filter.
    __array_ufunc__ = None

    @classmethod
    def from_zpk(
        cls, z: ArrayLike, p: ArrayLike, k: float, *, unit: Unit | None = None, fs: float | None = None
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
    def from_ba(cls, b: ArrayLike, a: ArrayLike = 1, *, unit: Unit | None = None, fs: float | None = None) -> Filter:
        """The filter b/a, in falling powers of s (in rad/s) or rising powers of z⁻¹.

        ``unit`` or ``fs`` says whether it is analog or digital, as for ``Spec``.
        """
        domain = Domain.of(unit, fs)
        zeros, poles, top, bottom = factored_ratio(b, a, domain.digital)
        return cls(zeros, poles, gains.scaled(gains.ONE, top, bottom), domain)

    @classmethod
    def from_sos(cls, sos: ArrayLike, *, unit: Unit | None = None, fs: float | None = None) -> Filter:
        """The cascade of second-order sections, one row ``b0 b1 b2 a0 a1 a2`` each.

        ``unit`` or ``fs`` says whether it is analog or digital, as for ``Spec``.
        """
        domain = Domain.of(unit, fs)
        factored = [
            factored_ratio(row[:3], row[3:], domain.digital, (f"sos[{i}, :3]", f"sos[{i}, 3:]"))
            for i, row in enumerate(checked_sections(sos))
        ]
        zeros, poles, tops, bottoms = (np.hstack(column) for column in zip(*factored, strict=True))
        # One section's z = 0 and another's pole there are bookkeeping, not roots of the filter.
        common = min(np.count_nonzero(zeros == 0), np.count_nonzero(poles == 0)) if domain.digital else 0
        zeros, poles = (np.delete(r, np.flatnonzero(r == 0)[:common]) for r in (zeros, poles))
        return cls(zeros, poles, gains.scaled(gains.ONE, tops, bottoms), domain)

    def __mul__(self, other: Filter | float) -> Filter:
        """This filter in cascade with another, or with its gain multiplied by a number.

        Args:
            other: A filter with the same unit and sample rate, or a real number that is not zero. The number is a
                ratio, not a level in dB. A negative one also inverts the signal.

        Returns:
            A new ``Filter``, whose response is the product of the two. A zero and a pole at exactly the same place
            cancel, as those of a highpass and an integrator do.

        Example:
            >>> import xfwidgets as xf
            >>> highpass = xf.by_order("butterworth", 2, "highpass", 20, unit="Hz")
            >>> lowpass = xf.by_order("butterworth", 4, "lowpass", 20e3, unit="Hz")
            >>> band = 10 * highpass.filter * lowpass.filter
            >>> print(f"order {band.order}, {band.magnitude_db(1000):.1f} dB")
            order 6, 20.0 dB
        """
        if isinstance(other, Filter):
            _require_one_domain(self.domain, other.domain)
            zeros, poles = np.append(self.zeros, other.zeros), np.append(self.poles, other.poles)
            gain = gains.product(self.gain, other.gain)
            made = Filter(_uncancelled(zeros, poles), _uncancelled(poles, zeros), gain, self.domain)
            if made.order > MAX_ROOTS:
                raise refusal("a product of filters", f"have order {MAX_ROOTS} or less", made.order)
            return made
        if not isinstance(other, numbers.Number | np.ndarray | list | tuple):
            return NotImplemented
        if isinstance(other, list | tuple) or np.ndim(other):
            raise SpecError(
                f"a filter's factor must be one number or another filter, got {checks.shown(other)}. "
                "To filter samples, use xf.apply(filter, samples)"
            )
        if (factor := checks.number("a filter's factor", other)) == 0:
            raise refusal("a filter's factor", "not be zero (it is a ratio, so 0 dB is a factor of 1)", other)
        return Filter(self.zeros, self.poles, gains.product(self.gain, gains.from_float(factor)), self.domain)

    def __rmul__(self, other: float) -> Filter:
        return self.__mul__(other)

    @property
    def ba(self) -> tuple[Reals, Reals]:
        """Numerator and denominator, as scipy takes them.

        Warns (``scipy.signal.BadCoefficients``) if rounding them changes the filter, which it does for narrow
        bands and high orders. Refused if a coefficient does not fit a float.
        """
        if self.digital:
            self.require_proper("ba")
        b, a = polynomials.expanded(self)
        if fault := polynomials.fault(self, b, a):
            message = f"ba cannot hold this order-{self.order} filter: rounded to floats, {fault}. Use sos."
            checks.warn_of_coefficients(message)
        if self.digital:
            b, a = np.trim_zeros(b, "b"), np.trim_zeros(a, "b")
        return b, a

    @property
    def stages(self) -> list[Stage]:
        """The factors of first and second order, by rising frequency, with ``kind``, ``f0``, ``q`` and ``null``."""
        return stages_of(self)

    def judge(self, spec: Judge[_Verdict]) -> _Verdict:
        """This filter's ``Compliance`` with a ``Spec``. In a passband, gain counts against the ripple as loss does."""
        if not hasattr(spec, "verdict_on"):
            raise refusal("spec", "be an xfwidgets Spec", spec)
        return spec.verdict_on(self)

    def difference_equation(self) -> str:
        """y[n] in terms of x and earlier y, with as many figures as it takes to hold the filter to 0.01 dB.

        Where one equation cannot do that, there is one for each second-order section, linked by v1, v2 and so on.
        """
        self._require_digital("difference_equation")
        self.require_proper("difference_equation")
        return "\n".join(map(polynomials.equation_text, polynomials.recurrences(self)))

    def mirrored(self) -> Filter:
        """The filter with z⁻¹ replaced by −z⁻¹, whose response is this one's mirrored about a quarter of fs."""
        self._require_digital("mirrored")
        gain = self.gain.copy_negate() if (len(self.poles) - len(self.zeros)) % 2 else self.gain
        return Filter(0 - self.zeros.conj(), 0 - self.poles.conj(), gain, self.domain)

    def _require_digital(self, name: str) -> None:
        if not self.digital:
            raise SpecError(f"{name} needs a digital filter, got an analog one in {self.unit}")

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

    def _key(self) -> tuple[object, ...]:
        return (
            tuple(np.sort(self.zeros).tolist()),
            tuple(np.sort(self.poles).tolist()),
            self.gain,
            self.domain,
        )

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Filter) and self._key() == other._key())

    def __hash__(self) -> int:
        return hash((self.gain, self.domain, self.order))

    def __repr__(self) -> str:
        return f"<{'digital' if self.digital else 'analog'} Filter of order {self.order}, {self.domain.arguments}>"

    def _repr_latex_(self) -> str:
        return WRITERS["Filter"](self)
