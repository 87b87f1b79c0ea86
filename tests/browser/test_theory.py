"""Prototypes, bands and the views under the panels, in real JupyterLab."""

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import EXAMPLE
from .driver import eventually

EXPLORER = "import xfwidgets as xf\nexplorer = xf.Explorer({})\nexplorer"


def test_pasting_a_prototype(lab):
    lab.run(EXPLORER.format("band='highpass', unit='pi'"))
    lab.press("More")
    lab.choose("mode", "coefficients")
    lab.enter("coefficients", "b =\n\n    0.106    0.212    0.106\n\na =\n\n    1.565   -1.789    0.646")
    lab.page.get_by_text("prototype must be stable").wait_for()
    lab.choose("plane", "digital, in z")
    lab.page.get_by_text("Allpass phase").wait_for()
    lab.enter("prototype_edge", "0.2π")
    lab.enter("passband-0", "0.4π")

    def check():
        assert lab.python("explorer.design.filter.ba[1].tolist()") == pytest.approx([1, -0.36909, 0.19560], abs=1e-5)
        assert np.ravel(lab.curve("map", "pass-point")) == pytest.approx([0.4, -0.2], abs=0.005)

    eventually(check)


def test_adding_and_dragging_a_band(lab):
    lab.run(EXPLORER.format("xf.Spec((45, 55), (49, 51), 1, 40, fs=1000)"))
    lab.press("More")
    lab.press("Add band")

    def notches():
        f, gain = lab.curve("response", "stop-curve")
        assert set(np.round(f[gain < -45] / 10)) == {5, 15}
        assert lab.value("passband-1") == "155"

    eventually(notches)
    _, y = lab.grab("response", "upper passband edge of band 2")
    lab.page.mouse.move(lab.spot("response", x=175)[0], y, steps=4)
    lab.page.mouse.up()

    def moved():
        assert lab.python("explorer.design.spec.passband") == pytest.approx([45, 55, 145, 175], abs=1.5)

    eventually(moved)


def test_reading_the_steps(lab):
    lab.run(EXPLORER.format(""))
    lab.press("Steps")

    def reads(*phrases):
        text = lab.text(".xf-steps")
        assert lab.page.locator(".xf-steps mjx-container").count() > 20
        assert "\\" not in text
        assert all(phrase in text for phrase in phrases)
        assert lab.page.locator(".xf-steps mjx-merror").count() == 0

    eventually(lambda: reads("move the upper stopband edge", "−32.906 ± j306.05", "The filter meets the spec"))
    lab.choose("family", "Butterworth")
    lab.enter("order", "30")
    eventually(lambda: reads("The order is fixed", "22 more rows"))
    assert lab.page.locator(".xf-steps > div").evaluate("node => node.scrollWidth - node.clientWidth") <= 1


def test_clicking_a_root_highlights_what_it_became(lab):
    lab.run(EXPLORER.format("tab='Poles and zeros'"), panels=5)
    box = lab.plot_box("plane-filter")
    assert box["width"] == pytest.approx(box["height"], abs=0.5)
    lab.page.locator(".xf-plane-prototype").scroll_into_view_if_needed()
    lab.page.mouse.click(*lab.spot("plane-prototype", -0.52, 0))

    def highlighted():
        real, imaginary = lab.curve("plane-filter", "halo")
        assert (*real, *imaginary) == pytest.approx([-32.9, -32.9, 306, -306], abs=3)

    eventually(highlighted)


def test_delay_and_time_tabs_draw_the_filter(lab):
    lab.run(EXPLORER.format("xf.transform(xf.prototype('butterworth', 1), 'lowpass', 0.5), tab='Time'"), panels=5)
    t, y = lab.curve("step", "wave")
    assert y == pytest.approx(1 - np.exp(-t / 2), abs=0.005)
    lab.press("Phase and delay")
    lab.wait_for_panels(7)
    w, delay = lab.curve("delay", "curve")
    assert delay == pytest.approx(0.5 / (0.25 + w * w), abs=0.02)


def test_the_build_tab_draws_real_parts_over_the_mask(lab):
    lab.run(EXPLORER.format("family='butterworth', tab='Build'"), panels=5)
    lab.choose("series", "E6")

    def rounded():
        assert "Misses the spec" in lab.text(".xf-verdict")
        f, gain = lab.curve("built-passband", "built")
        expected = xf.ladder(xf.design(EXAMPLE, "butterworth")).rounded("E6").magnitude_db(f)
        assert np.median(np.abs(gain - expected)) < 0.02

    eventually(rounded)
    label = lab.page.locator(".xf-schematic text", has_text="C1").first
    assert label.evaluate("node => getComputedStyle(node).fill") == "rgb(0, 114, 178)"


def test_an_exercise_marks_what_is_typed_and_draws_it(lab):
    lab.run("import xfwidgets as xf\nxf.ExerciseView(xf.quiz.exercise('lowpass', 1))", panels=1)
    task = xf.quiz.exercise("lowpass", 1)
    lab.enter("order", str(task.solution.order - 1))
    lab.page.get_by_text("rounded down").wait_for()
    lab.enter("h", task.key["h"])
    lab.page.get_by_text("it meets the mask").wait_for()
    assert lab.text(".xf-score") == "1 of 4"
    eventually(lambda: lab.curve("attempt", "curve"))
    lab.press("Show step 1")
    lab.page.get_by_text("1. Take the spec").wait_for()
    assert "2. " not in lab.text(".xf-steps")
