"""Files going in and out through the browser, as they must where the kernel is remote."""

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

from .driver import eventually

EXPLORER = "import xfwidgets as xf\nexplorer = xf.Explorer({})\nexplorer"


def upload(lab, area, path):
    with lab.page.expect_file_chooser() as chooser:
        lab.page.locator(f".xf-{area} .widget-upload").click()
    chooser.value.set_files(path)


def download(lab, name):
    with lab.page.expect_download() as started:
        lab.page.locator(f".xf-{name} a").click()
    return started.value.path()


def test_saving_opening_and_exporting(lab, tmp_path):
    lab.run(EXPLORER.format("tab='Save and export'"))
    assert xf.load(download(lab, "save")) == xf.DesignModel().design
    lab.choose("format", "CMSIS-DSP")
    lab.page.get_by_text("needs a digital filter").wait_for()
    notch = xf.design(xf.Spec((45, 55), (49, 51), 1, 40, fs=1000), "chebyshev2")
    upload(lab, "export", xf.save(notch, tmp_path / "notch.json"))
    lab.page.get_by_text("XF_FILTER_STAGES").wait_for()
    assert lab.value("stopband-0") == "49"
    assert download(lab, "get").read_text() == xf.export(notch, "cmsis")


def test_a_large_recording_is_uploaded_filtered_played_and_saved(lab, tmp_path):
    noise = np.random.default_rng(0).uniform(-0.4, 0.4, (44100 * 70, 2))
    path = xf.Signal(noise, 44100, "int16").save(tmp_path / "take.wav")
    assert path.stat().st_size > 12e6
    lab.run(EXPLORER.format("fs=1000, tab='Signal'"), panels=5)
    upload(lab, "signal", path)
    lab.page.get_by_text("the design is for 1 kHz").wait_for()
    lab.press("Redesign for 44.1 kHz")
    lab.press("Prepare download")
    sos = xf.DesignModel(fs=44100).design.filter.sos
    expected = signal.sosfilt(sos, xf.read_signal(path).samples, 0)
    assert np.abs(xf.read_signal(download(lab, "result").read_bytes()).samples - expected).max() <= 2**-16

    def playable():
        assert lab.page.locator(".xf-signal audio").evaluate_all("all => all.map(a => a.duration)") == [15, 15]

    eventually(playable)


def test_a_sweep_is_uploaded_settled_and_judged(lab, tmp_path):
    (path := tmp_path / "bench.csv").write_text("Frequenz;Betrag\n20;0,001\n50;0,95\n100;0,1\n", encoding="utf-16")
    lab.run(EXPLORER.format("tab='Measurement'"))
    upload(lab, "bench", path)
    lab.page.get_by_text("fill in what is marked").wait_for()
    lab.choose("pick-magnitude_unit", "loss")
    lab.page.get_by_text("Misses the mask at 2 of 3 points").wait_for()
    lab.choose("pick-magnitude_unit", "linear")
    lab.page.get_by_text("Misses the mask at 1 of 3 points").wait_for()
    lab.page.get_by_text('xf.read_measurement("bench.csv", magnitude_unit="linear")').wait_for()

    def drawn():
        assert np.mean(lab.curve("response", "measured-miss"), axis=1) == pytest.approx([100, -20], abs=0.3)
        assert np.mean(lab.curve("prototype", "measured-miss"), axis=1) == pytest.approx([3.8, -20], abs=0.3)

    eventually(drawn)
