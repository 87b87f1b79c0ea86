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
        ("Sample rate: 48 000 Hz", 48000),
        ("Sample rate: 44'100 Hz", 44100),
        ("Abtastrate: 48.000 Hz", 48000),
        ("Sample rate: 5 [kHz]", 5000),
        ("Sample interval: 4 (ms)", 250),
        ("Sample interval: 1/360 s", 360),
        ("Sample interval: 1 min 30 s", None),
        ("Sample rate: 2.5 x 10^3 Hz", None),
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
        ["31-Dec-2024 23:59:58", "1-Jan-2025 00:00:00", "01-Jan-2025 00:00:02"],
        ["10:00:59:500", "10:01:01:500", "10:01:03:500"],
        ["'[23:59:58.000 21/03/2011]'", "'[00:00:00.000 22/03/2011]'", "'[00:00:02.000 22/03/2011]'"],
        [1700000000000, 1700000002000, 1700000004000],
    ],
    ids=lambda times: str(times[0]),
)
def test_clock_times_and_dates(times):
    assert recording(timed(times, "timestamp")).fs == 0.5


@pytest.mark.parametrize("midnight", ["", " 00:00:00"])
def test_a_date_beside_a_time_of_day(midnight):
    assert recording(f"Date,Time,x\n2024-01-01{midnight},23:59:59,1.5\n2024-01-02{midnight},00:00:00,2.5\n").fs == 1


@pytest.mark.parametrize(
    ("statement", "note"), [("Sample interval: 10", "taken to be in seconds"), ("fs = 6 per minute", "not understood")]
)
def test_a_doubtful_statement_is_noted(statement, note):
    assert note in repr(recording(f"{statement}\n0.5\n-1.25\n3\n"))


def test_a_clock_of_whole_seconds_gives_the_rate_between_its_ticks():
    assert recording(timed(np.arange(3, 300) // 10)).fs == 10


def test_a_long_pause_is_blamed_on_its_own_line():
    with pytest.raises(xf.SpecError, match=r"line 6 must follow evenly, 0\.01 s after the last"):
        recording(timed([0, 0.01, 0.02, 0.03, 5.04, 5.05]))


def test_a_gap_in_the_sample_numbers_is_not_closed_silently():
    text = "Sample,x\n0,0.5\n1,1.5\n2,2.5\n5,5.5\n6,6.5\n"
    assert "skips some samples" in repr(recording(text))
    assert recording(text, fs=100, resample=True).samples == pytest.approx(np.arange(7) + 0.5)
    with pytest.raises(xf.SpecError, match="'Sample' on line 6 must follow evenly"):
        recording(f"Sample rate: 100 Hz\n{text}")


@pytest.mark.parametrize("names", ["AB", (1, 2)])
def test_channels_that_take_turns_in_one_column_are_no_signal(names):
    frame = pd.DataFrame({"t (s)": np.arange(40) // 2, "Channel": [*names] * 20, "Value": RNG.normal(size=40)})
    for source in (frame, frame.to_csv(index=False)):
        with pytest.raises(xf.SpecError, match="take turns by 'Channel'"):
            recording(source, column="Value")
    wide = frame.pivot(index="t (s)", columns="Channel", values="Value")
    assert xf.read_signal(wide, column=1).samples.tolist() == frame.Value[::2].tolist()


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
