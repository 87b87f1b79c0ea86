"""Putting a site together."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote

from ..core.checks import refusal
from ..keeping.link_fields import PAGE
from ..links import from_url
from ..render.embedding import embed
from ..render.scripts import compact_css, joined_script
from .folder import SiteFolder
from .lessons import Lesson, read_lessons, shared_folder, write_lessons
from .packages import copy_pyodide, write_python

#: The folders inside a site: one for the scripts and packages of all its pages, and one for JupyterLite.
FILES, LESSONS = "xfwidgets-files", "lessons"
_FRONTEND = Path(__file__).with_name("frontend")
_WIDGET_SCRIPTS = {
    "ipywidgets": ("jupyter-js-widgets", "extension.js"),
    **{name: (name, "index.js") for name in ("anywidget", "bqplot", "bqscales")},
}


def _filled(template: str, **values: str) -> str:
    return Template((_FRONTEND / template).read_text("utf-8")).substitute(values)


def _write_explorer(site: Path) -> None:
    for name, (package, script) in _WIDGET_SCRIPTS.items():
        source = shared_folder("nbextensions", package) / script
        shutil.copyfile(source, site / FILES / f"{name}.js")
        for licence in source.parent.glob("*LICENSE*"):
            shutil.copyfile(licence, site / FILES / licence.name)
    for entry in (_FRONTEND / "worker.js", _FRONTEND / "fit.js", _FRONTEND.parents[1] / "widgets/frontend/layer.js"):
        (site / FILES / entry.name).write_text(joined_script(entry), "utf-8")
    # In a block, so that its names cannot meet those of the widgets' scripts.
    (site / FILES / "explorer.js").write_text(f'"use strict";{{\n{joined_script(_FRONTEND / "explorer.js")}}}', "utf-8")
    figure = embed(from_url("#version=1")).html
    style = compact_css((_FRONTEND / "explorer.css").read_text("utf-8"))
    (site / PAGE).write_text(_filled("explorer.html", style=style, figure=figure, files=FILES), "utf-8")


def _index(lessons: Sequence[Lesson]) -> str:
    items = (
        f'<li><a href="{LESSONS}/lab/index.html?path={quote(one.name)}">{escape(one.title)}</a></li>' for one in lessons
    )
    return _filled("index.html", lessons="\n".join(items))


def build(folder: Path, notebooks: Sequence[Path], pyodide: Path | None) -> list[str]:
    """Write a site into ``folder``, and return what to tell the user."""
    if folder.exists() and not folder.is_dir():
        raise refusal("the site's folder", "be a folder, or a name for a new one", str(folder))
    lessons, target = read_lessons(notebooks), SiteFolder(folder, f"{FILES}/manifest.json")
    index = "index.html" if target.is_free("index.html") else "xfwidgets.html"
    with tempfile.TemporaryDirectory() as temporary:
        site = Path(temporary)
        (site / FILES).mkdir()
        if pyodide:
            copy_pyodide(pyodide, site / FILES / "pyodide", {name for one in lessons for name in one.imports})
        write_python(site / FILES, own_pyodide=bool(pyodide))
        _write_explorer(site)
        write_lessons(site / LESSONS, lessons, f"../{FILES}/python.js", offline=bool(pyodide))
        (site / index).write_text(_index(lessons), "utf-8")
        target.fill_from(site)
    return [
        f"Wrote {PAGE}, the lessons, and {index}, which lists them, into {folder}.",
        *([] if index == "index.html" else ["Your own index.html was left as it is."]),
        "The site holds its own Python." if pyodide else "The pages download Python from Pyodide's public address.",
        f'To try it, run python -m http.server --bind 127.0.0.1 --directory "{folder}"',
        f"and open http://127.0.0.1:8000/{index}",
    ]
