"""An observer that is never told of a change which another has already overtaken."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import traitlets


def same(one: Any, other: Any) -> bool:
    """Whether two values of a setting are equal. A list of edges equals the tuple, and True is no number."""
    if one is other:
        return True
    if isinstance(other, tuple) and isinstance(one, list | np.ndarray):
        one = tuple(np.ravel(np.asarray(one, dtype=object)))
    comparable = isinstance(one, bool) == isinstance(other, bool) and not isinstance(one, np.ndarray)
    return comparable and bool(one == other)


class Listener:
    """A handler for one setting, and the value that it was last told.

    If an earlier observer changes the setting again, traitlets tells the later ones of both changes, the newer first.
    A listener passes on only the present value, so each ``old`` is the ``new`` of the change before.
    """

    def __init__(self, handler: Callable[..., Any], told: Any) -> None:
        self._handler, self._told = handler, told

    def __call__(self, change: traitlets.Bunch) -> None:
        old, self._told = self._told, getattr(change.owner, change.name)
        handler = self._handler
        if isinstance(handler, traitlets.EventHandler):
            # A method under @observe, which is bound only when it is called.
            handler = getattr(change.owner, str(handler.name))
        if not same(old, self._told):
            handler(traitlets.Bunch(change, old=old, new=self._told))

    def __eq__(self, other: object) -> bool:
        """Equal to its handler, which is how ``unobserve`` finds it."""
        return self._handler == (other._handler if isinstance(other, Listener) else other)

    def __hash__(self) -> int:
        return hash(self._handler)
