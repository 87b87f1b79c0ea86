"""What dragging a handle means for the model."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...scene.panel import Handle
from .state import State

# The closest that a dragged handle comes to its neighbour, as a share of the axis.
_CLEARANCE = 0.004


def _edge(state: State, handle: Handle, position: float) -> dict[str, Any]:
    inputs, axis = state.inputs, state.frame.f
    edges = list(getattr(inputs, handle.field))
    present = edges[handle.entry]
    others = [0.0, *inputs.plan.points, inputs.domain.nyquist]
    below, above = max(f for f in others if f < present), min(f for f in others if f > present)
    low, high = axis.position([below, above]) + np.array([_CLEARANCE, -_CLEARANCE])
    moved = axis.snapped(min(max(position, low), high))
    edges[handle.entry] = moved if below < moved < above else present
    return {handle.field: tuple(edges)}


def _level(state: State, handle: Handle, position: float) -> dict[str, Any]:
    frame, template = state.frame, state.design.template
    value = float(frame.gain.value(position))
    loss = template.peak_db - (20 * math.log10(max(value, 1e-12)) if frame.view.linear_magnitude else value)
    if handle.field == "ripple_db":
        least = min(0.01, frame.gain.high - frame.gain.low) / (10 if frame.view.passband_zoom else 1)
        return {"ripple_db": float(f"{min(max(loss, least, 1e-6), 0.9 * template.attenuation_db):.2g}")}
    most = 80 if frame.view.linear_magnitude else 400
    return {"attenuation_db": max(min(round(loss * 2) / 2, most), math.floor(2 * template.ripple_db + 1) / 2)}


def dragged(state: State, handle: Handle, position: float) -> dict[str, Any]:
    """The change for a knob at ``position``: a round value that stops short of its neighbours."""
    if handle.sideways and handle.entry >= len(state.inputs.passband):
        return {}
    return (_edge if handle.sideways else _level)(state, handle, position)
