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
from ...core.notation import decibels, listed, listed_briefly, plain
from ...options import ESeries
from ...synthesis.compliance import Compliance, summary
from ...synthesis.design import Design
from ...synthesis.precision import tolerance_db
from ..margins import margin_advice, passband_error_db, survey
from .ladder_wiring import LadderWiring, with_losses
from .netlist import spice_deck
from .parts import UNITS, Part, Values, Wiring, nearest_stock, series_named, value_text
from .tolerance import Spread, run_trials

# Outside these, a part is hard to buy or is swamped by strays.
_PRACTICAL = {"R": (100, 1e7), "L": (5e-10, 10), "C": (1e-13, 1e-2)}
_FASTEST_OP_AMP = 2e9
_KINDS = {"R": "resistors", "L": "inductors", "C": "capacitors"}


@dataclass(frozen=True, eq=False, repr=False)
class Circuit:
    """An analog design as parts. Make one with ``ladder``, ``coupled`` or ``active``.

    Attributes:
        design: What it is meant to be.
        parts: Each has a ``name``, a ``kind``, a ``value`` and ``nodes``.
        drive: The source voltage that makes the output voltage the design's gain. Negative if the circuit inverts.
        wiring: How the parts are joined.
    """

    design: Design
    parts: tuple[Part, ...]
    drive: float
    wiring: Wiring

    @property
    def values(self) -> dict[str, float]:
        """Each part's value by its name."""
        return {part.name: part.value for part in self.parts}

    def gain_with(self, values: Values, f: Reals) -> np.ndarray:
        """The complex gain if the parts had these values."""
        radians = self.design.filter.domain.radians
        middle = self.design.transform.edges[0] * radians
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
        """The complex gain at frequencies in the design's unit, computed from the parts, with ideal op-amps."""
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
        f = survey(self.design, 4)
        rising = np.diff(np.abs(self.response(f))) > 0
        turns = np.flatnonzero(rising[:-1] != rising[1:])
        low, high, sign = f[turns], f[turns + 2], np.where(rising[turns], 1, -1)
        for _ in range(5):
            between = np.linspace(low, high, 9)
            best = (sign * np.abs(self.response(between))).argmax(axis=0)
            low, high = (between[np.clip(best + side, 0, 8), np.arange(len(turns))] for side in (-1, 1))
        return np.concatenate([self.design.mask.edges, f[[0, -1]], (low + high) / 2])

    @cached_property
    def compliance(self) -> Compliance | None:
        """The circuit measured against the design's spec, or None without one."""
        if self.design.spec is None:
            return None
        mask, f = self.design.mask, self.landmarks
        return summary(mask, mask.judge(f, self.magnitude_db(f)), tolerance_db(self.design.template.ripple_db))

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
        parts = tuple(part._replace(value=checked.get(part.name, part.value)) for part in self.parts)
        drive = self.wiring.drive(self.values | checked) if isinstance(self.wiring, LadderWiring) else self.drive
        return replace(self, parts=parts, drive=drive)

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
        return run_trials(self.design, self.parts, self.gain_with, percent, trials, seed)

    def netlist(self) -> str:
        """A SPICE deck that ``ngspice -b`` runs as it is. V(out) is the design's gain."""
        return spice_deck(self.title, self.design, self.parts, self.drive)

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
        return f"{self.design.captions.title} as {self.wiring.form}"

    def facts(self) -> list[str]:
        """The verdict first, then the levels and the range of values."""
        if self.compliance is None:
            f = survey(self.design, 2)
            error = passband_error_db(self.design, f, self.magnitude_db(f))
            verdict = ["No spec", f"passband within {decibels(round(error, 6))} of the design"]
        else:
            verdict = ["Meets the spec" if self.compliance else "Misses the spec", *self.compliance.findings()]
        ranges = (
            f"{kind} from {value_text(low, UNITS[kind], 3)} to {value_text(high, UNITS[kind], 3)} "
            f"({plain(high / low, 3)}:1)"
            for kind, (low, high) in self._ranges.items()
        )
        return [*verdict, *ranges]

    @property
    def order_step(self) -> int:
        """By how much the order can be raised. Some ladders need an odd one, or an even one."""
        return self.wiring.order_step if isinstance(self.wiring, LadderWiring) else 1

    def notes(self) -> list[str]:
        """What a builder has to know."""
        notes = self.wiring.notes(self.design, self.values)
        if abs(abs(self.drive) - 1) > 1e-9:
            notes.append(f"Gains are for a source of {plain(abs(self.drive))} V, which makes up for the terminations")
        if self.drive < 0:
            notes.append("The output is inverted")
        hard = []
        for kind, (low, high) in self._ranges.items():
            least, most = _PRACTICAL[kind]
            if not least <= low <= high <= most:
                hard.append(_KINDS[kind])
        if any(part.kind == "opamp" and part.value > _FASTEST_OP_AMP for part in self.parts):
            hard.append("op-amps")
        if hard:
            other = "another impedance, or op-amp stages" if isinstance(self.wiring, LadderWiring) else "a ladder"
            notes.append(f"Some {listed(hard)} are not practical. Try {other}, a wider band or a lower order")
        return notes

    def __repr__(self) -> str:
        rows = [f"  {part.name:<6}{part.text:>11}   {' '.join(part.nodes)}" for part in self.parts]
        sentences = (f"{note}." for note in self.notes() + margin_advice(self.design, self.order_step))
        return "\n".join([self.title, " · ".join(self.facts()), *sentences, *rows])

    def _repr_html_(self) -> str:
        return WRITERS["Circuit"](self)
