"""The other layouts of oscilloscopes, LabVIEW, OpenBCI and WaveForms."""

import pytest

import xfwidgets as xf

from .sources import recording, sweep

SAMPLES = [0.5, -1.25, 3]
LVM = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t{}\n***End_of_Header***\t\n\t\n"


def segment(rows, time="10:00:00", delta="0.500000"):
    keys = {"Channels": 1, "Samples": len(rows), "Date": "2024/01/31", "Time": time, "X0": 0, "Delta_X": delta}
    head = "".join(f"{key}\t{value}\t\n" for key, value in keys.items())
    return f"{head}***End_of_Header***\t\t\nX_Value\tVoltage\tComment\n" + "".join(f"\t{row}\n" for row in rows) + "\n"


TWO_CLOCKS = LVM.format(",") + (
    "Channels\t2\t\t\t\nY_Unit_Label\tVolts\t\tm/s^2\t\nDelta_X\t1,000000\t\t1,000000\t\n***End_of_Header***\n"
    "X_Value\tA\tX_Value\tB\tComment\n0,000\t9\t2,000\t0,500\n0,001\t9\t2,004\t-1,250\tlook\n0,002\t9\t2,008\t3,000\n"
)
SEPARATE = LVM.format(".") + segment([7, 8]) + segment(SAMPLES, "10:05:00")
TEKTRONIX_BESIDE = "".join(
    f"{setting},,{-1 + i / 4},9,,{other},,{i / 8},{value},\n"
    for i, (setting, other, value) in enumerate(
        zip(
            ["Record Length,3", "Sample Interval,2.5e-01", "Source,CH1"],
            ["Record Length,3", "Sample Interval,1.25e-01", "Source,CH2"],
            SAMPLES,
            strict=True,
        )
    )
)
TEKTRONIX_ABOVE = (
    "Model,MSO\nFirmware Version,2.40\n\nSample Interval,4e-08,\nRecord Length,3,\nVertical Scale,0.05,1\n,,\nLabel,,\n"
    "TIME,CH1,CH2\n-2.0000e-04,9,0.5\n-1.9996e-04,9,-1.25\n-1.9992e-04,9,3\n"
)
OPENBCI = (
    "%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 125 Hz\n"
    "Sample Index, EXG Channel 0, EXG Channel 1, Timestamp, Timestamp (Formatted)\n"
    "252, 9, 0.5, 1.7E9, 2023-11-14 22:13:20.000\n254, 9, -1.25, 1.7E9, 2023-11-14 22:13:20.000\n"
    "0, 9, 3, 1.7E9, 2023-11-14 22:13:20.090\n"
)
CAPTURES = {
    "labview with a clock for each channel": (TWO_CLOCKS, {"column": "B"}, 250, 2),
    "labview segments that follow on": (LVM.format(".") + segment(SAMPLES[:2]) + segment([3], "10:00:01"), {}, 2, 0),
    "labview segments that do not": (SEPARATE, {"run": 2}, 2, 0),
    "labview with commas": ((LVM.format(".") + segment(SAMPLES)).replace("\t", ","), {}, 2, 0),
    "labview with a rounded step": (LVM.format(".") + segment(SAMPLES, delta="0.000977"), {}, 1024, 0),
    "labview with an odd step": (LVM.format(".") + segment(SAMPLES, delta="0.003000"), {}, 1 / 0.003, 0),
    "tektronix with two channels beside": (TEKTRONIX_BESIDE, {"column": "CH2"}, 8, 0),
    "tektronix with settings above": (TEKTRONIX_ABOVE, {"column": "CH2"}, 25e6, -2e-4),
    "rigol numbered from 10": ("X,CH1,Start,Increment,\nSequence,Volt,1,0.5\n10,0.5,\n11,-1.25,\n12,3,", {}, 2, 6),
    "rigol with two channels": (
        "CH1,CH2,Start,Increment,\nVolt,Volt,-1,1e-9\n9,0.5,\n9,-1.25,\n9,3,",
        {"column": "CH2"},
        1e9,
        -1,
    ),
    "rigol on one line": ("CH1V,t0 =-5e-03, tInc = 1e-06,\n0.5,,\n-1.25,,\n3,,", {}, 1e6, -5e-3),
    "rigol with times": ("X,CH1,\nSecond,Volt,\n-2e-3,0.5,\n-1e-3,-1.25,\n0,3,", {}, 1000, -2e-3),
    "openbci with headings": (OPENBCI, {"column": "EXG Channel 1"}, 125, 0),
}


@pytest.mark.parametrize("name", CAPTURES)
def test_layouts(name):
    text, options, fs, start = CAPTURES[name]
    found = recording(text, **options)
    assert (found.samples.tolist(), found.fs, found.start) == (SAMPLES, fs, start)


def test_channels_at_two_rates_are_not_read_together():
    with pytest.raises(xf.SpecError, match="column must list channels of one sample rate"):
        recording(TEKTRONIX_BESIDE, column=["CH1", "CH2"])
    with pytest.raises(xf.SpecError, match="column must list channels that share their times"):
        recording(TWO_CLOCKS, column=["A", "B"])


def test_lost_packets_are_noted():
    text = "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n" + "".join(f"{i}, 1.5\n" for i in (254, 255, 0, 1, 4, 5))
    assert "skips 2 samples" in repr(recording(text))


@pytest.mark.parametrize(("relative", "gain_db"), [("yes", -6), ("no", 0)])
def test_waveforms_says_whether_a_channel_is_relative(relative, gain_db):
    head = "#Digilent WaveForms Network Analyzer - Bode\n#Channel: Channel 1\n#Relative: no\n"
    head += f"#Channel: Channel 2\n#Relative: {relative}\n"
    names = "Frequency (Hz),Channel 1 Magnitude (X),Channel 2 Magnitude (X),Channel 2 Phase (*)\n"
    assert sweep(f"{head}{names}10,0.5,0.5,-2\n").magnitude_db == pytest.approx([gain_db], abs=0.03)
