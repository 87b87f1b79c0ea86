"""Sample rates from clocks, from statements and from values in memory."""

import numpy as np
import pandas as pd
import pytest

import xfwidgets as xf

from .sources import recording

RNG = np.random.default_rng(0)


def timed(times, heading="time (s)"):
    return f"{heading};x\n" + "".join(f"{t};{i % 7}.5\n" for i, t in enumerate(times))


@pytest.mark.parametrize(
    ("statement", "fs"),
    [
        ("# Sample rate: 2.5 kHz", 2500),
        ("Sampling Frequency (Hz)=,360,", 360),
        ("% fs = 44,100", 44100),
        ("Sample Rate,1 MSa/s", 1e6),
        ("sample interval = 4 ms", 250),
        ("# dt: 1e-9", 1e9),
        ("# Sample rate: fast", None),
    ],
)
@pytest.mark.parametrize("heading", ["", "ECG\n"])
def test_a_stated_rate_is_used(statement, heading, fs):
    found = recording(f"{statement}\n{heading}0.5\n-1.25\n3\n")
    assert (found.samples.tolist(), found.fs) == ([0.5, -1.25, 3], fs)


@pytest.mark.parametrize(
    ("times", "heading", "fs", "note"),
    [
        ([0, 4, 8, 12], "time", 250, "steps of 1 ms"),
        ([0, 1, 2, 3], "time", 250, "steps of 4 ms"),
        ([0, 0.008, 0.008, 0.012], "time (s)", 250, "jitter"),
        ([0, 0.008, 0.016, 0.024], "time (s)", 125, "do not bear out the stated rate of 250 Hz"),
    ],
)
def test_a_stated_rate_is_held_against_the_clock(times, heading, fs, note):
    found = recording(f"# Sample rate: 250 Hz\n{timed(times, heading)}")
    assert (found.fs, note in repr(found)) == (fs, True)


def test_a_stated_rate_does_not_hide_a_gap():
    with pytest.raises(xf.SpecError, match="line 103 must follow evenly"):
        recording(f"# Sample rate: 1 Hz\n{timed([*range(100), *range(101, 200)])}")


@pytest.mark.parametrize(
    "times",
    [
        ["23:59:59", "00:00:01", "00:00:03"],
        ["11:59:59 AM", "12:00:01 PM", "12:00:03 PM"],
        ["'59:58.0'", "'1:00:00.0'", "'1:00:02.0'"],
        ["2024-03-31T01:59:58+01:00", "2024-03-31T03:00:00+02:00", "2024-03-31T03:00:02+02:00"],
        ["2024/12/31 23:59:58", "2025/01/01 00:00:00", "2025/01/01 00:00:02"],
        ["01.02.2024 23:59:58", "02.02.2024 00:00:00", "02.02.2024 00:00:02"],
        ["2/1/2024 11:59:58 PM", "2/2/2024 12:00:00 AM", "2/2/2024 12:00:02 AM"],
        [1700000000000, 1700000002000, 1700000004000],
    ],
    ids=lambda times: str(times[0]),
)
def test_clock_times_and_dates(times):
    assert recording(timed(times, "timestamp")).fs == 0.5


def test_a_date_beside_a_time_of_day():
    assert recording("Date,Time,x\n2024-01-01,23:59:59,1.5\n2024-01-02,00:00:00,2.5\n").fs == 1


def test_a_phone_s_jitter_is_accepted_and_noted_however_far_it_drifts():
    times = np.cumsum(0.01 * (1 + 0.005 * RNG.normal(size=300_000)))
    found = xf.read_signal({"Time (s)": times, "a (m/s²)": np.ones(len(times))})
    assert found.fs == 100
    assert "jitter by up to" in repr(found)


@pytest.mark.parametrize(("fs", "decimals"), [(800, 3), (1000, 2), (360, 3)])
def test_times_with_too_few_digits(fs, decimals):
    assert recording(timed(np.round(np.arange(20_000) / fs, decimals))).fs == fs


@pytest.mark.parametrize(
    "steps",
    [[1.0] * 200 + [1.2] * 200, np.where(RNG.random(2000) < 0.1, 2.0, 1.0), [1.0] * 200 + [30] + [1.0] * 200],
    ids=["a change of rate", "dropped samples", "a pause"],
)
def test_uneven_steps_are_resampled_on_request(steps):
    times = np.append(0, np.cumsum(steps))
    table = {"t (s)": times, "x": 3 * times + 1}
    with pytest.raises(xf.SpecError, match="Pass resample=True"):
        xf.read_signal(table)
    found = xf.read_signal(table, resample=True)
    assert found.samples == pytest.approx(3 * np.arange(len(found.samples)) / found.fs + 1)
    assert "is uneven, and fs takes the samples as even" in repr(xf.read_signal(table, fs=1))


def test_resampling_to_a_lower_rate_does_not_alias():
    t = np.arange(10_000) / 1000
    found = xf.read_signal(
        {"t (s)": t, "x": np.sin(2 * np.pi * 2 * t) + np.sin(2 * np.pi * 97 * t)}, fs=100, resample=True
    )
    assert found.samples[50:-50] == pytest.approx(np.sin(2 * np.pi * 2 * t[::10])[50:-50], abs=0.01)


MILLISECONDS = pd.date_range("2024-01-01", periods=3, freq="ms")
X = [0.1 + 0.2, -1.25, 3e-300]


@pytest.mark.parametrize(
    "source",
    [
        *(pd.DataFrame({"when": MILLISECONDS.as_unit(unit), "x": X}) for unit in ("ns", "us", "ms")),
        pd.DataFrame({"x": X, "label": list("abc")}, index=MILLISECONDS.tz_localize("Europe/Oslo")),
        pd.DataFrame({"t": MILLISECONDS - MILLISECONDS[0], "x": pd.array(X, dtype="Float64")}),
        pd.DataFrame({"time": MILLISECONDS.astype(str), "x": X}),
        pd.Series(X, index=MILLISECONDS),
        {"t": list(MILLISECONDS.to_pydatetime()), "x": X},
        (MILLISECONDS.to_numpy().astype("M8[ns]"), np.array(X)),
        np.rec.fromarrays([MILLISECONDS.to_numpy(), X], names="t,x"),
    ],
    ids=lambda source: type(source).__name__,
)
def test_values_in_memory_are_numbers_and_dates(source):
    found = xf.read_signal(source)
    assert (found.samples.tolist(), found.fs) == (X, 1000)


@pytest.mark.parametrize(
    "source", [np.ma.masked_equal([1.0, -9999, 2], -9999), {"x": [1, None, 2]}, pd.Series([1, pd.NA, 2], dtype="Int64")]
)
def test_a_missing_value_in_memory_is_named(source):
    with pytest.raises(xf.SpecError, match="row 2 must have a number"):
        xf.read_signal(source)
    assert xf.read_signal(source, skip_bad_rows=True).samples.tolist() == [1, 2]
