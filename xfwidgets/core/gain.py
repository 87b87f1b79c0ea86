"""A filter's gain constant, held as a Decimal because it outgrows a float.

An order-37 bandpass at 2.4 GHz has k near 1e322, and order 200 reaches 1e2000.
"""

import math
import sys
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

import numpy as np
from numpy.typing import ArrayLike

# A context of our own, so that a caller's decimal settings cannot change a filter.
_CONTEXT = Context(prec=20, Emin=MIN_EMIN, Emax=MAX_EMAX)
ONE = Decimal(1)


def from_float(value: float) -> Decimal:
    return _CONTEXT.create_decimal_from_float(value)


def scaled(gain: Decimal, times: ArrayLike = (), over: ArrayLike = ()) -> Decimal:
    """``gain · ∏times / ∏over``, for non-zero factors whose result is real."""
    turn = 1.0
    for factors, operation in ((np.ravel(times), _CONTEXT.multiply), (np.ravel(over), _CONTEXT.divide)):
        if factors.size:
            sizes = np.abs(factors)
            mantissas, exponents = np.frexp(sizes)
            gain = operation(gain, _CONTEXT.power(2, int(exponents.sum())))
            for start in range(0, len(factors), 512):
                gain = operation(gain, from_float(float(mantissas[start : start + 512].prod())))
            turn = np.conj(turn * (factors / sizes).prod())
    return gain if turn.real > 0 else gain.copy_negate()


def log(gain: Decimal) -> float:
    """The natural logarithm of the gain's size."""
    exponent = gain.adjusted()
    if abs(exponent) < 300:
        return math.log(abs(float(gain)))
    return math.log(abs(float(gain.scaleb(-exponent, _CONTEXT)))) + exponent * math.log(10)


def fits_float(gain: Decimal) -> bool:
    return sys.float_info.min <= abs(float(gain)) <= sys.float_info.max
