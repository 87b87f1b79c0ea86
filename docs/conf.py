"""Settings for Sphinx. Build the manual with ``sphinx-build -W docs build/manual``."""

import os
import subprocess
import sys
from pathlib import Path

from sphinx.application import Sphinx

import xfwidgets

sys.path.insert(0, str(Path(__file__).parent))

project = html_title = "xfwidgets"
release = xfwidgets.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_heading_anchors = 3
myst_enable_extensions = ["deflist"]
nb_custom_formats = {".md": "examples.as_notebook"}
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 300
nb_merge_streams = True
# An Explorer is shown by its record, so no page needs the scripts for widgets.
nb_ipywidgets_js = {}

autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "none"
napoleon_attr_annotations = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["style"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_show_sourcelink = html_copy_source = False


def add_explorer(app: Sphinx, failure: Exception | None) -> None:
    """Put the Explorer and the lessons that run in the browser into ``try/``."""
    if failure is None and app.builder.format == "html":
        pyodide = os.environ.get("XFWIDGETS_PYODIDE")
        command = [sys.executable, "-m", "xfwidgets", "site", str(Path(app.outdir) / "try")]
        subprocess.run([*command, *(["--pyodide", pyodide] if pyodide else [])], check=True, stdout=subprocess.DEVNULL)


def setup(app: Sphinx) -> None:
    app.connect("build-finished", add_explorer)
