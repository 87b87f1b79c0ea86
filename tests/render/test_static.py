"""Handouts, fallback pictures, and what goes into a stand-alone page."""

import io
import itertools

import numpy as np
import pytest
from matplotlib.patches import ConnectionPatch

import xfwidgets as xf

from ..specs import EXAMPLE, sections_db

DESIGN = xf.design(EXAMPLE)


def line(axes, role):
    points = next(artist for artist in axes.lines if artist.get_gid() == role).get_xydata()
    return points[~np.isnan(points[:, 0])].T


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("layout", ["row", "construction"])
@pytest.mark.parametrize(
    ("design", "view"),
    [
        (DESIGN, {}),
        (xf.design(xf.Spec((45, 55, 145, 155), (49, 51, 149, 151), 1, 40, fs=1000)), {"log_frequency": True}),
        (
            xf.design(xf.Spec(0.6, 0.4, 1, 40, unit="pi"), route="digital"),
            {"negative_frequencies": True, "log_frequency": True},
        ),
    ],
)
def test_a_handout_draws_the_filter_in_its_own_units_and_saves(design, view, layout):
    figure = xf.plot(design, layout, probe=design.passband[0], **view)
    f, gain = line(figure.axes[2], "pass-curve")
    assert gain == pytest.approx(sections_db(design.filter, f), abs=1e-6)
    for kind, start in (("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")):
        figure.savefig(saved := io.BytesIO(), format=kind)
        assert saved.getvalue().startswith(start)


def test_the_construction_lines_up():
    figure = xf.plot(DESIGN, "construction")
    side, middle, below = figure.axes
    gain, omega = line(side, "pass-curve")
    assert (omega.min(), omega.max(), gain.min()) == pytest.approx((-1, 1, -1))
    assert side.transData.transform((0, 2.5))[1] == pytest.approx(middle.transData.transform((0, 2.5))[1])
    assert below.transData.transform((80, 0))[0] == pytest.approx(middle.transData.transform((80, 0))[0])
    assert sum(isinstance(artist, ConnectionPatch) for artist in figure.artists) == 8


def test_sixty_heavy_frames_stay_under_a_megabyte(tmp_path):
    design = xf.design(xf.Spec((45, 55, 145, 155), (49, 51, 149, 151), 1, 40, fs=1000), "chebyshev2")
    assert xf.to_html(design, tmp_path / "page.html", {"order": range(1, 61)}).stat().st_size < 1_000_000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sweep": {"order": range(1, 31), "attenuation_db": range(20, 81)}}, "at most 600 frames, got 30 × 61"),
        ({"sweep": {"order": itertools.count(1)}}, "got more than 600"),
        ({"sweep": {"colour": [1]}}, "each key of sweep must be one of"),
        ({"sweep": {"family": "bessel"}}, r"sweep\['family'\] must be a list"),
        ({"sweep": {"order": []}}, "at least one value"),
        ({"sweep": {"order": ["two"]}}, "must be a real number"),
        ({"sweep": {"family": ["bessel"]}}, "got none. The first says: .*no Bessel order"),
        ({"sweep": [1]}, "sweep must be a dict"),
        ({"title": 5}, "title must be text"),
        ({"log": True}, "a view switch must be one of"),
        ({"path": "no/such/folder/page.html"}, "path must name a file in a folder that exists"),
    ],
)
def test_page_refusals_leave_the_old_file(tmp_path, arguments, message):
    (path := tmp_path / "page.html").write_text("old")
    with pytest.raises(xf.SpecError, match=message):
        xf.to_html(DESIGN, **{"path": path} | arguments)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(("layout", "count"), [("response", 1), ("poles", 2), ("phase", 2), ("time", 2), ("mask", 1)])
def test_the_other_layouts(layout, count):
    design = xf.design(EXAMPLE)
    assert len(xf.plot(design, layout).axes) == count
    if layout != "mask":
        assert xf.plot(design.filter, layout).axes


def test_a_bare_mask_gives_its_figures_and_no_curve():
    (axes,) = xf.plot(xf.Spec((40, 60), (30, 150), 1, (20, 60), unit="Hz")).axes
    assert {text.get_text() for text in axes.texts} == {
        "30 Hz",
        "40 Hz",
        "60 Hz",
        "150 Hz",
        "−1 dB",
        "−20 dB",
        "−60 dB",
    }
    assert not [line for line in axes.lines if "curve" in line.get_gid()]


def test_any_filter_is_drawn_over_a_spec_in_its_own_unit():
    made = xf.Filter.from_ba([100, 0], [1, 100, 9e4], unit="rad/s")
    figure = xf.plot(made, spec=EXAMPLE)
    w, gain = next(line for line in figure.axes[0].lines if line.get_gid() == "pass-curve").get_data()
    assert (w[0], w[-1]) == pytest.approx((80 * np.pi, 120 * np.pi))
    assert gain == pytest.approx(20 * np.log10(np.abs(100j * w / (9e4 - w * w + 100j * w))))
    assert figure.texts[0].get_text().startswith("Misses the spec")
