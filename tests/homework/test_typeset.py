"""The HTML sheets and solutions hold every formula, as MathML that says what the TeX says."""

import re
from xml.etree import ElementTree

import pytest

from xfwidgets import quiz
from xfwidgets.explain.mathml import mathml
from xfwidgets.homework.class_list import Student
from xfwidgets.homework.sheets import Paper, html_paper

from .students import KINDS

SIGNS = {
    **{"alpha": "α", "delta": "δ", "varepsilon": "ε", "theta": "θ", "mu": "μ", "pi": "π", "omega": "ω", "Omega": "Ω"},
    **{"varphi": "φ", "cdot": "·", "times": "×", "pm": "±", "infty": "∞", "ge": "≥", "le": "≤", "vert": "|"},
    **{"circ": "°", "prod": "∏", "to": "→"},
    **dict.fromkeys(["frac", "sqrt", "text", "operatorname", "left", "right", "quad", "qquad", ","], ""),
}
STRUCTURES = {
    r"\\frac": ["mfrac"],
    r"\\sqrt": ["msqrt"],
    r"\^(?!\\circ)": ["msup", "msubsup"],
    "_": ["msub", "msubsup"],
}


def characters(tex):
    """What a reader should see, in order. A command that is not in ``SIGNS`` is a function's name."""
    spelled = re.sub(r"\\([A-Za-z]+|,)", lambda match: SIGNS.get(match[1], match[1]), tex)
    return re.sub(r"[\s{}^_]", "", spelled).replace("-", "−")


def formulas_of(task):
    """The TeX of a problem and its solution, taken from the LaTeX form."""
    latex = re.sub(r"\\(begin|end)\{aligned\}|\\\\\[3pt\]\n|^&", "", f"{task.task} {task.solution.latex}", flags=re.M)
    latex = re.sub(r"(?<=\S) &(?=\S)", " ", latex)
    return " ".join(inline or shown for inline, shown in re.findall(r"\$(.*?)\$|\\\[(.*?)\\\]", latex, re.DOTALL))


@pytest.mark.parametrize("family", ["butterworth", "chebyshev1"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_solution_keeps_every_symbol_and_every_structure(kind, family):
    for student in range(12):
        task = quiz.exercise(kind, student, family)
        page = ElementTree.fromstring(html_paper(Paper(Student("1", "A"), [task]), "Sheet", solved=True))
        tex, shown = formulas_of(task), "".join(text for math in page.iter("math") for text in math.itertext())
        assert re.sub(r"\s", "", shown) == characters(tex)
        for pattern, tags in STRUCTURES.items():
            assert len(re.findall(pattern, tex)) == sum(len(page.findall(f".//{tag}")) for tag in tags)
        pairs = [element for tag in ("mfrac", "msup", "msub") for element in page.iter(tag)]
        assert {len(element) for element in pairs} == {2}
        assert not re.search(r"[\\$^{}]", "".join(page.itertext()))


@pytest.mark.parametrize("kind", KINDS)
def test_a_sheet_is_typeset_and_users_text_is_not(kind):
    name, title = r"$a_b$ \frac{1}{2} <math>", "Costs $5 & $6"
    page = ElementTree.fromstring(html_paper(Paper(Student(name, name), [quiz.exercise(kind, 1)]), title, solved=False))
    assert (page.findtext("h1"), page.findtext("p/b")) == (title, name)
    assert page.find(".//li/math") is not None
    assert not re.search(r"[\\$^{}]", "".join(page.find("article").itertext()))


def test_formulas_of_one_shape_keep_their_own_numbers():
    assert mathml(r"\frac{12}{0.5}") == "<math><mfrac><mn>12</mn><mn>0.5</mn></mfrac></math>"
    assert mathml(r"\frac{3}{10}") == "<math><mfrac><mn>3</mn><mn>10</mn></mfrac></math>"
    assert "<mtext>E24</mtext>" in mathml(r"5\,\text{E24}")


def test_an_unknown_command_is_not_printed_raw():
    with pytest.raises(ValueError, match="does not know"):
        mathml(r"\nosuchcommand x")
