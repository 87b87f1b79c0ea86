"""ipywidgets without a kernel: its messages go straight to the page. ``frontend/manager.js`` is the other end."""

from __future__ import annotations

import importlib
import json
import sys
import types
from collections.abc import Callable, Sequence
from typing import Any

import comm

#: Sends the page a message as JSON, with any binary buffers that belong to it.
Post = Callable[[str, list[bytes]], None]

# The widget libraries import these, but draw without them. They would take longer to load than all the rest.
_NOT_NEEDED = (
    *("pandas", "IPython", "IPython.core", "IPython.display"),
    *("IPython.core.interactiveshell", "IPython.core.magic", "IPython.core.magic_arguments"),
)


class _Absent(types.ModuleType):
    """A module in which there is no shell, and every other name is an empty class."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return (lambda: None) if name == "get_ipython" else type(name, (), {})


def connect(post: Post, layer_script: str) -> None:
    """Load the widget libraries, and have them talk through ``post``.

    Args:
        layer_script: The address of the pointer layer's script. Some hosts refuse to run a script that comes as text.
    """

    class Comm(comm.base_comm.BaseComm):
        _has_mathematics = False

        def publish_msg(
            self, msg_type: str, data: Any = None, metadata: Any = None, buffers: Any = None, **_: Any
        ) -> None:
            state = dict((data or {}).get("state", {}))
            self._has_mathematics |= state.get("_model_name") == "HTMLMathModel"
            if self._has_mathematics and state.get("value"):
                from ...explain.mathml import with_mathml

                state["value"] = with_mathml(state["value"])
            if "_esm" in state:
                state["_esm"] = layer_script
            message = {"kind": msg_type, "id": self.comm_id, "data": {**data, "state": state} if state else data}
            post(json.dumps(message, default=_plain), [bytes(buffer) for buffer in buffers or ()])

    comm.create_comm = Comm
    sys.modules.update({name: _Absent(name) for name in _NOT_NEEDED})
    importlib.import_module("bqplot")
    # Reading a long table needs the real one, which is then fetched.
    del sys.modules["pandas"]


def _plain(value: Any) -> Any:
    """numpy's numbers and arrays, as JSON can hold them."""
    return value.tolist()


def deliver(message: dict[str, Any], buffers: Sequence[memoryview]) -> None:
    """Pass a message from the page to its widget, if that is still open."""
    if target := comm.get_comm_manager().comms.get(message["id"]):
        target.handle_msg({"content": {"data": message["data"]}, "buffers": list(buffers)})
