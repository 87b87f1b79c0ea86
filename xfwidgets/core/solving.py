"""Finding where a function of one variable is zero."""

from __future__ import annotations

from collections.abc import Callable

from .arrays import EPS


def zero_between(function: Callable[[float], float], low: float, high: float, tolerance: float = 0.0) -> float:
    """A zero of a function that changes sign from ``low`` to ``high``, to within rounding plus ``tolerance``.

    This is Chandrupatla's method. It keeps the zero between two points, ``new`` and ``far``. The next point comes
    from a parabola through these and the point that was dropped last. Where that is unsafe, it halves the interval.
    """
    new, far = float(low), float(high)
    f_new, f_far = function(new), function(far)
    if min(f_new, f_far) > 0 or max(f_new, f_far) < 0:
        raise ValueError(f"The function must change sign from {low} to {high}, but it goes from {f_new} to {f_far}")
    share = 0.5
    while f_new and f_far:
        least_step = EPS * max(abs(new), abs(far)) + tolerance
        if not abs(far - new) > 2 * least_step:
            break
        least_share = least_step / abs(far - new)
        x = new + min(max(share, least_share), 1 - least_share) * (far - new)
        f_x = function(x)
        if (f_x > 0) == (f_new > 0):
            old, f_old = new, f_new
        else:
            old, f_old, far, f_far = far, f_far, new, f_new
        new, f_new = x, f_x
        along, rise = (new - far) / (old - far), (f_new - f_far) / (f_old - f_far)
        share = 0.5
        if rise * rise < along and (1 - rise) * (1 - rise) < 1 - along:
            share = f_new / (f_far - f_new) * f_old / (f_far - f_old)
            share += (old - new) / (far - new) * f_new / (f_old - f_new) * f_far / (f_old - f_far)
    return new if abs(f_new) < abs(f_far) else far
