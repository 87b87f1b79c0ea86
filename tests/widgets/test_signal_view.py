import io

import ipywidgets
import numpy as np
import pytest
from scipy import signal
from scipy.io import wavfile

import xfwidgets as xf

from ..gestures import enter, find, labelled
from ..specs import EXAMPLE, NOTCH


def test_the_view_draws_a_long_signal_with_few_points_and_misses_no_peak():
    samples = np.zeros((2_000_000, 2))
    samples[1_234_567, 1] = -0.9
    view = xf.SignalView(xf.DesignModel(NOTCH), xf.Signal(samples, 1000))
    waveform, spectrum = (canvas.panel for canvas in view._canvases)
    assert sum(trace.shape[1] for panel in (waveform, spectrum) for trace in panel.traces.values()) < 4000
    assert waveform.y.value(waveform.traces["before"][1]).min() == pytest.approx(-0.9)


def test_the_view_shows_the_hum_going_and_plays_both():
    view = xf.SignalView(xf.DesignModel(NOTCH))
    panel = view._canvases[1].panel

    def level(role):
        x, y = panel.traces[role]
        return panel.y.value(y[np.abs(panel.x.value(x) - 50) < 0.6]).max()

    assert level("before") == pytest.approx(20 * np.log10(0.3), abs=1)
    assert level("wave") < level("before") - 35
    (rate, before), (_, after) = (wavfile.read(io.BytesIO(player.value)) for player in view._players)
    assert (rate, len(before)) == (8000, 32000)
    assert after[-8000:].std() < 0.7 * before[-8000:].std()


def test_the_view_offers_a_redesign_and_takes_options(tmp_path):
    model = xf.DesignModel()
    view = xf.SignalView(model)
    assert view.result is None
    (tmp_path / "<b>.csv").write_text("t,a,b\n" + "".join(f"{n / 500},{n % 3},1\n" for n in range(50)))
    enter(view, "path", str(tmp_path / "<b>.csv"))
    assert "&lt;b&gt;.csv" in find(view, "message").value
    enter(view, "options", "column=a")
    assert "&lt;b&gt;.csv" in find(view, "call").value
    labelled(view, "Redesign for 500 Hz").click()
    assert model.spec == EXAMPLE.replace(fs=500)
    assert view.result.samples == pytest.approx(signal.sosfilt(model.design.filter.sos, np.arange(50) % 3))
    assert "xf-hidden" in find(view, "offer", ipywidgets.Button)._dom_classes


@pytest.mark.parametrize("fs", [0.01, 1000, 44100, 1e10])
@pytest.mark.parametrize("name", ["hum", "sweep", "noise", "pulses"])
def test_every_demo_works_at_any_rate(name, fs):
    view = xf.SignalView(xf.DesignModel(xf.Spec(fs / 10, fs / 5, 1, 40, fs=fs)), xf.demo_signal(name, fs))
    assert 0.1 < np.abs(view.result.samples).max() < 1.2
