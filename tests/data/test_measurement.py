import numpy as np
import pytest

import xfwidgets as xf

from ..gestures import drawn, find
from ..specs import EXAMPLE


def points(f, gain_db):
    return xf.read_measurement({"f (Hz)": f, "dB": gain_db})


def test_judging():
    design = xf.design(EXAMPLE)
    assert points([20, 45, 85, 100], [-41, -0.9, -5, -40]).judge(design)
    found = points([20, 45, 50, 100], [-37, -1.5, 0, -60])
    verdict = found.judge(design)
    assert (verdict.met, verdict.misses.tolist()) == (False, [True, True, False, False])
    assert (verdict.ripple_db, verdict.attenuation_db) == (1.5, 37)
    assert "worst by 3.00 dB at 20 Hz" in repr(verdict)
    assert found.judge(design, tolerance_db=3)
    assert not points([20, 50], [-60, 6]).judge(design)
    assert "no points in the stopband" in repr(points([45, 50], [0, 0]).judge(design))
    assert not points([45, 50], [0, 0]).judge(design)


def test_points_are_laid_over_the_response_and_carried_back_to_the_prototype():
    explorer = xf.Explorer(unit="rad/s", measurement=points([30, 60, 100], [-50, -0.5, -30]))
    prototype, response = (find(explorer, name, object) for name in ("prototype", "response"))
    assert np.array(drawn(response, "measured")) == pytest.approx(
        np.array([[60 * np.pi, 120 * np.pi], [-50, -0.5]]), 1e-4
    )
    assert np.array(drawn(prototype, "measured")) == pytest.approx(np.array([[1, 2.5], [-0.5, -50]]), 1e-4)
    assert np.mean(drawn(prototype, "measured-miss"), axis=1) == pytest.approx([3.8, -30], 1e-4)
    assert "Misses the mask at 1 of 3 points" in find(explorer, "status").value
    assert any(
        line.get_gid() == "measured"
        for line in xf.plot(explorer.design, measurement=explorer.model.measurement).axes[0].lines
    )
    explorer.model.unit = "pi"
    assert "Choose Hz" in find(explorer, "status").value


def test_a_measurement_takes_lists_and_keeps_its_own_copy():
    f = np.array([50.0, 20])
    made = xf.Measurement(f, [-0.5, -50])
    f[0] = 30
    assert (made.frequency.tolist(), made.frequency.flags.writeable) == ([50, 20], False)
    assert made.judge(xf.design(EXAMPLE))
    assert repr(made) == "2 points from 20 Hz to 50 Hz"


@pytest.mark.parametrize("gain_db", [[0], [0, np.nan], ["a", "b"], [[0, 0]], np.ma.masked_equal([0, -9999], -9999)])
def test_a_measurement_refuses_what_is_no_gain_for_each_frequency(gain_db):
    with pytest.raises(xf.SpecError, match="magnitude_db must"):
        xf.Measurement([1, 2], gain_db)
