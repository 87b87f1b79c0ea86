"""How a value shows itself in a notebook.

The values are defined in low layers, and the code that typesets and draws them is in higher ones, which they may not
import. So ``xfwidgets/__init__.py`` fills this table, and each value looks up its own entry.
"""

from collections.abc import Callable
from typing import Any

#: By the name of a class, the function that writes a value of that class as LaTeX or as HTML.
WRITERS: dict[str, Callable[[Any], str]] = {}
