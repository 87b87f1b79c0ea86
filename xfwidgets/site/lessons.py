"""Notebooks in JupyterLite, which is JupyterLab with Python in the browser."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.checks import SpecError, refusal

#: JupyterLite would otherwise take every extension of this environment, whether it works there or not.
_EXTENSIONS = (
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    *("anywidget", "bqplot", "bqscales"),
)
_OUR_EXTENSION = Path(__file__).parents[1] / "labextension"
#: JupyterLab's own two minutes would lose much to a closed tab.
_SAVE_SECONDS = 2
_KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}


class Lesson(NamedTuple):
    """A notebook, with its file's name, its first heading, and the modules that it imports."""

    name: str
    title: str
    imports: set[str]
    text: str


def read_lessons(paths: Sequence[Path]) -> list[Lesson]:
    """The notebooks, each set to the kernel that JupyterLite has."""
    lessons: dict[str, Lesson] = {}
    for path in paths:
        try:
            notebook = json.loads(path.read_bytes())
            sources = [(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]
            notebook.setdefault("metadata", {})["kernelspec"] = _KERNEL
        except (OSError, ValueError, KeyError, TypeError):
            raise refusal("each notebook", "be a Jupyter notebook that exists", str(path)) from None
        name = path.with_suffix(".ipynb").name
        if name in lessons:
            raise SpecError(f"each notebook must have a name of its own, got {name!r} twice")
        prose, code = ("\n".join(text for kind, text in sources if kind == one) for one in ("markdown", "code"))
        heading = re.search(r"^#+ +(.+)", prose, re.MULTILINE)
        lists = re.findall(r"^\s*(?:import +([\w., ]+)|from +(\w+))", code, re.MULTILINE)
        imports = {module for both in lists for module in re.findall(r"(?:^|,) *(\w+)", "".join(both))}
        lessons[name] = Lesson(name, heading[1] if heading else path.stem, imports, json.dumps(notebook, indent=1))
    return list(lessons.values())


def shared_folder(kind: str, name: str) -> Path:
    """The scripts that a package has installed for Jupyter, as ``labextensions`` or ``nbextensions``."""
    from jupyter_core.paths import jupyter_path

    places = [Path(sys.prefix, "share/jupyter", kind), *map(Path, jupyter_path(kind))]
    for place in places:
        if (place / name).is_dir():
            return place / name
    raise SpecError(f'{name} is not in {places[0]}. In the xfwidgets folder, run: pip install ".[site]"')


def write_lessons(folder: Path, lessons: Sequence[Lesson], python: str, offline: bool) -> None:
    """Build JupyterLite in ``folder``. ``python`` is the address of our ``python.js``, as seen from there."""
    # JupyterLite takes an address for a relative one only if it begins with "./".
    kernel = {"pyodideUrl": f"./{python}", "disablePyPIFallback": offline}
    settings = {"appName": "xfwidgets", "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel}}
    settings["settingsOverrides"] = {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": _SAVE_SECONDS}}
    extensions = [*(shared_folder("labextensions", name) for name in _EXTENSIONS), _OUR_EXTENSION]
    options = {
        "apps": ["lab"],
        "contents": ["files"],
        "output_dir": str(folder),
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": list(map(str, extensions)),
    }
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        (work / "files").mkdir()
        for lesson in lessons:
            (work / "files" / lesson.name).write_text(lesson.text, "utf-8")
        (work / "jupyter-lite.json").write_text(json.dumps({"jupyter-config-data": settings}))
        (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        raise SpecError(f"JupyterLite could not be built. It ended with these lines:\n{done.stderr[-2000:]}")
