"""A widget's record: an ordinary output beside the live one, which is replaced whenever a change comes to rest.

A saved notebook holds nothing of a live widget. Where the notebook has our plugin, ``frontend/watcher.js`` writes the
record into the cell, whatever the widget is shown in. Elsewhere the record is updated by its ``display_id``, which
works only for a widget that is displayed by itself, and only until the page is reloaded.
"""

from __future__ import annotations

import enum
import os
import threading
import traceback
from functools import cache
from pathlib import Path
from typing import Any, Protocol

import anywidget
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
_STYLE = (
    "<style>.jp-OutputArea:has(.xf-record)>.jp-OutputArea-child:has(>.lm-Panel):not(:has(>.lm-Panel>*))"
    "{display:none}"
    ".xf-record>.xf-no-controls{display:block!important}</style>"
)
# An untrusted notebook drops the style that shows this. Its widgets are not meant to load.
_NO_CONTROLS = (
    '<details class="xf-no-controls" style="display:none"><summary style="cursor:pointer">Are the controls missing?'
    "</summary><p>This is a stored copy. Run the cell to get the controls. If they still do not appear, their scripts "
    "did not load. Then install xfwidgets where Jupyter itself is installed, and reload the page. In Colab, run "
    "<code>%pip install bqplot==0.13.0</code> and restart the runtime.</p></details>"
)
# Jupyter Book 2 would put a notice that asks for a kernel above the record.
_PUBLISHED_STYLE = "<style>.thebe-ipywidgets-placeholder:not(:has(pre)){display:none}</style>"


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


def is_in_a_notebook() -> bool:
    """Whether a widget that is made now may be shown live in a notebook."""
    return hasattr(get_ipython(), "kernel") and audience() is Audience.NOTEBOOK


class Subject(Protocol):
    """A widget that can be recorded."""

    @property
    def model_id(self) -> str: ...
    @property
    def is_in_a_file(self) -> bool: ...
    def record(self, outermost: str = "") -> Record: ...


class Watcher(anywidget.AnyWidget):
    """The part of a live widget that passes its record on, and checks on it."""

    _esm = traitlets.Unicode(joined_script(Path(__file__).parents[1] / "frontend/watcher.js")).tag(sync=True)
    #: The id of the widget that it is part of.
    key = traitlets.Unicode().tag(sync=True)
    #: The keys of the records that it passes on.
    records = traitlets.List(traitlets.Unicode()).tag(sync=True)
    is_in_a_file = traitlets.Bool().tag(sync=True)
    #: How many times the record has been sent by its ``display_id``, and the code that it last held.
    revision = traitlets.Int().tag(sync=True)
    code = traitlets.Unicode().tag(sync=True)

    def __init__(self, subject: Subject) -> None:
        super().__init__(key=subject.model_id, layout={"margin": "0"})
        self.subject = subject
        follow_cells(get_ipython())
        self.on_msg(self._on_request)

    def _on_request(self, _: Any, request: dict[str, Any], buffers: Any) -> None:
        with _lock:
            if place := request.get("place"):
                shown = _displays.setdefault(place["key"], _Display(place["key"], self.subject, self))
                shown.subject, shown.watcher = self.subject, self
                # A widget that turns up in a second cell is not ended by running either of them.
                shown.cell = place["cell"] if not shown.revision or shown.cell == place["cell"] else None
                self.records = sorted({*self.records, shown.key})
            for shown in [shown for shown in _displays.values() if shown.watcher is self]:
                shown.by_plugin = "seen" in request
                # Without the plugin, a record that is sent again shows the page whether records still arrive there.
                shown.send(again=request.get("seen", {}).get(shown.key) != shown.revision, at_once=True)
        if "serial" in request:
            self.send({"answered": request["serial"]})

    def close(self) -> None:
        if self.comm is not None:
            self.layout.close()
        super().close()


class _Display:
    """The record for the outputs that show one widget, which is the subject or a container around it."""

    def __init__(self, key: str, subject: Subject, watcher: Watcher | None) -> None:
        self.key, self.subject, self.watcher = key, subject, watcher
        self.cell = _request("metadata").get("cellId")
        self.by_plugin, self.revision = False, 0
        self._sent: Record | None = None

    def _forms(self, record: Record) -> dict[str, str]:
        forms = dict(record.forms())
        if self.watcher:
            marks = f'class="xf-record" data-key="{self.key}" data-revision="{self.revision}"'
            forms["text/html"] = f"<div {marks}>{_STYLE}{forms['text/html']}{_NO_CONTROLS}</div>"
        else:
            forms["text/html"] += _PUBLISHED_STYLE
        return forms

    def send(self, again: bool = False, at_once: bool = False, new_output: bool = False) -> None:
        """Bring the record up to date. Unless it is wanted ``at_once``, it waits for the end of a drag."""
        record, watcher = self.subject.record(self.key), self.watcher
        if watcher:
            watcher.is_in_a_file = self.subject.is_in_a_file
        is_new = record != self._sent
        if not (new_output or again or (is_new and (at_once or not any(state.held for state in record.states)))):
            return
        self._sent, self.revision = record, self.revision + (is_new or not self.by_plugin)
        try:
            if watcher and self.by_plugin and not new_output:
                watcher.send({"key": self.key, "revision": self.revision, "forms": self._forms(record)})
            else:
                metadata = {"xfwidgets": {"record_of": self.key}} if watcher else {}
                display(self._forms(record), raw=True, metadata=metadata, display_id=self.key, update=not new_output)
        finally:
            # If the record could not be made, this is how the page learns that it is behind.
            if watcher:
                with watcher.hold_sync():
                    watcher.revision, watcher.code = self.revision, record.code


_displays: dict[str, _Display] = {}
_rest = Later()
# A kernel may run cells on one thread, and the callbacks of widgets on another.
_lock = threading.RLock()


def changed() -> None:
    """Say that something on screen has changed. The records follow once all is quiet."""
    if _displays:
        _rest.call(_REST, _send_all)


def _send_all(*_: Any) -> None:
    with _lock:
        for shown in list(_displays.values()):
            shown.send()


def _before_cell(info: Any) -> None:
    """Running a cell again clears its outputs, so their records need no more work."""
    cell = getattr(info, "cell_id", None)
    with _lock:
        for shown in [shown for shown in _displays.values() if shown.cell is not None and shown.cell == cell]:
            del _displays[shown.key]


@cache
def follow_cells(shell: Any) -> None:
    """Keep the records in step with the cells that this shell runs."""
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


def takes_two_outputs() -> bool:
    """Whether what is displayed now may have a record beside it."""
    return hasattr(get_ipython(), "kernel") and audience() is not Audience.APP and not _caller_takes_one_output()


def display_with_record(subject: Subject, watcher: Watcher | None) -> None:
    """Send the live widget, and then its record. With no watcher, nobody would see the live one."""
    follow_cells(get_ipython())
    key = subject.model_id
    if watcher:
        view, colab = {"version_major": 2, "version_minor": 0, "model_id": key}, custom_widget_metadata()
        # This output is never updated, so it says nothing about the design.
        display({WIDGET: view, "text/plain": ""}, raw=True, metadata={WIDGET: colab} if colab else {})
        watcher.records = sorted({*watcher.records, key})
    with _lock:
        if key in _displays:
            _displays[key].cell = None  # It is in several cells now, so running one of them does not end it.
        _displays.setdefault(key, _Display(key, subject, watcher)).send(new_output=True)


def forget_displays(subject: Subject) -> None:
    """Send the last records of a widget that is being closed."""
    with _lock:
        for shown in [shown for shown in _displays.values() if shown.subject is subject]:
            shown.send()
            del _displays[shown.key]
