"""A panel of the scene, drawn by bqplot."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import bqplot as bq
import numpy as np
import traitlets

from ...scene.axis import Axis
from ...scene.panel import Handle, Note, Panel
from ..frontend.stylesheet import note_color, trace_color
from .model_box import ModelBox

#: Marks are placed on fixed scales from 0 to SIZE, and the ticks say what that means. So no change of range,
#: or from linear to log, touches a scale, and whole numbers can key the tick labels.
SIZE = 10_000
MARGIN = {"top": 24, "bottom": 38, "left": 50, "right": 12}
_KEEP_DOMAIN = {"x": True, "y": True}


class _Rows(traitlets.TraitType):
    """Arrays of different lengths. Whoever assigns them has already checked that they changed."""

    default_value = ()

    def set(self, obj: Any, value: Any) -> None:
        # traitlets has no public way to store a value without comparing it, which fails on a list of arrays.
        values = obj._trait_values  # noqa: SLF001
        old, values[self.name] = values.get(self.name), value
        obj.notify_change(traitlets.Bunch(name=self.name, old=old, new=value, owner=obj, type="change"))


def _rows_to_json(rows: Sequence[np.ndarray], widget: Any) -> list[Any]:
    return [{"value": memoryview(row), "dtype": "float32", "shape": row.shape} for row in rows]  # type: ignore[arg-type]


class _Curves(bq.Lines):
    """Lines whose rows need not be padded to one length."""

    x = _Rows().tag(sync=True, to_json=_rows_to_json)
    y = _Rows().tag(sync=True, to_json=_rows_to_json)
    colors = traitlets.List(traitlets.Unicode()).tag(sync=True)


class _Notes(bq.Label):
    """Labels whose texts and colours are plain lists."""

    # bqplot squeezes a single text to no dimensions, and allows no nested variables in a colour.
    text = traitlets.List(traitlets.Unicode()).tag(sync=True)
    colors = traitlets.List(traitlets.Unicode()).tag(sync=True)


class _Ticks(bq.Axis):
    """An axis that sends its tick labels and values in a safe order."""

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        # The browser must see tick_labels before tick_values, or it writes the new ticks with the old labels.
        return dict(sorted(super().get_state(key, drop_defaults).items()))


def _curve_state(panel: Panel) -> dict[str, Any]:
    rows = [(trace * SIZE).astype(np.float32) for trace in panel.traces.values()]
    return {"x": [r[0] for r in rows], "y": [r[1] for r in rows], "colors": list(map(trace_color, panel.traces))}


def _places(items: Sequence[Note] | Sequence[Handle]) -> dict[str, Any]:
    return {axis: np.array([round(getattr(item, axis) * SIZE) for item in items], dtype=float) for axis in "xy"}


def _note_state(panel: Panel) -> dict[str, Any]:
    colors = [note_color(note.tone, note.anchor) for note in panel.notes]
    return _places(panel.notes) | {"text": [note.text for note in panel.notes], "colors": colors or ["gray"]}


def _axis_state(axis: Axis) -> dict[str, Any]:
    values, labels, title = axis.ticks
    places = np.round(axis.position(values) * SIZE)
    labels_at = {str(int(place)): label for place, label in zip(places, labels, strict=True)}
    return {"tick_values": places, "tick_labels": labels_at, "label": title}


def _same(old: Any, new: Any) -> bool:
    if isinstance(new, np.ndarray):
        return isinstance(old, np.ndarray) and old.shape == new.shape and old.tobytes() == new.tobytes()
    if isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    return bool(old == new)


def _send(widget: Any, state: dict[str, Any]) -> None:
    """Set what differs, in one message."""
    if changed := {name: value for name, value in state.items() if not _same(getattr(widget, name), value)}:
        with widget.hold_sync():
            for name, value in changed.items():
                setattr(widget, name, value)


class Canvas:
    """A bqplot figure that shows one panel after another. Its widgets belong to ``owner``."""

    def __init__(self, owner: ModelBox, panel: Panel, css: str = "") -> None:
        own = owner.own
        scales = {name: own(bq.LinearScale(min=0, max=SIZE, allow_padding=False)) for name in "xy"}
        self._common = {"scales": scales, "preserve_domain": _KEEP_DOMAIN, "enable_hover": False}
        self.own, self.panel = own, panel
        self.curves = own(_Curves(**self._common, **_curve_state(panel)))
        self.notes = own(_Notes(default_size=11, font_weight="normal", **self._common, **_note_state(panel)))
        self.x_axis = own(_Ticks(scale=scales["x"], label_offset="32px", **_axis_state(panel.x)))
        self.y_axis = own(_Ticks(scale=scales["y"], side="left", label_offset="38px", **_axis_state(panel.y)))
        self.figure = owner.make(
            bq.Figure,
            f"bqplot figure {css}",
            title=panel.title,
            axes=[self.x_axis, self.y_axis],
            marks=[self.curves, self.notes, *self._extra_marks(panel)],
            scale_x=scales["x"],
            scale_y=scales["y"],
            fig_margin=MARGIN,
            padding_y=0,
            display_toolbar=False,
        )

    def _extra_marks(self, panel: Panel) -> list[bq.Mark]:
        return []

    def draw(self, panel: Panel) -> None:
        old, self.panel = self.panel, panel
        if panel is old:
            return
        _send(self.curves, _curve_state(panel))
        if panel.notes != old.notes:
            _send(self.notes, _note_state(panel))
        for widget, before, after in ((self.x_axis, old.x, panel.x), (self.y_axis, old.y, panel.y)):
            if after != before:
                _send(widget, _axis_state(after))
        if panel.title != old.title:
            self.figure.title = panel.title


class DragCanvas(Canvas):
    """A canvas whose handles can be dragged and whose background can be clicked.

    ``on_drag(handle, position, done)`` gets the handle's new place along its own direction, and
    ``on_click(x, y)`` the place of a click, both in panel coordinates.
    """

    def __init__(
        self,
        owner: ModelBox,
        panel: Panel,
        on_drag: Callable[[Handle, float, bool], None] | None,
        on_click: Callable[[float, float], None],
        css: str = "",
    ) -> None:
        self._on_drag, self._on_click = on_drag, on_click
        self._held: Handle | None = None
        self._placed = panel
        self._handles: dict[bool, list[Handle]] = {}
        super().__init__(owner, panel, css)

    def _grip_state(self, sideways: bool) -> dict[str, Any]:
        # The probe's grip is as tall as the panel, so it goes first, under the others.
        handles = sorted((h for h in self.panel.handles if h.sideways == sideways), key=lambda h: h.field != "probe")
        self._handles[sideways] = handles
        kinds = ["probe" if h.field == "probe" else "edge" if sideways else "level" for h in handles]
        return _places(handles) | {"colors": [f"var(--xf-grab-{kind}, gray)" for kind in kinds] or ["gray"]}

    def _extra_marks(self, panel: Panel) -> list[bq.Mark]:
        self.grips = {}
        for sideways in (True, False):
            options = {"restrict_x": True, "interactions": {"click": "add"}} if sideways else {"restrict_y": True}
            state = self._grip_state(sideways)
            grips = self.own(bq.Scatter(enable_move=True, default_size=300, **options, **self._common, **state))
            grips.on_msg(self._on_message)
            self.grips[sideways] = grips
        self.grips[True].observe(self._on_added, "x")
        return list(self.grips.values())

    def _on_message(self, grips: bq.Scatter, content: dict[str, Any], buffers: Any) -> None:
        event, sideways = content.get("event"), grips is self.grips[True]
        if event == "drag_start" and content["index"] < len(self._handles[sideways]):
            self._held, self._moved = self._handles[sideways][content["index"]], False
        elif event in ("drag", "drag_end") and (handle := self._held):
            self._moved |= event == "drag"
            if event == "drag_end":
                self._held = None
            if self._moved and self._on_drag:
                position = content["point"]["x" if sideways else "y"] / SIZE
                self._on_drag(handle, min(max(position, 0.0), 1.0), event == "drag_end")
            self._place_grips()

    def _on_added(self, change: Any) -> None:
        """bqplot reports where a click fell only by adding a point there."""
        grips = self.grips[True]
        if len(grips.x) == len(grips.y) > len(self._handles[True]):
            self._on_click(float(grips.x[-1]) / SIZE, float(grips.y[-1]) / SIZE)
            self._place_grips()

    def _place_grips(self) -> None:
        # The browser owns the grips during a drag. Rewriting them then would lose the one that is held.
        if self._held is None:
            self._placed = self.panel
            for sideways, grips in self.grips.items():
                _send(grips, self._grip_state(sideways))

    def draw(self, panel: Panel, held: bool = False) -> None:
        """While something else is ``held``, nobody can grab a grip, so the grips wait for the drag to end."""
        super().draw(panel)
        if not held and self._placed is not panel:
            self._place_grips()
