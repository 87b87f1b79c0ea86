"""One notebook, published by each tool. ``python -m tests.browser.publishers FOLDER`` builds them all to look at."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from .servers import ROOT

CELLS = [
    "import xfwidgets as xf\nexplorer = xf.Explorer()\nexplorer.model.update(family='butterworth', order=7)\nexplorer",
    "figure = xf.embed(explorer.design, {'order': range(3, 10)})\nfigure",
]
ENVIRONMENT = os.environ | {
    "PYTHONPATH": str(ROOT),
    "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]),
}


def _run(folder, *arguments):
    done = subprocess.run([sys.executable, "-m", *arguments], cwd=folder, env=ENVIRONMENT, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def _write_notebook(path, saved):
    """With ``saved``, it has the outputs that JupyterLab would have saved. Otherwise the tool has to run it."""
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=[new_markdown_cell("# Lab 3"), *map(new_code_cell, CELLS)])
    notebook.metadata.kernelspec = kernel
    for cell in notebook.cells[2:]:
        cell.metadata.slideshow = {"slide_type": "slide"}
    if saved:
        NotebookClient(notebook, store_widget_state=False).execute(env=ENVIRONMENT | {"XFWIDGETS_DISPLAY": "widget"})
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def _sphinx(folder, saved, extension):
    _write_notebook(folder / "source/index.ipynb", saved)
    (folder / "source/conf.py").write_text(f"extensions = [{extension!r}]\n")
    _run(folder, "sphinx", "-W", "source", "site")
    return folder / "site/index.html"


def _mkdocs(folder, saved):
    _write_notebook(folder / "docs/lab.ipynb", saved)
    (folder / "mkdocs.yml").write_text(
        f"site_name: Labs\nuse_directory_urls: false\nplugins:\n  - mkdocs-jupyter: {{execute: {not saved}}}\n"
    )
    _run(folder, "mkdocs", "build")
    return folder / "site/lab.html"


def _nbconvert(folder, saved, form):
    _write_notebook(folder / "lab.ipynb", saved)
    _run(folder, "nbconvert", "--to", form, *([] if saved else ["--execute"]), "lab.ipynb")
    return next(folder.glob("*.html"))


PUBLISHERS = {
    "myst-nb": lambda folder, saved: _sphinx(folder, saved, "myst_nb"),
    "nbsphinx": lambda folder, saved: _sphinx(folder, saved, "nbsphinx"),
    "mkdocs-jupyter": _mkdocs,
    "nbconvert": lambda folder, saved: _nbconvert(folder, saved, "html"),
    "slides": lambda folder, saved: _nbconvert(folder, saved, "slides"),
}

if __name__ == "__main__":
    for name, publish in PUBLISHERS.items():
        for saved in (False, True):
            print(publish(Path(sys.argv[1], f"{name}-{'saved' if saved else 'run'}"), saved), flush=True)
