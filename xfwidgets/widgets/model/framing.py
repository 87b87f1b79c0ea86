"""What becomes of the axes and the probe when a model changes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...scene.frame import Frame, fit, zoomed
from ...scene.probe import resting_place
from ...scene.view import View, checked_view
from ...synthesis.design import Design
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
