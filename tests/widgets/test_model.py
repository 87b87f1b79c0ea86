import ipywidgets
import pytest
import traitlets

import xfwidgets as xf

from ..specs import EXAMPLE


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
