"""Users' text in LaTeX and in CSV, where it has to stay text."""

from __future__ import annotations

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence

_LATEX = {
    **{character: f"\\{character}" for character in "#$%&"},
    **{character: rf"\texttt{{\char{ord(character)}}}" for character in '\\{}_^~<>|"`'},
    **{
        "ß": r"\ss{}",
        "ø": r"\o{}",
        "Ø": r"\O{}",
        "ł": r"\l{}",
        "Ł": r"\L{}",
        "ı": r"\i{}",
        "’": "'",
        "–": "--",
        "-": "{-}",
    },
    **{"æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "[": "{[}", "]": "{]}"},
}
_ACCENTS = {
    **{"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": "."},
    **{"\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d", "\u0326": "c", "\u0327": "c"},
}


def _latex_character(character: str) -> str | None:
    if character in _LATEX:
        return _LATEX[character]
    base, *marks = list(unicodedata.normalize("NFD", character))
    if not (base.isascii() and base.isprintable() and {*marks} <= {*_ACCENTS}):
        return None
    for mark in marks:
        base = rf"\{_ACCENTS[mark]}{{{base}}}"
    return base


def latex_can_print(text: str) -> bool:
    """Whether pdflatex's standard fonts have every character."""
    return all(map(_latex_character, unicodedata.normalize("NFC", " ".join(text.split()))))


def latex_text(text: str) -> str:
    """Text as ASCII LaTeX. A character that the standard fonts lack is given by its code."""
    plain = unicodedata.normalize("NFC", " ".join(text.split()))
    return "".join(_latex_character(character) or f"(U+{ord(character):04X})" for character in plain)


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """A table that a spreadsheet opens as UTF-8. A cell that it would take for a formula gets an apostrophe."""
    text = io.StringIO()
    guarded = (
        [f"'{cell}" if isinstance(cell, str) and cell.startswith((*"=+-@",)) else cell for cell in row] for row in rows
    )
    csv.writer(text).writerows(guarded)
    return text.getvalue().encode("utf-8-sig", "replace")
