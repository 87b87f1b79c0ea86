import numpy as np
import pandas as pd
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
        (NOTCH, ["1"], "real or complex samples"),
    ],
)
def test_apply_refusals(design, samples, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.apply(design, samples)


MASKED = np.ma.masked_equal([1.0, 1, -9999, 1], -9999)


@pytest.mark.parametrize("call", [lambda x: xf.apply(NOTCH, x), lambda x: xf.apply(NOTCH, [x, x], axis=1), xf.Signal])
def test_masked_samples_are_refused(call):
    with pytest.raises(xf.SpecError, match="must have no masked entries, got one at index"):
        call(MASKED)


def test_a_mask_that_hides_nothing_is_no_fault():
    assert xf.apply(NOTCH, np.ma.masked_invalid([1.0, 2])).tolist() == signal.sosfilt(NOTCH.filter.sos, [1, 2]).tolist()


@pytest.mark.parametrize("shape", [(126, 8, 125), (500, 8, 125), (2000, 250), (64, 1000), (5, 5)])
def test_a_time_axis_that_is_not_obvious_warns(shape):
    x = np.random.default_rng(0).normal(size=shape)
    with pytest.warns(UserWarning, match=f"axis is taken to be {np.argmax(shape)}") as caught:
        assert np.array_equal(xf.apply(NOTCH, x), signal.sosfilt(NOTCH.filter.sos, x, np.argmax(shape)))
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("shape", "axis"), [((126, 8, 125), -1), ((3, 1), None), ((100, 2), None), ((64, 10_000), None)]
)
def test_one_that_is_obvious_or_named_does_not(shape, axis):
    assert xf.apply(NOTCH, np.ones(shape), axis=axis).shape == shape


T, FILTERED = np.arange(len(NOISE)) / 1000, signal.sosfilt(NOTCH.filter.sos, NOISE[:, 0])
DATES = pd.date_range("2024-01-01", periods=len(NOISE), freq="ms")


@pytest.mark.parametrize("clock", [{"time": T}, {"t (ms)": 1000 * T}, {"sample": np.arange(len(T))}], ids=str)
def test_a_frame_s_time_column_is_passed_through(clock):
    result = xf.apply(NOTCH, pd.DataFrame({"x (m/s²)": NOISE[:, 0]} | clock))
    assert np.array_equal(result, np.column_stack([FILTERED, *clock.values()]))


def test_a_frame_with_dates_or_text_stays_a_frame():
    frame = pd.DataFrame({"when": DATES, "x": NOISE[:, 0], "label": "a"})
    assert xf.apply(NOTCH, frame).equals(frame.assign(x=FILTERED))
    assert np.array_equal(frame["x"], NOISE[:, 0])


@pytest.mark.parametrize(
    ("frame", "options", "message"),
    [
        (pd.DataFrame({"time (s)": 2 * T, "x": T}), {}, "design's 1000 Hz, got 500 Hz"),
        (pd.Series(T[::2], index=DATES[::2]), {}, "design's 1000 Hz, got 500 Hz"),
        (pd.DataFrame({"time (s)": 2 * T, "x": T}), {"fs": 1000}, "fs must be left out or match the signal's own 500"),
        (pd.DataFrame({"time (s)": T**2, "x": T}), {}, "Read it with xf.read_signal first.*resample=True"),
        (pd.DataFrame({"time": 1000 * T, "x": T}), {}, "fs must be given, because 'time' has no unit"),
        (xf.Signal(T, 1000), {"fs": 8000}, "fs must be left out or match the signal's own 1000 Hz, got 8000"),
        (xf.Signal(NOISE, 1000), {"axis": 1}, "axis must be left out for a Signal"),
    ],
)
def test_a_rate_or_an_axis_that_disagrees_is_refused(frame, options, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.apply(NOTCH, frame, **options)


def test_fs_settles_times_that_have_no_unit():
    assert np.array_equal(xf.apply(NOTCH, pd.DataFrame({"time": 1000 * T, "x": NOISE[:, 0]}), fs=1000)[:, 1], FILTERED)


def test_a_channel_that_a_stray_word_has_made_text_is_not_passed_through():
    design = xf.design(xf.Spec(5, 20, 1, 40, fs=100))
    frame = pd.DataFrame({"time": np.arange(5) / 100, "a": np.ones(5), "b": ["1", "2", "OVER", "4", "5"]})
    with pytest.raises(xf.SpecError, match="column 'b' must hold numbers, got 'OVER' in row 2"):
        xf.apply(design, frame)


def test_a_ramp_in_the_first_column_may_be_the_time():
    design = xf.design(xf.Spec(5, 20, 1, 40, fs=100))
    with pytest.warns(UserWarning, match="'x-axis' only rises"):
        xf.apply(design, pd.DataFrame({"x-axis": np.arange(50) / 100, "1": np.ones(50)}))
