"""Headings, units and traces in general tables."""

import itertools

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from .sources import recording, sweep


@pytest.mark.parametrize("data", ["\t", ",", ";", " ", "|"])
@pytest.mark.parametrize("heading", ["\t", ",", ", ", ";", " ", "   ", " | "])
@pytest.mark.parametrize("mark", ["", "# "])
def test_a_heading_is_kept_whatever_sets_it_apart(mark, heading, data):
    names = heading.join(["Frequency (kHz)", "Magnitude (dB)"])
    assert sweep(f"Bench sweep\n{mark}{names}\n0.5{data}-1.5\n2.5{data}-7.5\n").frequency.tolist() == [500, 2500]
    assert recording(f"{mark}time_ms{heading}value\n0.5{data}-1.5\n2.5{data}-7.5\n").fs == 500


@pytest.mark.parametrize("title", ["Bench sweep", "Gain sweep", "Filter A, left"])
def test_a_title_is_no_heading(title):
    assert sweep(f"{title}\n1\t-3\n2\t-6\n").skipped == ((1, title),)


@pytest.mark.parametrize(
    ("heading", "hertz"),
    [
        *((f"Frequency ({unit})", 1e3) for unit in ("kilohertz", "Kilo Hertz", "KHZ", "kHz, set")),
        ("Frequency in megahertz", 1e6),
        ("f / THz", 1e12),
        ("Speed (rpm)", 1 / 60),
        ("f [radians per second]", 1 / (2 * np.pi)),
        ("ω (krad/s)", 1e3 / (2 * np.pi)),
        ("f (1/s)", 1),
        ("Frequency (measured)", 1),
        ("Input frequency (Hz)", 1),
    ],
)
def test_frequency_units(heading, hertz):
    assert sweep(f"{heading}\tGain (dB)\n1\t-3\n2\t-6\n").frequency == pytest.approx([hertz, 2 * hertz])


@pytest.mark.parametrize(
    ("heading", "seconds"),
    [
        *((name, 1e-3) for name in ("Time (milliseconds)", "timeMs", "t/ms", "millis", "Time [msec]", "Zeit in ms")),
        *((name, 60) for name in ("time (min)", "time_minutes", "Elapsed time in minutes", "Minutes")),
        *((name, 3600) for name in ("t (h)", "Time (hours)", "time_hr")),
        ("Time (days)", 86400),
        ("Time (µs)", 1e-6),
        ("TimeStamp (microseconds)", 1e-6),
    ],
)
def test_time_units(heading, seconds):
    assert recording(f"{heading},x\n0,1.5\n2,2.5\n4,3.5\n").fs == pytest.approx(0.5 / seconds)


@pytest.mark.parametrize(
    "heading", ["a (m/s^2)", "Acceleration (m/s²)", "speed m/s", "v_m_s", "T (°C)", "Rate (deg/s)", "Delay (ms)", "h"]
)
def test_a_signal_is_not_taken_for_the_clock(heading):
    found = recording(f"{heading},Time (s)\n1.5,0\n2.5,0.5\n3.5,1\n")
    assert (found.samples.tolist(), found.fs) == ([1.5, 2.5, 3.5], 2)


def test_an_unknown_unit_does_not_cost_the_row_of_units():
    assert recording("Time,Strain\nms,µε\n0,1.5\n2,2.5\n").fs == 500


def test_samples_stay_in_their_heading_s_unit():
    assert recording("x (mV)\n500\n0.25 V\n750 mV\n").samples.tolist() == [500, 250, 750]


@pytest.mark.parametrize(
    ("columns", "values", "options"),
    [
        ("Gain (%)", "10", {}),
        ("Gain (mV/V)", "100", {}),
        ("Gain (Np)", "-2.302585", {}),
        ("Gain (decibels)", "-20", {}),
        ("Vout (millivolts)", "200", {"vin": "2 V"}),
        ("Amplitude (mV)", "50", {"vin": "500mV"}),
        ("Amplitude (mV)", "100", {"magnitude_unit": "linear"}),
        ("Vout (dBm)", "-30", {"vin": "-10 dBm"}),
        ("Input (mA),Output (µA)", "1,100", {}),
        ("Input (W),Output (mW)", "1,10", {}),
        ("Input gain (dB),Output gain (dB)", "6,-14", {}),
        ("CH1 (V),CH2 (mV)", "2,200", {"trace": "CH2", "vin": "CH1"}),
    ],
)
def test_level_units(columns, values, options):
    assert sweep(f"f (Hz),{columns}\n1.5,{values}\n", **options).magnitude_db == pytest.approx([-20], abs=1e-5)


@pytest.mark.parametrize(
    ("heading", "value"), [("Phase (mrad)", -785.398), ("Phase (cycles)", -0.125), ("PhaseShift", -45)]
)
def test_phase_units(heading, value):
    assert sweep(f"f (Hz),dB,{heading}\n1,-3,{value}\n").phase_deg == pytest.approx([-45], abs=1e-3)


TRACES = "f (Hz),S11 (dB),S11 (deg),S21 (dB),S21 (deg),re:A,im:A,re:AB,im:AB\n1,-9,90,-3,-45,0,0.1,1,0\n"


@pytest.mark.parametrize("argument", ["trace", "magnitude"])
@pytest.mark.parametrize(
    ("name", "polar"), [("S11", (-9, 90)), ("s21", (-3, -45)), ("A", (-20, 90)), ("im:AB", (0, 0))]
)
def test_a_trace_is_picked_by_its_name(argument, name, polar):
    found = sweep(TRACES, **{argument: name})
    assert (found.magnitude_db[0], found.phase_deg[0]) == pytest.approx(polar)


def test_a_trace_does_not_take_another_s_phase():
    assert sweep("f (Hz),CH1 (dB),CH2 (dB),CH2 phase (deg)\n1,-1,-2,45\n", trace="CH1").phase_deg is None


def test_an_input_s_phase_is_taken_out():
    text = "f (Hz),Vin (V),Vin phase (deg),Vout (V),Vout phase (deg)\n1,2,170,1,-170\n"
    assert sweep(text).phase_deg.tolist() == [20]


def test_columns_that_are_not_used_are_noted():
    assert "'THD' not used" in sweep("f (Hz),Gain (dB),THD\n1,-3,0.1\n").notes
    assert "'b' not used" in recording("t (s),a,b\n0,1,2\n1,3,4\n", column="a").notes


def responses():
    for family, order, band in itertools.product(
        ("butter", "cheby1", "bessel"), (1, 2, 4), ("lowpass", "highpass", "bandpass", "bandstop")
    ):
        edges = [0.7, 1.4] if band.startswith("band") else 1
        w = np.geomspace(0.011, 100, 41)
        yield w, signal.freqs(*signal.iirfilter(order, edges, 1, 40, band, True, family), w)[1]


@pytest.mark.parametrize("gain", [1, -1, 12, -12, 100])
def test_bare_real_and_imaginary_parts_get_a_question(gain):
    for w, h in responses():
        with pytest.raises(xf.SpecError, match=r"magnitude_unit must be given.*'complex'"):
            sweep((w, (gain * h).real, (gain * h).imag))


@pytest.mark.parametrize("gain_db", [0, -6, 20])
@pytest.mark.parametrize("unwrap", [np.unwrap, np.asarray])
def test_bare_decibels_and_degrees_do_not(gain_db, unwrap):
    for w, h in responses():
        level = 20 * np.log10(np.abs(h)) + gain_db
        if level.min() < 0:
            assert sweep((w, level, np.degrees(unwrap(np.angle(h))))).magnitude_db == pytest.approx(level)
