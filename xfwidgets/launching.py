"""Keeps ``python -m xfwidgets`` from importing a file of the current folder, such as a student's own signal.py.

Python loads the package before ``__main__``, so the package imports this first. It does nothing in other programs.
"""

import os
import sys

# While Python looks for the module, it has "-m" in place of the module's name.
if (
    sys.argv[:1] == ["-m"]
    and sys.orig_argv[-len(sys.argv)] in ("xfwidgets", "-mxfwidgets")
    and sys.path[0] == os.getcwd()
):
    del sys.path[0]
