"""What must hold for any spec. ``python -m tests.properties 100000`` tries that many, on every core."""

import collections
import functools
import itertools
import multiprocessing
import sys
import warnings
from unittest import mock

import numpy as np
from scipy import signal

import xfwidgets as xf

from . import exact
from .exact import mp
from .specs import FAMILIES, band_samples, nyquist, random_spec, sections_db


def exact_stop_edge(spec, tighten):
    """Ωs, by trying the map on each set of edges."""
    end = mp.mpf(nyquist(spec))
    passes, stops = ([exact.warp(f, end) for f in edges] for edges in (spec.passband, spec.stopband))
    options = {
        "stopband": min(abs(exact.mapped(w, passes, spec.band)) for w in stops),
        "passband": 1 / max(abs(exact.mapped(w, stops, spec.band)) for w in passes),
    }
    return options.get(tighten, max(options.values()))


@functools.cache
def bessel_curves():
    """ln ω, and ln of the loss in dB there for each order, from scipy's poles."""
    w = np.geomspace(1e-3, 1e12, 6000)
    poles = (np.atleast_1d(signal.besselap(order, "delay")[1]) for order in range(1, 51))
    return np.log(w), [np.log(20 * np.log10(np.abs(1 - 1j * w[:, None] / p)).sum(axis=1)) for p in poles]


def rounding_error_db(spec, family, options):
    """How far the sections of a refused design would really be from its prototype."""
    with mock.patch.object(sys.modules["xfwidgets.synthesis.synthesize"], "rounding_db", return_value=0.0):
        d = xf.design(spec, family, **options)
    if not d.filter.stable:
        return mp.inf
    end, source = mp.mpf(nyquist(spec)), d.starting_prototype
    scale = mp.mpf(2 * np.pi if spec.unit == "Hz" and not spec.digital else 1)
    edges = [exact.warp(f, end) * scale for f in d.passband]
    poles = d.filter.warped.poles[d.filter.warped.poles.imag >= 0]
    sharpest = poles[np.argsort(-poles.real / np.abs(poles))[:12]]
    places = [exact.warp(f, end) * scale * (1 + mp.mpf("1e-30")) for f in d.passband + d.stopband]
    places += [mp.mpf(abs(p.imag + side * p.real)) + mp.mpf("1e-40") for p in sharpest for side in (1, 0, -1)]
    worst, dc = 0, source.magnitude_db(0)
    for w in places:
        ideal = exact.roots_db(source.zeros, source.poles, 1j * exact.mapped(w, edges, spec.band), 0) + dc
        worst = max(worst, abs(exact.sections_db(d.filter.sos, w, spec.digital) - ideal))
        if worst > 1e-3:
            break
    return worst


def reason_for_refusal(message, spec, family, options):
    """Which limit a refusal names, once another calculation has confirmed it."""
    stop_edge = exact_stop_edge(spec, options["tighten"])
    if "no Bessel order" in message:
        log_w, curves = bessel_curves()
        spans = [np.ptp(np.interp(np.log([spec.ripple_db, spec.attenuation_db]), loss, log_w)) for loss in curves]
        assert min(spans) > float(mp.log(stop_edge)) - 1e-3
        return "refused: beyond Bessel"
    if "the limit is 200" in message:
        assert exact.order_needed(family, stop_edge, spec.ripple_db, spec.attenuation_db) > 200
        return "refused: order above 200"
    assert "double precision" in message
    if "too narrow" in message or "must lie further" in message:
        # Either the prototype's transition is tiny, or a tightened edge would be a few roundings from its neighbour.
        end = mp.mpf(nyquist(spec))
        edges = [exact.warp(f, end) for f in spec.stopband]
        nudged = (exact.mapped(exact.warp(f * (1 - mp.mpf("1e-14")), end), edges, spec.band) for f in spec.stopband)
        assert stop_edge - 1 < max(1e-7, *(abs(abs(omega) - 1) for omega in nudged))
        return "refused: transition too narrow"
    # The package allows half its tolerance, and measures in double precision, which is itself a little off.
    assert rounding_error_db(spec, family, options) > min(1e-3, spec.ripple_db / 100) / 20
    return "refused: rounding"


def check(seed):
    """Design one random spec, assert every property, and say how it ended."""
    rng = np.random.default_rng(seed)
    try:
        spec = random_spec(rng, harsh=seed % 2, bands=1 if seed % 7 else int(rng.integers(2, 9)))
    except xf.SpecError:
        return "no spec: random edges coincide or leave the allowed range"
    family = FAMILIES[rng.integers(5)]
    options = {
        "match": str(rng.choice(["passband", "stopband", "split"])),
        "tighten": str(rng.choice(["best", "passband", "stopband"])),
        "route": str(rng.choice(["analog", "digital"][: 1 + spec.digital])),
    }
    try:
        d = xf.design(spec, family, **options)
    except xf.SpecError as refusal:
        return reason_for_refusal(str(refusal), spec, family, options)
    tolerance = min(1e-3, spec.ripple_db / 100)
    passing, stopping = band_samples(spec, 40)
    gain = d.filter.magnitude_db(passing)
    assert d.compliance.met
    assert -spec.ripple_db - tolerance <= gain.min() <= gain.max() <= tolerance
    assert d.filter.magnitude_db(stopping).max() <= tolerance - spec.attenuation_db
    assert d.filter.stable
    assert np.abs(d.filter.response(passing) - d.prototype.response(d.transform.to_prototype(passing))).max() < 1e-3
    if family != "bessel":
        needed = exact.order_needed(
            family, exact_stop_edge(spec, options["tighten"]), spec.ripple_db, spec.attenuation_db
        )
        assert d.order - 1 - 1e-4 < needed < d.order + 1e-4
    if d.order > 1:
        try:
            lower = xf.design(spec, family, order=d.order - 1, **options).compliance
            miss = -min(lower.ripple_margin_db, lower.attenuation_margin_db)
            # Once in many thousand specs the miss is real, but no larger than what rounding is forgiven.
            assert not lower.met or 0 < miss < tolerance
        except xf.SpecError as refusal:
            assert "double precision" in str(refusal)  # noqa: PT017
    if spec.unit in ("Hz", "rad/s"):
        factor = 10 ** rng.uniform(-3, 0) if max(spec.stopband) > 1 else 10 ** rng.uniform(0, 3)
        edges = {name: np.multiply(getattr(spec, name), factor) for name in ("passband", "stopband")}
        scaled = spec.replace(**edges, **({"fs": spec.fs * factor} if spec.fs else {}))
        assert xf.orders(scaled, tighten=options["tighten"])[family] == d.order
    return "met"


def worst_margin_db(design, spec):
    """The least margin to a spec with any levels, from the sections on a grid that knows nothing of the design."""
    margins = []
    for edges, levels, sign in ((spec.passband, spec.ripple_db, 1), (spec.stopband, spec.attenuation_db, -1)):
        known = [f for f in edges if f is not None]
        ends = [known[0] / 1e3, *edges, min(known[-1] * 1e3, nyquist(spec))]
        first = (spec.band in ("lowpass", "bandstop")) != (sign > 0)
        spans = [span for span in list(itertools.pairwise(ends))[first::2] if None not in span]
        for (low, high), level in zip(spans, np.broadcast_to(levels, len(spans)), strict=True):
            f = low * (high / low) ** ((1 - np.cos(np.linspace(0, np.pi, 200))) / 2)
            margins.append((sign * (sections_db(design.filter, f) + level)).min())
    return min(margins)


def check_uneven(seed):
    """Design a random spec with a level for each band, and perhaps an open side. One order less must miss it."""
    rng = np.random.default_rng([seed, 2])
    even = random_spec(rng, ["bandpass", "bandstop"][seed % 2], bands=1 if seed % 5 else 2)
    edges, outer = {"passband": [*even.passband], "stopband": [*even.stopband]}, ["stopband", "passband"][seed % 2]
    counts = len(even.mask.passbands), len(even.mask.stopbands)
    if seed % 7 == 0:
        edges[outer][-rng.integers(2)] = None
    spec = even.replace(
        **edges,
        ripple_db=list(10 ** rng.uniform(-1.5, 0.5, counts[0])),
        attenuation_db=list(rng.uniform(8, 70, counts[1])),
    )
    family = FAMILIES[rng.integers(5)]
    options = {"match": str(rng.choice(["passband", "stopband", "split"]))}
    options["tighten"] = str(rng.choice(["best", "passband", "stopband"])) if seed % 7 else "best"
    least = xf.orders(spec, tighten=options["tighten"])[family]
    if least is None or least > 40:
        return "refused"
    design = xf.design(spec, family, **options)
    assert (design.order, design.compliance.met) == (least, True)
    assert worst_margin_db(design, spec) > -1e-5
    if least > 1:
        lower = xf.design(spec, family, order=least - 1, **options)
        assert not lower.compliance.met
        assert worst_margin_db(lower, spec) < 0
    return "met"


def _outcome(seed):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            if seed % 10 == 0:
                check_uneven(seed // 10)
            return check(seed)
    except Exception as error:
        while error.__traceback__.tb_next and error.__traceback__.tb_next.tb_frame.f_code.co_filename == __file__:
            error.__traceback__ = error.__traceback__.tb_next
        print(f"seed {seed}, line {error.__traceback__.tb_lineno}: {error!r}", flush=True)
        return "FAILED"


if __name__ == "__main__":
    with multiprocessing.Pool() as pool:
        outcomes = collections.Counter(pool.imap_unordered(_outcome, range(int(sys.argv[1])), 100))
    print(*(f"{count:7} {outcome}" for outcome, count in outcomes.most_common()), sep="\n")
    sys.exit(outcomes["FAILED"] > 0)
