"""Kinds of input on which filter design commonly goes wrong."""

import functools
import itertools

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from ..specs import BANDS, FAMILIES, band_samples, sections_db, split_edges


@pytest.mark.parametrize("fs", [1e2, 1e4, 1e5, 1e6])
def test_a_bandstop_order_does_not_grow_with_the_sample_rate(fs):
    d = xf.design(xf.Spec((1, 10), (2, 3), 1, 40, fs=fs), "butterworth")
    assert (d.order, d.compliance.met) == (4, True)


@pytest.mark.parametrize("family", FAMILIES[:4])
@pytest.mark.parametrize("band", BANDS)
def test_orders_do_not_depend_on_the_frequency_scale(family, band):
    points = np.array([1, 1.4, 2, 2.6][: 2 if band in BANDS[:2] else 4])
    designs = [
        xf.design(xf.Spec(*split_edges(band, points * scale), 0.1, 100, unit="Hz"), family) for scale in (1e-3, 1, 3e10)
    ]
    assert len({d.order for d in designs}) == 1
    assert all(d.compliance.met for d in designs)


def test_a_gain_past_the_float_range():
    spec = xf.Spec((2.40e9, 2.48e9), (2.39e9, 2.49e9), 0.5, 60, unit="Hz")
    d = xf.design(spec, "butterworth")
    passing, stopping = (sections_db(d.filter, f) for f in band_samples(spec))
    assert (d.order, d.compliance.met) == (37, True)
    assert passing.min() == pytest.approx(-0.5)
    assert stopping.max() < -60


@pytest.mark.parametrize("form", ["zpk", "ba"])
@pytest.mark.parametrize("domain", [{"unit": "Hz"}, {"fs": 1e4}])
@pytest.mark.parametrize("edge", [1e-3, 2e10])
def test_a_form_that_floats_cannot_hold_is_refused_by_name(form, domain, edge):
    edge = 10 if "fs" in domain else edge
    made = xf.transform(xf.prototype("butterworth", 200), "lowpass", edge, **domain).filter
    assert sections_db(made, edge) == pytest.approx(-3.0103, abs=1e-4)
    with pytest.raises(xf.SpecError, match=f"^{form} needs .* use sos"):
        getattr(made, form)


def test_polynomials_that_lose_the_filter_warn():
    made = xf.transform(xf.prototype("butterworth", 5), "bandpass", (49, 51), fs=44000).filter
    assert max(np.abs(np.roots(row[3:])).max() for row in made.sos) == pytest.approx(0.999957, abs=2e-6)
    with pytest.warns(signal.BadCoefficients, match="unstable. Use sos"):
        _ = made.ba
    with pytest.warns(signal.BadCoefficients):
        _ = xf.transform(xf.prototype("butterworth", 10), "bandpass", (1000, 1010)).filter.ba


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("analog", [False, True])
def test_sound_polynomials_equal_scipy_and_do_not_warn(analog):
    nlpf = xf.prototype("elliptic", 3, ripple_db=1, attenuation_db=40)
    b, a = xf.transform(nlpf, "bandpass", (0.2, 0.4), unit="rad/s" if analog else "pi").filter.ba
    expected = signal.ellip(3, 1, 40, (0.2, 0.4), "bandpass", analog=analog)
    assert b == pytest.approx(expected[0])
    assert a == pytest.approx(expected[1])


def test_analog_sections_keep_their_powers_of_s():
    sos = xf.transform(xf.prototype("butterworth", 3), "bandpass", (1e3, 7e3), unit="Hz").filter.sos
    numerator = np.trim_zeros(functools.reduce(np.convolve, sos[:, :3]), "f")
    assert numerator == pytest.approx([5.35788e13, 0, 0, 0], rel=1e-5)


def test_analog_sections_share_the_gain():
    sos = xf.transform(xf.prototype("butterworth", 6), "lowpass", 200).filter.sos
    assert sos[:, :3] == pytest.approx(np.array([[0, 0, 4e4]] * 3))


@pytest.mark.parametrize(("match", "cutoff"), [("passband", 62.8617), ("stopband", 99.5818)])
def test_the_cutoff_follows_the_match(match, cutoff):
    d = xf.design(xf.Spec(10, 100, 3, 80, unit="Hz"), "butterworth", match=match)
    assert np.abs(d.filter.poles) == pytest.approx([cutoff] * 5, rel=1e-6)


def test_a_spec_beyond_bessel_is_refused_with_a_family_that_fits():
    order = signal.ellipord(10, 15, 0.1, 60, fs=1000)[0]
    with pytest.raises(xf.SpecError, match=rf"no Bessel order up to 50 reaches 60 dB.*Elliptic \(order {order}\)"):
        xf.design(xf.Spec(10, 15, 0.1, 60, fs=1000), "bessel")


def test_a_huge_order_is_refused_with_a_family_that_fits():
    with pytest.raises(xf.SpecError, match=r"needs order 7588 .* limit is 200.*Elliptic \(order 1\d\)"):
        xf.design(xf.Spec(1000, 1001, 1, 60, unit="Hz"), "butterworth")


@pytest.mark.parametrize(("family", "band"), list(itertools.product(FAMILIES, BANDS)))
def test_order_one(family, band):
    spec = xf.Spec(*split_edges(band, [1, 100, 110, 1e4][: 2 if band in BANDS[:2] else 4]), 3, 20, fs=1e5)
    d = xf.design(spec, family)
    assert (d.order, d.compliance.met) == (1, True)
    assert sections_db(d.filter, d.passband) == pytest.approx(-3)


@pytest.mark.parametrize(
    "spec",
    [
        xf.Spec(1e-3, 2e-3, 1, 40, fs=1e7),
        xf.Spec(1e-9, 2e-9, 1, 40, fs=1e10),
        xf.Spec(1 - 2e-10, 1 - 1e-10, 1, 40, unit="pi"),
        xf.Spec((1 + 1e-13, 1 + 2e-13), (1, 1 + 3e-13), 1, 40, unit="rad/s"),
        xf.Spec(1, 1 + 1e-15, 1, 40, unit="rad/s"),
    ],
)
def test_what_double_precision_cannot_deliver_is_refused(spec):
    with pytest.raises(xf.SpecError, match="double precision"):
        xf.design(spec)


@pytest.mark.parametrize(
    ("family", "order", "band", "edges"),
    [
        ("butterworth", 200, "lowpass", 0.2),
        ("butterworth", 200, "bandpass", (0.1, 0.8)),
        ("butterworth", 100, "bandstop", (0.2, 0.4)),
        ("chebyshev1", 60, "highpass", 0.3),
        ("chebyshev2", 80, "bandpass", (0.2, 0.6)),
        ("bessel", 50, "bandpass", (0.01, 0.9)),
    ],
)
def test_high_orders_survive_sosfilt(family, order, band, edges):
    made = xf.transform(xf.prototype(family, order, ripple_db=1, attenuation_db=80), band, edges, unit="pi").filter
    impulse = signal.sosfilt(made.sos, signal.unit_impulse(1 << 17))
    f = np.linspace(0, 1, (1 << 16) + 1)[::64]
    assert np.fft.rfft(impulse)[::64] == pytest.approx(made.response(f), abs=1e-6)
