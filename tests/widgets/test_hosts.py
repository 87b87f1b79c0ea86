"""What other hosts need of the widgets, and what must stay text in them."""

import html.parser
import sys
import time
import types

import ipywidgets

import xfwidgets as xf

from ..gestures import descendants, drag, enter, find, labelled

WIDGET = "application/vnd.jupyter.widget-view+json"
#: The models that we may use of @jupyter-widgets/controls 4.0.0-alpha.3, which Colab's manager is built with.
COLAB_MODELS = {
    f"{name}Model"
    for name in (
        *("Audio", "Box", "Button", "Checkbox", "Dropdown", "FileUpload", "SelectionSlider", "FloatRangeSlider"),
        *("FloatSlider", "HBox", "HTML", "HTMLMath", "Label", "Text", "Textarea", "ToggleButton", "ToggleButtons"),
        *("ButtonStyle", "DescriptionStyle", "SliderStyle", "ToggleButtonsStyle"),
    )
}


def test_every_control_has_a_model_in_colab():
    live = ipywidgets.widgets.widget._instances
    before = set(live)
    explorer = xf.Explorer(fs=1000)
    labelled(explorer, "More").value = True
    for title in explorer._tabs.buttons:
        explorer.tab = title
    xf.Board([explorer, explorer])
    states = [live[key].get_state() for key in set(live) - before]
    sent = {state["_model_name"] for state in states if state["_model_module"] == "@jupyter-widgets/controls"}
    assert "HTMLMathModel" in sent
    assert sent <= COLAB_MODELS


def test_in_colab_the_output_names_the_manager_for_custom_widgets(monkeypatch):
    manager = types.SimpleNamespace(_installed_url=None)
    output = types.SimpleNamespace(
        _widgets=manager, enable_custom_widget_manager=lambda: vars(manager).update(_installed_url="m.js")
    )
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    bundle, metadata = xf.StepsView(xf.DesignModel())._repr_mimebundle_()
    assert {WIDGET, "text/html"} <= set(bundle)
    assert metadata == {WIDGET: {"colab": {"custom_widget_manager": {"url": "m.js"}}}}


def test_a_drag_needs_no_thread_clock(monkeypatch):
    monkeypatch.delattr(time, "thread_time")
    view = xf.ResponseView(xf.DesignModel())
    drag(view, "passband", 1, [0.6], release=False)
    assert view.model.passband[1] > 60


def test_an_open_server_gets_no_path_boxes(monkeypatch):
    def boxes():
        views = (view(xf.DesignModel()) for view in (xf.SignalView, xf.MeasurementView, xf.ExportView))
        return sum("xf-path" in widget._dom_classes for view in views for widget in descendants(view))

    assert boxes() == 3
    monkeypatch.setenv("XFWIDGETS_NO_PATHS", "1")
    assert boxes() == 0


def test_the_pickers_for_data_offer_every_file():
    views = xf.SignalView(xf.DesignModel()), xf.MeasurementView(xf.DesignModel())
    assert [w.accept for view in views for w in descendants(view) if isinstance(w, ipywidgets.FileUpload)] == ["", ""]


def test_a_file_s_name_stays_text_in_its_download_link(tmp_path):
    name, found = '"><img src=x onerror=alert(1)>&amp;', []

    class Page(html.parser.HTMLParser):
        def handle_starttag(self, tag, attributes):
            found.extend([tag, dict(attributes).get("download")])

        def handle_data(self, data):
            found.append(data)

    view = xf.SignalView(xf.DesignModel(fs=1000))
    enter(view, "path", str(xf.Signal([0.1, 0.2], 1000).save(tmp_path / f"a{name}.wav")))
    labelled(view, "Prepare download").click()
    Page().feed(find(view, "result").value)
    assert found == ["a", f"a{name}-filtered.wav", f"a{name}-filtered.wav"]


def test_in_colab_formulas_need_no_mathjax(monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab.output", types.SimpleNamespace())
    shown = find(xf.StepsView(xf.DesignModel()), "steps").value
    assert ("<math" in shown, "\\(" in shown) == (True, False)
