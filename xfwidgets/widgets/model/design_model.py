"""The one observable state that every control and view shares."""

from __future__ import annotations

import contextlib
import threading
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import traitlets

from ...core import checks
from ...core.checks import SpecError
from ...core.filter import Filter
from ...data.measurement import Measurement
from ...editing.changes import NAMES, resolve
from ...editing.inputs import Inputs, inputs_of
from ...scene.frame import fit, refit
from ...scene.probe import checked_place, resting_place
from ...scene.view import View
from ...synthesis.design import Design, filter_of
from ...synthesis.spec import Spec
from ...synthesis.synthesize import design
from .framing import next_frame, next_probe
from .history import History, Step
from .listener import Listener, same
from .state import State


class _Field(traitlets.TraitType):
    """A trait that reads from the model's state, and writes through ``assign``."""

    def __init__(self, read: Callable[[State], Any] | None = None) -> None:
        super().__init__()
        self._read = read

    def read(self, state: State) -> Any:
        if self._read:
            return self._read(state)
        holder = state.frame.view if self.name in View._fields else state.inputs
        return getattr(state if self.name in State.__annotations__ else holder, str(self.name))

    def get(self, obj: Any, cls: Any = None) -> Any:
        return obj.pending[self.name] if self.name in obj.pending else self.read(obj.present)

    def set(self, obj: Any, value: Any) -> None:
        obj.assign(str(self.name), value)

    def validated(self, obj: Any, value: Any) -> Any:
        """The value as a subclass's ``@validate`` method would have it."""
        return self._cross_validate(obj, value)


def _example() -> State:
    inputs = Inputs()
    made = design(Spec(inputs.passband, inputs.stopband, inputs.ripple_db, inputs.attenuation_db, unit="Hz"))
    frame = fit(made, View())
    return State(inputs_of(made), made, frame, resting_place(made, frame))


class DesignModel(traitlets.HasTraits):
    """A design, what it was made from, and how it is looked at.

    Every attribute below can be read, assigned, linked, observed by name, and passed to the constructor or
    to ``update``. An observer that names none is called once for each update.

    Args:
        start: A ``Spec`` or a ``Design``. Without one, a bandpass example.
        **changes: As for ``update``.
    """

    #: The state without what is ``pending``.
    present = _example()
    #: Assignments inside ``hold_trait_notifications`` that make no design yet.
    pending: Mapping[str, Any] = MappingProxyType({})
    _holding = False
    #: Whether observers are being told of a step that Undo can take back.
    _in_step = False
    #: How many times larger than in a notebook the views that are made from now on set their type.
    type_size = 1.0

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
    norm = _Field()
    probe = _Field()
    pinned = _Field()
    measurement = _Field()
    #: Assigning None leaves the choice to the design again.
    log_frequency = _Field(lambda state: state.frame.log)
    linear_magnitude = _Field()
    passband_zoom = _Field()
    negative_frequencies = _Field()
    full_range = _Field()
    construction = _Field()
    frequency_range = _Field()
    prototype_range = _Field()
    gain_range = _Field()
    #: Why the last entry in a control was refused, or "". Read-only.
    error = _Field()

    #: All of the above at one moment, for this package's own controls and views.
    state = _Field(lambda state: state)

    def __init__(self, start: Spec | Design | None = None, **changes: Any) -> None:
        super().__init__()
        self._attach()
        if start is not None:
            if isinstance(start, Filter):
                raise SpecError(
                    f"start must be a Spec or a Design, got {start}: pass a filter as pinned= to see it on a mask, or "
                    "a lowpass one as prototype= to transform it"
                )
            if not isinstance(start, Spec | Design):
                raise checks.refusal("start", "be an xfwidgets Spec or Design", start)
            changes = {"spec" if isinstance(start, Spec) else "design": start} | changes
        self.update(**changes)
        if start is not None and "probe" not in changes:
            self.present = replace(self.present, probe=resting_place(self.design, self.present.frame))
        self.restart_history()

    def _attach(self) -> None:
        #: Held for every change, since a kernel may run callbacks on another thread.
        self.lock = threading.RLock()
        #: Each is called with a new state before any observer is, to do its slow work first.
        self.preparers: list[Callable[[State], None]] = []
        #: What the views of this model find each other by in the page.
        self.key = uuid.uuid4().hex
        self.restart_history()

    def update(self, **changes: Any) -> None:
        """Apply all the changes at once: one new design and one notification.

        Besides this model's attributes it takes ``delta_p`` and ``delta_s``, and ``edges`` for the anchored
        edges of a design without a spec. Edges that are not given are carried over to a new band type, domain
        or unit. A bad value raises ``SpecError`` and changes nothing.
        """
        with self.lock:
            if not self._holding:
                self.submit(changes, hold=False)
                return
            self.pending = {**self.pending, **changes}
            with contextlib.suppress(SpecError):
                self._submit_pending()

    def assign(self, name: str, value: Any) -> None:
        """Set one attribute. As for any trait, its own value changes nothing."""
        with self.lock:
            if not same(value, getattr(self, name)):
                self.update(**{name: value})
            elif name == "log_frequency":
                # Nothing on screen changes, but from now on the scale is the user's choice.
                frame = self.present.frame
                self.present = replace(
                    self.present, frame=replace(frame, view=frame.view._replace(log_frequency=bool(value)))
                )

    def _submit_pending(self) -> None:
        if self.pending:
            self.submit(self.pending, hold=False)
            self.pending = {}

    @contextlib.contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Notify once, at the end. Until then the values need not make a design. If they never do, all are undone."""
        with self.lock:
            if self._holding:
                yield
                return
            before, self._holding = self.present, True
            try:
                with super().hold_trait_notifications():
                    yield
                self._submit_pending()
            except (SpecError, traitlets.TraitError):
                self.present = before
                raise
            finally:
                self.pending, self._holding = {}, False
                self._announce(before)

    def submit(self, changes: Mapping[str, Any], hold: bool, error: str = "") -> None:
        """``update`` for a control. With ``hold`` the axes stay until ``settle``. ``error`` is one that remains."""
        for name in changes:
            if name not in _SETTINGS:
                raise checks.refusal("a setting", f"be one of {', '.join(_SETTINGS)}", name)
        with self.lock:
            changes = {name: _FIELDS[name].validated(self, v) if name in _FIELDS else v for name, v in changes.items()}
            old = self.present
            hold = hold or (old.held and self._in_step)
            if old.held and not hold and not self._holding:
                # This change ends a drag, which is a step of its own.
                self._history.add(Step.of(old))
            inputs, made = old.inputs, old.design
            if wanted := {name: value for name, value in changes.items() if name in NAMES}:
                inputs, made = resolve(inputs, made, wanted)
            else:
                error = old.error
            frame = next_frame(old, made, changes, hold)
            place = checked_place(made, changes["probe"]) if "probe" in changes else next_probe(old, made, frame)
            pinned, measurement = changes.get("pinned", old.pinned), changes.get("measurement", old.measurement)
            if pinned is not None:
                filter_of("pinned", pinned).require_proper("pinned")
            if measurement is not None:
                checks.instance("measurement", measurement, Measurement)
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
            self._swap(replace(self.present, error=error))

    def settle(self, changes: Mapping[str, Any] | None = None) -> None:
        """End a drag, with any last changes: refit the axes that no longer suit the design."""
        with self.lock, self.hold_trait_notifications():
            if changes:
                self.attempt(changes, hold=True)
            old = self.present
            frame = refit(old.frame, old.design)
            stays = frame.f == old.frame.f or frame.f.shows(old.probe)
            place = old.probe if stays else resting_place(old.design, frame)
            self._swap(replace(old, frame=frame, probe=place, held=False))

    def undo(self) -> bool:
        """Take back the last change to the design, the pinned design or the measurement. A whole drag is one change.

        Returns:
            True, or False if there was nothing to take back.

        Example:
            >>> import xfwidgets as xf
            >>> model = xf.DesignModel()
            >>> model.family = "butterworth"
            >>> model.undo(), model.family
            (True, 'elliptic')
        """
        return self._move(-1)

    def redo(self) -> bool:
        """Make a change again that ``undo`` took back.

        Returns:
            True, or False if there was no such change.

        Example:
            >>> import xfwidgets as xf
            >>> model = xf.DesignModel()
            >>> model.family = "butterworth"
            >>> model.undo(), model.redo(), model.family
            (True, True, 'butterworth')
        """
        return self._move(+1)

    def can_move(self, by: int) -> bool:
        """Whether there is anything to undo (-1) or to redo (+1)."""
        return self._history.can_move(by, Step.of(self.present))

    def _move(self, by: int) -> bool:
        with self.lock:
            if not self.can_move(by):
                return False
            old = self.present
            self._history.add(Step.of(old))
            step = self._history.move(by)
            frame = next_frame(old, step.design, {}, hold=False)
            self._swap(State(frame=frame, probe=next_probe(old, step.design, frame), **step._asdict()))
            return True

    def restart_history(self, earlier: Iterable[Step] = ()) -> None:
        """Forget all changes. Undo then goes back through the ``earlier`` steps, of which the last comes first."""
        first, *later = *earlier, Step.of(self.present)
        self._history = History(first)
        for step in later:
            self._history.add(step)

    def _swap(self, new: State) -> None:
        old = self.present
        if any(getattr(old, name) != getattr(new, name) for name in State.__annotations__):
            self.present = new
            if not self._holding:
                self._announce(old)

    def _announce(self, old: State) -> None:
        new = self.present
        if new is old:
            return
        # What an observer changes belongs to the step that it was told of.
        outer = self._in_step
        self._in_step = new.held or self._history.add(Step.of(new), amend=outer) or outer
        try:
            self._notify(old, new)
        finally:
            self._in_step = outer

    def _notify(self, old: State, new: State) -> None:
        for prepare in self.preparers:
            prepare(new)
        # The state comes first, so that views are up to date by the time that a user's observer looks at them.
        for name, field in {"state": _FIELDS["state"], **_FIELDS}.items():
            before, after = field.read(old), field.read(new)
            if not same(before, after):
                self.notify_change(traitlets.Bunch(name=name, old=before, new=after, owner=self, type="change"))

    def observe(self, handler: Callable[..., Any], names: Any = traitlets.All, type: Any = "change") -> None:
        for name in self._observed(names):
            listens = name in _FIELDS and type == "change"
            super().observe(Listener(handler, getattr(self, name)) if listens else handler, name, type)

    def unobserve(self, handler: Callable[..., Any], names: Any = traitlets.All, type: Any = "change") -> None:
        super().unobserve(handler, self._observed(names), type)

    def _observed(self, names: Any) -> list[str]:
        """All traits are the state, which changes once for each update, and any that a subclass adds."""
        names = [names] if isinstance(names, str) or names is traitlets.All else list(names)
        return ["state", *(set(self.trait_names()) - set(_FIELDS))] if traitlets.All in names else names

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the same state, and its own lock and views."""
        return {
            name: value
            for name, value in super().__getstate__().items()
            if name not in ("lock", "preparers", "pending", "key", "_history")
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._attach()

    def __repr__(self) -> str:
        return f"<DesignModel of {self.design.captions.title}, order {self.design.order}>"


_FIELDS = {name: field for name, field in vars(DesignModel).items() if isinstance(field, _Field)}
_SETTINGS = (*NAMES, *View._fields, "probe", "pinned", "measurement")
