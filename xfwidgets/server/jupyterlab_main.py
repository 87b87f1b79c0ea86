"""JupyterLab, as ``xfwidgets lab`` runs it."""

from typing import Any

from jupyter_server.serverapp import ServerApp
from jupyterlab.labapp import LabApp

from .settings import TORNADO_SETTINGS


class LessonServer(ServerApp):
    """Jupyter's server, with our settings added once the user's options and files have been read."""

    def init_webapp(self) -> None:
        self.tornado_settings = TORNADO_SETTINGS | self.tornado_settings
        super().init_webapp()


def main() -> Any:
    """Run it with the command line's options."""
    LabApp.serverapp_class = LessonServer
    return LabApp.launch_instance()


if __name__ == "__main__":
    main()
