"""The large libraries load only where they are needed."""

import subprocess
import sys

from .test_layout import PATHS, ROOT


def output_without(libraries, script):
    """What a script prints in a new Python, in which importing any of these libraries fails."""
    blocked = f"import sys; sys.modules.update(dict.fromkeys({libraries!r}))\n"
    command = [sys.executable, "-X", "utf8", "-c", blocked + script]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def importing(modules):
    return f"import {', '.join(modules)}; print('imported')"


def test_designing_exploring_exporting_and_marking_need_neither_scipy_nor_mpmath():
    assert output_without(["scipy", "mpmath"], "from tests.without_scipy import tour; tour()") == "✓ Right.\n"


def test_no_module_needs_a_large_library_to_be_imported():
    # The server's modules import JupyterLab, which is slow, and never run in a notebook.
    modules = [name for name in PATHS if not name.startswith(("xfwidgets.__main__", "xfwidgets.server"))]
    libraries = ["scipy", "mpmath", "soundfile", "openpyxl"]
    assert output_without(libraries, importing(modules)) == "imported\n"
    undrawn = [name for name in modules if not name.startswith(("xfwidgets.widgets", "xfwidgets.render"))]
    assert output_without([*libraries, "pandas", "schemdraw"], importing(undrawn)) == "imported\n"
