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
    """A gain with this value."""
    return _CONTEXT.create_decimal_from_float(value)


def product(first: Decimal, second: Decimal) -> Decimal:
    """The gain of two filters in cascade."""
    return _CONTEXT.multiply(first, second)


def scaled(gain: Decimal, times: ArrayLike = (), over: ArrayLike = ()) -> Decimal:
    """``gain · ∏times / ∏over``, for non-zero factors whose result is real."""
    turn = complex(1)
    for factors, operation in ((times, _CONTEXT.multiply), (over, _CONTEXT.divide)):
        product = complex(1)
        for factor in np.asarray(factors).ravel().tolist():
            # The float is emptied into the Decimal whenever one more factor might overflow it.
            if not (1e-100 < abs(product) < 1e100 and 1e-100 < abs(factor) < 1e100):
                gain, product = operation(gain, from_float(abs(product))), product / abs(product)
            product *= factor
        gain, turn = operation(gain, from_float(abs(product))), (turn * product / abs(product)).conjugate()
    return gain if turn.real > 0 else gain.copy_negate()


def log(gain: Decimal) -> float:
    """The natural logarithm of the gain's size."""
    exponent = gain.adjusted()
    if abs(exponent) < 300:
        return math.log(abs(float(gain)))
    return math.log(abs(float(gain.scaleb(-exponent, _CONTEXT)))) + exponent * math.log(10)


def fits_float(gain: Decimal) -> bool:
    """Whether a float can hold the gain at full precision."""
    return sys.float_info.min <= abs(float(gain)) <= sys.float_info.max
