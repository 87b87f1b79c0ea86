"""What the heading of a sweep's column says that it is."""

from __future__ import annotations

import re

from ...parsing import units
from ..table import headings
from ..table.table import Table

LOSS_WORDS = {"attenuation", "atten", "loss", "dampfung", "il"}
LINEAR_WORDS = {"linear", "lin", "ratio", "v/v", "mv/v", "μv/v", "uv/v", "x", "|h|", "abs"}
_FREQUENCY_WORDS = headings.FREQUENCY_WORDS | headings.OMEGA_WORDS
_LEVEL_WORDS = headings.GAIN_WORDS | LOSS_WORDS | LINEAR_WORDS - {"x"} | {"db", "np", "neper", "nepers"}
_PART_WORDS = {"real": {"re", "real", "realteil"}, "imag": {"im", "imag", "imaginary", "imaginarteil"}}
_SETTING = r"(?:(?:data|trace|display) )?(?:format|y[ _-]?(?:axis|units?))\W+"
#: A setting that says what the numbers are, or a title that only names the phase.
_FORMAT = re.compile(rf"(?i)\W*(?:{_SETTING}|(?=phase\W*(?:deg\w*|rad\w*)?\W*$))(.+)")
_SIDES = {"vin": r"[vu]?(?:in|input|ein|eingang)|[vu][ie]", "vout": r"[vu]?(?:out|output|aus|ausgang)|[vu][oa]"}
#: The words of a heading that do not tell one trace from another.
_COMMON_WORDS = (
    _LEVEL_WORDS | headings.PHASE_WORDS | _PART_WORDS["real"] | _PART_WORDS["imag"] | {"part", "shift"}
) - {"s21"}


def sides(table: Table, index: int) -> set[str]:
    """Which of ``"vin"`` and ``"vout"`` a heading names. A ratio of them names both."""
    return {side for side, names in _SIDES.items() if any(re.fullmatch(names, word) for word in table.words(index))}


def is_inverse(table: Table, index: int) -> bool:
    """Whether a heading is a ratio with the input on top, as ``Vin/Vout`` is."""
    top, _, bottom = table.names[index].casefold().replace(" over ", "/").partition("/")
    halves = zip(("vin", "vout"), (top, bottom), strict=True)
    return all(any(re.fullmatch(_SIDES[side], word) for word in headings.tokens(half)) for side, half in halves)


def role(table: Table, index: int) -> str | None:
    """``"frequency"``, ``"magnitude"``, ``"vin"``, ``"vout"``, ``"phase"``, ``"real"``, ``"imag"``, or None."""
    if index in table.meanings:
        return "magnitude" if table.meanings[index].role == "level" else table.meanings[index].role
    words, named_sides = table.words(index), sides(table, index)
    if part := next((part for part, names in _PART_WORDS.items() if words & names), None):
        return part
    is_angle = any(map(units.degrees, words - {"cycles", "turns"}))
    if words & headings.PHASE_WORDS or (is_angle and not words & _FREQUENCY_WORDS):
        return "phase"
    if len(named_sides) == 1 and "gain" not in words and not any(map(units.hertz, table.tokens(index))):
        return named_sides.pop()
    if len(named_sides) == 2 or words & _LEVEL_WORDS:
        return "magnitude"
    return "frequency" if words & _FREQUENCY_WORDS or any(map(units.hertz, table.tokens(index))) else None


def stated(table: Table, index: int) -> str:
    """What a line above the table, such as ``Format,Phase``, says of a column. It may have a cell for each."""
    found = [match[1] for line in table.preamble if (match := _FORMAT.match(line[:300]))]
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t]", found[-1].strip(' ",;\t'))] if found else [""]
    return cells[index - len(table.names)] if 0 < len(table.names) - index <= len(cells) > 1 else cells[0]


def stem(table: Table, index: int) -> set[str]:
    """What names the trace that a column belongs to, such as ``channel`` and ``2``."""
    if index in table.meanings:
        return {table.meanings[index].trace}
    words = {
        word for word in table.words(index) - _COMMON_WORDS if not headings.is_unit(word) or word in ("a", "g", "s")
    }
    return sides(table, index) if sides(table, index) and len(words) == 1 else words


def trace_name(table: Table, index: int) -> str:
    """A name by which a caller can ask for the trace of a column."""
    if index in table.meanings:
        return table.meanings[index].trace
    parts = "|".join(_PART_WORDS["real"])
    return re.sub(rf"(?i)^({parts})[\W_]+|[\W_]+({parts})( part)?\W*$", "", table.names[index])
