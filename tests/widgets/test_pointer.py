"""What the kernel makes of the pointer layer's gestures."""

import base64
import gzip
import json
import re

import ipywidgets
import numpy as np
import pytest

import xfwidgets as xf

from ..gestures import drag, drawn, enter, find, gesture, labelled, shown_error
from ..specs import EXAMPLE, REAL_SPECS, sections_db

HUM = REAL_SPECS["hum"]


def canvas(explorer, name):
    return find(explorer, name, ipywidgets.Box)._canvas


def test_a_click_sets_the_probe_in_every_panel():
    explorer = xf.Explorer()
    gesture(canvas(explorer, "map"), probe=75)
    assert explorer.model.probe == 75
    resting = canvas(explorer, "prototype").layer.scene["resting"]
    assert resting["omega"] == pytest.approx([(75**2 - 2400) / (20 * 75)])
    assert resting["images"][0] == pytest.approx([32, 75])
    assert resting["gain"] == pytest.approx(sections_db(explorer.design.filter, np.array([75.0])), abs=1e-3)


def test_the_stops_for_hovering_are_true_readings_that_include_the_edges():
    explorer = xf.Explorer()
    stops = json.loads(canvas(explorer, "response").layer.stops)
    f, gain = np.array(stops["f"][1:]), np.array(stops["gain"][1:])
    assert {30, 40, 60, 90} <= set(f)
    assert np.diff(f).max() <= 0.5
    assert stops["omega"][1:] == pytest.approx((f * f - 2400) / (20 * f), rel=1e-5, abs=1e-6)
    true = sections_db(explorer.design.filter, f)
    assert gain[true > -100] == pytest.approx(true[true > -100], abs=1e-3)


def test_a_band_slides_as_one_past_its_own_old_edge():
    explorer = xf.Explorer()
    gesture(canvas(explorer, "response"), drag={"field": "passband", "entry": 0, "values": [62, 82]}, done=True)
    assert (explorer.design.spec.passband, shown_error(explorer)) == ((62, 82), "")


def test_a_gesture_that_fails_is_still_acknowledged():
    explorer = xf.Explorer()
    explorer.model.observe(lambda change: 1 / 0, "probe")
    with pytest.raises(ZeroDivisionError):
        canvas(explorer, "map").layer._on_message(None, {"probe": 50, "serial": 7}, [])
    assert canvas(explorer, "map").layer.ack[0] == 7


def test_a_zoom_is_a_setting_shared_by_map_and_filter_and_is_sampled_again():
    explorer = xf.Explorer()
    gesture(canvas(explorer, "map"), zoom={"x": [59, 61]})
    assert explorer.model.frequency_range == (59, 61)
    for name in ("map", "response"):
        assert (canvas(explorer, name).panel.x.low, canvas(explorer, name).panel.x.high) == (59, 61)
    f, _ = drawn(find(explorer, "response", ipywidgets.Box), "pass-curve")
    assert np.count_nonzero((f > 59) & (f < 60)) > 20
    gesture(canvas(explorer, "response"), zoom={"x": None, "y": None})
    assert explorer.model.frequency_range is None


def test_plot_and_the_page_take_the_same_range(tmp_path):
    design = xf.design(EXAMPLE)
    figure = xf.plot(design, frequency_range=(55, 65), gain_range=(-3, 1))
    assert [label.get_text() for label in figure.axes[2].get_xticklabels()] == ["56", "58", "60", "62", "64"]
    assert figure.axes[2].get_yticklabels()[0].get_text() == "−3.0"
    page = xf.to_html(design, tmp_path / "page.html", frequency_range=(55, 65)).read_text()
    data = gzip.decompress(base64.b64decode(re.search(r'id="data"[^>]*>([^<]+)', page)[1])).decode()
    assert '"low":55.0,"high":65.0' in data


@pytest.mark.parametrize("ends", [(60, 40), (5, 5), (1, 2, 3), "wide", (0, float("nan")), (0, 501)])
def test_a_bad_range_is_refused_and_changes_nothing(ends):
    model = xf.DesignModel(HUM, frequency_range=(40, 60))
    with pytest.raises(xf.SpecError, match="frequency_range must"):
        model.frequency_range = ends
    assert model.frequency_range == (40, 60)


def test_choosing_a_band_zooms_to_it():
    explorer = xf.Explorer(HUM)
    menu = find(explorer, "which")
    menu.set_state({"index": 1})
    low, high = explorer.model.frequency_range
    assert 135 < low < 145 < 155 < high < 165
    menu.set_state({"index": 2})
    assert (explorer.model.frequency_range, find(explorer, "passband-0").value) == (None, "145")


def test_a_log_axis_is_taken_unless_the_user_has_chosen():
    ecg = xf.Spec((0.5, 40), (0.1, 60), 1, 30, fs=360)
    explorer = xf.Explorer(ecg)
    switch = labelled(explorer, "Log frequency")
    assert (switch.value, canvas(explorer, "response").panel.x.scale) == (True, "log")
    explorer.model.spec = EXAMPLE
    assert (switch.value, canvas(explorer, "response").panel.x.scale) == (False, "linear")
    explorer.model.spec = ecg
    switch.set_state({"value": False})
    explorer.model.ripple_db = 2
    assert canvas(explorer, "response").panel.x.scale == "linear"


def test_other_plots_zoom_by_themselves():
    explorer = xf.Explorer(tab="Time")
    view = find(explorer, "detail", ipywidgets.Box)
    step = view._canvases[1]
    whole = step.panel.x.high
    gesture(step, zoom={"x": [0.01, 0.02]})
    assert (step.panel.x.low, step.panel.x.high) == (0.01, 0.02)
    gesture(step, zoom={"x": None})
    assert step.panel.x.high == whole


def test_each_level_is_dragged_by_itself_in_either_panel():
    model = xf.DesignModel(EXAMPLE)
    controls = xf.SpecControls(model)
    labelled(controls, "More").value = True
    labelled(controls, "A level for each band").value = True
    enter(controls, "stopband-1", "150")
    drag(xf.ResponseView(model), "attenuation_db", 0, [0.75])
    assert model.attenuation_db == (pytest.approx(14), 40)
    drag(xf.PrototypeView(model), "attenuation_db", 1, [0.25])
    assert model.attenuation_db == pytest.approx((14, 58))
    enter(controls, "attenuation_db", "20, 60 dB")
    assert (model.attenuation_db, find(controls, "attenuation_db", ipywidgets.Text).value) == ((20, 60), "20 / 60 dB")
    enter(controls, "stopband-0", "none")
    assert (model.stopband, model.attenuation_db) == ((None, 150), 60)


def test_a_notch_is_typed_by_its_centre_and_q():
    model = xf.DesignModel(xf.by_order("butter", 1, "bandstop", (40, 45), fs=125))
    controls = xf.SpecControls(model)
    enter(controls, "center", "50")
    enter(controls, "q", "10")
    assert model.passband == pytest.approx((47.28567, 52.28567), abs=1e-5)
    assert 'xf.by_order("butterworth", 1, "bandstop", xf.Band(50, width=5), fs=125)' in xf.Explorer(model).code


def test_a_norm_holds_while_the_order_changes():
    model = xf.DesignModel(xf.by_order("bessel", 3, "low", 2, unit="rad/s", norm="delay"), order=6)
    assert model.design.filter.group_delay(0) == pytest.approx(0.5)
    find(xf.SpecControls(model), "norm").value = "half-power"
    model.update(family="chebyshev1", ripple_db=1)
    assert model.design.filter.magnitude_db(2) == pytest.approx(-3.0103)
