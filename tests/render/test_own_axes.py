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
