"""The working's TeX as MathML, which a browser typesets with no scripts and no network."""

from __future__ import annotations

import functools
import html
import re

# Words are matched first, so that digits inside them are left alone. So is a digit that is a bare index or power.
_WORDS_OR_NUMBER = re.compile(r"\\text\{[^{}]*\}|[_^]\d|(\d+(?:\.\d+)?)")
_FIRST_STAND_IN = 10
_FUNCTION = r"<m[io]>((?:arc|ar)?(?:sin|cos|tan)h?|ln|log)</m[io]>"
_THIN = '<mspace width="0.167em"/>'

#: Where a browser would set latex2mathml's output differently from TeX: a pattern, and what replaces it.
_CORRECTIONS = [
    ("<mi>±</mi>", "<mo>±</mo>"),
    ("<mo>∞</mo>", "<mi>∞</mi>"),
    ("<mi>Ω</mi>", '<mi mathvariant="normal">Ω</mi>'),
    (r"<mi>μ</mi><mtext>", "<mtext>μ"),
    (r"<msup>(<mn>\d+</mn>)<mo>∘</mo></msup>", r"\1<mi>°</mi>"),
    ("<mo>/</mo>", "<mi>/</mi>"),
    # A sign after a relation, a comma or an opening bracket belongs to the number that follows.
    (r"([=≤≥,(×]</mo>)<mo>([−±])</mo>", r'\1<mo form="prefix">\2</mo>'),
    # A function's name is kept apart from the letters and digits on each side of it.
    (rf"(</mi>|</mn>|</msub>)(?={_FUNCTION})", rf"\1{_THIN}"),
    (rf"{_FUNCTION}(?=<mo)", r"<mi>\1</mi>"),
    (rf"{_FUNCTION}(?!<mo)", rf"<mi>\1</mi>{_THIN}"),
    # A row around one thing changes nothing, and makes the page longer.
    (r"<mrow>(<m[ni]>[^<]*</m[ni]>)</mrow>", r"\1"),
]


@functools.lru_cache(maxsize=4096)
def _template(shape: str) -> str:
    """The MathML of a formula, as a format string with a field in place of each number's stand-in."""
    from latex2mathml.converter import convert

    text = re.sub(r"^<math[^>]*><mrow>|</mrow></math>$", "", convert(shape))
    text = re.sub(r"&#x(?!0*(?:26|3C|3E);)(\w+);", lambda match: chr(int(match[1], 16)), text)
    if "\\" in text:
        raise ValueError(f"latex2mathml does not know a command in {shape}")
    for pattern, replacement in _CORRECTIONS:
        text = re.sub(pattern, replacement, text)
    text = text.replace("{", "{{").replace("}", "}}")
    return re.sub(r"<mn>(\d\d+)</mn>", lambda match: f"<mn>{{{int(match[1]) - _FIRST_STAND_IN}}}</mn>", text)


def mathml(source: str) -> str:
    """A formula as a ``<math>`` element.

    Converting is slow, and a class's formulas differ mostly in their numbers. So the numbers are taken out, each shape
    of formula is converted once, and the numbers are put back.
    """
    numbers: list[str] = []

    def stand_in(match: re.Match[str]) -> str:
        number = match.group(1)
        if not number:
            return match.group()
        numbers.append(number)
        return str(_FIRST_STAND_IN + len(numbers) - 1)

    template = _template(_WORDS_OR_NUMBER.sub(stand_in, source))
    return f"<math>{template.format(*numbers)}</math>"


def with_mathml(markup: str) -> str:
    """HTML with MathML in place of the TeX that a notebook would give to MathJax."""
    return re.sub(r"\\\((.*?)\\\)", lambda match: mathml(html.unescape(match[1])), markup)
