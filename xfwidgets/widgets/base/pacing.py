"""Timing work on the kernel's event loop. Where no loop runs, work is done at once."""

import asyncio
import time
from collections.abc import Callable


def _work_time() -> float:
    """The seconds that this thread has worked. Pyodide has no such clock, and there nothing else runs meanwhile."""
    return getattr(time, "thread_time", time.perf_counter)()


class Later:
    """A timer with at most one pending call. A new one replaces it."""

    def __init__(self) -> None:
        self._timer: asyncio.TimerHandle | None = None

    def call(self, delay: float, action: Callable[[], None]) -> None:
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


class Newest:
    """A throttle that runs the newest of a stream of actions, no faster than a browser can draw the results.

    Moves can arrive faster than they are drawn: from a finger, or where ``pacing.js`` cannot run or stops waiting.
    Working through them in turn would leave the picture further and further behind.
    """

    #: Seconds from the start of one action to the start of the next, at least.
    INTERVAL = 1 / 30
    #: The browser's share of a redraw is a few times the kernel's, so a slow machine or a big design waits longer.
    WAIT_PER_WORK = 3

    def __init__(self) -> None:
        self._later, self._free_at = Later(), 0.0

    def offer(self, action: Callable[[], None]) -> None:
        def run() -> None:
            start, work = time.monotonic(), _work_time()
            action()
            self._free_at = start + max(self.INTERVAL, self.WAIT_PER_WORK * (_work_time() - work))

        self._later.call(max(self._free_at - time.monotonic(), 0), run)

    def cancel(self) -> None:
        self._later.cancel()
