"""A C99 header with a filter whose edge or centre can be moved while it runs.

The first-order allpass map only scales the warped axis. In state-variable form, that multiplies one number in each
section by the same ratio, and leaves the states' meaning alone.
"""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

import numpy as np

from ..core.checks import SpecError
from ..core.state_variable import Loop
from ..synthesis.design import Design
from .job import Job

# No pole may come closer than this to the unit circle, which is a few thousand times the rounding.
_CLEARANCE = {"float": 1e-4, "double": 1e-9}
# The range also stays this share of the Nyquist frequency away from both ends.
_MARGIN = 1e-5, 1e-3


class Tuning(NamedTuple):
    """The frequency that moves, what it is called, and the range in which the number type can follow it."""

    noun: str
    start: float
    low: float
    high: float


def tuning(design: object, real: str) -> Tuning:
    """How a design can be tuned. Refuses one that has no single frequency to move."""
    if not isinstance(design, Design) or len(design.passband) > 2:
        raise SpecError(
            "tunable needs a design with one edge or one band, got a filter with no single frequency to move. Make one "
            'with xf.transform(filter, "lowpass", f, prototype_edge=f), where f is the frequency that you will tune'
        )
    mapping, domain = design.transform, design.filter.domain
    noun, start = ("centre", mapping.centers[0]) if mapping.centers else ("edge", mapping.edges[0])
    g, damping = np.array([Loop.of(row) for row in design.filter.sos]).T[:2]
    slowest, w = np.minimum(damping, 1 / damping) / _CLEARANCE[real], float(domain.warp(start))
    low, high = domain.unwarp([w / (g * slowest).min(), w * (slowest / g).min()]).tolist()
    low, high = max(low, _MARGIN[0] * domain.nyquist), min(high, (1 - _MARGIN[1]) * domain.nyquist)
    low, high = (
        float(Context(2, ROUND_CEILING).create_decimal(low)),
        float(Context(4, ROUND_FLOOR).create_decimal(high)),
    )
    return Tuning(noun, start, low, high)


def write(job: Job, tuned: Tuning) -> str:
    """The header's text."""
    name, real, upper, domain = job.name, job.real, job.name.upper(), job.filter.domain
    suffix, unit = "f" if real == "float" else "", "multiples of pi rad/sample" if domain.unit == "pi" else domain.unit

    def number(value: float) -> str:
        return f"{value + 0.0!r}{suffix}"

    loops = [Loop.of(row) for row in job.filter.sos]
    loops = [loop._replace(g=loop.g / math.tan(tuned.start * domain.radians / 2)) for loop in loops]
    rows = "\n".join(f"    {{{', '.join(map(number, loop))}}}," for loop in loops)
    use = (
        f"Use: {name}_state state = {{0}}; then y = {name}_step(&state, x) for each sample. At any time, "
        f"{name}_tune(&state, f) moves the {tuned.noun} to f, in {unit}. Link with -lm."
    )
    width = ["The width of the band follows its centre."] if tuned.noun == "centre" else []
    return f"""/*
{job.comment(" *", use, *width)} */
#ifndef {upper}_H
#define {upper}_H

#include <math.h>

#define {upper}_SECTIONS {len(loops)}
/* The {tuned.noun} at the start, and the range in which it can be tuned. */
#define {upper}_FREQUENCY {number(tuned.start)}
#define {upper}_MIN_FREQUENCY {number(min(tuned.low, tuned.start))}
#define {upper}_MAX_FREQUENCY {number(max(tuned.high, tuned.start))}

/* For each section: its frequency as a multiple of the prewarped {tuned.noun}, its damping 1/Q,
 * and the shares of its highpass, bandpass and lowpass outputs. */
static const {real} {name}_sections[{upper}_SECTIONS][5] = {{
{rows}
}};

typedef struct {{
    {real} frequency; /* 0 until the first use */
    {real} tuning[{upper}_SECTIONS][2];
    {real} memory[{upper}_SECTIONS][2];
}} {name}_state;

/* Returns 1. If f is out of range, it returns 0 and leaves the filter as it was. */
static inline int {name}_tune({name}_state *state, {real} f)
{{
    if (!(f >= {upper}_MIN_FREQUENCY && f <= {upper}_MAX_FREQUENCY)) return 0;
    const {real} warped = tan{suffix}({number(domain.radians / 2)} * f);
    for (int i = 0; i < {upper}_SECTIONS; i++) {{
        const {real} g = warped * {name}_sections[i][0];
        state->tuning[i][0] = g;
        state->tuning[i][1] = 1 / (1 + g * (g + {name}_sections[i][1]));
    }}
    state->frequency = f;
    return 1;
}}

/* One sample through a cascade of state-variable sections, which do not click when they are tuned. */
static inline {real} {name}_step({name}_state *state, {real} x)
{{
    if (!(state->frequency > 0)) {name}_tune(state, {upper}_FREQUENCY);
    for (int i = 0; i < {upper}_SECTIONS; i++) {{
        const {real} *c = {name}_sections[i];
        const {real} g = state->tuning[i][0];
        {real} *m = state->memory[i];
        const {real} band = state->tuning[i][1] * (m[0] + g * (x - m[1]));
        const {real} low = m[1] + g * band;
        m[0] = 2 * band - m[0];
        m[1] = 2 * low - m[1];
        x = c[2] * (x - c[1] * band - low) + c[3] * band + c[4] * low;
    }}
    return x;
}}

#endif
"""
