"""Undo and Redo."""

import copy
import random

import ipywidgets
import pytest

import xfwidgets as xf
from xfwidgets.keeping.saved import MAX_STEPS

from ..gestures import drag, enter, find, labelled, shown_error


def test_a_random_walk_is_undone_and_redone_step_by_step():
    draw, model = random.Random(3), xf.DesignModel()
    choices = {
        "family": ["butterworth", "chebyshev1", "elliptic"],
        "band": ["lowpass", "highpass", "bandpass", "bandstop"],
        "ripple_db": [0.1, 0.5, 2],
        "digital": [True, False],
        "mode": ["spec", "family"],
    }
    seen = [model.state]
    for _ in range(40):
        name = draw.choice(list(choices))
        setattr(model, name, draw.choice(choices[name]))
        seen += [model.state] if model.state.inputs != seen[-1].inputs else []
    assert len(seen) > 15
    for state in seen[-2::-1]:
        assert model.undo()
        assert (model.design, model.state.inputs) == (state.design, state.inputs)
    assert not model.undo()
    for state in seen[1:]:
        assert model.redo()
        assert model.design is state.design
    assert not model.redo()


def test_a_whole_drag_is_one_step():
    view = xf.ResponseView(model := xf.DesignModel())
    drag(view, "passband", 1, [0.55, 0.58, 0.61])
    dragged = model.passband
    drag(view, "stopband", 1, [0.8, 0.85], release=False)
    assert (model.undo(), model.passband, model.stopband) == (True, dragged, (30, 90))
    assert (model.undo(), model.passband, model.undo()) == (True, (40, 60), False)
    assert (model.redo(), model.redo(), model.stopband[1] > 90) == (True, True, True)


def test_a_change_that_interrupts_a_drag_is_a_step_of_its_own():
    view = xf.ResponseView(model := xf.DesignModel())
    drag(view, "passband", 1, [0.55], release=False)
    model.family = "butterworth"
    assert (model.undo(), model.family, model.passband[1] > 60) == (True, "elliptic", True)


def test_what_an_observer_changes_belongs_to_the_same_step():
    view = xf.ResponseView(model := xf.DesignModel())
    model.observe(lambda change: model.update(attenuation_db=change.new[1] - 20), "passband")
    model.passband = (40, 65)
    drag(view, "passband", 1, [0.6, 0.62, 0.64])
    assert (model.undo(), model.passband, model.attenuation_db) == (True, (40, 65), 45)
    assert (model.undo(), model.passband, model.attenuation_db, model.undo()) == (True, (40, 60), 40, False)


def test_looking_and_refused_changes_are_no_steps():
    model = xf.DesignModel(family="butterworth")
    model.update(log_frequency=True, probe=50, frequency_range=(10, 100))
    with pytest.raises(xf.SpecError):
        model.ripple_db = -1
    assert not model.undo()
    with model.hold_trait_notifications():
        model.ripple_db, model.attenuation_db = 2, 50
    assert (model.undo(), model.ripple_db, model.attenuation_db, model.log_frequency) == (True, 1, 40, True)


def test_a_new_change_ends_redo_and_a_lost_pin_comes_back():
    model = xf.DesignModel()
    model.pinned = pinned = model.design
    model.pinned = None
    assert (model.undo(), model.pinned) == (True, pinned)
    model.order = 9
    assert not model.redo()


def test_the_history_is_bounded_and_a_copy_has_its_own():
    model = xf.DesignModel()
    for step in range(MAX_STEPS + 20):
        model.ripple_db = 0.1 + step / 1000
    assert not copy.copy(model).undo()
    assert sum(model.undo() for _ in range(2 * MAX_STEPS)) == MAX_STEPS


def test_the_buttons_are_on_only_when_they_can_act_and_undo_drops_a_refused_entry():
    explorer = xf.Explorer()
    undo, redo = labelled(explorer, "Undo"), labelled(explorer, "Redo")
    assert (undo.disabled, redo.disabled) == (True, True)
    enter(explorer, "passband-1", "70")
    enter(explorer, "passband-0", "nonsense")
    assert (undo.disabled, redo.disabled, bool(shown_error(explorer))) == (False, True, True)
    undo.click()
    assert (undo.disabled, redo.disabled, shown_error(explorer)) == (False, True, "")
    assert [find(explorer, f"passband-{side}").value for side in (0, 1)] == ["40", "70"]
    undo.click()
    assert (undo.disabled, redo.disabled) == (True, False)
    assert [find(explorer, f"passband-{side}").value for side in (0, 1)] == ["40", "60"]
    redo.click()
    assert explorer.model.passband == (40, 70)


@pytest.mark.parametrize("box", ["load", "probe"])
def test_undo_drops_an_entry_that_a_tab_or_the_probe_has_refused(box):
    explorer = xf.Explorer(tab="Build")
    enter(explorer, "impedance", "600")
    before = find(explorer, box, ipywidgets.Text).value
    enter(explorer, box, "nonsense")
    labelled(explorer, "Undo").click()
    assert (find(explorer, box, ipywidgets.Text).value, explorer.model.build) == (before, {"impedance": 600})
    assert "Meets the spec" in find(explorer, "verdict").value
    assert (explorer.model.undo(), explorer.model.build, explorer.model.undo()) == (True, {}, False)


def test_an_entry_waits_through_a_drag_and_is_used_once_it_fits():
    explorer = xf.Explorer(frequency_range=(0, 200))
    enter(explorer, "passband-1", "100")
    drag(explorer.panels.response, "attenuation_db", 0, [0.3, 0.35])
    assert (find(explorer, "passband-1").value, explorer.model.passband) == ("100", (40, 60))
    assert "must nest" in shown_error(explorer)
    assert (explorer.model.undo(), explorer.model.attenuation_db) == (True, 40)
    enter(explorer, "passband-1", "100")
    drag(explorer.panels.response, "stopband", 1, [0.6, 0.75])
    assert (explorer.model.passband, explorer.model.stopband, shown_error(explorer)) == ((40, 100), (30, 150), "")


def test_a_drag_of_the_same_edge_replaces_its_entry():
    explorer = xf.Explorer(frequency_range=(0, 200))
    enter(explorer, "passband-1", "100")
    drag(explorer.panels.response, "passband", 1, [0.35])
    assert (find(explorer, "passband-1").value, shown_error(explorer)) == ("70", "")
