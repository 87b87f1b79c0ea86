"""A result says what was read, no clock goes unmentioned, and an error holds a call that works."""

import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest

import xfwidgets as xf

PULSE = [480, 495, 530, 610, 540, 470, 465, 478]


def table(heading, *columns):
    return "\n".join([*heading, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]).encode()


def design_at(fs):
    return xf.by_order("butterworth", 2, "lowpass", 10, fs=fs)


def test_a_signal_says_which_columns_unit_and_rate_it_used():
    data = table(["n,Time (ms),ECG"], range(8), range(0, 32, 4), PULSE)
    found = xf.read_signal(data)
    assert (found.origin.columns, found.origin.units) == ({"signal": "ECG", "time": "Time (ms)"}, {"time": "ms"})
    assert repr(found) == "8 samples at 250 Hz; signal from 'ECG'; time from 'Time (ms)' in ms; rate from the times"
    assert xf.read_signal(data, fs=100).origin.rate == "fs, and not from 'Time (ms)'"
    assert xf.read_signal(table(["Sample rate: 50 Hz", "x"], PULSE)).origin.rate == "the file's header"
    assert xf.apply(design_at(100), xf.read_signal(data, "ECG", time=False)).origin.rate == "the design"


def test_a_sweep_says_which_columns_and_units_it_used():
    data = b"f (kHz),Vin,Vout,Phase (rad)\n1,2,2,-0.1\n2,2,1,-0.9\n"
    origin = xf.read_measurement(data).origin
    assert origin.columns == {"frequency": "f (kHz)", "gain": "Vout", "phase": "Phase (rad)", "input": "Vin"}
    assert origin.units == {"frequency": "kHz", "gain": "linear", "phase": "rad"}
    bare = xf.read_measurement(data, phase=False, vin=False, magnitude_unit="linear")
    assert (bare.phase_deg, bare.magnitude_db[1]) == (None, 0)


CLOCKS = {
    "milliseconds": np.arange(8) * 8,
    "seconds": np.arange(8) * 0.008,
    "jittery": np.array([0, 8, 17, 24, 32, 41, 48, 56]),
    "since 1970": 1.7e12 + np.arange(8) * 8,
}


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("heading", ["timer,hr", "timer,t", "x,ms", "czas,puls", "reloj,RR (ms)", "时间,值"])
def test_a_clock_is_never_taken_for_the_signal(heading, clock):
    with pytest.raises(xf.SpecError, match="column must say which") as error:
        xf.read_signal(table([heading], CLOCKS[clock], PULSE), fs=125)
    assert f'column=...,  # fill this in with "{heading.split(",")[1]}"' in str(error.value)


def test_a_clock_that_is_asked_for_as_the_signal_is_named_as_one():
    assert "only rises" in repr(xf.read_signal(table(["a,b"], CLOCKS["seconds"], PULSE), "a"))


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("swapped", [False, True])
def test_a_clock_is_never_passed_over_in_silence(clock, swapped):
    data = table(["b,a"], PULSE, CLOCKS[clock]) if swapped else table(["a,b"], CLOCKS[clock], PULSE)
    for found in (xf.read_signal(data, "b"), xf.read_signal(data, "b", fs=500)):
        assert "'a' looks like a clock" in repr(found)
    with pytest.warns(UserWarning, match="design's 1000 Hz, but 'a' looks like a clock"):
        xf.apply(design_at(1000), xf.read_signal(data, "b"))
    with pytest.warns(UserWarning, match=r"design's 125 Hz\. Give fs"):
        xf.apply(design_at(125), xf.read_signal(data, "b"))


def test_a_first_column_of_seconds_needs_no_heading_and_an_uneven_one_is_asked_about():
    assert xf.read_signal(table([], np.arange(8) * 0.004, PULSE), 1).fs == 250
    uneven = table(["X--1,Y--1"], [0.001, 0.0011, 0.0012, 0.00121, 0.00125, 0.00135], PULSE[:6])
    with pytest.raises(xf.SpecError, match="time='X--1' if it is one"):
        xf.read_signal(uneven, "Y--1")
    assert xf.read_signal(uneven, "Y--1", time=False).samples.tolist() == PULSE[:6]


@pytest.mark.parametrize(
    "header", ['# {"unit": {"sampling rate": 500, "column": ["A1"]}}', "# {'sample_rate': 500, 'gain': 2}"]
)
def test_a_rate_is_found_among_other_settings(header):
    assert xf.read_signal(table([header, "x"], PULSE)).fs == 500


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("ecg_500Hz.csv", "x"),
        ("a.csv", "# Échantillonnage à 0,5 kHz"),
        ("a.csv", "# fs = 500 Messungen"),
    ],
)
def test_apply_warns_until_a_files_rate_is_given(name, header, tmp_path):
    (path := tmp_path / name).write_bytes(table([header], PULSE))
    with pytest.warns(UserWarning, match="No sample rate was read"):
        xf.apply(design_at(1000), path)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        xf.apply(design_at(1000), path, fs=1000)


def test_a_frame_warns_of_a_clock_in_any_column():
    with pytest.warns(UserWarning, match="'timer' only rises"):
        xf.apply(design_at(125), pd.DataFrame({"hr": PULSE, "timer": CLOCKS["jittery"]}))


def pasted(reader, source, **names):
    """The result of the call that an error offers, with the first choice in each gap."""
    with pytest.raises(xf.SpecError) as error:
        reader(source)
    assert "The first rows are" in str(error.value)
    call = re.search(r"^xf\.read_\w+\($.*^\)$", str(error.value), re.DOTALL | re.MULTILINE)[0]
    return eval(re.sub(r'\.\.\.,  # fill this in with ("(?:\\.|[^"])*"|\w+).*', r"\1,", call), {"xf": xf} | names)


def test_the_call_in_an_error_answers_every_question_at_once(tmp_path):
    (path := tmp_path / 'it\'s "here".csv').write_text(
        'Frequenz;"a ""b""";Phase;x\n1.000;0.500;-1;7\n2.000;0.250;-2;7\n'
    )
    found = pasted(xf.read_measurement, path)
    assert found.magnitude_db == pytest.approx([-6.0206, -12.0412], abs=1e-4)
    assert found.phase_deg == pytest.approx(np.degrees([-1, -2]))


def test_the_call_works_for_an_open_file_and_for_a_frame():
    data = table(["t (s),a,b"], [0, 1, 2, 3, 5, 6, 7, 8], PULSE, PULSE[::-1])
    frame = pd.read_csv(io.BytesIO(data))
    for found in (pasted(xf.read_signal, io.BytesIO(data), data=data), pasted(xf.read_signal, frame, data=frame)):
        assert found.samples.tolist() == [480, 495, 530, 610, 575, 540, 470, 465, 478]


def test_what_cannot_be_guessed_is_left_to_fill_in():
    with pytest.raises(xf.SpecError, match=r"fs=\.\.\.,  # fill this in"):
        xf.read_signal(b"time,x\nmorning,1\nnoon,5\nnight,2\n")


def test_a_noise_analysis_is_no_gain_and_a_long_one_is_refused_by_its_header():
    raw = (
        "Title: x\nPlotname: {}\nFlags: real\nNo. Variables: 2\nNo. Points: {}\nVariables:\n"
        "\t0\tfrequency\tfrequency\n\t1\tonoise_spectrum\tvoltage-density\nValues:\n0\t10\n\t1e-8\n1\t20\n\t2e-8\n"
    )
    with pytest.raises(xf.SpecError, match=r"AC or a transient analysis, got .*Noise"):
        xf.read_measurement(raw.format("Noise Spectral Density Curves", 2).encode())
    with pytest.raises(xf.SpecError, match="at most 200,000 rows, got 300,000"):
        xf.read_measurement(raw.format("AC Analysis", 300_000).encode())


@pytest.mark.parametrize("headings", ["Nr;gen;yellow probe;blue probe", "Nr;Frequency [Hz];CH1 [V];CH2 [V]"])
def test_the_first_choice_passes_over_a_row_counter_and_takes_a_steady_level_for_the_input(headings):
    data = f"{headings}\n1;30,0;0,50;0,005\n2;50,0;0,50;0,05\n3;75,0;0,49;0,245\n4;300;0,50;0,5\n".encode()
    sweep = pasted(xf.read_measurement, data, data=data)
    assert sweep.frequency.tolist() == [30, 50, 75, 300]
    assert sweep.magnitude_db == pytest.approx([-40, -20, -6.0206, 0], abs=1e-4)


def test_german_names_for_the_input_and_the_output():
    sweep = xf.read_measurement(b"Nr;Frequenz [Hz];U_ein [V];U_aus [V]\n1;30,0;0,50;0,005\n2;50,0;0,50;0,05\n")
    assert sweep.magnitude_db == pytest.approx([-40, -20])
