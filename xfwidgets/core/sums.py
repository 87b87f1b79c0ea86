"""The sum of two filters. It keeps the poles of both, and its zeros have to be found."""

from __future__ import annotations

from decimal import Decimal

import numpy as np

from . import long_floats
from .arrays import Complexes, Reals
from .checks import SpecError, refusal
from .root_form import RootForm
from .roots import halves, with_conjugates

MAX_ORDER = 200
# Roots are the same if swapping them changes the gain by this share. The sum is checked to a looser one.
_SAME, _TOLERANCE = 1e-10, 1e-7
# A coefficient that is this share of its two terms is only their rounding.
_CANCELLED = 1e-13


def _apart(first: Complexes, second: Complexes, digital: bool) -> tuple[Complexes, Complexes, Complexes]:
    """The roots that only the first has, those that only the second has, and those that they share."""
    rest, own, shared = second[second.imag >= 0].tolist(), [], []
    for root in first[first.imag >= 0].tolist():
        reach = _SAME * abs(1 - abs(root) if digital else root.real)
        twins = (other for other in rest if abs(other - root) <= reach and bool(other.imag) == bool(root.imag))
        if (twin := next(twins, None)) is None:
            own.append(root)
        else:
            rest.remove(twin)
            shared.append(root)
    one, other, both = (with_conjugates(*halves(np.array(roots, dtype=complex))) for roots in (own, rest, shared))
    return one, other, both


def _estimates(first: Complexes, second: Complexes, log_ratio: complex, count: int) -> Complexes:
    """The zeros of ∏(x − first) + ratio·∏(x − second), by Aberth's method. Products stay accurate in a narrow band."""
    near = max(first, second, key=len)[:count]
    size = np.abs(near).max(initial=0) or 1.0
    x = near + 0.01 * (np.abs(near) + 1e-3 * size) * np.exp(1j * (0.4 + 2.4 * np.arange(count)))
    for _ in range(200):
        with np.errstate(all="ignore"):
            one, other, between = x[:, None] - first, x[:, None] - second, x[:, None] - x + np.diag([np.inf] * count)
            logs = log_ratio + np.log(other).sum(axis=1) - np.log(one).sum(axis=1)
            ratio = np.exp(np.clip(logs.real, -300, 300) + 1j * logs.imag)
            slope = ((1 / one).sum(axis=1) + ratio * (1 / other).sum(axis=1)) / (1 + ratio)
            step = np.nan_to_num(1 / (slope - (1 / between).sum(axis=1)), posinf=0, neginf=0)
        x = x - step
        if (np.abs(step) <= 1e-13 * np.abs(x)).all():
            break
    return x


def _numerator(terms: list[tuple[Decimal, Complexes]]) -> tuple[Complexes, Decimal]:
    """The zeros and the gain of the sum of two polynomials, each given by its gain and its roots."""
    degree = max(len(roots) for _, roots in terms)
    mp = long_floats.context(30 + 4 * degree)
    one, other = (
        np.append([0] * (degree - len(roots)), long_floats.monic(mp, map(mp.mpc, roots.tolist())) * mp.mpf(str(gain)))
        for gain, roots in terms
    )
    kept = np.flatnonzero(np.abs(one + other) > _CANCELLED * np.abs(one))
    if not kept.size:
        raise SpecError("a sum of filters must not be zero at every frequency, got two terms that cancel")
    total = (one + other)[kept[0] : kept[-1] + 1]
    (first_gain, first), (second_gain, second) = terms
    log_ratio = complex(mp.log(mp.mpf(str(second_gain)) / mp.mpf(str(first_gain))))
    starts = _estimates(first, second, log_ratio, degree - kept[0])
    starts = starts[np.argsort(np.abs(starts))][degree - kept[-1] :]
    # The small turn frees estimates that are real, or that coincide.
    starts = starts * (1 + 1e-14j * np.arange(1, len(starts) + 1))
    zeros = np.array(list(map(complex, long_floats.roots_of(mp, list(total), starts.tolist()))), dtype=complex)
    zeros = np.append(
        np.where(np.abs(zeros.imag) <= 1e-20 * np.abs(zeros), zeros.real, zeros), [0] * (degree - kept[-1])
    )
    return with_conjugates(*halves(zeros)), Decimal(mp.nstr(total[0], 20))


def _check(total: RootForm, first: RootForm, second: RootForm) -> None:
    f: Reals = total.domain.unwarp(np.concatenate([made.warped.grid for made in (total, first, second)]))
    one, other = first.response(f), second.response(f)
    finite = np.isfinite(one + other)
    wanted = (one + other)[finite]
    error = float(np.abs(total.response(f)[finite] - wanted).max() / max(np.abs(wanted).max(), 1e-300))
    if not error <= _TOLERANCE:
        raise SpecError(
            f"a sum of filters must fit double precision, got one of order {total.order} whose response is off by "
            f"{error:.1e} of its peak. Filter the signal with each term, and add the results"
        )


def summed(first: RootForm, second: RootForm) -> RootForm:
    """The sum of two filters in one domain, checked against the sum of their responses."""
    first_poles, second_poles, shared_poles = _apart(first.poles, second.poles, first.digital)
    first_zeros, second_zeros, shared_zeros = _apart(first.zeros, second.zeros, first.digital)
    terms = [(first.gain, np.append(first_zeros, second_poles)), (second.gain, np.append(second_zeros, first_poles))]
    if (order := max(len(roots) for _, roots in terms)) > MAX_ORDER:
        raise refusal("a sum of filters", f"have order {MAX_ORDER} or less", order)
    zeros, gain = _numerator(terms)
    poles = np.concatenate([first_poles, second_poles, shared_poles])
    poles, zeros, _ = _apart(poles, np.append(zeros, shared_zeros), first.digital)
    total = RootForm(zeros, poles, gain, first.domain)
    _check(total, first, second)
    return total
