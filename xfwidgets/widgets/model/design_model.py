"""The one observable state that every control and view shares."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import traitlets

from ...core import checks
from ...core.checks import SpecError
from ...data.measurement import Measurement
from ...editing.changes import NAMES, resolve
from ...editing.inputs import Inputs, inputs_of
from ...scene.frame import View, checked_view, fit, refit
from ...scene.probe import checked_place, resting_place
from ...synthesis.design import Design
from ...synthesis.spec import Spec
from ...synthesis.synthesize import design
from .state import State


class _Field(traitlets.TraitType):
    """A trait that reads from the model's state, and writes through ``update``."""

    def __init__(self, read: Callable[[State], Any] | None = None) -> None:
        super().__init__()
        self._read = read

    def read(self, state: State) -> Any:
        if self._read:
            return self._read(state)
        holder = state.frame.view if self.name in View._fields else state.inputs
        return getattr(state if self.name in State.__annotations__ else holder, str(self.name))

    def get(self, obj: Any, cls: Any = None) -> Any:
        return self.read(obj.state)

    def set(self, obj: Any, value: Any) -> None:
        obj.update(**{str(self.name): value})


class DesignModel(traitlets.HasTraits):
    """A design, what it was made from, and how it is looked at.

    Every attribute below can be read, assigned, linked, observed by name, and passed to the constructor or
    to ``update``. An observer that names none is called once for each update.

    Args:
        start: A ``Spec`` or a ``Design``. Without one, a bandpass example.
        **changes: As for ``update``.
    """

    design = _Field()
    spec = _Field(lambda state: state.design.spec)
    band = _Field()
    passband = _Field()
    stopband = _Field()
    ripple_db = _Field()
    attenuation_db = _Field()
    digital = _Field(lambda state: state.design.filter.digital)
    unit = _Field()
    fs = _Field()
    family = _Field()
    order = _Field()
    match = _Field()
    tighten = _Field()
    route = _Field()
    mode = _Field()
    prototype = _Field(lambda state: state.design.prototype)
    prototype_edge = _Field(lambda state: state.design.transform.prototype_edge)
    anchor = _Field()
    probe = _Field()
    pinned = _Field()
    measurement = _Field()
    log_frequency = _Field()
    linear_magnitude = _Field()
    passband_zoom = _Field()
    negative_frequencies = _Field()
    full_range = _Field()
    #: Why the last entry in a control was refused, or "". Read-only.
    error = _Field()

    #: All of the above at one moment, for this package's own controls and views.
    state = traitlets.Instance(State)

    def __init__(self, start: Spec | Design | None = None, **changes: Any) -> None:
        super().__init__()
        #: Held for every change, since a kernel may run callbacks on another thread.
        self.lock = threading.RLock()
        #: Each is called with a new state before any observer is, to do its slow work first.
        self.preparers: list[Callable[[State], None]] = []
        inputs = Inputs()
        made = design(Spec(inputs.passband, inputs.stopband, inputs.ripple_db, inputs.attenuation_db, unit="Hz"))
        frame = fit(made, View())
        self.state = State(inputs_of(made), made, frame, resting_place(made, frame))
        if start is not None:
            if not isinstance(start, Spec | Design):
                raise checks.refusal("start", "be an xfwidgets Spec or Design", start)
            changes = {"spec" if isinstance(start, Spec) else "design": start} | changes
        self.update(**changes)

    def update(self, **changes: Any) -> None:
        """Apply all the changes at once: one new design and one notification.

        Besides this model's attributes it takes ``delta_p`` and ``delta_s``, and ``edges`` for the anchored
        edges of a design without a spec. Edges that are not given are carried over to a new band type, domain
        or unit. A bad value raises ``SpecError`` and changes nothing.
        """
        self.submit(changes, hold=False)

    def submit(self, changes: Mapping[str, Any], hold: bool, error: str = "") -> None:
        """``update`` for a control. With ``hold`` the axes stay until ``settle``. ``error`` is one that remains."""
        for name in changes:
            if name not in _SETTINGS:
                raise checks.refusal("a setting", f"be one of {', '.join(_SETTINGS)}", name)
        with self.lock:
            old = self.state
            inputs, made = old.inputs, old.design
            if wanted := {name: value for name, value in changes.items() if name in NAMES}:
                inputs, made = resolve(inputs, made, wanted)
            else:
                error = old.error
            view = checked_view(
                {name: value for name, value in changes.items() if name in View._fields}, old.frame.view
            )
            same_axes = (made.band, made.filter.domain) == (old.design.band, old.design.filter.domain)
            keep = view == old.frame.view and (made is old.design or (hold and same_axes))
            frame = old.frame if keep else fit(made, view)
            if "probe" in changes:
                place = checked_place(made, changes["probe"])
            elif keep or (same_axes and frame.f.shows(old.probe)):
                place = old.probe
            else:
                place = resting_place(made, frame)
            pinned, measurement = changes.get("pinned", old.pinned), changes.get("measurement", old.measurement)
            for name, value, kind in (("pinned", pinned, Design), ("measurement", measurement, Measurement)):
                if value is not None:
                    checks.instance(name, value, kind)
            self._swap(State(inputs, made, frame, place, error, pinned, measurement, held=hold))

    def attempt(self, changes: Mapping[str, Any], hold: bool = False) -> None:
        """``submit``, where a refusal becomes ``error`` and is not raised."""
        with self.lock:
            try:
                self.submit(changes, hold)
            except SpecError as refusal:
                self.report(str(refusal))

    def report(self, error: str) -> None:
        """Set ``error``."""
        with self.lock:
            self._swap(replace(self.state, error=error))

    def settle(self) -> None:
        """End a drag: refit the axes that no longer suit the design."""
        with self.lock:
            old = self.state
            frame = refit(old.frame, old.design)
            stays = frame.f == old.frame.f or frame.f.shows(old.probe)
            place = old.probe if stays else resting_place(old.design, frame)
            self._swap(replace(old, frame=frame, probe=place, held=False))

    def _swap(self, new: State) -> None:
        old = self.state
        if all(getattr(old, name) == getattr(new, name) for name in State.__annotations__):
            return
        for prepare in self.preparers:
            prepare(new)
        self.state = new
        for name, field in _FIELDS.items():
            before, after = field.read(old), field.read(new)
            if before is not after and before != after:
                self.notify_change(traitlets.Bunch(name=name, old=before, new=after, owner=self, type="change"))

    def observe(self, handler: Callable[..., Any], names: Any = traitlets.All, type: Any = "change") -> None:
        super().observe(handler, "state" if names is traitlets.All else names, type)

    def unobserve(self, handler: Callable[..., Any], names: Any = traitlets.All, type: Any = "change") -> None:
        super().unobserve(handler, "state" if names is traitlets.All else names, type)

    def __repr__(self) -> str:
        return f"<DesignModel of {self.design.captions.title}, order {self.design.order}>"


_FIELDS = {name: field for name, field in vars(DesignModel).items() if isinstance(field, _Field)}
_SETTINGS = (*NAMES, *View._fields, "probe", "pinned", "measurement")
