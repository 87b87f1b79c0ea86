"""Displaying a widget as two outputs: the live one, and a record that follows it.

A saved notebook holds nothing of a live widget. So the record is an ordinary output, which is replaced whenever a
change comes to rest. ``frontend/watcher.js`` hides it for as long as the live widget is in the page.
"""

from __future__ import annotations

import enum
import os
import threading
import traceback
import uuid
from functools import cache
from pathlib import Path
from typing import Any, Protocol

import anywidget
import ipywidgets as widgets
import traitlets
from IPython import get_ipython
from IPython.display import display

from ...render.scripts import joined_script
from .colab import custom_widget_metadata
from .pacing import Later
from .record import Record

WIDGET = "application/vnd.jupyter.widget-view+json"
# Making a record keeps the kernel busy for a moment, so it waits for this many seconds of quiet.
_REST = 0.4
# Without a kernel, Jupyter shows an error in place of the live widget. This hides the output that holds it.
_HIDE_ERROR = (
    "<style>.jp-OutputArea-child:not(:has(.xf-live, .xf-record))"
    ":has(+ .jp-OutputArea-child .xf-record){display:none}</style>"
)


class Audience(enum.Enum):
    """Who sees what is displayed."""

    NOTEBOOK = "a person, in a notebook that may be saved"
    APP = "a person, in a page that is never saved"
    NOBODY = "a program such as nbconvert, which publishes the outputs"


def _request(part: str) -> dict[str, Any]:
    """One part of the message that the kernel is working on."""
    kernel: Any = getattr(get_ipython(), "kernel", None)
    return kernel.get_parent().get(part, {}) if hasattr(kernel, "get_parent") else {}


def audience() -> Audience:
    """A program that runs a notebook is known by refusing ``input()``, as only Voilà does besides."""
    if choice := os.environ.get("XFWIDGETS_DISPLAY"):
        return Audience.NOBODY if choice == "picture" else Audience.NOTEBOOK
    if any(name.startswith("VOILA_") for name in os.environ):
        return Audience.APP
    return Audience.NOBODY if _request("content").get("allow_stdin") is False else Audience.NOTEBOOK


class Subject(Protocol):
    """A widget that can be recorded."""

    keeps_a_file: bool

    def record(self) -> Record: ...


class Watcher(anywidget.AnyWidget):
    """The part of the live output that checks on the record."""

    _esm = traitlets.Unicode(joined_script(Path(__file__).parents[1] / "frontend/watcher.js")).tag(sync=True)
    key = traitlets.Unicode().tag(sync=True)
    keeps_a_file = traitlets.Bool().tag(sync=True)
    #: How many times the record has been sent, and the code that it last held.
    revision = traitlets.Int().tag(sync=True)
    code = traitlets.Unicode().tag(sync=True)


class _Display:
    """One place in the notebook where a widget is shown."""

    def __init__(self, subject: Subject, live: bool) -> None:
        self.subject, self.cell = subject, _request("metadata").get("cellId")
        self._key, self._revision = uuid.uuid4().hex, 0
        self._sent: Record | None = None
        self._watcher = self._show_live() if live else None

    def _show_live(self) -> Watcher:
        layout = widgets.Layout(flex_flow="column", overflow="visible")
        code = self.subject.record().code
        watcher = Watcher(key=self._key, keeps_a_file=self.subject.keeps_a_file, code=code, layout=layout)
        watcher.on_msg(self._on_new_view)
        box = widgets.Box([self.subject, watcher], layout=layout, _dom_classes=["xf-live"])
        self._widgets = box, watcher, layout
        view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
        colab = custom_widget_metadata()
        # This output is never updated, so it says nothing about the design.
        display({WIDGET: view, "text/plain": ""}, raw=True, metadata={WIDGET: colab} if colab else {})
        return watcher

    def _on_new_view(self, *_: Any) -> None:
        """Send the record once more, so that the page finds out whether it still arrives there."""
        self._sent = None
        changed()

    def send(self) -> None:
        """Bring the record up to date, unless a drag is under way."""
        record = self.subject.record()
        if self._revision and (record == self._sent or any(state.held for state in record.states)):
            return
        self._sent, self._revision = record, self._revision + 1
        try:
            forms = dict(record.forms())
            if self._watcher:
                marks = f'class="xf-record" data-key="{self._key}" data-revision="{self._revision}"'
                forms["text/html"] = f"<div {marks}>{_HIDE_ERROR}{forms['text/html']}</div>"
            display(forms, raw=True, display_id=self._key, update=self._revision > 1)
        finally:
            # If the record could not be made, this is how the page learns that it is behind.
            if self._watcher:
                with self._watcher.hold_sync():
                    self._watcher.revision, self._watcher.code = self._revision, record.code

    def close(self) -> None:
        for widget in self._widgets if self._watcher else ():
            widget.close()


_displays: list[_Display] = []
_rest = Later()
# A kernel may run cells on one thread, and the callbacks of widgets on another.
_lock = threading.RLock()


def changed() -> None:
    """Say that something on screen has changed. The records follow once all is quiet."""
    if _displays:
        _rest.call(_REST, _send_all)


def _send_all(*_: Any) -> None:
    with _lock:
        for shown in list(_displays):
            shown.send()


def _before_cell(info: Any) -> None:
    """Running a cell again clears its outputs, so their records need no more work."""
    cell = getattr(info, "cell_id", None)
    with _lock:
        _displays[:] = [shown for shown in _displays if shown.cell is None or shown.cell != cell]


@cache
def _follow_cells(shell: Any) -> None:
    shell.events.register("pre_run_cell", _before_cell)
    # A program that runs the notebook does not wait for a timer.
    shell.events.register("post_run_cell", _send_all)


def _caller_takes_one_output() -> bool:
    """Whether the output is for ``Output.append_display_data``, or for a display that is to be replaced later."""
    return any(
        frame.f_code.co_name == "append_display_data"
        or (frame.f_code.co_name == "display" and frame.f_locals.get("display_id"))
        for frame, _ in traceback.walk_stack(None)
    )


def display_with_record(subject: Subject) -> None:
    """Send the live widget, and then its record."""
    shell, who = get_ipython(), audience()
    if not hasattr(shell, "kernel") or who is Audience.APP or _caller_takes_one_output():
        # This tells IPython to ask for a single output instead.
        raise NotImplementedError
    _follow_cells(shell)
    with _lock:
        _displays.append(_Display(subject, live=who is Audience.NOTEBOOK))
        _displays[-1].send()


def forget_displays(subject: Subject) -> None:
    """Send the last records of a widget that is being closed, and close the boxes that were put around it."""
    with _lock:
        for shown in [shown for shown in _displays if shown.subject is subject]:
            shown.send()
            _displays.remove(shown)
            shown.close()
