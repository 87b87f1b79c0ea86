"""Fetching a large package at the moment when something imports it.

``frontend/python.js`` runs this file by itself, before any package is there, so it imports nothing of xfwidgets.
"""

from __future__ import annotations

import hashlib
import importlib
import io
import json
import logging
import os
import site
import sys
import zipfile
from collections.abc import Callable, Mapping
from functools import cached_property
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any

_LIBRARIES = "/usr/lib"


class Fetcher:
    """The last of Python's finders, which is asked for a module that is not installed.

    An import cannot wait for a promise, so this downloads and unpacks by itself, and not through ``loadPackage``.

    Args:
        pyodide: The address of Pyodide's folder.
        theirs: For each module, the name of its package in Pyodide.
        ours: For each module, the address of a zip file that holds it.
        download: Returns the bytes at an address.
        announce: Is told the name of what is being loaded.
        loaded: Pyodide's own table of the packages that it has loaded.
    """

    def __init__(
        self,
        pyodide: str,
        theirs: Mapping[str, str],
        ours: Mapping[str, str],
        download: Callable[[str], bytes],
        announce: Callable[[str], None],
        loaded: Any,
    ) -> None:
        self._pyodide, self._theirs, self._ours = pyodide, theirs, ours
        self._download, self._announce, self._loaded = download, announce, loaded

    @cached_property
    def _lock(self) -> dict[str, Any]:
        return json.loads(self._download(f"{self._pyodide}pyodide-lock.json"))["packages"]

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        try:
            if name in self._ours:
                self._announce(name)
                _unpack(self._download(self._ours[name]))
            elif name in self._theirs:
                self._install(self._theirs[name])
            else:
                return None
        except Exception as error:  # The browser's own errors have no narrower class.
            raise ImportError(f"{name} could not be downloaded. Check your connection, and try again") from error
        return PathFinder.find_spec(name)

    def _install(self, name: str) -> None:
        package = self._lock[name.lower().replace("_", "-")]
        if hasattr(self._loaded, package["name"]):
            return
        for needed in package["depends"]:
            self._install(needed)
        self._announce(name)
        data = self._download(self._pyodide + package["file_name"])
        if hashlib.sha256(data).hexdigest() != package["sha256"]:
            raise ValueError(f"{package['file_name']} is damaged")
        if package["install_dir"] == "dynlib":
            _open_libraries(data)
        else:
            _unpack(data)
        setattr(self._loaded, package["name"], "default channel")


def _unpack(data: bytes, folder: str | None = None) -> None:
    zipfile.ZipFile(io.BytesIO(data)).extractall(folder or site.getsitepackages()[0])
    importlib.invalidate_caches()


def _open_libraries(data: bytes) -> None:
    """Load shared libraries such as OpenBLAS under their bare names, by which scipy's own files ask for them."""
    import ctypes

    _unpack(data, _LIBRARIES)
    before = os.getcwd()
    os.chdir(_LIBRARIES)
    try:
        for name in zipfile.ZipFile(io.BytesIO(data)).namelist():
            ctypes.CDLL(f"./{name}", ctypes.RTLD_GLOBAL)
    finally:
        os.chdir(before)


def install(
    settings: str, archive: Any, download: Callable[[str], Any], announce: Callable[[str], None], loaded: Any
) -> None:
    """Unpack the first archive, and add a ``Fetcher``. ``settings`` is JSON with its first three arguments."""
    _unpack(archive.to_bytes())
    fetcher = Fetcher(
        **json.loads(settings), download=lambda a: download(a).to_bytes(), announce=announce, loaded=loaded
    )
    sys.meta_path.append(fetcher)
    # It would report, in red, that it builds its list of fonts. In a browser it does so every time.
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
