"""Designs against worked examples, scipy, and their own masks."""

import itertools

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from ..specs import (
    BANDS,
    EXAMPLE,
    FAMILIES,
    SCIPY_NAMES,
    SCIPY_ORDERS,
    assert_same_roots,
    band_samples,
    random_spec,
    scipy_arguments,
    sections_db,
)


def test_worked_bandpass():
    orders = [xf.design(EXAMPLE, family).order for family in FAMILIES[:4]]
    assert orders == [6, 4, 4, 3]
    best = xf.design(EXAMPLE)
    assert (best.passband, best.spec.stopband) == ((40, 60), (30, 90))
    assert (*best.stopband, best.prototype_stopband) == pytest.approx((30, 80, 2.5))
    other = xf.design(EXAMPLE, tighten="passband")
    assert (*other.passband, other.prototype_stopband) == pytest.approx((40, 67.5, 2.18182), rel=1e-5)
    assert "stop edge moved from 90 Hz to 80 Hz for symmetry" in repr(best)


def test_worked_bandstop():
    spec = xf.Spec((30, 200), (55, 65), 1, 40, unit="rad/s")
    best, textbook = (xf.design(spec, "butterworth", tighten=t) for t in ("best", "stopband"))
    assert (*best.passband, best.prototype_stopband, best.order) == pytest.approx((30, 119.167, 8.91667, 3), 1e-5)
    assert (textbook.prototype_stopband, textbook.order) == pytest.approx((3.14286, 5), rel=1e-5)


def test_the_map_both_ways():
    mapping = xf.design(EXAMPLE).transform
    assert mapping.from_prototype(2) == pytest.approx([32.91503, 72.91503])
    assert mapping.to_prototype([32.91503, 40, 60, -60]) == pytest.approx([-2, -1, 1, -1], rel=1e-6)
    assert mapping.to_prototype(0) == -np.inf
    assert mapping.from_prototype([[0, np.inf]]).tolist() == [[pytest.approx([2400**0.5] * 2), [0, np.inf]]]


@pytest.mark.parametrize(
    ("band", "edges", "formula"),
    [
        ("lowpass", 7, lambda w: w / 7),
        ("highpass", 7, lambda w: -7 / w),
        ("bandpass", (4, 9), lambda w: (w * w - 36) / (5 * w)),
        ("bandstop", (4, 9), lambda w: 5 * w / (36 - w * w)),
    ],
)
def test_signed_maps(band, edges, formula):
    w = np.linspace(-20.05, 20, 41)
    assert xf.transform(xf.prototype("butterworth", 2), band, edges).transform.to_prototype(w) == pytest.approx(
        formula(w)
    )


@pytest.mark.parametrize(("family", "band", "digital"), list(itertools.product(FAMILIES, BANDS, (False, True))))
def test_random_specs_get_the_least_order_that_meets_them(family, band, digital):
    rng = np.random.default_rng([FAMILIES.index(family), BANDS.index(band), digital])
    for match in ("passband", "stopband", "split") * 2:
        spec = random_spec(rng, band, digital)
        if family == "bessel":
            widest = xf.design(spec, "butterworth", order=1).prototype_stopband
            spec = spec.replace(ripple_db=3, attenuation_db=min(3 * widest**1.5, 60))
        d = xf.design(spec, family, match=match)
        passing, stopping = (sections_db(d.filter, f) for f in band_samples(spec))
        assert d.compliance.met
        assert -spec.ripple_db - 1e-6 <= passing.min() <= passing.max() <= 1e-6
        assert stopping.max() <= -spec.attenuation_db + 1e-6
        assert d.filter.stable
        assert d.order == 1 or not xf.design(spec, family, order=d.order - 1, match=match).compliance.met
        if family != "bessel":
            assert d.order <= SCIPY_ORDERS[family](*scipy_arguments(spec))[0]
        f = np.concatenate(band_samples(spec, 7))
        assert d.filter.response(f) == pytest.approx(d.prototype.response(d.transform.to_prototype(f)), abs=1e-8)


@pytest.mark.parametrize("digital", [False, True])
@pytest.mark.parametrize("band", BANDS[:3])
@pytest.mark.parametrize("family", SCIPY_NAMES)
def test_roots_equal_scipy(family, band, digital):
    edges = {"lowpass": (0.2, 0.3), "highpass": (0.3, 0.2), "bandpass": ((0.2, 0.4), (0.15, 0.6))}[band]
    made = xf.design(xf.Spec(*edges, 0.5, 50, unit="pi" if digital else "rad/s"), family).filter
    z, p, k = signal.iirdesign(*edges, 0.5, 50, analog=not digital, ftype=SCIPY_NAMES[family], output="zpk")
    assert_same_roots(made.zeros, z)
    assert_same_roots(made.poles, p)
    assert made.zpk[2] == pytest.approx(k, rel=1e-9, abs=0)


def test_no_bandstop_centre_beats_the_chosen_one():
    rng = np.random.default_rng(5)
    for _ in range(40):
        spec = random_spec(rng, "bandstop", digital=False)
        centres = np.geomspace(*spec.passband, 4001)[1:-1, None]
        passing, stopping = (
            np.abs(np.array(e) / (centres**2 - np.array(e) ** 2)) for e in (spec.passband, spec.stopband)
        )
        searched = (stopping.min(axis=1) / passing.max(axis=1)).max()
        assert searched * (1 - 1e-9) <= xf.design(spec).prototype_stopband <= searched * 1.02


@pytest.mark.parametrize("family", FAMILIES[:4])
def test_match_says_which_level_is_exact(family):
    exact_pass, exact_stop, split = (
        xf.design(EXAMPLE, family, match=match) for match in ("passband", "stopband", "split")
    )
    assert exact_pass.filter.magnitude_db(40) == pytest.approx(-1)
    assert exact_stop.filter.magnitude_db(30) == pytest.approx(-40)
    assert exact_stop.compliance.ripple_db < split.compliance.ripple_db < 0.99
    assert split.compliance.attenuation_db > 40.01


@pytest.mark.parametrize("match", ["passband", "stopband", "split"])
@pytest.mark.parametrize("family", FAMILIES)
def test_compliance_finds_the_true_worst_gains(family, match):
    rng = np.random.default_rng(11)
    for band in BANDS:
        d = xf.design(random_spec(rng, band), family, order=int(rng.integers(1, 9)), match=match)
        passing, stopping = (sections_db(d.filter, f) for f in band_samples(d.spec, 4000))
        found = d.compliance
        assert found.ripple_db == pytest.approx(-passing.min(), abs=1e-4)
        assert found.attenuation_db == pytest.approx(-stopping.max(), abs=1e-3)
        assert d.filter.magnitude_db([found.ripple_at, found.attenuation_at]) == pytest.approx(
            [-found.ripple_db, -found.attenuation_db], abs=1e-8
        )


def test_a_low_order_says_how_much_it_misses_and_where():
    found = xf.design(EXAMPLE, "butterworth", order=3).compliance
    loss = 10 * np.log10(1 + (10**0.1 - 1) * 2.5**6)
    assert not found
    assert (found.attenuation_at, found.attenuation_margin_db) == pytest.approx((30, loss - 40))
    assert str(found) == "Misses the spec: ripple 1.00 dB; attenuation 18.1 dB at 30 Hz, 21.9 dB short"
    assert "dB too much" in str(xf.design(EXAMPLE, "butterworth", order=3, match="stopband").compliance)


def test_an_order_that_exactly_suffices_is_not_rounded_up():
    attenuation = 10 * np.log10(1 + (10**0.1 - 1) * 3.0**8)
    d = xf.design(xf.Spec(1, 3, 1, attenuation, unit="rad/s"), "butterworth")
    assert (d.order, d.compliance.met) == (4, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spec": (1, 2)}, "spec must be an xfwidgets Spec"),
        ({"match": "both"}, "match must be one of 'passband', 'stopband', 'split', got 'both'"),
        ({"tighten": None}, "tighten must be one of"),
        ({"route": "digital"}, "route must be 'analog' for an analog spec"),
        ({"order": 201}, "order must be a whole number from 1 to 200"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.design(**{"spec": EXAMPLE} | arguments)
