"""What ``explorer.html`` shows: the widget that its address asks for. The address then follows that widget."""

from __future__ import annotations

import json
import logging
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...core.checks import SpecError
from ...files.paths import NO_PATHS
from ...homework.exercise_links import ExerciseLink
from ...keeping.work import Work
from ...links import OWN_ADDRESS, WorkLink, from_url, read_link
from . import transport

if TYPE_CHECKING:
    from ...widgets.base.model_box import ModelBox


class _Reporter(logging.Handler):
    """Tells the page of an exception in a callback, which would otherwise go unseen."""

    def __init__(self, tell: Callable[..., None]) -> None:
        super().__init__(logging.WARNING)
        self._tell = tell

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info:
            self._tell("problem", text=f"The last change did not finish: {record.exc_info[1]}.")


class Session:
    """The Python side of the page. ``frontend/worker.js`` calls ``receive`` with each message."""

    def __init__(self, post: transport.Post, layer_script: str) -> None:
        self._post = post
        self._shown: ModelBox | None = None
        # The answers that the browser has kept, by their owner's key.
        self._kept: dict[str, dict[str, str]] = {}
        self._reloaded = False
        # A path would mean a file inside Pyodide, where the user has none.
        os.environ[NO_PATHS] = "1"
        transport.connect(post, layer_script)
        for name in ("", "traitlets"):
            logging.getLogger(name).addHandler(_Reporter(self._tell))

    def _tell(self, kind: str, **content: Any) -> None:
        self._post(json.dumps({"kind": kind, **content}), [])

    def receive(self, text: str, buffers: list[memoryview]) -> None:
        """Act on a message: a new address, something for a widget, or a wait for the messages before it."""
        message = json.loads(text)
        if message["kind"] == "open":
            os.environ[OWN_ADDRESS] = message["page"]
            self._kept, self._reloaded = message.get("kept", {}), message.get("reloaded", False)
            self._open(message["fragment"])
        elif message["kind"] != "wait":
            transport.deliver(message, buffers)

    def _open(self, fragment: str) -> None:
        old, problem = self._shown, ""
        try:
            link = read_link(fragment)
            self._shown = self._explorer(link) if isinstance(link, WorkLink) else self._exercise(link)
        except SpecError as reason:
            problem = f"The example is shown, because this link could not be opened: {reason}"
            self._shown = self._explorer(WorkLink(Work.of(from_url("#version=1"))))
        self._tell("show", id=self._shown.model_id, problem=problem)
        if old:
            old.close()

    def _explorer(self, link: WorkLink) -> ModelBox:
        from ...widgets.explorer import Explorer

        tabs = None if link.tabs is None else {title: Explorer.TABS[title] for title in link.tabs}
        explorer = Explorer(link.work, tab=link.tab, tabs=tabs)

        def follow(*_: Any) -> None:
            if not explorer.model.state.held:
                self._follow(WorkLink(explorer.work, explorer.tab, link.tabs), bool(explorer.model.error))

        explorer.model.observe(follow)
        for button in explorer.tab_buttons:
            button.observe(follow, "value")
        follow()
        return explorer

    def _exercise(self, link: ExerciseLink) -> ModelBox:
        from ...widgets.views.exercise_view import ExerciseView

        view = ExerciseView(link.task, working=link.working)

        def follow(*_: Any) -> None:
            self._follow(link._replace(answers={name: box.value for name, box in view.boxes.items()}))

        # After a reload, the browser has the answer that was being typed, which the address does not.
        kept = self._kept.get(link.owner_key, {})
        answers = {**link.answers, **kept} if self._reloaded else link.answers or kept
        # A link is shown as the lecturer will get it. Other answers that the browser has are offered beside it.
        differs = any(typed and typed != answers.get(name) for name, typed in kept.items())
        blank, other = link._replace(answers={}).fragment, link._replace(answers=kept).fragment if differs else ""
        self._tell("exercise", key=link.owner_key, names=list(view.boxes), blank=blank, other=other, kept=kept)
        for name, box in view.boxes.items():
            box.value = str(answers.get(name, ""))
            box.observe(follow, "value")
        follow()
        return view

    def _follow(self, link: WorkLink | ExerciseLink, refused: bool = False) -> None:
        try:
            self._tell("address", fragment=link.fragment, caution=getattr(link, "caution", ""), refused=refused)
        except SpecError as reason:
            self._tell("address", fragment="", problem=f"The address cannot follow this, because {reason}.")
