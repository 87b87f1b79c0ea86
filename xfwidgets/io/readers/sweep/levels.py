"""The unit of a column of levels, and those levels in dB."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ....core.arrays import Reals
from ....core.checks import SpecError, refusal
from ....core.prefixes import prefix_factor
from ....core.rational import DB_PER_NEPER
from ..table import headings, units
from ..table.cells import parse_cell
from ..table.table import Table
from . import roles

_DECIBELS = re.compile(r"db(\w{0,4})")
_VOLTS_MEASURE = re.compile(r"(?:[muμnk]?v)?(pp|rms|pk|p)|(peak)")
_OTHER_QUANTITIES = re.compile(r"([pnμumk]?)(A|W|Pa|g)")
_MEASURES = {
    "pp": r"(?i)(?<![a-z])(v?pp|v?p-p|v?pk-?pk|peak[ _-](to[ _-])?peak)(?![a-z])",
    "rms": r"(?i)(?<![a-z])(rms|eff)(?![a-z])",
    "pk": r"(?i)(?<![a-z])(pk|peak)(?![a-z])",
}
_SQUARED = re.compile(r"(?i)[|)h] ?(\^ ?2|²|\*\*2)|squared|power|w/w")
_RATIOS = {"%": 0.01, "percent": 0.01, "mv/v": 1e-3, "μv/v": 1e-6, "uv/v": 1e-6}


class LevelUnit(NamedTuple):
    """What a heading says of its levels.

    Attributes:
        kind: ``"dB"``, ``"linear"``, ``"loss"``, or None if it does not say.
        size: What a bare number is multiplied by.
        quantity: What is measured, such as ``"V"``, ``"W"`` or ``"dBm"``. Empty for a ratio, or if it is not said.
        measure: For volts, such as ``"pp"`` or ``"rms"``, if it is said.
        squared: Whether a linear level is a power, or the square of an amplitude.
        inverse: Whether it is the input over the output.
    """

    kind: str | None
    size: float = 1.0
    quantity: str = ""
    measure: str = ""
    squared: bool = False
    inverse: bool = False

    def cell_size(self, unit: str) -> float | None:
        """The factor for a number with this unit beside it."""
        if not unit:
            return self.size
        if self.kind in ("dB", "loss") or unit.lower().startswith("db"):
            return 1.0 if unit.lower().startswith("db") and self.kind != "linear" else None
        prefix = units.bare_prefix(unit)
        ratio = {"x": 1.0, "v/v": 1.0, **_RATIOS}.get(unit.lower())
        return ratio or units.volts(unit) or (prefix and prefix * self.size)

    def decibels(self, values: Reals) -> Reals:
        """Levels of this kind, already multiplied by their size, in dB."""
        if self.kind == "linear":
            with np.errstate(divide="ignore"):
                values = (10 if self.squared or self.quantity == "W" else 20) * np.log10(values)
        return -values if self.kind == "loss" or self.inverse else values


def _volts(tokens: list[str]) -> LevelUnit | None:
    size = next(filter(None, map(units.volts, tokens)), None)
    measures = (match[1] or "pk" for token in tokens if (match := _VOLTS_MEASURE.fullmatch(token.casefold())))
    measure = next(measures, "")
    return LevelUnit("linear", size, "V", "pk" if measure == "p" else measure) if size else None


def level_unit(table: Table, index: int) -> LevelUnit:
    """The unit of a column, from its heading or else from its first cell."""
    unit, heading = _kind_and_size(table, index), table.names[index]
    measure = next((name for name, words in _MEASURES.items() if re.search(words, heading)), unit.measure)
    if "amplitude" in table.words(index) and unit.quantity in ("", "V"):
        measure = measure or "pk"
    return unit._replace(
        measure=measure, squared=bool(_SQUARED.search(heading)), inverse=roles.is_inverse(table, index)
    )


def _kind_and_size(table: Table, index: int) -> LevelUnit:
    tokens, words, written = table.tokens(index), table.words(index), headings.written_unit(table.names[index])
    if decibels := next(filter(None, (_DECIBELS.fullmatch(token.casefold()) for token in tokens)), None):
        return LevelUnit("dB", quantity=f"dB{decibels[1]}" if decibels[1] else "")
    if words & {"np", "neper", "nepers"}:
        return LevelUnit("dB", DB_PER_NEPER)
    if "%" in table.names[index] or words & {*_RATIOS}:
        return LevelUnit("linear", next((_RATIOS[word] for word in words if word in _RATIOS), 0.01))
    if other := _OTHER_QUANTITIES.fullmatch(written):
        return LevelUnit("linear", units.bare_prefix(other[1]) or prefix_factor(other[1], -12, 0) or 1.0, other[2])
    if words & roles.LINEAR_WORDS and not headings.has_multiplier(table.names[index]):
        return LevelUnit("linear", quantity="W" if "power" in words else "")
    if len(roles.sides(table, index)) == 2 or written == "W/W":
        return LevelUnit("linear")
    unknown = headings.is_unit_like(written) and not any(map(units.volts, headings.tokens(written)))
    if unknown or headings.has_multiplier(table.names[index]):
        return LevelUnit(None, quantity=written or table.names[index])
    return _volts(tokens) or LevelUnit(None)


def constant_input(vin: object) -> tuple[LevelUnit, float] | None:
    """An input level that a caller gives in place of a column, such as ``"500 mV"`` or ``"-10 dBm"``, and its dB."""
    cell = parse_cell(vin) if isinstance(vin, str) else None
    if cell is None or not cell.unit:
        return None
    value, decibels = cell.comma if cell.point is None else cell.point, _DECIBELS.fullmatch(cell.unit.casefold())
    unit = LevelUnit("dB", quantity=f"dB{decibels[1]}" if decibels[1] else "") if decibels else _volts([cell.unit])
    if unit is None or value is None or not (abs(value) < 1e6 and (decibels or value > 0)):
        raise refusal("vin", "name a column, or be a level such as '1 V', '500 mVpp' or '-10 dBm'", vin)
    return unit, float(unit.decibels(np.array(value * unit.size)))


def require_alike(first: LevelUnit, second: LevelUnit, listing: str) -> None:
    """Levels in dB must share one reference, and amplitudes one measure, for their ratio to be a gain."""
    quantities, measures = {first.quantity, second.quantity}, {first.measure, second.measure} - {""}
    plain_volts = quantities <= {"V", ""}
    if (first.kind == "dB") != (second.kind == "dB") or len(measures) > 1 or not (len(quantities) == 1 or plain_volts):
        raise SpecError(f"vin and vout must be measured alike, got {listing}")
    if plain_volts and len(quantities) == 2 and first.size != second.size:
        raise SpecError(
            f"vin and vout must both have a unit if either has a prefix, got {listing}: write it in the heading"
        )
