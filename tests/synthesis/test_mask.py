from dataclasses import replace

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import EXAMPLE


@pytest.mark.parametrize(
    ("spec", "passbands", "stopbands"),
    [
        (xf.Spec(1, 2, 1, 40, fs=10), [(0, 1, 1)], [(2, 5, 40)]),
        (xf.Spec(2, 1, 1, 40, unit="Hz"), [(2, np.inf, 1)], [(0, 1, 40)]),
        (EXAMPLE, [(40, 60, 1)], [(0, 30, 40), (90, np.inf, 40)]),
        (
            xf.Spec((1, 4, 5, 8), (2, 3, 6, 7), 1, 40, fs=20),
            [(0, 1, 1), (4, 5, 1), (8, 10, 1)],
            [(2, 3, 40), (6, 7, 40)],
        ),
    ],
)
def test_a_spec_gives_its_bands_with_their_limits(spec, passbands, stopbands):
    assert (spec.mask.passbands, spec.mask.stopbands) == (passbands, stopbands)


def test_each_band_is_judged_by_its_own_limit():
    mask = replace(EXAMPLE.mask, attenuations_db=(20, 60), peak_db=6)
    judged = mask.judge(np.array([30, 35, 40, 50, 90.0]), 6 - np.array([25, 0, 0.25, 1.5, 50]))
    assert judged.margin_db.tolist() == [5, np.inf, 0.75, -0.5, -10]
    assert (judged.worst_passing, judged.worst_stopping) == ((50, 1.5, -0.5), (90, 50, -10))


def test_a_design_is_held_against_its_mask_as_asked_and_knows_it_as_tightened():
    design = xf.design(EXAMPLE)
    assert (design.mask.stopband, design.tightened_mask.stopband) == ((30, 90), pytest.approx((30, 80)))


def test_a_prototype_with_no_stopband_gives_a_mask_with_none():
    mask = xf.transform(xf.Filter.from_ba([1, 2], [2, 2], unit="rad/s"), "lowpass", 5).mask
    assert mask.stopbands == []
    assert mask.judge(np.array([1, 100.0]), np.zeros(2)).worst_stopping is None
