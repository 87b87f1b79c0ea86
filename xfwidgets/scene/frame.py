"""The axes that the three panels share."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.arrays import Reals
from ..core.domain import Domain
from ..synthesis.design import Design
from .axis import Axis, round_step


class View(NamedTuple):
    """The switches for how a design is looked at."""

    log_frequency: bool = False
    linear_magnitude: bool = False
    passband_zoom: bool = False
    negative_frequencies: bool = False
    full_range: bool = False


def checked_view(switches: Mapping[str, Any], start: View | None = None) -> View:
    """A view with the switches that a caller has named."""
    for name in switches:
        if name not in View._fields:
            raise checks.refusal("a view switch", f"be one of {', '.join(View._fields)}", name)
    return (start or View())._replace(**{name: checks.flag(name, value) for name, value in switches.items()})


@dataclass(frozen=True)
class Frame:
    """The shared axes: ``omega`` along the prototype, ``f`` along the other two, ``gain`` up both responses."""

    view: View
    omega: Axis
    f: Axis
    gain: Axis

    @property
    def mapped(self) -> Axis:
        """``omega`` as it runs up the map: always signed."""
        scale = "linear" if self.omega.scale == "linear" else "mirror"
        return replace(self.omega, low=-self.omega.high, scale=scale, upright=True)

    def level(self, gain_db: ArrayLike) -> Reals:
        """Gains in dB as values on the gain axis."""
        gain_db = np.asarray(gain_db, dtype=float)
        return 10 ** (gain_db / 20) if self.view.linear_magnitude else gain_db


def prototype_symbol(design: Design) -> str:
    """The letter for the prototype's frequency."""
    return "θ" if design.prototype.digital else "Ω"


def unit_label(domain: Domain) -> str:
    """A domain's unit as an axis names it."""
    return "×π rad/sample" if domain.unit == "pi" else domain.unit


def _frequency_axis(low: float, high: float, name: str, unit: str, view: View, knee: float) -> Axis:
    if view.negative_frequencies:
        return Axis(-high, high, name, unit, "mirror" if view.log_frequency else "linear", knee)
    return Axis(low, high, name, unit, "log" if view.log_frequency else "linear", knee)


def _log_range(first: float, last: float, single: bool, zoomed: bool, view: View) -> tuple[float, float]:
    """The ends of a logarithmic axis around the outermost edges. ``single`` is a lowpass or a highpass."""
    if view.full_range:
        ratio = 30.0
    elif single:
        ratio = 6.0
    else:
        ratio = min((last / first) ** (0.2 if zoomed else 0.6), 10)
    return first / ratio, last * (1.3 if zoomed and single else ratio)


def _linear_range(first: float, last: float, pad: float, from_zero: bool, view: View) -> tuple[float, float]:
    """Round ends for a linear axis, at least ``pad`` beyond the outermost edges."""
    step = round_step((last - first + 2 * pad) / 25)
    low, high = math.floor((first - pad) / step) * step, math.ceil((last + pad) / step) * step
    if view.full_range:
        return 0, 3 * last
    return (0 if from_zero or low < 0.15 * high else low), high


def _filter_axis(design: Design, view: View) -> Axis:
    domain, single = design.filter.domain, len(design.passband) == 1
    zoomed = view.passband_zoom and design.band in ("lowpass", "bandpass")
    edges = design.passband if zoomed else design.mask.edges
    first, last = min(edges), max(edges)
    if view.log_frequency:
        low, high = _log_range(first, last, single, zoomed, view)
    else:
        pad = (last if single else last - first) * (0.2 if zoomed else 0.4)
        if view.passband_zoom and design.band == "highpass":
            pad = 2 * last
        low, high = _linear_range(first, last, pad, single, view)
    if domain.digital and (view.full_range or high + 0.3 * (high - low) > domain.nyquist):
        high = domain.nyquist
    return _frequency_axis(low, high, domain.symbol, unit_label(domain), view, first / 3)


def _prototype_axis(design: Design, view: View) -> Axis:
    domain, template = design.prototype.domain, design.template
    edge = template.pass_edge
    stop = template.stop_edge or 3 * edge
    if view.passband_zoom:
        high = 1.25 * edge
    elif domain.digital:
        high = domain.nyquist if view.log_frequency or view.full_range or stop > domain.nyquist / 8 else 2 * stop
    elif view.log_frequency:
        high = 8 * stop
    else:
        reach = stop * (4 if view.full_range else 1.6)
        high = math.ceil(reach / round_step(reach / 10)) * round_step(reach / 10)
    unit = "" if design.family and not domain.digital else unit_label(domain)
    low = edge / 10 if view.log_frequency else 0
    return _frequency_axis(low, min(high, domain.nyquist), prototype_symbol(design), unit, view, edge / 2)


def _gain_axis(design: Design, view: View) -> Axis:
    template = design.template
    peak, ripple = template.peak_db, max(template.ripple_db, 1e-6)
    if view.linear_magnitude:
        top = 10 ** (peak / 20)
        depth = top * min(1.8 * (1 - 10 ** (-ripple / 20)), 1.03) if view.passband_zoom else 1.03 * top
        return Axis(top - depth, top + depth * (0.2 if view.passband_zoom else 0.08), "|H|", upright=True)
    if view.passband_zoom:
        return Axis(peak - 1.8 * ripple, peak + 0.36 * ripple, "|H|", "dB", upright=True)
    depth = 20 * math.ceil(max(template.attenuation_db + 25, 1.3 * template.attenuation_db) / 20)
    return Axis(peak - depth, peak + 0.1 * depth, "|H|", "dB", upright=True)


def fit(design: Design, view: View) -> Frame:
    """The axes that suit a design."""
    return Frame(view, _prototype_axis(design, view), _filter_axis(design, view), _gain_axis(design, view))


def fit_all(designs: Sequence[Design], view: View) -> Frame:
    """Axes that hold every one of several designs in the same domain."""
    frames = [fit(design, view) for design in designs]

    def widest(name: str) -> Axis:
        axes: list[Axis] = [getattr(frame, name) for frame in frames]
        return replace(axes[0], low=min(axis.low for axis in axes), high=max(axis.high for axis in axes))

    return Frame(view, widest("omega"), widest("f"), widest("gain"))


def _kept(held: Axis, ideal: Axis, needed: ArrayLike) -> Axis:
    """The held axis, unless something needed is at or past its end, or would be cramped on it."""
    needed = np.asarray(needed)
    wanted, found = ideal.position(needed), held.position(needed)
    room = np.minimum(0.05, np.minimum(wanted, 1 - wanted))
    share = np.diff(held.position([ideal.low, ideal.high]))[0]
    return held if (np.minimum(found, 1 - found) >= room - 1e-9).all() and share > 0.4 else ideal


def refit(frame: Frame, design: Design) -> Frame:
    """The frame after a drag. Axes that still suit the design stay as they are."""
    ideal, template = fit(design, frame.view), design.template
    levels = frame.level([template.peak_db - template.ripple_db, template.peak_db - template.attenuation_db])
    return Frame(
        frame.view,
        _kept(frame.omega, ideal.omega, [template.stop_edge or template.pass_edge]),
        _kept(frame.f, ideal.f, design.mask.edges),
        _kept(frame.gain, ideal.gain, levels),
    )
