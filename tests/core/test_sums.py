"""Sums, differences and powers, against the same arithmetic on scipy's responses."""

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf


def response(design, f):
    return signal.sosfreqz(design.filter.sos, f, fs=design.filter.fs)[1]


@pytest.mark.parametrize("seed", range(24))
def test_a_sum_is_the_sum_of_the_responses(seed):
    rng = np.random.default_rng(seed)

    def random_design():
        band, low = rng.choice(["lowpass", "highpass", "bandpass", "bandstop"]), 10 ** rng.uniform(1.5, 4)
        edges = (low, low * (1 + 10 ** rng.uniform(-2.5, 0))) if band.startswith("band") else low
        levels = {"ripple_db": 1, "attenuation_db": 50} if seed % 2 else {}
        return xf.by_order("ellip" if levels else "butter", int(rng.integers(1, 7)), band, edges, fs=48000, **levels)

    one, other = random_design(), random_design()
    f = np.concatenate([one.passband, other.passband, np.geomspace(10, 23000, 40)])
    a, b = response(one, f), response(other, f)
    for made, wanted in (
        (one + other, a + b),
        (one - 2 * other, a - 2 * b),
        (1 - one, 1 - a),
        (-(one**2) + 0.5, 0.5 - a * a),
    ):
        assert made.response(f) == pytest.approx(wanted, abs=1e-6)


@pytest.mark.parametrize("domain", [{"fs": 48000}, {"unit": "Hz"}])
@pytest.mark.parametrize("order", [2, 4])
def test_a_linkwitz_riley_crossover_is_an_allpass_of_half_the_order(order, domain):
    low, high = (xf.by_order("butterworth", order, band, 2000, **domain) for band in ("lowpass", "highpass"))
    both = low**2 + high**2
    assert (both.order, abs(both.response([0, 700, 2000, 9000]))) == (order, pytest.approx([1] * 4))
    assert (low**2).members == (low, low)


def test_a_narrow_band_at_a_high_frequency_is_taken_from_the_signal():
    band, f = xf.by_order("butterworth", 10, "bandpass", (2.4e9, 2.401e9), unit="Hz"), np.linspace(2.399e9, 2.402e9, 9)
    assert (1 - band).response(f) == pytest.approx(1 - band.filter.response(f), abs=1e-8)


def test_sums_that_cannot_be_held_are_refused():
    low = xf.by_order("butterworth", 4, "lowpass", 1000, fs=8000)
    for operation, message in (
        (lambda: low - low, "must not be zero"),
        (lambda: low - xf.by_order("butterworth", 4, "lowpass", 1000 * (1 + 1e-12), fs=8000), "a sum of filters must"),
        (lambda: low + xf.redesign(low, 16000), "same sample rate to be added"),
        (lambda: low**-1, "power must be a whole number from 0"),
        (lambda: low**0.5, "power must be a whole number"),
    ):
        with pytest.raises(xf.SpecError, match=message):
            operation()
    assert (sum([low]), (low**0).response(5)) == (low.filter, 1)
