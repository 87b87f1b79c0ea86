"""The link from kernel to browser in the servers that the ``xfwidgets`` command starts."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """A kernel connection for Jupyter's server that makes dragging smoother.

    By default, the server can hold a small message back for up to 40 ms. This connection sends each message at once.
    The commands ``xfwidgets lab`` and ``xfwidgets app`` already use it.
    """

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()
