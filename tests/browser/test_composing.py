"""A user's own marks and sliders in real JupyterLab."""

import math

import bqplot
import pytest

import xfwidgets as xf

from .driver import eventually

MARKED = """
import bqplot, xfwidgets as xf
explorer = xf.Explorer()
dot = bqplot.Scatter(x=[50], y=[-20], colors=["red"])
explorer.panels.response.add(dot)
explorer.panels.prototype.add(bqplot.Scatter(x=[2], y=[-20]))
explorer.panels.map.add(bqplot.Scatter(x=[70], y=[-2]))
explorer"""

LINKED = """
import ipywidgets, xfwidgets as xf
model = xf.DesignModel()
slider = ipywidgets.FloatSlider(min=50, max=100, step=1, readout=False).add_class("mine")
model.link("passband", slider, index=1)
xf.Board(slider, xf.ResponseView(model), xf.StatusView(model))"""


def dot(lab, panel):
    box = lab.page.locator(f".xf-{panel} .dot").first.bounding_box()
    assert box
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def assert_dot_at(lab, panel, x, y):
    """The place is read from the axes' own labels."""

    def check():
        assert dot(lab, panel) == pytest.approx(lab.spot(panel, x, y), abs=1.5)

    eventually(check)


def seen(lab):
    return dot(lab, "response"), lab.ticks("response", 0), lab.ticks("response", 1)


def wait_for_a_change(lab, before):
    """Until the browser has drawn a change, a mark is still where the old axes say."""

    def check():
        assert seen(lab) != before

    eventually(check)


def test_marks_land_where_the_axes_say(lab):
    lab.run(MARKED)
    for panel, x, y in (("response", 50, -20), ("prototype", 2, -20), ("map", 70, -2)):
        assert_dot_at(lab, panel, x, y)
    for change, x, y in (
        ("model.update(frequency_range=(44, 58), gain_range=(-35, 2))", 50, -20),
        ("model.update(frequency_range=None, gain_range=None, linear_magnitude=True)", 50, 0.1),
        ("dot.x, dot.y = [60], [-6.0206]", 60, 0.5),
        ("model.update(unit='rad/s', linear_magnitude=False)", 120 * math.pi, -6.0206),
    ):
        before = seen(lab)
        lab.python(before=f"model = explorer.model; {change}")
        wait_for_a_change(lab, before)
        assert_dot_at(lab, "response", x, y)


def test_a_mark_on_an_edge_stays_there_on_a_log_axis_and_in_the_construction(lab):
    lab.run(MARKED)
    lab.python(before="dot.x = [60]")
    for setting in ("log_frequency", "construction"):
        before = seen(lab)
        lab.python(before=f"explorer.model.{setting} = True")
        wait_for_a_change(lab, before)
        lab.page.wait_for_timeout(700)

        def check():
            edge = lab.centre("response", "upper passband edge")
            assert dot(lab, "response")[0] == pytest.approx(edge[0], abs=1.5)

        eventually(check)


def test_a_linked_slider_drags_as_one_step_and_never_rounds_the_design(lab):
    lab.run(LINKED, panels=1)
    lab.python(before="model.passband = (40, 61.37)")
    lab.page.wait_for_timeout(700)
    assert lab.python("model.passband") == [40, 61.37]
    handle, track = (lab.page.locator(f".mine .noUi-{part}").bounding_box() for part in ("handle", "base"))
    y = handle["y"] + handle["height"] / 2
    lab.page.mouse.move(handle["x"] + handle["width"] / 2, y)
    lab.page.mouse.down()
    lab.page.mouse.move(track["x"] + 0.5 * track["width"], y, steps=5)
    lab.page.mouse.up()

    def check():
        assert lab.python("[model.passband[1], model.state.held]") == [pytest.approx(75, abs=1), False]

    eventually(check)
    assert lab.python("model.undo() and model.passband") == [40, 61.37]
    lab.page.mouse.click(track["x"] + 0.92 * track["width"], y)
    lab.page.get_by_text("The last good design is shown").first.wait_for()


def test_the_record_shows_a_mark_and_its_text(browser):
    explorer = xf.Explorer()
    explorer.panels.response.add(bqplot.Label(x=[60], y=[-20], text=["<b>mains"]))
    explorer.panels.response.add(bqplot.Scatter(x=[60], y=[-20], colors=["#ff00aa"]))
    page = browser.new_page()
    page.set_content(explorer.record().forms()["text/html"])
    figure = page.frame_locator("iframe")
    text, mark = figure.get_by_text("<b>mains").bounding_box(), figure.locator('[fill="#ff00aa"]').bounding_box()
    tick = figure.get_by_text("60", exact=True).last.bounding_box()
    page.close()
    middle = tick["x"] + tick["width"] / 2
    assert (text["x"], mark["x"] + mark["width"] / 2) == pytest.approx((middle, middle), abs=1.5)
