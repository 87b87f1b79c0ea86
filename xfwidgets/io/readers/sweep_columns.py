"""Which column of a sweep is what, and in which unit."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from ...core import checks
from ...core.arrays import Reals
from ...core.checks import SpecError, refusal
from .table import headings
from .table.table import Column, Table

Scale = Callable[[str], float | None]
_OMEGA = {"w", "omega", "ω"}
_FREQUENCY = {
    "f",
    "freq",
    "frequency",
    "frequencies",
    "frequenz",
    "frequence",
    "frecuencia",
    "frequenza",
    "mhz",
} | _OMEGA
_PHASE = {"phase", "phi", "φ", "angle", "ang", "arg", "fase", "phasenwinkel"}
_LOSS = {"attenuation", "atten", "loss", "dampfung", "il"}
_LINEAR = {"linear", "lin", "ratio", "v/v", "x", "|h|", "abs"}
_GAIN = {"gain", "mag", "magnitude", "amplitude", "h", "av", "s21", "response", "level", "betrag", "verstarkung"}
PARTS = {"real": {"re", "real"}, "imag": {"im", "imag", "imaginary"}}
SIDES = {"vin": r"[vu]?(?:in|input)|[vu][ie]", "vout": r"[vu]?(?:out|output)|[vu][oa]"}


class SweepColumns:
    """The role of each column of a sweep's table, as the caller named them and as the headings say."""

    def __init__(self, table: Table, given: dict[str, Column | None]) -> None:
        self.table, self.notes = table, list[str]()
        self.guessed_frequency = False
        self.chosen = {role: table.find(role, wanted) for role, wanted in given.items() if wanted is not None}
        if len(set(self.chosen.values())) != len(self.chosen):
            raise refusal(
                "each of frequency, magnitude, phase, vin and vout", "name a different column", list(self.chosen)
            )

    def tokens(self, index: int) -> list[str]:
        """The heading's words and units, the last first, and then any unit beside the numbers."""
        return [*self.table.tokens(index), *filter(None, [self.table.first_unit(index)])]

    def words(self, index: int) -> set[str]:
        return {token.casefold() for token in self.tokens(index)}

    def side(self, index: int) -> set[str]:
        return {role for role, names in SIDES.items() if any(re.fullmatch(names, word) for word in self.words(index))}

    def role(self, index: int) -> str | None:
        words, sides = self.words(index), self.side(index)
        if part := next((part for part, names in PARTS.items() if words & names), None):
            return part
        if words & _PHASE or (words & set(headings.DEGREES) and not words & _FREQUENCY):
            return "phase"
        if len(sides) == 1 and "gain" not in words:
            return sides.pop()
        if len(sides) == 2 or words & (_GAIN | _LOSS | _LINEAR - {"x"} | {"db"}):
            return "magnitude"
        return "frequency" if words & _FREQUENCY or any(map(headings.hertz, self.tokens(index))) else None

    def candidates(self, role: str) -> list[int]:
        # A column of figures that cannot be read is still the one meant, and its first row will say what is wrong.
        free = (i for i in self.table.with_digits() if i not in self.chosen.values())
        return [i for i in free if self.role(i) == role]

    def settle(self, role: str, found: list[int]) -> None:
        if role not in self.chosen and found:
            if len(found) > 1:
                raise SpecError(
                    f"{role} must say which column to use, got none: it could be {self.table.listing(found)}"
                )
            self.chosen[role] = found[0]

    def stem(self, index: int) -> set[str]:
        """What names the trace in a heading, such as ``channel 2``."""
        return self.words(index) - _GAIN - _PHASE - _LINEAR - set(headings.DEGREES) - {"db"}

    def choose(self) -> None:
        table, chosen = self.table, self.chosen
        self.settle("frequency", self.candidates("frequency"))
        phases, parts = self.candidates("phase"), {part: self.candidates(part) for part in PARTS}
        if (
            all(len(found) == 1 for found in parts.values())
            and set(chosen) == {"frequency"}
            and not self.candidates("magnitude")
        ):
            chosen |= {part: found[0] for part, found in parts.items()}
            return
        if not {"magnitude", "vin", "vout"} & set(chosen):
            gains = self.candidates("magnitude")
            gains = [i for i in gains if "db" in self.words(i)] or gains
            if len(gains) > 1:
                # A network analyser lists its reference channel too, without a phase. A simulator lists its input.
                outputs = [i for i in gains if self.side(i) != {"vin"}]
                narrowed = [i for i in outputs if len(phases) != 1 or self.stem(i) == self.stem(phases[0])]
                if len(narrowed) == 1:
                    self.notes.append(f"{table.listing(narrowed)} taken as the gain, already relative to the input")
                    gains = narrowed
            self.settle("magnitude", gains)
        if "magnitude" not in chosen:
            for role in SIDES:
                self.settle(role, self.candidates(role))
            if "vin" not in chosen and "vout" in chosen and "db" in self.words(chosen["vout"]):
                chosen["magnitude"] = chosen.pop("vout")
        if len(phases) > 1:
            gain = chosen.get("magnitude", chosen.get("vout"))
            phases = [i for i in phases if gain is not None and self.stem(i) == self.stem(gain)] or phases
        self.settle("phase", phases)
        self._by_position()
        if "vout" in chosen and "vin" not in chosen and "magnitude" not in chosen:
            raise SpecError(
                f"vin must name a column to go with {table.label(chosen['vout'])}, got none. For a constant input, "
                f"pass magnitude={chosen['vout']}, magnitude_unit='linear' and offset_db=-20*log10(input)"
            )
        if "frequency" not in chosen or not ("magnitude" in chosen or {"vin", "vout"} <= set(chosen)):
            wanted = "frequency" if "frequency" not in chosen else "magnitude (or both vin and vout)"
            raise SpecError(f"{wanted} must name a column, because no heading says which it is, got {table.listing()}")

    def _by_position(self) -> None:
        """Without headings, two or three columns are frequency, gain and phase. So is a lone one left over."""
        free = [i for i in self.table.numeric if i not in self.chosen.values()]
        missing = [role for role in ("frequency", "magnitude", "phase") if role not in self.chosen]
        unnamed = not any(self.table.names[i] for i in free)
        alone = len(free) == 1 and missing[:1] == ["magnitude"]
        if free and len(free) <= len(missing) and (unnamed or alone) and not {"vin", "vout"} & set(self.chosen):
            taken = dict(zip(missing, free, strict=False))
            self.chosen |= taken
            self.notes.append(", ".join(f"{self.table.label(i)} taken as {role}" for role, i in taken.items()))
            self.guessed_frequency = "frequency" in taken

    def frequency_scale(self, unit: str | None) -> Scale:
        index = self.chosen["frequency"]
        if unit is not None:
            factor = headings.hertz(unit) if isinstance(unit, str) else None
            if factor is None:
                raise refusal("unit", "be Hz, mHz, kHz, MHz, GHz or rad/s", unit)
        else:
            heading = self.table.tokens(index)
            if "mhz" in heading:
                raise SpecError(
                    f"unit must be given as 'MHz' or 'mHz', because {self.table.label(index)} could be either"
                )
            factor = next(filter(None, map(headings.hertz, heading)), None)
            if factor is None:
                assumed = "rad/s" if self.words(index) & _OMEGA else "Hz"
                factor = headings.hertz(assumed)
                written = self.table.cell_units(index)
                if "" in written and any(headings.hertz(cell) not in (None, factor) for cell in written):
                    raise SpecError(
                        f"unit must be given for the bare numbers in {self.table.label(index)}, since others have units"
                    )
                if not all(map(headings.hertz, written)):
                    self.notes.append(f"frequency taken to be in {assumed} (set unit if it is not)")
        return lambda cell: headings.hertz(cell) or (headings.bare_prefix(cell) or 0) * (factor or 0) or None

    def magnitude_kind(self, values: Reals) -> str:
        index = self.chosen["magnitude"]
        words, usually_negative = self.words(index), np.median(values) < 0
        if words & _LOSS:
            if "db" in words and not usually_negative:
                return "loss"
        elif "db" in words:
            return "dB"
        elif words & _LINEAR or len(self.side(index)) == 2:
            return "linear"
        elif values.min() < 0 and not any(map(headings.volts, words)) and self.role(index) not in PARTS:
            self.notes.append("gain taken to be in dB, since some of it is negative")
            return "dB"
        doubt = "is a loss with the sign of a gain" if words & _LOSS and "db" in words else "does not say"
        raise SpecError(
            "magnitude_unit must be given as 'dB', 'linear' or 'loss' (dB with the sign turned), because "
            f"{self.table.label(index)} {doubt} (its values run from {values.min():g} to {values.max():g})"
        )

    def level_roles(self) -> list[str]:
        """The roles of the columns that the gain comes from."""
        if "magnitude" in self.chosen:
            return ["magnitude"]
        return list(PARTS if "real" in self.chosen else SIDES)

    def in_decibels(self, role: str) -> bool:
        return any(word.startswith("db") for word in self.words(self.chosen[role]))

    def level_scale(self, role: str) -> Scale:
        if self.in_decibels(role):
            return lambda cell: 1.0 if not cell or cell.lower().startswith("db") else None
        if role == "magnitude":
            percent = 0.01 if "%" in self.table.names[self.chosen[role]] else 1.0
            return lambda cell: {"": percent, "%": 0.01, "x": 1.0, "v/v": 1.0}.get(cell.lower()) or headings.volts(cell)
        heading = self.table.tokens(self.chosen[role])
        factor = next(filter(None, map(headings.volts, heading)), 1.0)
        return lambda cell: headings.volts(cell) or (headings.bare_prefix(cell) or 0) * factor or None

    def degrees(self, unit: str | None, values: Reals) -> Reals:
        index = self.chosen["phase"]
        if unit is not None:
            return values * headings.DEGREES[checks.choice("phase_unit", unit, ("deg", "rad"))]
        factor = next(filter(None, (headings.DEGREES.get(token.casefold()) for token in self.tokens(index))), None)
        if factor is None and 0 < np.abs(values).max() <= 7:
            raise SpecError(
                f"phase_unit must be given as 'deg' or 'rad', because {self.table.label(index)} could be either"
            )
        if factor is None:
            self.notes.append("phase taken to be in degrees (set phase_unit if it is not)")
        return values * (factor or 1.0)
