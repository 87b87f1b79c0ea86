"""A model's state after some changes: its design, its axes and its probe."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...core import checks
from ...data.measurement import Measurement
from ...editing.changes import NAMES, resolve
from ...scene.frame import Frame, fit, refit, zoomed
from ...scene.probe import checked_place, resting_place
from ...scene.view import View, checked_view
from ...synthesis.design import Design, filter_of
from .state import State

#: The switches that choose a range of their own, and so end a zoom.
_RANGE_SWITCHES = "passband_zoom", "full_range", "negative_frequencies"


def _axes_of(design: Design) -> object:
    return design.band, len(design.passband), design.filter.domain, design.prototype.domain


def _next_view(old: State, made: Design, changes: Mapping[str, Any]) -> View:
    settings = {name: value for name, value in changes.items() if name in View._fields}
    view = old.frame.view
    switched = any(settings.get(name, getattr(view, name)) is not getattr(view, name) for name in _RANGE_SWITCHES)
    replaced = made is not old.design and bool({"design", "spec"} & {*changes})
    if switched or replaced or _axes_of(made) != _axes_of(old.design):
        view = view.unzoomed()
    return checked_view(settings, made, view)


def next_frame(old: State, made: Design, changes: Mapping[str, Any], hold: bool) -> Frame:
    """The axes for a design after some changes. With ``hold``, they stay for as long as they can."""
    view, before = _next_view(old, made, changes), old.frame.view
    same_switches = view.unzoomed()._replace(construction=before.construction) == before.unzoomed()
    if same_switches and (made is old.design or (hold and _axes_of(made) == _axes_of(old.design))):
        return old.frame if view == before else zoomed(old.frame, made, view)
    return fit(made, view)


def next_probe(old: State, made: Design, frame: Frame) -> float:
    """The probe stays, unless the design has left it behind. Zooming away from it does not move it."""
    same_switches = frame.view.unzoomed() == old.frame.view.unzoomed()
    looked_away = frame.view.frequency_range or (made is old.design and same_switches)
    if _axes_of(made) == _axes_of(old.design) and (frame.f == old.frame.f or frame.f.shows(old.probe) or looked_away):
        return old.probe
    return resting_place(made, frame)


def next_state(old: State, changes: Mapping[str, Any], hold: bool) -> State:
    """The state after some changes. An error stays until the design is changed. ``hold`` is a step of a drag."""
    inputs, made, error = old.inputs, old.design, old.error
    if wanted := {name: value for name, value in changes.items() if name in NAMES}:
        (inputs, made), error = resolve(inputs, made, wanted), ""
    frame = next_frame(old, made, changes, hold)
    place = checked_place(made, changes["probe"]) if "probe" in changes else next_probe(old, made, frame)
    pinned, measurement = changes.get("pinned", old.pinned), changes.get("measurement", old.measurement)
    if pinned is not None:
        filter_of("pinned", pinned).require_proper("pinned")
    if measurement is not None:
        checks.instance("measurement", measurement, Measurement)
    return State(inputs, made, frame, place, error, pinned, measurement, held=hold)


def after_drag(old: State) -> State:
    """The state once a drag has ended. Only the axes that no longer suit the design are fitted again."""
    frame = refit(old.frame, old.design)
    stays = frame.f == old.frame.f or frame.f.shows(old.probe)
    return replace(old, frame=frame, probe=old.probe if stays else resting_place(old.design, frame), held=False)
