"""Between the roots of a real polynomial and its coefficients."""

from itertools import accumulate

import numpy as np

from .arrays import EPS, Complexes, Reals
from .checks import refusal

_MAX_REPEAT = 24


def halves(roots: Complexes) -> tuple[Complexes, Reals]:
    """The upper root of each conjugate pair, and the real roots."""
    return roots[roots.imag > 0], roots[roots.imag == 0].real


def with_conjugates(upper: Complexes, real: Reals) -> Complexes:
    """All roots: each pair side by side, then the real ones."""
    roots = np.empty(2 * len(upper) + len(real), dtype=complex)
    roots[: 2 * len(upper) : 2], roots[1 : 2 * len(upper) : 2], roots[2 * len(upper) :] = upper, upper.conj(), real
    return roots


def symmetric(name: str, roots: Complexes) -> Complexes:
    """The roots with exact conjugate pairs, where they are paired to within rounding."""
    if not roots.size:
        return roots
    roots = np.where(np.abs(roots.imag) <= 1e-13 * np.abs(roots), roots.real + 0j, roots)
    upper, real = halves(roots)
    lower = roots[roots.imag < 0].conj()
    paired = len(lower) == len(upper)
    if paired and (upper != lower).any() and not np.array_equal(np.sort(upper), np.sort(lower)):
        for root in upper:
            nearest = np.argmin(np.abs(lower - root))
            paired &= abs(lower[nearest] - root) <= 1e-8 * abs(root)
            lower[nearest] = np.inf
    if not paired:
        raise refusal(name, "be real or come in conjugate pairs", roots)
    return with_conjugates(upper, real)


def expand(roots: Complexes) -> Reals:
    """The monic polynomial, highest power first. Coefficients that overflow are not finite."""
    # Leja order (each root far from those before it) keeps partial products from swelling and cancelling.
    result, nearness = np.ones(1, dtype=complex), np.abs(roots)
    left = np.ones(len(roots), dtype=bool)
    with np.errstate(over="ignore", invalid="ignore"):
        for step in range(len(roots)):
            index = np.flatnonzero(left)[np.argmax(nearness[left])]
            left[index] = False
            result = np.convolve(result, [1, -roots[index]])
            distance = np.log(np.abs(roots - roots[index]) + 1e-300)
            nearness = nearness + distance if step else distance
    return result.real + 0.0


def _horner(coefficients: np.ndarray, point: complex) -> np.ndarray:
    """The quotient by x − point, followed by the remainder."""
    x = np.asarray(point).item()
    return np.array(list(accumulate(coefficients.tolist(), lambda total, coefficient: total * x + coefficient)))


def _divide_out(coefficients: np.ndarray, point: complex, most: int) -> tuple[np.ndarray, int]:
    """Divide by x − point as often as the remainder is only rounding. Returns the quotient and the count."""
    bound, count = np.abs(coefficients), 0
    slack = 4 * EPS * len(coefficients)
    while count < most and len(coefficients) > 1:
        quotient, bound = _horner(coefficients, point), _horner(bound, abs(point))
        if not abs(quotient[-1]) <= slack * bound[-1] < np.inf:
            break
        coefficients, bound, count = quotient[:-1], bound[:-1], count + 1
    return coefficients, count


def _gathered(coefficients: Reals, found: Complexes) -> Complexes:
    """Put back together each repeated root that rounding has scattered into a ring."""
    result, free = found.copy(), np.ones(len(found), dtype=bool)
    for index in np.flatnonzero(found.imag >= 0):
        if not free[index]:
            continue
        near = np.flatnonzero(free & (np.abs(found - found[index]) < 0.7 * abs(found[index])))
        near = near[np.argsort(np.abs(found[near] - found[index]))][:_MAX_REPEAT]
        means = found[near].cumsum() / np.arange(1, len(near) + 1)
        with np.errstate(all="ignore"):
            vanishes = np.abs(np.polyval(coefficients, means)) <= 1e-12 * np.polyval(np.abs(coefficients), abs(means))
        for count in np.flatnonzero(vanishes[1:])[::-1] + 2:
            ring, mean = near[:count], means[count - 1]
            mean = mean.real if found[ring].imag.min() <= 0 else mean
            _, repeats = _divide_out(coefficients, mean, count)
            if repeats == count:
                mirror = np.flatnonzero(np.isin(found, found[ring].conj()))
                result[ring], result[mirror] = mean, np.conj(mean)
                free[ring] = free[mirror] = False
                break
    error = np.abs(coefficients[0] * expand(result) - coefficients)
    with np.errstate(over="ignore", invalid="ignore"):
        agrees = (error <= 16 * EPS * len(found) * abs(coefficients[0]) * expand(-np.abs(result) + 0j)).all()
    return result if agrees else found


def factor(coefficients: Reals, likely: tuple[float, ...] = ()) -> Complexes:
    """The roots of a polynomial whose first coefficient is not zero. Repeated roots come out equal.

    ``likely`` names values that are tried first, and come out exact however often they repeat.
    """
    rest = np.trim_zeros(coefficients, "b")
    known = [0.0] * (len(coefficients) - len(rest))
    for point in likely:
        rest, count = _divide_out(rest, point, len(rest))
        known += [point] * count
    found = np.roots(rest).astype(complex)
    return np.concatenate([_gathered(rest, found), known])
