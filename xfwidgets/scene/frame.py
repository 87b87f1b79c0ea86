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
from ..core.design import Design
from ..core.domain import Domain
from .axis import Axis, round_step


class View(NamedTuple):
    """How a design is looked at."""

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
    """``omega`` runs along the prototype panel, ``f`` along the other two, and ``gain`` up both responses."""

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
    return "θ" if design.prototype.digital else "Ω"


def unit_label(domain: Domain) -> str:
    return "×π rad/sample" if domain.unit == "pi" else domain.unit


def _edges(design: Design) -> tuple[float, ...]:
    asked = design.spec or design
    return asked.passband + asked.stopband


def _frequency_axis(low: float, high: float, name: str, unit: str, view: View, knee: float) -> Axis:
    if view.negative_frequencies:
        return Axis(-high, high, name, unit, "mirror" if view.log_frequency else "linear", knee)
    return Axis(low, high, name, unit, "log" if view.log_frequency else "linear", knee)


def _filter_axis(design: Design, view: View) -> Axis:
    domain, edges = design.filter._domain, _edges(design)
    zoomed = view.passband_zoom and design.band in ("lowpass", "bandpass")
    edges = design.passband if zoomed else edges
    first, last = min(edges), max(edges)
    single = len(design.passband) == 1
    if view.log_frequency:
        ratio = 30.0 if view.full_range else 6.0 if single else min((last / first) ** (0.2 if zoomed else 0.6), 10)
        low, high = first / ratio, last * (1.3 if zoomed and single else ratio)
    else:
        pad = (last if single else last - first) * (0.2 if zoomed else 0.4)
        pad = 2 * last if view.passband_zoom and design.band == "highpass" else pad
        step = round_step((last - first + 2 * pad) / 25)
        low, high = math.floor((first - pad) / step) * step, math.ceil((last + pad) / step) * step
        low = 0 if single or view.full_range or low < 0.15 * high else low
        high = 3 * last if view.full_range else high
    if domain.digital and (view.full_range or high + 0.3 * (high - low) > domain.nyquist):
        high = domain.nyquist
    return _frequency_axis(low, high, domain.symbol, unit_label(domain), view, first / 3)


def _prototype_axis(design: Design, view: View) -> Axis:
    domain, template = design.prototype._domain, design._template
    edge = template.pass_edge
    stop = template.stop_edge or 3 * edge
    if view.passband_zoom:
        high = 1.25 * edge
    elif domain.digital:
        high = domain.nyquist if view.log_frequency or view.full_range or stop > domain.nyquist / 8 else 2 * stop
    else:
        high = stop * (8 if view.log_frequency else 4 if view.full_range else 1.6)
        high = high if view.log_frequency else math.ceil(high / round_step(high / 10)) * round_step(high / 10)
    unit = "" if design.family and not domain.digital else unit_label(domain)
    low = edge / 10 if view.log_frequency else 0
    return _frequency_axis(low, min(high, domain.nyquist), prototype_symbol(design), unit, view, edge / 2)


def _gain_axis(design: Design, view: View) -> Axis:
    template = design._template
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
    ideal, template = fit(design, frame.view), design._template
    levels = frame.level([template.peak_db - template.ripple_db, template.peak_db - template.attenuation_db])
    return Frame(
        frame.view,
        _kept(frame.omega, ideal.omega, [template.stop_edge or template.pass_edge]),
        _kept(frame.f, ideal.f, _edges(design)),
        _kept(frame.gain, ideal.gain, levels),
    )
