"""Shelves, moved filters and own maps work wherever a classical design does."""

import json
from pathlib import Path

import ipywidgets
import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf
from xfwidgets.render.page_sliders import swept

from ..gestures import descendants, enter, find, gesture, shown_error

NOTCH = xf.Filter.from_ba(*signal.iirnotch(60, 12, 400), fs=400)
DESIGNS = {
    "Peaking filter": xf.transform(xf.shelf(-6), "bandpass", xf.Band(1000, q=2), fs=48000),
    "Low shelf": xf.transform(xf.shelf(9, 3), "lowpass", 200, unit="Hz"),
    "High shelf": xf.transform(xf.shelf(0, 2), "highpass", 0.3, unit="pi"),
    "Notch": xf.transform(NOTCH, "lowpass", 100, prototype_edge=60),
    "Lowpass": xf.transform(xf.by_order("butter", 3, "highpass", 50, unit="Hz"), "highpass", 700),
    "Allpass": xf.transform(xf.Filter.from_ba([1, -1, 1], [1, 1, 1], unit="rad/s"), "lowpass", 9, prototype_edge=1),
    "Butterworth multiband": xf.by_order("butter", 2, "highpass", (100, 300, 400), unit="Hz"),
    "Multiband filter": xf.substitute(
        xf.by_order("butter", 1, "highpass", 0.04, unit="pi"), xf.Filter.from_ba([0] * 20 + [1], fs=1000)
    ),
}


def texts(widget):
    return " ".join(one.value for one in descendants(widget) if isinstance(one, ipywidgets.HTML | ipywidgets.HTMLMath))


@pytest.mark.parametrize("title", DESIGNS)
def test_it_is_saved_linked_coded_drawn_and_opened_in_every_tab(title, tmp_path):
    design = DESIGNS[title]
    f = np.array([0.37, 1.2]) * design.passband[0]
    assert design.captions.title == title
    path, names = xf.save(design, tmp_path / "a.json"), {}
    assert (xf.load(path) == design, json.loads(path.read_text())["version"]) == (True, 3)
    exec(xf.export(design, "xfwidgets"), names)
    for again in (xf.from_url(xf.to_url(design)), names["design"]):
        assert (again.captions.title, again.filter.response(f)) == (title, pytest.approx(design.filter.response(f)))
    assert xf.redesign(design, 96000).captions.title == title
    assert title in xf.embed(design).html
    explorer = xf.Explorer(path, measurement=xf.Measurement([10, 100, 150], [0, -1, -2]))
    for tab in explorer.TABS:
        explorer.tab = tab
        assert "could not open" not in texts(explorer)
    for switch in ("construction", "negative_frequencies", "linear_magnitude", "passband_zoom", "log_frequency"):
        explorer.model.update(**{switch: True})
    for band in ("lowpass", "highpass", "bandstop"):
        explorer.model.band = band
        assert explorer.design.prototype == design.prototype


def test_a_shelf_is_a_choice_under_from_with_a_ring_for_its_gain():
    explorer = xf.Explorer(mode="family")
    find(explorer, "mode").value = "shelf"
    canvas = explorer.panels.response._canvas
    assert [handle.name for handle in canvas.panel.handles] == ["lower edge", "upper edge", "gain"]
    assert not any("mask" in role or "zone" in role for role in canvas.panel.traces)
    gesture(canvas, drag={"field": "gain_db", "entry": 0, "values": [-7.5]}, done=True)
    assert explorer.design.filter.magnitude_db([40, 2400**0.5]) == pytest.approx([-3.75, -7.5])
    enter(explorer, "gain_db", "−12 dB")
    assert (explorer.model.gain_db, explorer.model.undo(), explorer.model.gain_db) == (-12, True, -7.5)
    find(explorer, "mode").value = "spec"
    assert (explorer.design.compliance.met, explorer.model.ripple_db) == (True, 1)


def test_a_pasted_notch_asks_for_its_edge():
    explorer = xf.Explorer(mode="coefficients", band="lowpass", edges=100)
    enter(explorer, "coefficients", "b = [1 0 4]\na = [1 0.5 4]")
    assert "Their edge" in shown_error(explorer)
    enter(explorer, "prototype_edge", "2")
    assert explorer.design.filter.stages[0].null == pytest.approx(100)


@pytest.mark.parametrize(
    "edges", [(0.3, 0.4), (0.4, 0.3), ((0.3, 0.5), (0.2, 0.7)), ((0.2, 0.7), (0.3, 0.5)), ((0.3, 0.5), (None, 0.7))]
)
def test_alpha_moves_a_spec_and_keeps_its_prototype(edges):
    model = xf.DesignModel(xf.Spec(*edges, 1, 40, unit="pi"), route="digital")
    before, slider = model.design, ipywidgets.FloatSlider(min=-0.9, max=0.9)
    model.link("alpha", slider)
    slider.value = -0.6
    assert (model.alpha, model.design.transform.k) == pytest.approx((-0.6, before.transform.k))
    assert model.design.prototype.poles == pytest.approx(before.prototype.poles)
    assert "α = −0.6" in [note.text for note in xf.MapView(model)._canvas.panel.notes]
    _, frames = swept(before, {"alpha": [-0.5, 0, 0.5]})
    assert [frame.transform.alpha for frame in frames] == pytest.approx([-0.5, 0, 0.5])
    with pytest.raises(xf.SpecError, match="between −1 and 1"):
        model.alpha = 1
    model.route = "analog"
    assert (model.alpha, slider.disabled) == (None, True)
    with pytest.raises(xf.SpecError, match="route='digital'"):
        model.alpha = 0.2


def test_a_stored_shelf_opens_as_a_shelf():
    model = xf.DesignModel(Path(__file__).parents[1] / "fixtures/version-3-shelf.json")
    assert (model.mode, model.gain_db, model.design.filter.magnitude_db(1000)) == ("shelf", -6, pytest.approx(-6))
