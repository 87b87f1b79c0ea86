"""Edges carried over to another band type, domain, unit or mode."""

import itertools
import math

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import BANDS, EXAMPLE, FAMILIES, random_spec


def test_units_keep_the_frequencies():
    model = xf.DesignModel()
    model.unit = "rad/s"
    assert model.passband == pytest.approx((80 * math.pi, 120 * math.pi))
    model.digital = True
    assert (model.unit, model.fs, model.passband) == ("Hz", 1000, (40, 60))
    model.fs = 8000
    model.unit = "pi"
    assert (model.fs, model.passband) == (None, (0.01, 0.015))
    model.unit = "Hz"
    assert model.spec == EXAMPLE.replace(fs=8000)
    with pytest.raises(xf.SpecError, match="Nyquist frequency, 50 Hz"):
        model.fs = 100
    model.fs = None
    assert model.spec == EXAMPLE


def test_band_types_keep_the_transitions():
    edges = {band: xf.DesignModel(band=band).spec for band in BANDS}
    assert [(spec.passband, spec.stopband) for spec in edges.values()] == [
        ((60,), (90,)),
        ((40,), (30,)),
        ((40, 60), (30, 90)),
        ((30, 90), (40, 60)),
    ]


CARRIES = [
    *({"band": band} for band in BANDS),
    *({"unit": unit} for unit in ("Hz", "rad/s", "pi", "rad/sample")),
    {"digital": True},
    {"digital": False},
]


@pytest.mark.parametrize("family", FAMILIES)
def test_any_change_of_band_domain_or_unit_gives_a_valid_design(family):
    rng = np.random.default_rng(FAMILIES.index(family))
    for band in BANDS:
        spec = random_spec(rng, band)
        if family == "bessel":
            spec = spec.replace(ripple_db=3, attenuation_db=min(3 * xf.design(spec).prototype_stopband ** 1.5, 50))
        for first, second in itertools.islice(itertools.permutations(CARRIES, 2), BANDS.index(band), None, 4):
            model = xf.DesignModel(spec, family=family)
            for change in (first, second):
                model.update(**change)
                assert all(getattr(model, name) == value for name, value in change.items())
                assert model.design.compliance.met


@pytest.mark.parametrize("mode", ["family", "coefficients"])
def test_a_look_at_another_mode_loses_no_spec(mode):
    spec = xf.Spec((45, 55), (49, 51), 1, 40, fs=1000)
    model = xf.DesignModel(spec)
    model.mode = mode
    model.mode = "spec"
    assert model.spec == spec
