"""The edges of a mask that can be dragged, and how far."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..synthesis.design import Design
from .axis import Axis
from .bands import Stretches
from .frame import Frame
from .panel import Handle

# The heights at which the passband's and the stopband's walls like to carry their rings.
_PASS_RING, _STOP_RING = 0.2, 0.72
# Edges of one band that lie within this share of the axis are crowded, if there are several bands.
_CROWDED = 0.16


def mask_levels(design: Design, frame: Frame) -> tuple[float, float]:
    """The passband's floor and the stopband's ceiling, as values on the gain axis."""
    template = design.template
    floor, ceiling = frame.level([template.peak_db - template.ripple_db, template.peak_db - template.attenuation_db])
    return float(floor), float(ceiling)


def _level_limits(design: Design, frame: Frame, field: str) -> tuple[float, float]:
    template = design.template
    if field == "ripple_db":
        least = min(0.01, frame.gain.high - frame.gain.low) / (10 if frame.view.passband_zoom else 1)
        return max(least, 1e-6), 0.9 * template.attenuation_db
    return math.floor(2 * template.ripple_db + 1) / 2, 80 if frame.view.linear_magnitude else 400


def level_handles(design: Design, frame: Frame, x: Axis, passing: Stretches, stopping: Stretches) -> Iterator[Handle]:
    """The ripple and the attenuation, each along all of its bands, with the widest first."""
    floor, ceiling = frame.gain.position(mask_levels(design, frame)).tolist()
    # The ripple of a prototype from coefficients is what it is.
    for field, name, bands, at in (
        ("ripple_db", "passband ripple", passing if design.family else [], floor),
        ("attenuation_db", "stopband attenuation", stopping, ceiling),
    ):
        ends = np.clip(x.position(np.reshape(bands, (-1, 2))), 0, 1).tolist()
        spans = sorted(((left, right) for left, right in ends if right > left), key=lambda span: span[0] - span[1])
        if spans and 0 <= at <= 1:
            value, limits = getattr(design.template, field), _level_limits(design, frame, field)
            yield Handle(field, 0, name, value, limits, "y", at, spans, sum(spans[0]) / 2)


def _edge_name(field: str, entry: int, count: int) -> str:
    if count == 1:
        return f"{field} edge"
    name = f"{('lower', 'upper')[entry % 2]} {field} edge"
    return name if count == 2 else f"{name} of band {entry // 2 + 1}"


def edge_handles(design: Design, frame: Frame) -> Iterator[Handle]:
    """The edges that were given, each between its neighbours."""
    mask, fields = design.mask, ["passband", "stopband"] if design.spec else [design.anchor]
    floor, ceiling = np.clip(frame.gain.position(mask_levels(design, frame)), 0.1, 0.9).tolist()
    walls = {
        "passband": ((0.0, floor), min(_PASS_RING, floor / 2)),
        "stopband": ((ceiling, 1.0), max(_STOP_RING, (1 + ceiling) / 2 - 0.1)),
    }
    places = {field: frame.f.position(getattr(mask, field)).tolist() for field in fields}
    points = sorted([0.0, *(edge for field in fields for edge in getattr(mask, field)), min(mask.domain.nyquist, 1e18)])
    for field in fields:
        edges, (span, rest) = getattr(mask, field), walls[field]
        for entry, (edge, at) in enumerate(zip(edges, places[field], strict=True)):
            if frame.f.shows(edge):
                index, first = points.index(edge), entry - entry % 2
                band = [place for both in places.values() for place in both[first : first + 2]]
                crowded = len(edges) > 2 and max(band) - min(band) < _CROWDED
                name, limits = _edge_name(field, entry, len(edges)), (points[index - 1], points[index + 1])
                yield Handle(field, entry, name, edge, limits, "x", at, [span], rest, crowded)
