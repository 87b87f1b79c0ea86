"""A C99 header with a biquad cascade."""

from __future__ import annotations

from .job import Job


def write(job: Job) -> str:
    """The header's text."""
    name, real, upper = job.name, job.real, job.name.upper()
    use = f"Use: {name}_state state = {{0}}; then y = {name}_step(&state, x) for each sample."
    return f"""/*
{job.comment(" *", use)} */
#ifndef {upper}_H
#define {upper}_H

#define {upper}_SECTIONS {len(job.filter.sos)}

/* b0, b1, b2, a1, a2, where y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2] */
static const {real} {name}_coefficients[{upper}_SECTIONS][5] = {{
{job.rows("    {{{}}},", (0, 1, 2, 4, 5))}
}};

typedef struct {{
    {real} memory[{upper}_SECTIONS][2];
}} {name}_state;

/* One sample through a cascade of biquads in transposed direct form II. */
static inline {real} {name}_step({name}_state *state, {real} x)
{{
    for (int i = 0; i < {upper}_SECTIONS; i++) {{
        const {real} *c = {name}_coefficients[i];
        {real} *m = state->memory[i];
        const {real} y = c[0] * x + m[0];
        m[0] = c[1] * x - c[3] * y + m[1];
        m[1] = c[2] * x - c[4] * y;
        x = y;
    }}
    return x;
}}

#endif
"""
