import itertools
import math

import ipywidgets
import numpy as np
import pytest
import traitlets

import xfwidgets as xf

from .specs import BANDS, EXAMPLE, FAMILIES, random_spec


def test_starts_from_nothing_a_spec_or_a_design():
    assert xf.DesignModel().design == xf.design(EXAMPLE)
    spec = xf.Spec(0.3, 0.2, 1, 40, unit="pi")
    assert xf.DesignModel(spec, family="Cheby1").design == xf.design(spec, "chebyshev1")
    given = xf.design(spec, "butterworth", order=4, match="split")
    model = xf.DesignModel(given)
    assert model.design is given
    model.ripple_db = 2
    assert model.design == xf.design(spec.replace(ripple_db=2), "butterworth", order=4, match="split")


def test_an_update_is_one_design_and_one_notification():
    model, everything, designs, ripples = xf.DesignModel(), [], [], []
    model.observe(everything.append)
    model.observe(designs.append, "design")
    model.observe(lambda change: ripples.append((change.old, change.new, model.passband)), "ripple_db")
    model.update(passband=(300, 3400), stopband=(200, 3700), fs=8000, ripple_db=0.5, log_frequency=True)
    model.update(ripple_db=0.5)
    assert (len(everything), len(designs)) == (1, 1)
    assert ripples == [(1, 0.5, (300, 3400))]
    assert designs[0].new == xf.design(xf.Spec((300, 3400), (200, 3700), 0.5, 40, fs=8000))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ripple_db": 0.5, "passband": (40, 95)}, "must nest"),
        ({"riple": 1}, "a setting must be one of .* got 'riple'"),
        ({"family": "bessel"}, "no Bessel order"),
        ({"band": "lowpass", "passband": 5, "stopband": 2}, "band must be 'highpass' for these edges"),
        ({"log_frequency": "yes"}, "log_frequency must be True or False"),
        ({"digital": False, "fs": 1000}, "digital must be True with fs=1000"),
        ({"fs": 1000, "probe": 600}, "probe must be between -500 and 500"),
        ({"order": 0}, "order must be a whole number"),
        ({"error": "none"}, "a setting must be"),
    ],
)
def test_a_bad_update_raises_and_changes_nothing(changes, message):
    model, calls = xf.DesignModel(), []
    model.observe(calls.append)
    with pytest.raises(xf.SpecError, match=message):
        model.update(**changes)
    assert (model.design, calls) == (xf.design(EXAMPLE), [])


def test_links_to_any_widget():
    model, slider = xf.DesignModel(), ipywidgets.FloatSlider(max=100)
    traitlets.link((model, "attenuation_db"), (slider, "value"))
    slider.value = 70
    assert model.design.spec.attenuation_db == 70
    model.update(delta_s=0.001)
    assert slider.value == pytest.approx(60)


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
