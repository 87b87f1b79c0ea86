"""Users' text in LaTeX and in CSV, where it has to stay text."""

from __future__ import annotations

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence

from ..files.text import as_text

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon "
    "varphi chi psi omega"
)
_MATHEMATICS = {
    **{chr(ord("α") + i): f"\\{name}" for i, name in enumerate(_GREEK.split()) if name != "-"},
    **{"Γ": r"\Gamma", "Δ": r"\Delta", "Θ": r"\Theta", "Λ": r"\Lambda", "Ξ": r"\Xi", "Π": r"\Pi", "Σ": r"\Sigma"},
    **{"Υ": r"\Upsilon", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega", "ο": "o", "∆": r"\Delta"},
    **{"−": "-", "±": r"\pm", "×": r"\times", "÷": r"\div", "·": r"\cdot", "⋅": r"\cdot", "•": r"\bullet"},
    **{"≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "∞": r"\infty", "√": r"\surd", "∠": r"\angle"},
    **{"→": r"\rightarrow", "←": r"\leftarrow", "↔": r"\leftrightarrow", "⇒": r"\Rightarrow"},
    **{"°": r"{}^\circ", "′": "{}'", "″": "{}''", "§": r"\S", "¶": r"\P", "†": r"\dagger", "‡": r"\ddagger"},
    **{"«": r"\scriptstyle\ll", "»": r"\scriptstyle\gg", "‹": r"\scriptstyle<", "›": r"\scriptstyle>"},
    **{raised: f"{{}}^{{{plain}}}" for raised, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)},
    **{lowered: f"{{}}_{digit}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
# The empty braces keep TeX from joining neighbours, as it would join two hyphens into a dash.
_PUNCTUATION = {
    **{"-‐‑": "-{}", "–‒": "--{}", "—―": "---{}", "‘‛ʻ": "{}`{}", "'’ʼ´": "'{}", "“‟": "{}``{}", "”": "''{}"},
    **{"‚": ",", "„": r",\kern-0.1em,", "…": r"\dots{}", "¡": "!`{}", "¿": "?`{}", "⁄": "/", "[": "{[}", "]": "{]}"},
    **{"£": r"$\mathsterling$", "€": "EUR", "©": "(c)", "®": "(R)"},
}
_LATEX = {
    **{character: f"\\{character}" for character in "#$%&"},
    **{character: rf"\texttt{{\char{ord(character)}}}" for character in '\\{}_^~<>|"`'},
    **{character: f"${code}$" for character, code in _MATHEMATICS.items()},
    **{character: code for characters, code in _PUNCTUATION.items() for character in characters},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}"},
    **{"æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}"},
}
_ACCENTS = {
    **{"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": "."},
    **{"\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0323": "d", "\u0326": "c", "\u0327": "c"},
}


def _latex_character(character: str) -> str | None:
    if character in _LATEX:
        return _LATEX[character]
    if unicodedata.category(character) == "Cf":
        return ""  # Such as a soft hyphen, which is not seen.
    if (simpler := unicodedata.normalize("NFKC", character)) != character:
        # A ligature, a fraction or a wide form. The space keeps 1½ from becoming 11/2.
        parts = [_latex_character(part) for part in simpler]
        return None if None in parts else ("~" if "⁄" in simpler else "") + "".join(filter(None, parts))
    base, *marks = list(unicodedata.normalize("NFD", character))
    if not (base.isascii() and base.isprintable() and {*marks} <= {*_ACCENTS}):
        return None
    for mark in marks:
        base = rf"\{_ACCENTS[mark]}{{{base}}}"
    return base


def latex_can_print(text: str) -> bool:
    """Whether pdflatex's standard fonts have every character."""
    return None not in map(_latex_character, unicodedata.normalize("NFC", " ".join(text.split())))


def latex_text(text: str) -> str:
    """Text as ASCII LaTeX. A character that the standard fonts lack is given by its code."""
    plain = unicodedata.normalize("NFC", " ".join(text.split()))
    codes = ((character, _latex_character(character)) for character in plain)
    return "".join(f"(U+{ord(character):04X})" if code is None else code for character, code in codes)


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """A table that a spreadsheet opens as UTF-8. A cell that it would take for a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")
