"""Choosing a file's columns from menus."""

import html
import re

import ipywidgets
import numpy as np
import pytest

import xfwidgets as xf

from ..gestures import enter, find


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(view, text, name="data.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        enter(view, "path", name)
        return view

    return load


def menus(view, *names):
    return [find(view, f"pick-{name}").label for name in names]


def guessed(view, name):
    return "xf-guess" in find(view, f"pick-{name}")._dom_classes


def pick(view, name, label):
    find(view, f"pick-{name}").label = label


def called(view):
    """The result of the Python call that is shown."""
    return eval(html.unescape(re.sub("</?pre>", "", find(view, "call").value)))


def test_a_recordings_open_menus_start_empty(load):
    view = load(xf.SignalView(xf.DesignModel(fs=1000)), "timer,<b>ir,red\n0,5,9\n8,7,3\n16,4,8\n24,6,1\n32,5,2\n")
    assert (menus(view, "time", "time_unit", "column"), view.result) == (["choose…"] * 3, None)
    pick(view, "column", "<b>ir")
    pick(view, "time", "timer")
    assert (menus(view, "time_unit"), guessed(view, "time_unit"), view.result) == (["choose…"], True, None)
    pick(view, "time_unit", "ms")
    pick(view, "more", "red")
    assert (view.signal.fs, view.signal.samples[0].tolist()) == (125, [5, 9])
    for shown in (find(view, "first-rows").value, find(view, "call").value):
        assert ("&lt;b&gt;ir" in shown, "<b>" in shown) == (True, False)
    pick(view, "column", "red")
    pick(view, "time_unit", "µs")
    assert (guessed(view, "column"), view.signal.fs, view.signal.samples.tolist()) == (False, 125e3, [9, 3, 8, 1, 2])
    assert (called(view).fs, called(view).samples.tolist()) == (125e3, [9, 3, 8, 1, 2])
    enter(view, "pick-fs", "2k")
    assert (menus(view, "time"), view.signal.fs, called(view).fs) == (["none"], 2000, 2000)
    pick(view, "time", "timer")
    assert (menus(view, "time_unit"), view.result) == (["choose…"], None)


def test_column_0_is_not_mistaken_for_none(load):
    view = load(xf.SignalView(xf.DesignModel(fs=1000)), "0,5\n0.004,7\n0.008,4\n0.012,6\n")
    pick(view, "column", "column 1")
    assert (menus(view, "time", "column"), view.signal.fs) == (["column 0", "column 1"], 250)
    pick(view, "time", "none")
    assert (menus(view, "time"), view.signal.fs) == (["none"], None)


def test_a_sweep_keeps_its_input_when_another_output_is_picked(load):
    view = load(xf.MeasurementView(xf.DesignModel()), "f,Vin,Vout 1,Vout 2,phi\n40,2,2,1,-10\n50,2,0.2,0.5,-90\n")
    assert menus(view, "magnitude", "vin", "phase", "phase_unit") == ["choose…", "Vin", "phi", "deg"]
    pick(view, "magnitude", "Vout 2")
    pick(view, "unit", "kHz")
    pick(view, "phase", "none")
    enter(view, "options", "offset_db=0")
    for found in (view.model.measurement, called(view)):
        assert (found.frequency.tolist(), found.phase_deg) == ([40e3, 50e3], None)
        assert found.magnitude_db == pytest.approx(20 * np.log10([0.5, 0.25]))


def test_a_rare_question_gets_a_menu_and_the_next_file_starts_afresh(load):
    view = load(xf.MeasurementView(xf.DesignModel()), "f (Hz);gain (dB)\n1.000;-3\n2.000;-9\n")
    assert (guessed(view, "decimal"), view.model.measurement.frequency.tolist()) == (True, [1, 2])
    pick(view, "decimal", ",")
    assert view.model.measurement.frequency.tolist() == [1000, 2000]
    load(view, "f (Hz),gain (dB)\n1.5,-3\n2.5,-9\n", "other.csv")
    assert view.model.measurement.frequency.tolist() == [1.5, 2.5]
    assert "xf-hidden" in find(view, "pick-decimal")._dom_classes


def test_a_choice_that_cannot_work_says_why_and_can_be_changed(load):
    view = load(xf.MeasurementView(xf.DesignModel()), "f (Hz),gain (dB),x\n40,-3,-1\n50,-9,-2\n")
    pick(view, "frequency", "x")
    assert "be a frequency from 0" in find(view, "message").value
    assert (find(view, "call").value, menus(view, "frequency")) == ("", ["x"])
    pick(view, "frequency", "f (Hz)")
    assert (find(view, "message").value, called(view).frequency.tolist()) == ("", [40, 50])


def test_a_wav_file_has_no_menus(tmp_path):
    view = xf.SignalView(xf.DesignModel(fs=1000))
    enter(view, "path", str(xf.Signal([0.1, 0.2], 1000).save(tmp_path / "a.wav")))
    assert "xf-hidden" in find(view, "picker", ipywidgets.Box).children[1]._dom_classes
    assert called(view).fs == view.signal.fs == 1000
