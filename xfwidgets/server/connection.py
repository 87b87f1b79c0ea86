"""The link from kernel to browser in the servers that the ``xfwidgets`` command starts."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each message at once.

    A redraw is a burst of small messages. By default TCP holds all but the first until the browser acknowledges
    that one, which during a drag takes up to 40 ms.
    """

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()
