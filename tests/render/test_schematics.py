import itertools
import math
import re
import subprocess

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import xfwidgets as xf

from ..hardware.circuits import random_design

NARROW = xf.by_order("chebyshev1", 5, "bandpass", xf.Band(7e6, 2e5), unit="Hz", ripple_db=0.5)
OTHER_KINDS = [
    xf.ladder(NARROW, load=200),
    xf.ladder(NARROW, load=math.inf).with_inductor_q(100),
    xf.ladder(NARROW, 0, "series", 8),
    xf.coupled(NARROW).rounded("E24").with_inductor_q(100).with_values(RL=75),
]


@pytest.mark.parametrize("seed", [0, 3, 6, 8, 11, 12, 17, 18])
@pytest.mark.parametrize("build", [xf.ladder, xf.active])
def test_every_part_is_named_and_no_labels_overlap(build, seed):
    assert_legible(build(random_design(seed, for_ladder=True)))


@pytest.mark.parametrize("circuit", OTHER_KINDS, ids=lambda circuit: circuit.wiring.form)
def test_other_terminations_and_coupled_resonators_are_legible(circuit):
    assert_legible(circuit)
    assert "data:image/png" in circuit._repr_html_()


def assert_legible(circuit):
    figure = xf.plot(circuit)
    renderer, labels = FigureCanvasAgg(figure).get_renderer(), figure.axes[0].texts
    written = {label.get_text() for label in labels}
    assert {part.name for part in circuit.parts} | {
        part.text for part in circuit.parts if part.kind != "opamp"
    } <= written
    boxes = [label.get_window_extent(renderer).padded(-1) for label in labels]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)


def test_a_part_has_the_colour_of_what_it_becomes():
    labels = xf.plot(xf.ladder(xf.by_order("butter", 2, "bandpass", (1e6, 2e6), unit="Hz"))).axes[0].texts
    colours = [label.get_color() for label in labels if label.get_text() in ("C1", "L1", "C2", "L2")]
    assert colours == [colours[0], colours[1], colours[0], colours[0], colours[1], colours[1]]
    assert colours[0] != colours[1]


def test_responses_spreads_and_the_sixth_step(program, tmp_path):
    design = xf.DesignModel().design
    real = xf.ladder(design).rounded("E96")
    figure = xf.plot(real, spread=real.tolerance(1))
    f, gain = next(line for line in figure.axes[1].lines if line.get_gid() == "built").get_data()
    true = real.magnitude_db(f)
    assert gain[true > -2.4] == pytest.approx(true[true > -2.4])
    assert "spread" in [patch.get_gid() for patch in figure.axes[0].patches]
    assert len(xf.plot(xf.quantize(xf.redesign(design, 200), "q31")).axes) == 3
    assert re.search(r"C1 +1\.909\d+ +L1 +34\.73 mH +34\.8 mH", xf.steps(real).text)
    body = "".join(xf.steps(circuit).latex for circuit in (real, xf.active(design), *OTHER_KINDS))
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}", "ascii"
    )
    subprocess.run([program("pdflatex"), "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, capture_output=True)


def test_the_passband_s_panel_shows_a_circuit_that_loses_much_more_than_its_ripple():
    design = xf.design(xf.Spec((7e6, 7.2e6), (6.5e6, 7.8e6), 0.5, 35, unit="Hz"), "chebyshev1", match="split")
    circuit = xf.coupled(design, 50, 2e-6).with_inductor_q(200)
    low, high = xf.plot(circuit, "response").axes[1].get_ylim()
    assert -6 < low < circuit.magnitude_db(7e6) < -3
    assert high == pytest.approx(0.6)
