"""Measured points, laid over the filter's response and carried back onto the prototype's."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Reals
from ..data.measurement import Measurement
from ..synthesis.design import Design
from .frame import Frame
from .panel import CROSS, Panel, Sketch

# Points closer together than this share of the panel would be drawn on top of each other.
_CELL = 1 / 160


def _thinned(places: Reals, cell: float = _CELL) -> Reals:
    cells = np.round(places / cell)
    _, firsts = np.unique(cells[0] * 1000 + cells[1], return_index=True)
    return places[:, firsts]


def with_measurement(panel: Panel, design: Design, frame: Frame, measurement: Measurement, mapped: bool) -> Panel:
    """``mapped`` puts each point at its Ω, for the prototype's panel."""
    f = measurement.frequencies_for(design)
    if f is None:
        return panel
    kept = f <= design.filter.domain.nyquist
    x = design.transform.to_prototype(f[kept]) if mapped else f[kept]
    x = np.abs(x) if not frame.view.negative_frequencies else x
    # A point below the panel rests on its floor, so that none goes missing.
    places = np.array(
        [panel.x.position(x), np.clip(panel.y.position(frame.level(measurement.magnitude_db[kept])), 0, 1)]
    )
    misses, sketch = measurement.judge(design).misses[kept], Sketch(panel)
    sketch.add("measured", *_thinned(places[:, ~misses]))
    # Misses are crosses, so that they do not differ by colour alone.
    x, y = _thinned(places[:, misses], 3 * _CELL)
    crosses = ((x + 1j * y)[(x >= 0) & (x <= 1), None] + np.append(0.75 * CROSS, complex(np.nan, np.nan))).ravel()[:-1]
    sketch.add("measured-miss", crosses.real, crosses.imag)
    return sketch.finish()
