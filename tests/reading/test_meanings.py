"""Headings and layouts that change what the numbers under them mean."""

import pytest

import xfwidgets as xf

from .sources import recording, sweep


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("f (Hz),Vin/Vout", "1000,10"),
        ("f (Hz),Ue/Ua (dB)", "1000,20"),
        ("f (Hz),Attenuation Vin/Vout (dB)", "1000,20"),
        ("f (Hz),|H|^2", "1000,0.01"),
        ("f (Hz),|H|²", "1000,0.01"),
        ("f (Hz),Power gain (W/W)", "1000,0.01"),
        ("Frequency Log(Hz),Gain (dB)", "3,-20"),
        ("log10(f/kHz),Gain (dB)", "0,-20"),
        ("ln(f),Gain (dB)", "6.907755279,-20"),
    ],
)
def test_each_is_20_db_down_at_1_khz(headings, row):
    found = sweep(f"{headings}\n{row}\n")
    assert (*found.frequency, *found.magnitude_db) == pytest.approx((1000, -20))


@pytest.mark.parametrize("headings", ["Vin_pp,Vout_rms", "Vin amplitude (V),Vout peak-to-peak (V)", "Ue eff,Ua p-p"])
def test_unlike_measures_make_no_gain(headings):
    with pytest.raises(xf.SpecError, match="must be measured alike"):
        sweep(f"f (Hz),{headings}\n1000,2.828,1\n")


@pytest.mark.parametrize("written", [45, -45])
def test_a_lag_is_a_negative_phase(written):
    assert sweep(f"f (Hz),dB,Phase lag (deg)\n1000,-3,{written}\n").phase_deg.tolist() == [-45]


def test_a_level_takes_its_phase_from_its_trace_s_parts():
    one, two = "Trace 1: Gain:", "Trace 2: Gain:"
    headings = f"Frequency (Hz);{one} Real ();{one} Imaginary ();{one} Magnitude (dB);{two} Real ();{two} Phase (°)"
    found = sweep(f"{headings}\n1000;0,5;-0,5;-3,01;0,5;-45\n")
    assert (*found.magnitude_db, *found.phase_deg) == pytest.approx((-3.0103, -45))


@pytest.mark.parametrize("skip", [False, True])
def test_a_second_table_is_never_joined_to_the_first(skip):
    with pytest.raises(xf.SpecError, match="which of the 2 tables"):
        sweep("Freq(Hz),S21(DB)\n1,-1\n2,-3\nEND\nBEGIN\nFreq(Hz),S11(DB)\n1,-20\n2,-3\n", skip_bad_rows=skip)
    with pytest.raises(xf.SpecError, match="which of the 2 tables"):
        recording("t (s),U (mV)\n0,900\n1,901\nt (s),U (V)\n2,0.9\n3,0.9\n", skip_bad_rows=skip)


def test_a_physionet_record_with_sample_numbers():
    found = recording("'sample interval','MLII'\n'0.00277778 sec','mV'\n360,-0.145\n361,-0.12\n362,0.5\n")
    assert (found.fs, found.start, found.samples.tolist()) == (360, 1, [-0.145, -0.12, 0.5])


def test_labelled_values_from_an_arduino():
    lines = [f"millis:{10 * i},ax:{i}.5, ay: {-i}" for i in range(9)]
    found = recording("\n".join(["Ready", *lines]), column="ay")
    assert (found.fs, found.samples.tolist(), len(found.skipped)) == (100, list(range(0, -9, -1)), 1)
    with pytest.raises(xf.SpecError, match="line 5 must have a number"):
        recording("\n".join([*lines[:4], "millis:40,ay:7", *lines[5:]]), column="ax")
