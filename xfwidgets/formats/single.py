"""What single precision does to a digital design."""

from __future__ import annotations

import numpy as np
from scipy.signal import sosfilt

from ..core import sections
from ..core.compliance import decibels, inside
from ..core.design import Design
from ..core.rational import DB_PER_NEPER
from ..core.spec import intervals, passes_dc

# A design that meets a level exactly misses it after any rounding at all. These are the misses worth a warning.
_RIPPLE_SLACK_DB, _ATTENUATION_SLACK_DB = 0.01, 0.1
_NOISE_SAMPLES = 1 << 16


def float32_fault(design: Design) -> str | None:
    """How float32 coefficients or arithmetic would break the design's mask, if they would."""
    made, template, asked = design.filter, design._template, design.spec or design
    with np.errstate(over="ignore"):
        single = made.sos.astype(np.float32)
    sos = single.astype(float)
    if not np.isfinite(sos).all() or not sos[:, :3].any(axis=1).all():
        return "a coefficient is out of float32's range"
    if not sections.stable(sos):
        return "the filter is unstable"
    domain, dc = made._domain, passes_dc(design.band)
    grid = domain.unwarp(made._plane.grid[:: 1 + len(made._plane.grid) // 2000])
    f = np.concatenate([asked.passband, asked.stopband, design._landmarks, grid])
    exact = template.peak_db - made.magnitude_db(f)
    loss = template.peak_db - DB_PER_NEPER * sections.log_gains(sos, np.minimum(domain.warp(f), 1e40), True).sum(axis=0)
    passing = inside(f, intervals(asked.passband, dc, domain.nyquist))
    stopping = inside(f, intervals(asked.stopband, not dc, domain.nyquist) if asked.stopband else [])
    slack = min(_RIPPLE_SLACK_DB, max(template.ripple_db, 1e-3) / 10)
    ripple, attenuation = (
        exact[passing].max(initial=template.ripple_db),
        exact[stopping].min(initial=template.attenuation_db),
    )
    for chosen, excess, allowed, what in (
        (passing, loss - ripple, slack, "the passband loses {} too much"),
        (passing, -loss, slack, "the passband gains {}"),
        (stopping, attenuation - loss, _ATTENUATION_SLACK_DB, "the attenuation is {} short"),
    ):
        worst = int(np.argmax(np.where(chosen, excess, -np.inf)))
        if chosen[worst] and excess[worst] > allowed:
            return f"{what.format(decibels(excess[worst]))} at {design._format(f[worst])}"
    noise = np.random.default_rng(0).standard_normal(_NOISE_SAMPLES).astype(np.float32)
    error = float(np.std(sosfilt(single, noise) - sosfilt(sos, noise.astype(float))))
    floor = template.peak_db - 20 * np.log10(max(error, 1e-300))
    return f"rounding noise is only {decibels(floor)} below the signal" if not floor >= attenuation else None
