"""Voilà, as ``xfwidgets app`` runs it."""

import ipaddress
import os
from typing import Any

from voila.app import Voila

from ..files.paths import NO_PATHS
from .settings import TORNADO_SETTINGS


def is_loopback(address: str) -> bool:
    """Whether only this computer can reach an address to listen on."""
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address.lower() == "localhost"


class ExplorerServer(Voila):
    """Voilà, with our settings added once the user's options and files have been read."""

    def init_settings(self) -> dict[str, Any]:
        settings = super().init_settings() | TORNADO_SETTINGS
        # Voilà answers any Host header, so a web page could reach it by pointing a name of its own at 127.0.0.1.
        settings["allow_remote_access"] = not is_loopback(self.ip)
        if not self.identity_provider.token:
            # Kernels inherit this. Without a token, whoever connects could otherwise open the owner's files.
            os.environ[NO_PATHS] = "1"
        return settings


if __name__ == "__main__":
    ExplorerServer.launch_instance()
