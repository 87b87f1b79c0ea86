"""The model behaves as any traitlets object does."""

import copy

import ipywidgets
import pytest
import traitlets

import xfwidgets as xf

from ..specs import EXAMPLE

SETTINGS = sorted(xf.DesignModel.class_trait_names())
STARTS = {"spec": {}, "family": {"mode": "family"}, "coefficients": {"mode": "coefficients", "anchor": "stopband"}}


def watched(model, *names):
    changes = []
    model.observe(lambda change: changes.append((change.old, change.new)), *names)
    return changes


@pytest.mark.parametrize("start", STARTS)
def test_assigning_a_setting_its_own_value_changes_nothing(start):
    model = xf.DesignModel(**STARTS[start])
    changes = watched(model)
    for name in SETTINGS:
        setattr(model, name, getattr(model, name))
    model.stopband = list(model.stopband)
    assert (model.mode, changes) == (start, [])


def test_held_changes_are_notified_once_at_the_end():
    model = xf.DesignModel()
    updates, ripples = watched(model), watched(model, "ripple_db")
    with model.hold_trait_notifications():
        model.ripple_db = 3
        with model.hold_trait_notifications():
            model.ripple_db = 2
        assert (model.design.spec.ripple_db, ripples) == (2, [])
    assert (model.spec, len(updates), ripples) == (EXAMPLE.replace(ripple_db=2), 1, [(1, 2)])


def test_held_values_need_to_agree_only_at_the_end():
    model = xf.DesignModel()
    with model.hold_trait_notifications():
        model.passband = (300, 3400)
        assert model.passband == (300, 3400)
        model.stopband = (200, 3700)
    assert model.spec == xf.Spec((300, 3400), (200, 3700), 1, 40, unit="Hz")


def test_held_values_that_never_agree_are_all_undone():
    model = xf.DesignModel()
    changes = watched(model)

    def change_two():
        with model.hold_trait_notifications():
            model.ripple_db = 2
            model.passband = (300, 3400)

    with pytest.raises(xf.SpecError, match="must nest"):
        change_two()
    assert (model.spec, model.passband, changes) == (EXAMPLE, (40, 60), [])


@pytest.mark.parametrize("names", [(), ("attenuation_db",), ("design",)], ids=str)
@pytest.mark.parametrize("clamp_first", [True, False])
def test_an_observer_that_clamps_leaves_everyone_at_the_clamped_value(names, clamp_first):
    model, slider = xf.DesignModel(), ipywidgets.FloatSlider(max=100)

    def clamp(change):
        model.attenuation_db = min(model.attenuation_db, 60)

    if clamp_first:
        model.observe(clamp, *names)
    traitlets.link((model, "attenuation_db"), (slider, "value"))
    changes = watched(model, "attenuation_db")
    if not clamp_first:
        model.observe(clamp, *names)
    model.attenuation_db = 90
    assert (model.attenuation_db, slider.value) == (60, 60)
    assert changes in ([(40, 60)], [(40, 90), (90, 60)])


def test_a_subclass_can_validate_observe_and_add_traits():
    class Limited(xf.DesignModel):
        name = traitlets.Unicode()
        seen = ()

        @traitlets.validate("attenuation_db")
        def _limit(self, proposal):
            return min(proposal["value"], 60)

        @traitlets.observe("attenuation_db", "name")
        def _note(self, change):
            self.seen += (change.new,)

    model = Limited(attenuation_db=50)
    with model.hold_trait_notifications():
        model.attenuation_db, model.name = 90, "mine"
    assert (model.spec.attenuation_db, model.seen) == (60, (50, "mine", 60))


@pytest.mark.parametrize("name", ["design", "prototype", "spec", "ripple_db"])
def test_two_models_can_be_linked(name):
    one, other = xf.DesignModel(), xf.DesignModel()
    link = traitlets.link((one, name), (other, name))
    assert other.mode == "spec"
    one.ripple_db = 2
    assert getattr(other, name) == getattr(one, name)
    link.unlink()
    one.ripple_db = 3
    assert getattr(other, name) != getattr(one, name)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_goes_its_own_way(duplicate):
    explorer = xf.Explorer(ripple_db=2)
    other = duplicate(explorer.model)
    other.attenuation_db = 50
    assert (other.spec, explorer.design.spec) == (
        EXAMPLE.replace(ripple_db=2, attenuation_db=50),
        EXAMPLE.replace(ripple_db=2),
    )
