"""Titles and names as pdflatex prints them."""

import subprocess

import pytest

from xfwidgets import quiz
from xfwidgets.homework import escaping, sheets
from xfwidgets.homework.class_list import Student

PRINTED = {
    "A — B – C": "A — B – C",
    "“Ann’s” ‘own’": "“Ann’s” ‘own’",
    "a--b ––c": "a--b ––c",
    "¿Sí? ¡No!": "¿Sí? ¡No!",
    "ﬁl\u00adter\u200b Ｎ": "filter N",
    "3 × π ± 1 ≤ ∞": "3 × π ± 1 ≤ ∞",
}


def test_punctuation_and_signs_are_printed(tmp_path, program):
    everything = " ".join(filter(escaping.latex_can_print, map(chr, [*range(0x21, 0x530), *range(0x1E00, 0x2300)])))
    tasks = [quiz.exercise("lowpass", 1)]
    papers = [
        sheets.latex_paper(sheets.Paper(Student("1", text), tasks), text, False) for text in [*PRINTED, everything]
    ]
    (tmp_path / "a.tex").write_text(sheets.latex_document(papers), encoding="ascii")
    done = subprocess.run(
        [program("pdflatex"), "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-1500:]
    assert "Missing character" not in (tmp_path / "a.log").read_text(errors="replace")
    text = subprocess.check_output([program("pdftotext"), "a.pdf", "-"], cwd=tmp_path, encoding="utf-8")
    # An accent is printed as a sign of its own, over an i without its dot.
    text = "".join(text.replace("ı́", "í").split())
    assert [wanted for wanted in PRINTED.values() if wanted.replace(" ", "") not in text] == []


@pytest.mark.parametrize("character", "‐‑‒–—―‘’‚‛“”„‟«»‹›…′″•·°µΩ½²§€£")
def test_what_a_word_processor_types_is_not_given_by_its_code(character):
    assert "U+" not in escaping.latex_text(character)
