"""A circuit: its parts, and all that is computed from them."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from ...core import checks
from ...core.arrays import Complexes, Reals
from ...core.checks import refusal
from ...core.display import WRITERS
from ...core.notation import decibels, listed_briefly, plain
from ...options import ESeries
from ...synthesis.compliance import Compliance, summary
from ...synthesis.design import Design
from ...synthesis.spec import Spec
from ..margins import margin_advice
from . import advice
from .goal import Goal, goal_of
from .ladder_wiring import LadderWiring, with_losses
from .netlist import spice_deck
from .parts import UNITS, Part, Values, Wiring, nearest_stock, series_named, value_text
from .stage_wiring import OP_AMP_ERROR_DB, StageWiring, least_enough, rounded_up
from .tolerance import Spread, run_trials


@dataclass(frozen=True, eq=False, repr=False)
class Circuit:
    """An analog design as parts. Make one with ``ladder``, ``coupled`` or ``active``.

    Attributes:
        design: What it is meant to be: a ``Design``, or the ``Filter`` that was given to ``active``.
        parts: Each has a ``name``, a ``kind``, a ``value`` and ``nodes``.
        drive: The source voltage that makes the output voltage the design's gain. Negative if the circuit inverts.
        wiring: How the parts are joined.
        gain_db: The gain that it has besides the design's.
        spec: What it is judged by, if ``design`` is a ``Filter``.
    """

    design: Design | Any
    parts: tuple[Part, ...]
    drive: float
    wiring: Wiring
    gain_db: float = 0.0
    spec: Spec | None = None

    @cached_property
    def goal(self) -> Goal:
        """The filter and the mask that it is held against."""
        return goal_of(self.design, self.gain_db, self.spec)

    @property
    def _has_real_op_amps(self) -> bool:
        return isinstance(self.wiring, StageWiring) and self.wiring.one_pole

    def _survey(self, density: int) -> Reals:
        """The frequencies at which it is judged."""
        f = self.goal.survey(density)
        cut_short = self._has_real_op_amps and self.goal.is_endless
        return np.append(f[f < self.goal.top], self.goal.top) if cut_short else f

    @property
    def values(self) -> dict[str, float]:
        """Each part's value by its name."""
        return {part.name: part.value for part in self.parts}

    def gain_with(self, values: Values, f: Reals) -> np.ndarray:
        """The complex gain if the parts had these values."""
        radians = self.goal.filter.domain.radians
        middle = self.goal.mask.edges[0] * radians
        w = np.copysign(np.clip(np.abs(f) * radians, 1e-30 * middle, 1e30 * middle), f)
        # A trace of loss keeps a resonator from being an exact short.
        with np.errstate(under="ignore"):
            return self.drive * self.wiring.gain(values, 1e-17 * np.abs(w) + 1j * w)

    @overload
    def response(self, f: float) -> complex: ...
    @overload
    def response(self, f: Sequence[float] | np.ndarray) -> Complexes: ...
    @overload
    def response(self, f: ArrayLike) -> Any: ...
    def response(self, f: ArrayLike) -> Any:
        """The complex gain at frequencies in the design's unit, computed from the parts."""
        return np.asarray(self.gain_with(self.values, checks.reals("f", f)))[()]

    @overload
    def magnitude_db(self, f: float) -> float: ...
    @overload
    def magnitude_db(self, f: Sequence[float] | np.ndarray) -> Reals: ...
    @overload
    def magnitude_db(self, f: ArrayLike) -> Any: ...
    def magnitude_db(self, f: ArrayLike) -> Any:
        """20·log10 of the size of ``response``."""
        with np.errstate(divide="ignore"):
            return 20 * np.log10(np.abs(self.response(f)))

    @cached_property
    def landmarks(self) -> Reals:
        """The mask's edges, and the frequencies of the gain's peaks and dips."""
        f = self._survey(4)
        rising = np.diff(np.abs(self.response(f))) > 0
        turns = np.flatnonzero(rising[:-1] != rising[1:])
        low, high, sign = f[turns], f[turns + 2], np.where(rising[turns], 1, -1)
        for _ in range(5):
            between = np.linspace(low, high, 9)
            best = (sign * np.abs(self.response(between))).argmax(axis=0)
            low, high = (between[np.clip(best + side, 0, 8), np.arange(len(turns))] for side in (-1, 1))
        return np.concatenate([self.goal.mask.edges, f[[0, -1]], (low + high) / 2])

    @cached_property
    def compliance(self) -> Compliance | None:
        """The circuit measured against the design's spec, or None without one."""
        if not self.goal.has_spec:
            return None
        mask, f = self.goal.mask, self.landmarks
        return summary(mask, mask.judge(f, self.magnitude_db(f)), self.goal.slack_db, not self._oscillating)

    @property
    def _oscillating(self) -> list[int]:
        return self.wiring.oscillating(self.values) if isinstance(self.wiring, StageWiring) else []

    @property
    def _passband_error_db(self) -> float:
        f = self._survey(2)
        return self.goal.passband_error_db(f, self.magnitude_db(f))

    @property
    def value_ratios(self) -> dict[str, float]:
        """For each kind of part, the largest value divided by the smallest.

        Returns:
            A dict with the keys ``"R"``, ``"L"`` and ``"C"``, for the kinds that the circuit has. A ladder's
            terminations do not count.

        Example:
            >>> import xfwidgets as xf
            >>> circuit = xf.ladder(xf.by_order("butterworth", 5, "lowpass", 1000, unit="Hz"))
            >>> round(circuit.value_ratios["C"], 3)
            3.236
        """
        return {kind: high / low for kind, (low, high) in self._ranges.items()}

    @property
    def spread(self) -> dict[str, float]:
        """Another name for ``value_ratios``. It is not the result of a tolerance run."""
        return self.value_ratios

    @property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        values = {kind: [part.value for part in self.parts if part.kind == kind and part.bought] for kind in UNITS}
        return {kind: (min(found), max(found)) for kind, found in values.items() if found}

    def rounded(self, series: ESeries) -> Circuit:
        """The circuit with each value at the nearest of ``"E6"``, ``"E12"``, ``"E24"``, ``"E48"`` or ``"E96"``.

        A ladder's terminations stay as they are, and so do capacitors that were picked from stock.
        """
        series = series_named(series)
        free = (part for part in self.parts if part.bought and part.role != "stock")
        return self.with_values(**{part.name: nearest_stock(part.value, series) for part in free})

    def with_values(self, **values: float) -> Circuit:
        """The circuit with other values for some parts, as in ``with_values(C1=4.7e-9)``."""
        names = {part.name.lower(): part.name for part in self.parts if part.kind in UNITS}
        checked = {}
        for name, value in values.items():
            if name.lower() not in names:
                raise refusal("a part's name", f"be one of {listed_briefly(list(names.values()), 'or', 24)}", name)
            checked[names[name.lower()]] = checks.within(name, value, 1e-40, 1e40)
        if isinstance(self.wiring, LadderWiring):
            return self._with(checked, drive=self.wiring.drive(self.values | checked))
        return self._with(checked).rated() if checked else self

    def _with(self, values: Values, **changes: Any) -> Circuit:
        parts = tuple(part._replace(value=values.get(part.name, part.value)) for part in self.parts)
        other = replace(self, parts=parts, **changes)
        vars(other)["goal"] = self.goal  # It is the same, and slow to make for a filter.
        return other

    def with_op_amps(self, gbw: float | None = None) -> Circuit:
        """Put in op-amps that have one pole, so that their gain falls as 1/f and reaches 1 at ``gbw``.

        Args:
            gbw: The gain-bandwidth product in Hz, from the data sheet. Without it, each op-amp gets the least that
                the circuit states for it.

        Returns:
            Another ``Circuit``, whose response, verdict and netlist include the op-amps.

        Example:
            >>> import xfwidgets as xf
            >>> design = xf.design(xf.Spec(20e3, 80e3, 1, 40, unit="Hz"), "butterworth", match="split")
            >>> circuit = xf.active(design)
            >>> circuit.with_op_amps(gbw=10e6).compliance.met, circuit.with_op_amps(gbw=50e3).compliance.met
            (True, False)
        """
        if not isinstance(self.wiring, StageWiring):
            raise refusal("gbw", "be given to op-amp stages, since an LC circuit has no op-amps", gbw)
        names = [part.name for part in self.parts if part.kind == "opamp"]
        bandwidths = {} if gbw is None else dict.fromkeys(names, checks.within("gbw", gbw, 1, 1e15, "Hz"))
        return self._with(bandwidths, wiring=replace(self.wiring, one_pole=True))

    def rated(self) -> Circuit:
        """The circuit with each ideal op-amp's value set to the gain-bandwidth that it needs.

        The stages' errors add up. So their figures are raised together, until the whole circuit meets its spec, or
        without one stays within ``OP_AMP_ERROR_DB`` of what ideal op-amps give.
        """
        if not isinstance(self.wiring, StageWiring) or self.wiring.one_pole:
            return self
        alone, met = self.wiring.bandwidths(self.values, self.goal), bool(self.compliance)

        def figures(factor: float) -> dict[str, float]:
            return {name: rounded_up(factor * bandwidth) for name, bandwidth in alone.items()}

        def works(real: Circuit) -> bool:
            if met:
                return bool(real.compliance)
            f = self.goal.passing(real._survey(2))
            return bool(np.abs(real.magnitude_db(f) - self.magnitude_db(f)).max() <= OP_AMP_ERROR_DB)

        def is_enough(factor: float) -> bool:
            # Errors can cancel, so it must also work when every op-amp is the fastest one, or faster still.
            stated, fastest = self._with(figures(factor)), max(figures(factor).values())
            return all(works(stated.with_op_amps(gbw)) for gbw in (None, min(fastest, 1e15), min(3 * fastest, 1e15)))

        return self._with(figures(least_enough(is_enough, 1, 1e4)))

    def with_inductor_q(self, q: float) -> Circuit:
        """A ladder whose inductors each have the series resistance for this Q, at the edge or the nearest centre."""
        if not isinstance(self.wiring, LadderWiring):
            raise refusal("q", "be given to a ladder, since op-amp stages have no inductors", q)
        wiring, parts = with_losses(self.wiring, self.parts, checks.within("q", q, 0.1, 1e12))
        return replace(self, parts=parts, wiring=wiring)

    def tolerance(self, percent: float | Mapping[str, float] = 5.0, trials: int = 1000, seed: int = 0) -> Spread:
        """Build the circuit many times over, with each part anywhere within its tolerance.

        Args:
            percent: The tolerance of every part, or of each kind, as in ``{"R": 1, "C": 5}``.
            trials: How many circuits.
            seed: The same seed gives the same circuits.
        """
        return run_trials(self.goal, self._survey(3), self.parts, self.gain_with, percent, trials, seed)

    def netlist(self) -> str:
        """A SPICE deck that ``ngspice -b`` runs as it is. V(out) is the design's gain."""
        return spice_deck(self.title, self.goal.mask, self.parts, self.drive, self._has_real_op_amps)

    def parts_csv(self) -> str:
        """The parts list. An op-amp's value is the gain-bandwidth that it needs."""
        text = io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(["name", "kind", "value", "unit", "role", "nodes"])
        for part in self.parts:
            unit = UNITS.get(part.kind, "Hz").replace("Ω", "ohm")
            table.writerow([part.name, part.kind, f"{part.value:.10g}", unit, part.role, " ".join(part.nodes)])
        return text.getvalue()

    @property
    def title(self) -> str:
        """Such as ``Elliptic bandpass as an LC ladder``."""
        return f"{self.goal.title} as {self.wiring.form}"

    def facts(self) -> list[str]:
        """The verdict first, then the levels and the range of values."""
        if self.compliance is None:
            verdict = ["No spec", f"passband within {decibels(round(self._passband_error_db, 6))} of the design"]
            verdict += ["unstable"] if self._oscillating else advice.stopband_facts(self)
        else:
            verdict = ["Meets the spec" if self.compliance else "Misses the spec", *self.compliance.findings()]
        if self.gain_db:
            verdict.append(f"gain {decibels(self.gain_db)}")
        ranges = (
            f"{kind} from {value_text(low, UNITS[kind], 3)} to {value_text(high, UNITS[kind], 3)} "
            f"({plain(high / low, 3)}:1)"
            if high > low
            else f"{kind} = {value_text(low, UNITS[kind], 3)}"
            for kind, (low, high) in self._ranges.items()
        )
        return [*verdict, *ranges]

    @property
    def order_step(self) -> int:
        """By how much the order can be raised. Some ladders need an odd one, or an even one."""
        return self.wiring.order_step if isinstance(self.wiring, LadderWiring) else 1

    def notes(self) -> list[str]:
        """What a builder has to know."""
        return self.wiring.notes(self.design, self.values) + advice.notes(self)

    def all_notes(self) -> list[str]:
        """The ``notes``, and how to get a margin if the design has none."""
        return self.notes() + (margin_advice(self.design, self.order_step) if isinstance(self.design, Design) else [])

    def __repr__(self) -> str:
        rows = [f"  {part.name:<6}{part.text:>11}   {' '.join(part.nodes)}" for part in self.parts]
        sentences = (f"{note}." for note in self.all_notes())
        return "\n".join([self.title, " · ".join(self.facts()), *sentences, *rows])

    def _repr_html_(self) -> str:
        return WRITERS["Circuit"](self)
