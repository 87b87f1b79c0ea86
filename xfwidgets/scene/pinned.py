"""A second design, drawn faintly for comparison."""

from __future__ import annotations

from collections.abc import Callable

from ..core.arrays import Reals
from ..core.domain import Domain
from ..core.filter import Filter
from .bands import both_signs
from .panel import Panel, Sketch
from .sampling import sample


def with_pinned(panel: Panel, shown: Domain, other: Filter, function: Callable[[Reals], Reals], seeds: Reals) -> Panel:
    """The panel with ``function`` of the other filter's frequency under it. ``seeds`` are in that unit too."""
    factor = shown.factor_to(other.domain)
    if factor is None:
        return panel
    sketch = Sketch(panel)
    sketch.add("pinned", *sample(lambda f: function(f * factor), panel.x, panel.y, both_signs(seeds) / factor)[1:])
    return sketch.finish()
