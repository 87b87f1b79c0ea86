"""Two tables are never merged, and what a file says of its numbers is honoured or refused."""

import numpy as np
import pytest

import xfwidgets as xf
from xfwidgets.reading.table import rows

from .sources import recording, sweep
from .test_measurement import workbook
from .test_spice import AC, RC, assert_is_lowpass, ngspice  # noqa: F401


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    for name, size in {"_HEAD": 2500, "_TAIL": 500, "_BLOCK": 2500}.items():
        monkeypatch.setattr(rows, name, size)


def lines(count, value, start=1):
    return "".join(f"{i},{value}\n" for i in range(start, start + count))


def analyser(form, body="1000,5\n2000,0.5\n"):
    return f"Model,VNA\n{form}\n\nTrace Data\nFrequency,Formatted Data\n{body}"


@pytest.mark.parametrize(("counts", "delimiter"), [((3, 9), ";"), ((4, 4), "\t"), ((1500, 1500), ",")], ids=str)
@pytest.mark.parametrize("between", ["{}", "\n{}", "\nTrace,B\n{}", "\n", "# next\n", "Second\n", "\na,b\n"])
@pytest.mark.parametrize("headed", [True, False])
@pytest.mark.parametrize("is_sweep", [True, False])
def test_an_axis_that_starts_again_is_another_table(is_sweep, headed, between, counts, delimiter):
    heading = "f (Hz),gain (dB)\n" if is_sweep else "t (s),x\n"
    text = (heading if headed else "") + lines(counts[0], -1.5) + between.format(heading) + lines(counts[1], -7.5)
    read, options = (sweep, {"frequency": 0, "magnitude": 1}) if is_sweep else (recording, {"column": 1, "fs": 1})
    text = text.replace(",", delimiter)
    with pytest.raises(xf.SpecError, match="run must say which of the 2 tables") as question:
        read(text, skip_bad_rows=True, **options)
    assert "run=1,  # a guess, or else 2\n" in str(question.value)
    for run, count, value in zip((1, 2), counts, (-1.5, -7.5), strict=True):
        found = read(text, run=run, **options)
        assert (found.magnitude_db if is_sweep else found.samples).tolist() == [value] * count


@pytest.mark.parametrize("count", [4, 1500])
@pytest.mark.parametrize("between", ["f (kHz),gain (dB)\n", "Frequency,Level\n", "Trace B\nf (Hz),gain (dB)\n"])
def test_other_headings_or_a_new_title_start_a_table_though_the_axis_runs_on(between, count):
    text = "f (Hz),gain (dB)\n" + lines(count, -1) + between + lines(count, -7, count + 1)
    with pytest.raises(xf.SpecError, match="2 tables"):
        sweep(text, skip_bad_rows=True)
    assert sweep(text, run=2).frequency[0] == (count + 1) * (1000 if "kHz" in between else 1)


@pytest.mark.parametrize(("first", "second"), [("CH1", "CH2"), ("left", "\nright"), ("# one\nx", "# two\nx")])
def test_recordings_without_a_clock(first, second):
    text = f"{first}\n1.5\n-2.5\n3.5\n{second}\n4.5\n-5.5\n"
    with pytest.raises(xf.SpecError, match="2 tables"):
        recording(text, skip_bad_rows=True)
    assert recording(text, run=2).samples.tolist() == [4.5, -5.5]


@pytest.mark.parametrize("count", [4, 1500])
@pytest.mark.parametrize("between", ["{}", "\n\f{}", "\n", "# pause\n{}", "Report\n{}", "Page 2\n{}", "oops,again\n"])
def test_the_pages_of_one_table_are_read_together(between, count):
    heading = "f (Hz),gain (dB)\n"
    text = "Report\n" + heading + lines(count, -1) + between.format(heading) + lines(count, -7, count + 1)
    found = sweep(text, skip_bad_rows=between[0].isalpha())
    assert found.magnitude_db.tolist() == [-1] * count + [-7] * count


def test_a_later_table_keeps_the_units_of_the_first():
    assert sweep("f (kHz),dB\n1,-1\n2,-2\n\n1,-3\n2,-4\n", run=2).frequency.tolist() == [1000, 2000]
    assert recording("Sample rate: 50 Hz\nCH1\n1\n2\nCH2\n3\n4\n", run=2).fs == 50


def test_a_narrower_table_above_is_not_passed_over():
    text = "f,dB\n1,-1\n2,-2\n3,-3\n\nf,dB,phase (deg)\n1,-5,9\n2,-6,9\n3,-7,9\n"
    with pytest.raises(xf.SpecError, match="2 tables"):
        sweep(text)
    assert [sweep(text, run=run).magnitude_db[0] for run in (1, 2)] == [-1, -5]


def test_a_stated_phase_is_refused_under_the_name_of_a_trace():
    with pytest.raises(xf.SpecError, match="must hold a gain"):
        sweep("Format,Phase\nFrequency,S21\n1,-1\n2,-2\n")
    assert sweep("Format,Gain and phase\nf,Gain,Phase\n1,-1,-50\n").magnitude_db.tolist() == [-1]


def test_two_tables_on_one_worksheet():
    book = workbook(one=[["f", "dB"], [1, -1], [2, -2], [], ["f", "dB"], [1, -3], [2, -4]])
    assert sweep(book, run=2).magnitude_db.tolist() == [-3, -4]


def test_a_known_format_that_is_pasted_twice_is_refused():
    text = "Freq.\tV(out)\n1e1\t(-1e0dB,1e1°)\n1e2\t(-2e0dB,1e1°)\n"
    with pytest.raises(xf.SpecError, match="one table, got another from line 4"):
        sweep(text + text, skip_bad_rows=True)


def test_each_table_has_its_own_format():
    text = analyser("Format,Log Mag") + "\n" + analyser("Format,Phase", "1000,-5\n2000,-45\n")
    assert sweep(text, run=1).magnitude_db.tolist() == [5, 0.5]
    with pytest.raises(xf.SpecError, match="calls 'Phase'"):
        sweep(text, run=2)


@pytest.mark.parametrize("options", [{}, {"magnitude_unit": "dB"}, {"magnitude": 1}, {"vout": 1, "vin": "1 V"}])
@pytest.mark.parametrize(
    "form",
    [
        "Format,Phase",
        "# Format: Unwrapped Phase",
        '"Trace Format","PHAS"',
        "Format = Group Delay",
        "Format,SWR",
        "Format,Real",
        "Y Unit,deg",
        "Phase (deg)",
    ],
)
def test_what_is_no_gain_is_refused_whatever_is_passed(form, options):
    with pytest.raises(xf.SpecError, match="must hold a gain"):
        sweep(analyser(form, "1000,-5\n2000,-45\n"), **options)


@pytest.mark.parametrize("heading", ["Phase (deg)", "Group delay (s)", "VSWR", "Re", "vg(out)"])
def test_a_heading_that_is_no_gain_is_refused(heading):
    with pytest.raises(xf.SpecError, match="must hold a gain"):
        sweep(f"f,{heading}\n1,2\n2,3\n", magnitude=1, magnitude_unit="linear")


@pytest.mark.parametrize(("form", "first"), [("Log Mag", 5), ("MLOG", 5), ("Lin Mag", 13.9794), ("MLIN", 13.9794)])
def test_a_stated_magnitude_is_honoured(form, first):
    assert sweep(analyser(f"Format,{form}")).magnitude_db[0] == pytest.approx(first)


def test_a_format_for_each_column():
    text = "Format,Phase,Lin Mag\nFrequency,First,Second\n1000,-5,0.1\n2000,-45,0.01\n"
    assert sweep(text, magnitude="Second").magnitude_db == pytest.approx([-20, -40])
    with pytest.raises(xf.SpecError, match="must hold a gain"):
        sweep(text, magnitude="First")


WRITINGS = ["write out {}", "set filetype=ascii\nwrite out {}", "print {} > out", "set wr_vecnames\nwrdata out {}"]


@pytest.mark.parametrize("writing", WRITINGS)
@pytest.mark.parametrize("setting", ["", "set units=degrees"])
@pytest.mark.parametrize(
    "vectors", ["vdb(out) vp(out)", "vp(out) vm(out)", "vr(out) vi(out)", "db(out) cph(out)", "mag(v(out)) ph(v(out))"]
)
def test_each_part_of_a_spice_trace(ngspice, writing, setting, vectors):  # noqa: F811
    assert_is_lowpass(sweep(ngspice(setting, AC, writing.format(vectors))), 2j)


@pytest.mark.parametrize("writing", WRITINGS[:2])
def test_a_raw_file_gives_the_types_of_a_user_s_vectors(ngspice, writing):  # noqa: F811
    assert_is_lowpass(sweep(ngspice(AC, "let g = vdb(out)", "let p = vp(out)", writing.format("g p"))), 2j)


@pytest.mark.parametrize("writing", WRITINGS)
def test_an_expression_in_decibels_is_not_taken_for_a_voltage(ngspice, writing):  # noqa: F811
    found = sweep(ngspice(AC, "let g = vdb(out) - vdb(in)", writing.format("g")))
    assert found.magnitude_db == pytest.approx(-10 * np.log10(1 + (2 * np.pi * found.frequency * RC) ** 2), abs=1e-3)


@pytest.mark.parametrize("writing", WRITINGS)
@pytest.mark.parametrize("options", [{}, {"magnitude": "vp(out)", "magnitude_unit": "dB"}])
def test_a_spice_phase_is_no_gain(ngspice, writing, options):  # noqa: F811
    with pytest.raises(xf.SpecError, match=r"must hold a gain|must name a column"):
        sweep(ngspice(AC, writing.format("vp(out)")), **options)


def test_appended_wrdata_keeps_the_names_of_each_run(ngspice):  # noqa: F811
    commands = "set appendwrite", "set wr_vecnames", AC, "wrdata out vm(in) vp(in)", "wrdata out vdb(out) vp(out)"
    assert_is_lowpass(sweep(ngspice(*commands), run=2), 2j)
