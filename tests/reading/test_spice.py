"""What the real ngspice writes, against an RC lowpass's closed form, and raw files laid out as LTspice's are."""

import subprocess

import numpy as np
import pytest

import xfwidgets as xf

from .sources import recording, sweep

RC = 1e3 * 159.155e-9
CIRCUIT = "an RC lowpass\nV1 in 0 dc 0 ac 2 90 sin(0 1 200)\nR1 in out 1k\nC1 out 0 159.155n\n"
AC, TRANSIENT = "ac dec 30 10 100k", "tran 10u 20m"


@pytest.fixture
def ngspice(program, tmp_path):
    def run(*commands, cards="", flags=()):
        control = "\n".join([".control", *commands, "quit", ".endc\n"]) if commands else ""
        (tmp_path / "rc.cir").write_text(f"{CIRCUIT}{cards}{control}.end\n")
        command = [program("ngspice"), "-n", "-b", *flags, "rc.cir"]
        printed = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout
        return tmp_path / "out" if (tmp_path / "out").exists() else printed

    return run


def assert_is_lowpass(found, drive=1):
    h = drive / (1 + 2j * np.pi * found.frequency * RC)
    assert len(found.frequency) == 121
    assert found.magnitude_db == pytest.approx(20 * np.log10(np.abs(h)), abs=1e-3)
    assert found.phase_deg == pytest.approx(np.angle(h, deg=True), abs=1e-2)


@pytest.mark.parametrize(
    ("commands", "drive"),
    [
        (["write out"], 1),
        (["set filetype=ascii", "write out"], 1),
        (["write out v(out)"], 2j),
        (["print v(out) > out"], 2j),
        (["print v(in) v(out) > out"], 1),
        (["print vdb(out) vp(out) > out"], 2j),
        (["print vdb(in) vp(in) vm(out) vp(out)"], 1),
        (["print db(out) ph(out)"], 2j),
        (["print vr(out) vi(out)"], 2j),
        (["set units=degrees", "print mag(v(out)) cph(v(out))"], 2j),
        (["set wr_vecnames", "wrdata out v(in) v(out)"], 1),
        (["set wr_vecnames", "set wr_singlescale", "wrdata out vdb(out) vp(out)"], 2j),
        (["set wr_vecnames", "wrdata out db(v(out)/v(in)) 180/pi*ph(v(out)/v(in))"], 1),
        (["let h = v(out)/v(in)", "set wr_vecnames", "wrdata out h"], 1),
    ],
    ids=lambda value: "; ".join(value) if isinstance(value, list) else "",
)
def test_an_ac_analysis(ngspice, commands, drive):
    assert_is_lowpass(sweep(ngspice(AC, *commands)), drive)


def test_batch_output_and_a_raw_file_of_several_analyses(ngspice):
    assert_is_lowpass(sweep(ngspice(cards=f".{AC}\n.print ac v(in) v(out)\n")))
    both = ngspice(cards=f".op\n.{AC}\n.{TRANSIENT}\n", flags=["-r", "out"])
    assert_is_lowpass(sweep(both))
    assert recording(both, resample=True).fs == 1e5


def test_a_named_trace_is_not_divided_unless_asked(ngspice):
    raw = ngspice(AC, "write out")
    assert_is_lowpass(sweep(raw, trace="V(OUT)"), 2j)
    assert_is_lowpass(sweep(raw, trace="out", vin="in"))
    assert_is_lowpass(sweep(raw, vout="v(out)"))


@pytest.mark.parametrize(
    ("vectors", "question", "answer", "drive"),
    [
        ("v(out)", "magnitude_unit must be given.*'complex'", {"magnitude_unit": "complex"}, 2j),
        ("v(in) v(out)", "trace must say.*'vector 1' or 'vector 2'", {"trace": "vector 2", "vin": "vector 1"}, 1),
        (
            "vdb(out) vp(out)",
            "magnitude.* must name",
            {"magnitude": "vector 1", "phase": "vector 2", "phase_unit": "rad"},
            2j,
        ),
    ],
)
def test_wrdata_without_names_gets_a_question(ngspice, vectors, question, answer, drive):
    written = ngspice(AC, f"wrdata out {vectors}")
    with pytest.raises(xf.SpecError, match=question):
        sweep(written)
    assert_is_lowpass(sweep(written, **answer), drive)


@pytest.mark.parametrize("writing", ["write out", "set wr_vecnames\nwrdata out v(out)", "print v(out) >> out"])
def test_several_runs(ngspice, writing):
    written = ngspice("set appendwrite", "alter R1 2k", AC, writing, "alter R1 1k", AC, writing)
    with pytest.raises(xf.SpecError, match="run must say which of the 2"):
        sweep(written)
    assert_is_lowpass(sweep(written, run=2, trace="v(out)"), 2j)


@pytest.mark.parametrize(
    "writing",
    [
        "write out",
        "set filetype=ascii\nwrite out",
        "print v(in) v(out)",
        "wrdata out v(out)",
        "set wr_vecnames\nwrdata out v(in) v(out)",
    ],
)
def test_a_transient_analysis_is_resampled_on_request(ngspice, writing):
    written = ngspice(TRANSIENT, writing)
    with pytest.raises(xf.SpecError, match="Pass resample=True"):
        recording(written)
    with pytest.raises(xf.SpecError, match="resample must be True for fs=100000"):
        recording(written, fs=1e5)
    found = recording(written, resample=True)
    t, h = np.arange(len(found.samples)) / found.fs, 1 / (1 + 2j * np.pi * 200 * RC)
    assert found.samples == pytest.approx((h * np.exp(2j * np.pi * 200 * t)).imag - h.imag * np.exp(-t / RC), abs=1e-3)
    assert "resampled" in repr(found)


def ltspice_raw(flags, columns, kinds):
    count = len(next(iter(columns.values())))
    names = "".join(f"\t{i}\t{name}\tvoltage\n" for i, name in enumerate(columns))
    head = (
        f"Title: * ω.asc\nPlotname: Analysis\nFlags: {flags}\nNo. Variables: {len(columns)}\nNo. Points: {count:12}\n"
        f"Offset:   1.0000000000000000e+00\nCommand: LTspice\nVariables:\n{names}Binary:\n"
    )
    arrays = [np.asarray(values, kind) for values, kind in zip(columns.values(), kinds, strict=True)]
    body = b"".join(map(np.ndarray.tobytes, arrays)) if "fastaccess" in flags else np.rec.fromarrays(arrays).tobytes()
    return head.encode("utf-16-le") + body


LTSPICE_AC = ltspice_raw(
    "complex forward log stepped",
    {"frequency": [1, 2, 1, 2], "V(in)": [2] * 4, "V(out)": [9, 9, 2j, 0.2]},
    ["<c16"] * 3,
)


def test_a_stepped_ac_analysis_from_ltspice():
    found = sweep(LTSPICE_AC, run=2)
    assert (found.magnitude_db, found.phase_deg) == (pytest.approx([0, -20]), pytest.approx([90, 0]))


@pytest.mark.parametrize(("flags", "kind"), [("", "<f4"), (" fastaccess", "<f4"), (" double", "<f8")])
def test_a_transient_analysis_from_ltspice_with_marked_times_and_an_offset(flags, kind):
    columns = {"time": [0, -0.5, 1], "V(n1)": [7, 8, 9], "V(out)": [0.25, 0.5, 1]}
    found = recording(ltspice_raw(f"real forward{flags}", columns, ["<f8", kind, kind]))
    assert (found.samples.tolist(), found.fs, found.start) == ([0.25, 0.5, 1], 2, 1)


def test_ltspice_text_is_divided_by_its_input_and_may_be_stepped():
    text = "Freq.\tV(in)\tI(Vin)\tV(out)\n1e1\t(6e0dB,1e1°)\t(-6e1dB,0e0°)\t(3e0dB,-3.5e1°)\n"
    assert (sweep(text).magnitude_db[0], sweep(text).phase_deg[0]) == (-3, -45)
    stepped = "time\tV(out)\nStep Information: R=1\n0\t1\n1\t2\nStep Information: R=2\n0\t3\n1\t4\n"
    assert recording(stepped, run=2).samples.tolist() == [3, 4]


@pytest.mark.parametrize("kind", ["binary", "ascii"])
def test_a_file_that_is_cut_short_is_refused(ngspice, kind):
    data = ngspice(f"set filetype={kind}", AC, "write out").read_bytes()
    with pytest.raises(xf.SpecError, match="damaged or cut short"):
        sweep(data[:-200])
