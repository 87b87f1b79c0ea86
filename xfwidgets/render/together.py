"""The gains of several filters in one plot, each in a colour of its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..core.checks import SpecError
from ..core.filter import Filter
from ..scene.bare import bare_frame, bare_panel, peak_db
from ..scene.frame import axis_around, corners, free_gain_axis, gain_extent, ranged, widest
from ..scene.responses import gain_points
from ..scene.style import ROOT_TONES
from ..scene.view import View
from ..synthesis.chain import as_design
from ..synthesis.design import Design, filter_of
from ..synthesis.spec import Spec
from ..synthesis.template import crossing, is_lowpass
from .drawing import COLORS, given_axes, row, type_size


class _Drawn(NamedTuple):
    """The filters whose gains are in the user's axes, any spec that is shown with them, and the artists for those."""

    subjects: list[Design | Filter]
    spec: Spec | None
    artists: list[Artist]

    def can_take(self, subjects: list[Design | Filter], spec: Spec | None) -> bool:
        """Whether one plot can show these too. It has one frequency axis and one mask."""
        domain = self.subjects[0].as_factor.domain
        share_an_axis = all(domain.factor_to(filter_of("each entry of design", one).domain) for one in subjects)
        is_cleared = not all(artist.axes for artist in self.artists)
        return share_an_axis and not is_cleared and (spec is None or self.spec in (None, spec))


_DRAWN: WeakKeyDictionary[Axes, _Drawn] = WeakKeyDictionary()


def _label(subject: Design | Filter) -> str:
    if isinstance(subject, Design):
        return f"{subject.captions.title}, order {subject.filter.order}"
    is_proper = len(subject.zeros) <= len(subject.poles)
    return f"{as_design(subject).captions.title if is_proper else 'Filter'}, order {subject.order}"


def _fall(made: Filter) -> list[float]:
    """Where a lowpass is 30 dB down, so that the plot shows how steeply it falls."""
    found = made.stable and is_lowpass(made) and crossing(made, peak_db(made) - 30)
    return [found] if found else []


def together(subjects: Sequence[Design | Filter], spec: Spec | None, looks: View, ax: Any) -> Figure:
    """The gains on the frequency axis of the first, with a legend."""
    own = [filter_of("each entry of design", subject) for subject in subjects]
    domain = own[0].domain
    if any(domain.factor_to(made.domain) is None for made in own):
        raise SpecError(
            "design must hold filters that share a frequency axis, got an analog one and one with no sample rate"
        )
    factors = [domain.factor_to(made.domain) or 1 for made in own]
    mask = None if spec is None else spec.mask_in(domain)
    edges = [f / factor for made, factor in zip(own, factors, strict=True) for f in (*corners(made), *_fall(made))]
    axes = [free_gain_axis(gain_extent(made, made.landmarks), looks) for made in own]
    axes += [bare_frame(mask, looks).gain] if mask else []
    f = axis_around([*edges, *(mask.edges if mask else ())], domain, looks)
    frame = ranged(replace(bare_frame(own[0], looks), f=f, gain=widest(axes)))
    figure = row([bare_panel("Magnitude", frame, None, mask)], (), ax)
    [plot] = figure.axes if ax is None else given_axes(ax, 1)
    styles = ((COLORS[tone], dashes) for dashes in cycle(("-", "--", ":")) for tone in ROOT_TONES)
    for number, (subject, made, factor, (color, dashes)) in enumerate(
        zip(subjects, own, factors, styles, strict=False), 1
    ):
        axis = replace(frame.f, low=frame.f.low * factor, high=min(frame.f.high * factor, made.domain.nyquist))
        values, _, heights = gain_points(made, axis, frame, np.asarray(made.landmarks))
        plot.plot(
            values / factor,
            frame.gain.value(heights),
            dashes,
            color=color,
            label=f"{number}. {_label(subject)}",
            zorder=50,
        )
    plot.legend(fontsize=8 * type_size()).set_zorder(100)
    return figure


def in_axes(
    ax: Any, subjects: list[Design | Filter], alone: Callable[[], Figure], spec: Spec | None, looks: View
) -> Figure:
    """Draw some gains with ``alone``. If the user's axes hold earlier ones, draw them all together instead."""
    if not isinstance(ax, Axes):
        return alone()
    others = ax.get_children()
    if (earlier := _DRAWN.get(ax)) and earlier.can_take(subjects, spec):
        subjects, spec = earlier.subjects + subjects, spec or earlier.spec
        figure = together(subjects, spec, looks, ax)
        for artist in earlier.artists:
            artist.remove()
    else:
        figure = alone()
    _DRAWN[ax] = _Drawn(subjects, spec, [one for one in (*ax.lines, *ax.patches, *ax.texts) if one not in others])
    return figure
