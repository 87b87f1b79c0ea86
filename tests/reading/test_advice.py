"""Every question that a reader asks, answered as it says: in Python, and typed into the options box."""

import pytest

import xfwidgets as xf
from xfwidgets.parsing.options import parse_options

from .sources import recording, sweep
from .test_instruments import SEPARATE
from .test_measurement import SHEET, STEPPED, workbook

SWEEP, SIGNAL = (1000, -20), (500, [0.5, -1.25, 3])
#: A source, the question, the answer, and the first point or the whole recording that it must lead to.
SWEEPS = [
    ("f;dB\n1,000;-20\n2,000;-26", "decimal must be given as '.' or ','", "decimal=.", SWEEP),
    ("f_mhz,dB\n0.001,-20", "unit must be given as 'MHz' or 'mHz'", "unit=MHz", SWEEP),
    ("f (x100 Hz),dB\n10,-20", "no known unit of frequency.*unit='100 Hz'", "unit='100 Hz'", SWEEP),
    ("f,dB\n1 kHz,-20\n2,-26", "unit must be given for the bare numbers", "unit=kHz", SWEEP),
    ("Gain against frequency in kHz\n1\t-20\n2\t-26", "the text above it speaks of kHz", "unit=kHz", SWEEP),
    ("f,gain\n1000,0.1", "magnitude_unit must be given as", "magnitude_unit=linear", SWEEP),
    ("f,Power gain\n1000,0.01", "magnitude_unit must be given as", "magnitude_unit=linear", SWEEP),
    ("f,Gain (lux)\n1000,-20", "is in 'lux'", "magnitude_unit=dB", SWEEP),
    ("1000 0.06 0.08\n2000 0 0.01", "'complex' if they are real", "magnitude_unit=complex", SWEEP),
    ("f,Vout (mV)\n1000,200", "as in vin='1 V'", "vin=2 V", SWEEP),
    ("f,dB,phase\n1000,-20,1", "phase_unit must be given as", "phase_unit=rad", SWEEP),
    ("f,dB,phase (×π)\n1000,-20,1", "phase_unit='180 deg'", "phase_unit='180 deg'", SWEEP),
    ("f,A (dB),B (dB)\n1000,-3,-20", "magnitude must say which column", "magnitude=B", SWEEP),
    ("f (Hz),f (kHz),dB\n1000,1,-20", "frequency must say which column", "frequency=f (kHz)", SWEEP),
    ("f,A re,A im,B re,B im\n1000,1,0,0,0.1", "trace must say.*'A' or 'B'", "trace=B", SWEEP),
    ("# kHz S DB\n1 0 0 0 0 0 0\n0 0 0 0 0 0\n-20 0 0 0 0 0", "trace must say.*'S31'", "trace=S31", SWEEP),
    ("f,CH1 (V),CH2 (V)\n1000,2,0.2", r"magnitude \(or both vin and vout\)", "vin=CH1 vout=CH2", SWEEP),
    ("-20 1000\n-26 2000\n-23 3000", "frequency must name a column", "frequency=1", SWEEP),
    ("f,dB\n500,n/a\n1000,-20", "skip_bad_rows=True", "skip_bad_rows=True", SWEEP),
    (STEPPED, "run must say which of the 2", "run=2", (10, -45.25)),
    (workbook(**{"2023": SHEET[:-1], "2024": SHEET}), "sheet must say which", "sheet=2024", (10, -45.25)),
    (workbook(**{"07": SHEET, "7": SHEET[:-1]}), "sheet must say which", "sheet=07", (10, -45.25)),
]
RECORDINGS = [
    ("t (ms),a,b\n0,9,0.5\n2,9,-1.25\n4,9,3", "column must say which", "column=[b]", SIGNAL),
    ("t,2023,2024\nms,V,V\n0,9,0.5\n2,9,-1.25\n4,9,3", "column must say", "column=2024", SIGNAL),
    ("t (ms),time (s),x\n0,0,0.5\n2,7,-1.25\n4,9,3", "time must say which column", "time=t (ms)", SIGNAL),
    ("time (ticks),x\n0,0.5\n20,-1.25\n40,3", "no known unit of time.*time_unit='10 ms'", "time_unit=0.1 ms", SIGNAL),
    ("time,x\n0,0.5\n2 ms,-1.25\n4,3", "time_unit must be given for the bare", "time_unit=ms", SIGNAL),
    ("# All times in ms\ntime,x\n0,0.5\n2,-1.25\n4,3", "the text above it speaks of ms", "time_unit=ms", SIGNAL),
    (
        "time,x\n10:00,0.5\n10:01,-1.25\n10:02,3",
        "time_unit must be given as 's' or 'min'",
        "time_unit=min",
        (1 / 60, SIGNAL[1]),
    ),
    ("time,x\nnoon,0.5\nlater,-1.25\nlast,3", "fs must be given, because the times", "fs=0.5k", SIGNAL),
    ("t (ms),x\n0,0.5\n0,-1.25\n4,3", "give their true rate as fs", "fs=500", SIGNAL),
    ("t (ms),x\n0,0.5\n2,-1.25\n4,3\n4.5,0", "Pass resample=True", "resample=True", SIGNAL),
    ("Spannung, V\n0,5\n-1,25\n3,0", "decimal must be given", "decimal=,", (None, SIGNAL[1])),
    ("t (ms),x\n0,0.5\n2,-1.25\n4,3\n6,9.9E+37", "skip_bad_rows=True", "skip_bad_rows=true", SIGNAL),
    ("0,5\n-1,25\n3", "decimal must be given", "decimal=,", (None, SIGNAL[1])),
    ("t (ms),x\n0,0.5\n2,-1.25\n4,3\n6,", "skip_bad_rows=True", "skip_bad_rows=true", SIGNAL),
    (SEPARATE, "run must say which of the 2 separate segments", "run=2", (2, SIGNAL[1])),
]


def question_of(case):
    return case if isinstance(case, str) and "must" in case else ""


@pytest.mark.parametrize(("source", "question", "answer", "first"), SWEEPS, ids=question_of)
def test_a_sweep_s_question(source, question, answer, first):
    with pytest.raises(xf.SpecError, match=question):
        sweep(source)
    found = sweep(source, **parse_options(answer, xf.read_measurement))
    assert (found.frequency[0], found.magnitude_db[0]) == pytest.approx(first)


@pytest.mark.parametrize(("source", "question", "answer", "whole"), RECORDINGS, ids=question_of)
def test_a_recording_s_question(source, question, answer, whole):
    with pytest.raises(xf.SpecError, match=question):
        recording(source)
    found = recording(source, **parse_options(answer, xf.read_signal))
    assert (found.fs, found.samples.tolist()) == (whole[0], pytest.approx(whole[1]))


def test_a_row_left_out_of_the_middle_leads_on_to_resampling():
    text = "t (s),x\n" + "".join(f"{t},{'oops' if t == 4 else 2 * t}\n" for t in range(9))
    with pytest.raises(xf.SpecError, match="Pass resample=True"):
        recording(text, skip_bad_rows=True)
    assert recording(text, skip_bad_rows=True, resample=True).samples.tolist() == list(range(0, 18, 2))


def test_resampling_asks_for_its_clock_and_for_a_rate_that_fits():
    text = "0 0\n1e-9 0\n2e-9 0\n3e-9 0\n1 1\n"
    with pytest.raises(xf.SpecError, match="time=0 if it is one"):
        recording(text, column=1, resample=True)
    with pytest.raises(xf.SpecError, match=r"fs must be at most 2e\+07 Hz"):
        recording(text, column=1, time=0, resample=True)
    assert recording(text, column=1, time=0, resample=True, fs=2).samples == pytest.approx([0, 0.5, 1], abs=1e-4)


def test_a_wrong_encoding_is_put_right_by_naming_it():
    data = b"\xff\xfe" + "f (Hz),dB\n1000,-20\n".encode("latin-1")
    with pytest.raises(xf.SpecError, match="set encoding"):
        sweep(data)
    assert sweep(data, encoding="latin-1").magnitude_db.tolist() == [-20]


def test_a_loud_passband_is_put_right_by_offset_db():
    source, design = {"f (Hz)": [20, 50], "dB": [-30, 19.5]}, xf.DesignModel().design
    assert "offset_db takes out a gain" in repr(sweep(source).judge(design))
    assert sweep(source, offset_db=-20).judge(design)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("trace=V(a,b), offset_db=−6.5", {"trace": "V(a,b)", "offset_db": -6.5}),
        ("magnitude=Channel 2 unit = kHz", {"magnitude": "Channel 2", "unit": "kHz"}),
        ('delimiter="\\t", magnitude="2", phase=3', {"delimiter": "\t", "magnitude": "2", "phase": 3}),
        ("sheet=1.10, encoding=1250", {"sheet": "1.10", "encoding": "1250"}),
    ],
)
def test_the_options_box(text, options):
    assert parse_options(text, xf.read_measurement) == options


@pytest.mark.parametrize("name", ["unit", "magnitude_unit", "phase_unit", "sheet", "decimal", "delimiter", "encoding"])
def test_an_option_that_takes_only_text_keeps_its_digits(name):
    assert parse_options(f"{name}=1250", xf.read_measurement) == {name: "1250"}
