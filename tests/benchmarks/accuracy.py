"""The worst errors against 50-digit arithmetic, beside scipy's."""

import itertools
import warnings

import numpy as np
from scipy import signal

import xfwidgets as xf
from xfwidgets.synthesis.families import FAMILIES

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


PROTOTYPE_LEVELS = (0.001, 150), (0.01, 60), (0.1, 10), (0.5, 80), (1, 40), (3, 20), (0.1, 400)


def prototype_error(family, order, ripple, attenuation):
    """The worst relative error of a prototype's roots. None if that prototype is refused."""
    try:
        made = xf.prototype(family, order, ripple_db=ripple, attenuation_db=attenuation)
    except xf.SpecError:
        return None
    zeros, poles, _ = exact.prototype(family, order, ripple, attenuation)
    worst = 0
    for ours, true in ((made.zeros, zeros), (made.poles, poles)):
        for root in true:
            worst = max(worst, abs(mp.mpc(ours[np.argmin(np.abs(ours - complex(root)))]) - root) / abs(root))
    return float(worst)


def prototypes():
    for family, kind in FAMILIES.items():
        levels = PROTOTYPE_LEVELS[::3] if family == "bessel" else PROTOTYPE_LEVELS
        cases = itertools.product(range(1, kind.max_order + 1), levels)
        found = [error for order, pair in cases if (error := prototype_error(family, order, *pair)) is not None]
        yield f"{len(found)} {family} prototypes of every order: roots {max(found):.1e}"


def high_orders():
    """The map alone, on the prototype's roots as they are, at the highest order."""
    nlpf, worst = xf.prototype("chebyshev2", 200, **LEVELS), 0
    for digital, cases in GROUPS.values():
        for band, edges in cases:
            try:
                made = xf.transform(nlpf, band, edges, unit="pi" if digital else "rad/s").filter
            except xf.SpecError:
                continue
            warped = [exact.warp(edge, 1 if digital else mp.inf) for edge in edges]
            for s in (s for root in nlpf.poles for s in exact.images(mp.mpc(root), warped, band)):
                true = (1 + s) / (1 - s) if digital else s
                ours = made.poles[np.argmin(np.abs(made.poles - complex(true)))]
                worst = max(worst, float(abs(mp.mpc(ours) - true) / abs(true)))
    return f"the map's own error in the poles at order 200, over all those filters: {worst:.1e}"


def report():
    yield from prototypes()
    yield high_orders()
    for group in GROUPS:
        root, gain, their_root, their_gain = worst(group, (2, 6, 10))
        yield f"{group}: roots {root:.1e} (scipy {their_root:.1e}), gain {gain:.1e} dB (scipy {their_gain:.1e} dB)"
