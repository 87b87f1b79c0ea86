"""Drawing into a user's own matplotlib axes."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import signal

import xfwidgets as xf

DESIGN = xf.design(xf.Spec(1000, 3000, 1, 40, unit="Hz"), "chebyshev1")


def test_the_response_is_drawn_in_the_given_axes_and_nowhere_else():
    figure = Figure()
    mine, other = figure.subplots(2)
    assert xf.plot(DESIGN, "response", ax=mine) is figure
    assert (figure.axes, other.lines[:], figure.texts) == ([mine, other], [], [])
    f, drawn = max((line.get_data() for line in mine.lines), key=lambda data: len(data[0]))
    _, h = signal.freqs(*signal.cheby1(4, 1, 1000, analog=True), f)
    seen = abs(h) > 1e-3
    assert drawn[seen] == pytest.approx(20 * np.log10(abs(h[seen])), abs=0.02)


@pytest.mark.parametrize(
    ("subject", "layout", "count"),
    [
        (DESIGN, "row", 3),
        (DESIGN, "poles", 2),
        (DESIGN, "time", 2),
        (DESIGN, "mask", 1),
        (DESIGN.filter, "response", 1),
        (xf.ladder(xf.by_order("butterworth", 3, "lowpass", 1e3, unit="Hz")), "schematic", 1),
        (xf.active(DESIGN), "response", 2),
    ],
)
def test_every_layout_takes_an_axes_for_each_panel(subject, layout, count):
    figure = Figure()
    given = figure.subfigures(2)[0].subplots(1, count)
    assert xf.plot(subject, layout, ax=given) is figure
    assert all(axes.lines for axes in np.ravel(given))


@pytest.mark.parametrize(
    ("layout", "ax", "said"),
    [
        ("row", Figure().subplots(), 'hold 3 Axes.*"response" needs only one'),
        ("response", Figure(), "ax must be a matplotlib Axes"),
        ("construction", Figure().subplots(3), "left out for the construction"),
    ],
)
def test_axes_that_do_not_fit_are_refused(layout, ax, said):
    with pytest.raises(xf.SpecError, match=said):
        xf.plot(DESIGN, layout, ax=ax)


LOW, HIGH = (xf.by_order("butterworth", 2, band, 100, fs=1000) for band in ("lowpass", "highpass"))
SWEEP = xf.Measurement([10, 50, 300], [0, -0.2, -22])


def drawn_in_turn(*calls):
    """The points of each line, and the number of filled shapes, after some calls with the same axes."""
    ax = Figure().add_subplot()
    for subject, options in calls:
        xf.plot(subject, "response", ax=ax, **options)
    return [line.get_xydata().tobytes() for line in ax.lines], len(ax.patches)


@pytest.mark.parametrize("options", [{"measurement": SWEEP}, {"probe": 50}])
@pytest.mark.parametrize("step", [1, -1])
def test_another_filter_in_the_same_axes_leaves_a_probe_and_measured_points(options, step):
    own, _ = drawn_in_turn((LOW, options))
    both, _ = drawn_in_turn(*[(LOW, options), (HIGH, {})][::step])
    assert set(own) < set(both)


def test_another_filter_in_the_same_axes_leaves_a_mask():
    low = LOW.filter, {"spec": xf.Spec(50, 400, 1, 20, fs=1000)}
    high = HIGH.filter, {"spec": xf.Spec(400, 20, 1, 20, fs=1000)}
    assert [drawn_in_turn(*calls)[1] for calls in ([low], [low, (HIGH.filter, {})], [low, high])] == [2, 2, 4]


def test_filters_with_no_common_frequency_axis_can_still_share_axes():
    analog, digital = (xf.by_order("butterworth", 2, "lowpass", 0.2, unit=unit) for unit in ("rad/s", "pi"))
    assert set(drawn_in_turn((analog, {}))[0]) < set(drawn_in_turn((analog, {}), (digital, {}))[0])
