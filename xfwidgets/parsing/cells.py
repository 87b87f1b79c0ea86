"""One cell of a table: a number in any common spelling, perhaps with a unit."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import NamedTuple

from .numerals import with_point

_SIGNS = str.maketrans("−–—‒﹣", "-----", "\u200b\u200e\u200f\ufeff")
_CELL = re.compile(
    r"(?P<sign>[+-]?) ?(?:(?P<digits>\d[\d.,]{0,60}|[.,]\d{1,60}|\d{1,3}(?:[ '’]\d{3}){1,9}(?:[.,]\d{0,60})?)"
    r"(?:[eEdD](?P<exponent>[+-]?\d{1,4}))?|(?P<infinite>(?i:inf(?:inity)?)|∞)) ?(?P<unit>[A-Za-zμ°%][A-Za-z/]{0,9})?",
    re.ASCII,
)
#: The commonest cell: a decimal point that cannot be setting off thousands.
_PLAIN = re.compile(r"-?(?:0\.\d{1,40}|\d{1,40}\.(?:\d{1,2}|\d{4,40}))", re.ASCII)


class Cell(NamedTuple):
    """A number as it reads with a decimal point and with a decimal comma. It may read only one way."""

    point: float | None
    comma: float | None
    unit: str

    @property
    def value(self) -> float:
        """The reading with a decimal point, or else the other."""
        return self.comma or 0.0 if self.point is None else self.point


def cleaned(text: str) -> str:
    """The text with plain spaces and minus signs, and without a spreadsheet's wrapping."""
    text = text.strip()
    if not text.isascii():
        # Superscripts stay, or 10³ would become 103.
        text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
        text = text.translate(_SIGNS).strip()
    return text.removeprefix("=").strip("'\"").strip() if text[:1] in ("=", "'", '"') else text


def parse_cell(text: str) -> Cell | None:
    """None if the text is not a number."""
    if _PLAIN.fullmatch(text):
        return Cell(float(text), None, "")
    match = _CELL.fullmatch(cleaned(text))
    if not match:
        return None
    unit = match["unit"] or ""
    if match["infinite"]:
        value = float(f"{match['sign']}inf")
        return None if unit.lower() not in ("", "db") else Cell(value, value, unit)
    digits, exponent = re.sub("[ '’]", "", match["digits"]), match["exponent"]
    point, comma = (
        float(f"{match['sign']}{r}e{exponent or 0}") if (r := with_point(digits, m)) else None for m in ".,"
    )
    if exponent and None not in (point, comma) and not digits.isdigit():
        # Nobody groups thousands in front of an exponent.
        point, comma = (None, comma) if "," in digits else (point, None)
    return None if point is comma is None else Cell(point, comma, unit)


def plain_number(text: str) -> float:
    """A number as programs write it, with a decimal point. NaN if the text is none."""
    try:
        return float(text) if "_" not in text else math.nan
    except ValueError:
        return math.nan


def key_of(cell: str) -> str:
    """A name in lower case, with single spaces between its words, for comparing it with a format's own."""
    return " ".join(cleaned(cell).replace("_", " ").casefold().split())
