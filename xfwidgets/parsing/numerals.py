"""How numbers are written: the grammar that files and typed entries share."""

from __future__ import annotations

import re

#: Digits with any points and commas among them. Which of those set off thousands is decided afterwards.
MARKED = r"(?:\d[\d.,]*|[.,]\d+)"


def power_of_ten(digits: int | None = None) -> str:
    """The pattern for an exponent such as ``e-3``, which may be missing, and has at most so many digits."""
    return rf"(?:[eE][+-]?\d{{1,{digits or ''}}})?"


def unsigned(marks: str = ".", exponent: int | None = None) -> str:
    """The pattern for ``12``, ``1.``, ``.5`` or ``1.5e-3``, with one of ``marks`` as the decimal mark."""
    return rf"(?:\d+(?:[{marks}]\d*)?|[{marks}]\d+){power_of_ten(exponent)}"


def with_point(digits: str, decimal: str) -> str | None:
    """``MARKED`` digits as Python writes them. None unless the other mark only sets off thousands."""
    whole, _, fraction = digits.partition(decimal)
    other = "," if decimal == "." else "."
    grouped = other not in whole or re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+", whole)
    return f"{whole.replace(other, '') or 0}.{fraction}" if grouped and (fraction or "0").isdigit() else None
