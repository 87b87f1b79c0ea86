"""Timing work on the kernel's event loop. Where no loop runs, work is done at once."""

import asyncio
from collections.abc import Callable

#: A slider does not say when it is let go, so its drag counts as over after this many seconds of quiet.
SLIDER_REST = 0.8


class Later:
    """A timer with at most one pending call. A new one replaces it."""

    def __init__(self) -> None:
        self._timer: asyncio.TimerHandle | None = None

    def call(self, delay: float, action: Callable[[], object]) -> None:
        self.cancel()
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            loop = None
        if loop is None:
            action()
        else:
            self._timer = loop.call_later(delay, action)

    def cancel(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
