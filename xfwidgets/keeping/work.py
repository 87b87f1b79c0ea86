"""All that a user has made, as one value. The model, Undo, a file, a link and code all hold a ``Work``."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from ..core import checks
from ..core.checks import SpecError
from ..core.filter import Filter
from ..data.measurement import Measurement
from ..editing.changes import NAMES, resolve
from ..editing.inputs import Inputs, inputs_of
from ..hardware.building import Building
from ..hardware.choices import Build, checked_build
from ..hardware.circuits.circuit import Circuit
from ..hardware.fixed_point import Quantized
from ..scene.frame import fit
from ..scene.probe import checked_place, resting_place
from ..scene.view import View, checked_view
from ..synthesis.design import Design, filter_of, wrong_kind

#: The parts of a work that only say how it is looked at. A change of these is no step for Undo.
LOOKS = (*View._fields, "probe")
#: The other parts.
CONTENTS = "design", "build", "pinned", "measurement"
#: The switches that choose a range of their own, and so end a zoom.
_RANGE_SWITCHES = "passband_zoom", "full_range", "negative_frequencies"


class Member(NamedTuple):
    """One design, with the settings that made it."""

    inputs: Inputs
    design: Design

    @classmethod
    def of(cls, design: Design) -> Member:
        return cls(inputs_of(design), design)


def axes_of(design: Design) -> object:
    """What must stay the same for a zoom or a probe to keep its meaning."""
    return design.band, len(design.passband), design.filter.domain, design.prototype.domain


@dataclass(frozen=True, eq=False)
class Work:
    """The designs, what is built from them, what they are compared with, and how they are looked at.

    Attributes:
        members: The designs, in the order in which a signal meets them.
        selected: The position of the one that the settings describe.
        probe: The probe's frequency, or None to leave it where it starts.
    """

    members: tuple[Member, ...]
    building: Building
    selected: int = 0
    pinned: Design | Filter | None = None
    measurement: Measurement | None = None
    view: View = field(default_factory=View)
    probe: float | None = None

    @classmethod
    def of(cls, design: Design) -> Work:
        """A design, with nothing else chosen yet."""
        return cls((Member.of(design),), Building(design, Build()))

    @property
    def inputs(self) -> Inputs:
        return self.members[self.selected].inputs

    @property
    def design(self) -> Design:
        return self.members[self.selected].design

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The keywords with which ``changed`` makes this work from its design. Usual values are left out."""
        view = {name: value for name, value in self.view._asdict().items() if value != View._field_defaults[name]}
        has_moved = self.probe is not None and self.probe != resting_place(self.design, fit(self.design, self.view))
        others = {"build": self.building.choices.chosen, "pinned": self.pinned, "measurement": self.measurement}
        chosen = {name: value for name, value in others.items() if value}
        return chosen | view | ({"probe": self.probe} if has_moved else {})

    def has_contents_of(self, other: Work) -> bool:
        """Whether going from this work to the other would change nothing but how it is looked at."""
        mine, theirs = ((w.members, w.building.choices, w.pinned, w.measurement) for w in (self, other))
        return mine == theirs and other.building.given in (None, self.building.given)

    def looks_unlike(self, other: Work) -> list[str]:
        """The names of the ``LOOKS`` in which the two differ."""
        mine, theirs = ((*work.view, work.probe) for work in (self, other))
        return [name for name, one, another in zip(LOOKS, mine, theirs, strict=True) if one != another]

    def changed(self, changes: Mapping[str, Any]) -> Work:
        """The work after some settings have changed. Raises ``SpecError`` for a bad one."""
        work = self
        if wanted := {name: value for name, value in changes.items() if name in NAMES}:
            members = list(self.members)
            members[self.selected] = Member(*resolve(self.inputs, self.design, wanted))
            work = self._with_members(tuple(members), self.selected)
        view, looks = work.view, {name: value for name, value in changes.items() if name in View._fields}
        switched = any(looks.get(name, getattr(view, name)) is not getattr(view, name) for name in _RANGE_SWITCHES)
        if switched or (work.design is not self.design and {"design", "spec"} & {*changes}):
            view = view.unzoomed()
        pinned, measurement = changes.get("pinned", self.pinned), changes.get("measurement", self.measurement)
        if pinned is not None:
            filter_of("pinned", pinned).require_proper("pinned")
        choices = checked_build(changes["build"]) if "build" in changes else self.building.choices
        return replace(
            work,
            building=work.building.after(work.design, choices),
            pinned=pinned,
            measurement=None if measurement is None else checks.instance("measurement", measurement, Measurement),
            view=checked_view(looks, work.design, view),
            probe=checked_place(work.design, changes["probe"]) if "probe" in changes else work.probe,
        )

    def _with_members(self, members: tuple[Member, ...], selected: int) -> Work:
        work = replace(self, members=members, selected=selected)
        same_axes = axes_of(work.design) == axes_of(self.design)
        return work if same_axes else replace(work, view=work.view.unzoomed(), probe=None)

    def taking(self, other: Work, parts: Collection[str]) -> Work:
        """This work with some parts of another, each named as in ``CONTENTS`` or ``LOOKS``."""
        work = self._with_members(other.members, other.selected) if "design" in parts else self
        work = replace(work, building=other.building) if "build" in parts else work
        work = work.changed({name: getattr(other, name) for name in ("pinned", "measurement") if name in parts})
        # A zoom or a probe that was meant for another design may not suit this one, and is then left out.
        with contextlib.suppress(SpecError):
            work = work.changed({name: value for name, value in other.view._asdict().items() if name in parts})
            if "probe" in parts:
                work = replace(work, probe=None) if other.probe is None else work.changed({"probe": other.probe})
        return work


class Holder(Protocol):
    """An ``Explorer`` or a ``DesignModel``, which this layer does not know."""

    @property
    def work(self) -> Work: ...


def work_of(name: str, subject: object, wanted: str, for_filter: str) -> Work:
    """The work that a caller's value stands for. ``for_filter`` says what to do with a filter by itself."""
    if isinstance(work := getattr(subject, "work", subject), Work):
        return work
    if isinstance(subject, Design):
        return Work.of(subject)
    if not isinstance(subject, Circuit | Quantized):
        raise wrong_kind(name, wanted, subject, Filter=f"A filter by itself has no prototype and no map. {for_filter}")
    if (design := subject.goal.design) is None:
        noun = type(subject).__name__.lower()
        raise SpecError(
            f"{name} must be built from a Design, got one from a filter by itself, which has no prototype and no map. "
            f"Draw it with xf.plot({noun}), or keep it with xf.save({noun}, path)"
        )
    return Work((Member.of(design),), Building.of(subject, design))
