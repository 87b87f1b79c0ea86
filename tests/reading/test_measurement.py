"""One sweep in the many forms that people have it in."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

import xfwidgets as xf

F, DB, DEG = (
    np.array([10, 250.5, 1000, 12500]),
    np.array([-45.25, -3.125, -0.5, -20]),
    np.array([88.5, 45, -12.75, -80]),
)
GAIN = 10 ** (DB / 20)
H = GAIN * np.exp(1j * np.radians(DEG))


def table(header, *columns, row=None, sep=","):
    rows = zip(*(np.asarray(column).tolist() for column in columns), strict=True)
    return "\n".join([header, *(row.format(*values) if row else sep.join(map(str, values)) for values in rows)]) + "\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


CLEAN = table("Frequency (Hz),Gain (dB),Phase (°)", F, DB, DEG)
SHEET = [
    ["Bench run 3"],
    [],
    [None, "f [Hz]", "Gain [dB]", "Phase [deg]"],
    *([None, *row] for row in zip(F, DB, DEG, strict=True)),
]
POLAR = table("Freq.\tV(out)", F, DB, DEG, row="{:.14e}\t({:.14e}dB,{:.14e}°)")
FORMS = {
    **{
        name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1251")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": table("f/Hz,Gain in dB,Phase in deg", F, DB, DEG, row='"{}","{}","{}"').replace(".", ","),
    "grouped thousands": table("f (Hz);H (dB);φ (°)", F, DB, DEG, row="{:,};{};{}").translate(
        str.maketrans(",.", ".,")
    ),
    "unicode minus": CLEAN.replace("-", "−"),
    "titles and gaps": "sep=,\nBench run 3,,\nPoints: 4\n\n# by the scope\n"
    + CLEAN.replace("\n1000", "\n,,\n% hm\n1000")
    + "End\n",
    "commented header": "# Sweep\n# " + CLEAN,
    "repeated header": CLEAN.replace("1000", CLEAN.splitlines()[0] + "\n1000"),
    "units row": table("Frequency,Gain,Phase\nkHz,dB,rad", F / 1e3, DB, np.radians(DEG)),
    "other order and case": table("PHASE_DEG,Note,GAIN_DB,FREQ_KHZ", DEG, ["ok"] * 4, DB, F / 1e3),
    "camel case": table("freqMHz,gainDb,phaseRad", F / 1e6, DB, np.radians(DEG)),
    "words": table("Freq K Hz,Gain D B,Phase Deg", F / 1e3, DB, DEG),
    "units alone": table("GHz,dB,deg", F / 1e9, DB, DEG),
    "falling": table("ω (rad/s),|H|,arg (deg)", 2 * np.pi * F[::-1], GAIN[::-1], DEG[::-1]),
    "units in cells": table("Frequency,Gain,Phase", F / 1e3, DB, DEG, row="{} kHz,{} dB,{}°"),
    "loss": table("f,Attenuation (dB),phase", F, -DB, DEG),
    "vin and vout": table("f (Hz),V_in (V),V_out (mV),Phase (deg)", F, [2] * 4, 2000 * GAIN, DEG),
    "levels in dB": table("f (Hz),Input (dBV),Output (dBV),Phase (deg)", F, [-6] * 4, DB - 6, DEG),
    "no header": table("", F, DB, DEG, sep=" "),
    "ltspice": POLAR.encode("cp1252"),
    "ltspice in utf-16": POLAR.encode("utf-16-le"),
    "ltspice with its input": table("Freq.\tV(in)\tV(out)", F, DB, DEG, row="{:e}\t(0e+00dB,0e+00°)\t({:e}dB,{:e}°)"),
    "ltspice cartesian": table("Freq.\tV(n002)", F, H.real, H.imag, row="{:.14e}\t{:.14e},{:.14e}"),
    "waveforms": "#Digilent WaveForms Network Analyzer - Bode\n#Start: 10 Hz, Stop: 12.5 kHz, Steps: 4\n\n"
    + table(
        "Frequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase (*)", F, [0.01] * 4, DB, DEG
    ),
    "real and imaginary": table("freq[Hz];re:Trc1_S21;im:Trc1_S21;", F, H.real, H.imag, row="{};{};{};"),
    "touchstone": table("! a note\n# kHz S DB R 50", F / 1e3, DB, DEG, row="{} -9 1 {} {} -8 2 -7 3"),
    "touchstone one-port": table("# MHZ S RI R 50", F / 1e6, H.real, H.imag, sep=" "),
    "across": "\n".join(",".join(row) for row in zip(*(line.split(",") for line in CLEAN.splitlines()), strict=True)),
    "xlsx": workbook(Notes=[["nothing here"]], Data=SHEET),
    "dataframe": pd.DataFrame({"Gain (dB)": DB, "freq": F, "phase": DEG}),
    "indexed dataframe": pd.DataFrame({"gain_db": DB, "phase_deg": DEG}, index=pd.Index(F / 1e3, name="f_kHz")),
    "tuple": (F, DB, DEG),
    "complex": (F, H),
    "array": np.column_stack([F, DB, DEG]),
}


def read(source, **options):
    return xf.read_measurement(source.encode() if isinstance(source, str) else source, **options)


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_clean_result(name):
    found = read(FORMS[name])
    assert np.array([found.frequency, found.magnitude_db, found.phase_deg]) == pytest.approx(
        np.array([F, DB, DEG]), rel=1e-9
    )


STEPPED = POLAR.replace(
    "\n", "\nStep Information: R=1  (Run: 1/2)\n1e0\t(0e0dB,0e0°)\nStep Information: R=2  (Run: 2/2)\n", 1
)


@pytest.mark.parametrize(
    ("source", "message", "options", "first"),
    [
        ("f;gain (dB)\n1,000;-3\n2,000;-6", "decimal must be given.*'1,000' on line 2", {"decimal": "."}, (1000, -3)),
        ("f;gain (dB)\n1.000;-3\n2.000;-6", "decimal must be given", {"decimal": ","}, (1000, -3)),
        ("f,gain\n1,0.1\n2,1", "magnitude_unit must be given", {"magnitude_unit": "linear"}, (1, -20)),
        ("f,loss (dB)\n1,-3\n2,-6", "magnitude_unit must be given", {"magnitude_unit": "dB"}, (1, -3)),
        ("f_mhz,db\n1,-3\n2,-6", "unit must be given as 'MHz' or 'mHz'", {"unit": "MHz"}, (1e6, -3)),
        ("f,A (dB),B (dB)\n1,-3,-4\n2,-6,-7", "magnitude must say which.*'A .dB.' and 'B", {"magnitude": "b"}, (1, -4)),
        ("p,q,r,s\n5,1,-3,9\n5,2,-6,9", "frequency must name a column", {"frequency": "q", "magnitude": 2}, (1, -3)),
        ("-3 1\n-6 2\n-4 3", "frequency must name a column", {"frequency": 1}, (1, -3)),
        (
            "f,CH1 (V),CH2 (V)\n1,2,0.2\n2,2,1",
            r"magnitude \(or both vin and vout\)",
            {"vin": "ch1", "vout": "ch2"},
            (1, -20),
        ),
        ("f,dB,phase\n1,-3,1\n2,-6,2", "phase_unit must be given", {"phase_unit": "rad"}, (1, -3)),
        ("f,dB\n1,n/a\n2,-6\n3,-7", "line 2 must have a number for 'dB', got 'n/a'", {"skip_bad_rows": True}, (2, -6)),
        ("f,dB\n1,-3\n2,-6,5\n3,-7", "line 3 must have 2 cells, got 3", {"skip_bad_rows": True}, (1, -3)),
        ("Freq,dB\n1 kHz,-3\n2,-7\n5,-14", "unit must be given for the bare numbers", {"unit": "kHz"}, (1000, -3)),
        ("f,Vout (V)\n1,0.1\n2,1", "For a constant input", {"magnitude": 1, "magnitude_unit": "linear"}, (1, -20)),
        (STEPPED, "run must say which of the 2", {"run": 2}, (10, -45.25)),
        (workbook(A=SHEET, B=SHEET), "sheet must say which.*'A', 'B'", {"sheet": "b"}, (10, -45.25)),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_an_ambiguous_source_names_the_argument_that_settles_it(source, message, options, first):
    with pytest.raises(xf.SpecError, match=message):
        read(source)
    found = read(source, **options)
    assert (found.frequency[0], found.magnitude_db[0]) == pytest.approx(first)


def test_no_row_is_dropped_silently():
    found = read("Run 3\nf,dB\n1,-3\n#2,-4\n3,oops\n4,-6\nthe end", skip_bad_rows=True)
    assert found.frequency.tolist() == [1, 4]
    assert found.skipped == ((1, "Run 3"), (4, "2 -4"), (5, "3 oops"), (7, "the end"))
    assert "not data: lines 1, 4, 5, 7" in repr(found)
    assert "frequency taken to be in Hz" in repr(found)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("", "rows of numbers"),
        ("f (Hz),Gain (dB)\n1,000,-3\n10,000,-20", "line 2 must have 2 cells like the headings"),
        ("f,dB\n-1,-3\n2,-4", "'f' on line 2 must be a frequency"),
        ("f,|H|\n1,-0.5\n2,1", "on line 2 must be a positive amplitude"),
        ("f,vin,vout\n1,0,1\n2,1,1", "'vin' on line 2 must be a positive amplitude"),
        ("f,vin (Vpp),vout (Vrms)\n1,1,1\n2,1,1", "measured alike"),
        ('f,dB,note\n1,-3,"open\n2,-4,\n3,-5,', "line 2 must close its quotation mark"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "a PNG picture"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0", "save it as xlsx"),
        ("1,2\n" * 500_000, "at most 200,000 rows"),
        (b"1" * 30_000_001, "at most 30 MB"),
        (([1, 2], [3]), "equal length"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(source, message):
    with pytest.raises(xf.SpecError, match=message):
        read(source)


def test_a_missing_file_is_named():
    with pytest.raises(xf.SpecError, match=r"source must be a file that exists, got 'nowhere\.csv'"):
        xf.read_measurement("nowhere.csv")
