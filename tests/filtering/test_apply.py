import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from ..specs import EXAMPLE, NOISE, NOTCH


def test_arrays_equal_scipy():
    sos = NOTCH.filter.sos
    assert np.array_equal(xf.apply(NOTCH, NOISE), signal.sosfilt(sos, NOISE, 0))
    assert np.array_equal(xf.apply(NOTCH, NOISE.T), signal.sosfilt(sos, NOISE.T))
    assert np.array_equal(xf.apply(NOTCH, NOISE[:, 0].tolist(), zero_phase=True), signal.sosfiltfilt(sos, NOISE[:, 0]))
    loud = np.array([32767, -32768] * 50, dtype=np.int16)
    assert np.array_equal(xf.apply(NOTCH, loud, zero_phase=True), signal.sosfiltfilt(sos, loud.astype(float)))
    assert xf.apply(NOTCH, [1.0], zero_phase=True) == pytest.approx([1])


def test_another_sample_rate_is_caught_and_can_be_designed_for():
    recording = xf.demo_signal("hum", 8000)
    with pytest.raises(xf.SpecError, match=r"design's 1000 Hz, got 8000 Hz.*xf.redesign\(design, fs=8000\)"):
        xf.apply(NOTCH, recording)
    redone = xf.redesign(NOTCH, 8000)
    assert redone.spec == NOTCH.spec.replace(fs=8000)
    before, after = (abs(np.fft.rfft(one.samples[-8000:])[50]) for one in (recording, xf.apply(redone, recording)))
    assert after < before / 100
    assert xf.redesign(xf.design(EXAMPLE), 1000).spec == EXAMPLE.replace(fs=1000)
    with pytest.raises(xf.SpecError, match="Nyquist"):
        xf.redesign(xf.design(EXAMPLE), 100)


@pytest.mark.parametrize(
    ("design", "samples", "message"),
    [
        (xf.design(EXAMPLE), [1], "design must be digital"),
        (NOTCH, [1, np.nan, 2], "signal must be finite, got nan at index 1"),
        (NOTCH, [], "at least one sample"),
        (NOTCH, [1j], "real samples"),
    ],
)
def test_apply_refusals(design, samples, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.apply(design, samples)
