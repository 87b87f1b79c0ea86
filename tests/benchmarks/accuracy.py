"""The worst errors against 50-digit arithmetic, beside scipy's."""

import itertools
import warnings

import numpy as np
from scipy import signal

import xfwidgets as xf

from .. import exact
from ..exact import mp
from ..specs import SCIPY_NAMES

LEVELS = {"ripple_db": 0.5, "attenuation_db": 80}


def bands(ratios):
    """Edges about 1 rad/s with these widths relative to their centre."""
    lower = [2 / (np.hypot(ratio, 2) + ratio) for ratio in ratios]
    return [(band, (low, 1 / low)) for low in lower for band in ("bandpass", "bandstop")]


def near(end, distances):
    edges = [sorted(abs(end - distance * factor) for factor in (1, 2)) for distance in distances]
    return [(band, tuple(pair[:count])) for pair in edges for band, count in _COUNTS.items()]


_COUNTS = {"lowpass": 1, "highpass": 1, "bandpass": 2, "bandstop": 2}
GROUPS = {
    "analog, relative bandwidth 1e-6 to 1e-2": (False, bands([1e-6, 1e-4, 1e-2])),
    "analog, relative bandwidth 1 to 1e6": (False, bands([1, 1e2, 1e4, 1e6])),
    "digital, edges 1e-4 to 0.1 of Nyquist from DC": (True, near(0, [1e-4, 1e-3, 0.1])),
    "digital, edges 1e-4 to 0.1 of Nyquist from Nyquist": (True, near(1, [1e-4, 1e-3, 0.1])),
}


def errors(family, order, digital, band, edges):
    """For xfwidgets and for scipy: the worst relative error of a root, and of the sections' gain in dB."""
    nlpf = xf.prototype(family, order, **LEVELS)
    design = xf.transform(nlpf, band, edges, unit="pi" if digital else "rad/s")
    # scipy's Butterworth edge is the half-power point, so that family is compared at half power.
    ripple = 10 * mp.log10(2) if family == "butterworth" else LEVELS["ripple_db"]
    if family == "butterworth":
        design = xf.transform(xf.prototype(family, order), band, edges, unit=design.filter.unit)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        arguments = order, np.squeeze(edges), *LEVELS.values(), band, not digital, SCIPY_NAMES[family]
        theirs = [signal.iirfilter(*arguments, output=form) for form in ("zpk", "sos")]
    zeros, poles, dc = exact.prototype(family, order, ripple, LEVELS["attenuation_db"])
    nyquist = 1 if digital else mp.inf
    warped = [exact.warp(edge, nyquist) for edge in edges]
    true = [s for root in zeros + poles for s in exact.images(root, warped, band)]
    true = [(1 + s) / (1 - s) if digital else s for s in true]
    w = [exact.warp(f, nyquist) for f in design.transform.from_prototype([0.3, 0.7, 0.95, 1, 1.02]).ravel()]
    gains = [exact.roots_db(zeros, poles, 1j * exact.mapped(x, warped, band), 0) + 20 * mp.log10(dc) for x in w]
    found = []
    for (z, p, _), sos in ((design.filter.zpk, design.filter.sos), theirs):
        roots = np.concatenate([z, p])
        nearest = [roots[np.argmin(np.abs(roots - complex(root)))] for root in true]
        root_error = max(abs(mp.mpc(near_one) - root) / abs(root) for near_one, root in zip(nearest, true, strict=True))
        gain_error = max(abs(exact.sections_db(sos, x, digital) - gain) for x, gain in zip(w, gains, strict=True))
        found += [float(root_error), float(gain_error)]
    return found


def worst(group, orders):
    digital, cases = GROUPS[group]
    designs = itertools.product(("butterworth", "chebyshev1", "elliptic"), orders, cases)
    return np.max([errors(family, order, digital, *case) for family, order, case in designs], axis=0)


def report():
    for group in GROUPS:
        root, gain, their_root, their_gain = worst(group, (2, 6, 10))
        yield f"{group}: roots {root:.1e} (scipy {their_root:.1e}), gain {gain:.1e} dB (scipy {their_gain:.1e} dB)"
