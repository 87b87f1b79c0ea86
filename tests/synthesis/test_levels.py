"""A level for each band, and no demand on one side."""

import numpy as np
import pytest

import xfwidgets as xf

from ..properties import check_uneven
from ..specs import UNEVEN, sections_db


def test_each_stop_edge_needs_its_own_order():
    design = xf.design(UNEVEN, "butterworth")
    assert (design.order, xf.orders(UNEVEN.replace(attenuation_db=60))["butterworth"]) == (4, 9)
    assert design.transform.to_prototype([30, 150]) == pytest.approx([-2.5, 6.7])
    assert "attenuation 60.2 dB at 150 Hz" in repr(design)


def test_no_demand_on_one_side():
    design = xf.design(xf.Spec((824e6, 849e6), (None, 869e6), 1, 30, unit="Hz"), "chebyshev1")
    assert (design.order, design.compliance.met, design.compliance.attenuation_at) == (4, True, 869e6)
    assert sections_db(design.filter, 869e6) == pytest.approx(-43.4, abs=0.05)
    assert design.spec == design.spec.replace(attenuation_db=(None, 30))


def test_single_levels_stay_single():
    spec = xf.Spec((40, 60), (30, 90), [1], np.array(40), unit="Hz")
    assert repr(spec) == "Spec(passband=(40, 60), stopband=(30, 90), ripple_db=1, attenuation_db=40, unit='Hz')"


@pytest.mark.parametrize("seed", range(150))
def test_met_and_one_order_less_fails(seed):
    assert check_uneven(seed) in ("met", "refused")


def test_most_of_those_specs_are_designed():
    assert [check_uneven(seed) for seed in range(20)].count("met") > 13


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"attenuation_db": (20, 30, 40)}, "one for each of the 2 stopbands"),
        ({"ripple_db": (1, 2)}, "one level for the one passband"),
        ({"attenuation_db": (0.5, 60)}, "ripple_db must be above 0 and below attenuation_db, 0.5 dB"),
        ({"attenuation_db": (None, 60)}, "give None for its edge"),
        ({"stopband": (None, None)}, "None only as the first or the last"),
        ({"passband": (None, 60)}, "Only the first and the last edge can be None"),
    ],
)
def test_bad_levels(changes, message):
    with pytest.raises(xf.SpecError, match=message):
        UNEVEN.replace(**changes)


def test_the_model_carries_levels_and_open_sides_for_as_long_as_they_fit():
    model = xf.DesignModel(UNEVEN, fs=1000)
    assert model.attenuation_db == (20, 60)
    model.update(stopband=(None, 150))
    model.update(unit="pi")
    assert (model.stopband, model.attenuation_db) == ((None, 0.3), 60)
    model.update(spec=UNEVEN)
    model.update(band="bandstop")
    assert (model.attenuation_db, model.design.compliance.met) == (60, True)


def test_a_level_is_reported_with_its_own_frequency_when_two_bands_tie():
    design = xf.design(UNEVEN, "chebyshev2", match="stopband")
    found = design.compliance
    assert sections_db(design.filter, found.attenuation_at) == pytest.approx(-found.attenuation_db)
