"""A filter as the stages that books print: monic, each with its f0 and Q.

These differ from the sections of ``sos``, which are paired, ordered and scaled for arithmetic.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .domain import Domain
from .root_form import RootForm
from .roots import halves
from .sections import Group, grouped_poles, monic_row


class Stage(NamedTuple):
    """One factor of a filter, of first or second order. ``Filter.stages`` gives a list of them.

    For a digital filter, the numbers describe the analog stage that the bilinear transform would turn into this one.

    Attributes:
        kind: The shape of its response, which is ``"lowpass"``, ``"highpass"``, ``"bandpass"``, ``"notch"``,
            ``"allpass"`` or ``"other"``.
        f0: The natural frequency of its poles, in the filter's unit.
        q: The quality factor Q of its poles, or None if it has only one pole.
        null: The frequency at which a notch has no gain, in the filter's unit. It is None for the other kinds.
    """

    kind: str
    f0: float
    q: float | None
    null: float | None
    #: Its zeros, with those at infinity written out.
    zeros: Group
    poles: Group

    def __repr__(self) -> str:
        numbers = ((name, getattr(self, name)) for name in ("f0", "q", "null"))
        return f"Stage({self.kind!r}, {', '.join(f'{name}={x:.6g}' for name, x in numbers if x is not None)})"


def stage_row(stage: Stage, digital: bool) -> list[float]:
    """A stage's monic coefficients, ``b0 b1 b2 a0 a1 a2``."""
    return monic_row(stage.zeros, digital) + monic_row(stage.poles, digital)


def _kind(zeros: list[complex], poles: list[complex]) -> str:
    """By the roots in the warped plane."""
    far, near = sum(math.isinf(zero.real) for zero in zeros), zeros.count(0)
    if far + near == len(zeros):
        return "bandpass" if far and near else ("highpass" if near else "lowpass")
    if abs(zeros[0].real) <= 1e-9 * abs(zeros[0].imag):
        return "notch"
    mirrored = all(any(abs(zero + pole) <= 1e-9 * abs(pole) for pole in poles) for zero in zeros)
    return "allpass" if mirrored else "other"


def _stage(zeros: Group, poles: Group, domain: Domain) -> Stage:
    s_zeros, s_poles = (domain.warp_roots(np.array(group, dtype=complex)) for group in (zeros, poles))
    kind = _kind(s_zeros.tolist(), s_poles.tolist())
    with np.errstate(divide="ignore", invalid="ignore"):
        # Real poles on both sides of the axis have no natural frequency.
        opposed = len(poles) == 2 and s_poles.real.prod() < 0
        natural = np.nan if opposed else np.prod(np.abs(s_poles) ** (1 / len(poles)))
        q = float(natural / (0.0 - s_poles.sum().real)) if len(poles) == 2 else None
    if domain.digital and not any(zeros) and all(poles):
        # Zeros at z = 0 leave the gain alone.
        kind = "lowpass" if natural < 1 else "highpass"
    null = float(domain.unwarp(abs(s_zeros[0]))) if kind == "notch" else None
    return Stage(kind, float(domain.unwarp(natural)), q, null, zeros, poles)


def stages_of(made: RootForm) -> list[Stage]:
    """The stages in rising frequency. The sharpest take the nearest nulls, and the rest are bandpass if they can."""
    made.require_proper("stages")
    all_zeros, _ = made.padded_roots()
    domain, (upper, real) = made.domain, halves(all_zeros)

    def log_size(root: complex) -> float:
        return math.log(min(max(abs(domain.warp_roots(np.array([root], dtype=complex))[0]), 1e-300), 1e300))

    # The zeros that stop DC come first and those that stop the far end last, so the two ends make a bandpass.
    pairs, singles = [(log_size(zero), zero) for zero in upper.tolist()], sorted(map(complex, real), key=log_size)
    stages = []
    for poles in grouped_poles(made.poles, domain):
        if len(poles) == 1:
            zeros: Group = (singles.pop(len(singles) // 2),)
        elif pairs:
            size = (log_size(poles[0]) + log_size(poles[1])) / 2
            _, zero = pairs.pop(int(np.argmin([abs(other - size) for other, _ in pairs])))
            zeros = zero, zero.conjugate()
        else:
            zeros = singles.pop(0), singles.pop()
        stages.append(_stage(zeros, poles, domain))
    return sorted(stages, key=lambda stage: (float(f"{stage.f0:.11g}"), stage.q or 0))
