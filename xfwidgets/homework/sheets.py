"""A class's problem sheets and worked solutions, as LaTeX and as HTML."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from ..explain.working import typeset
from .class_list import Student
from .escaping import latex_text
from .exercise import Exercise

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage{amsmath}
\setlength{\textwidth}{16.5cm}\setlength{\oddsidemargin}{-0.3cm}
\setlength{\textheight}{24cm}\setlength{\topmargin}{-1.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{5pt}
\pagestyle{myheadings}\raggedbottom\sloppy
\begin{document}
"""
# A class's solutions hold many thousands of formulas. With content-visibility, a browser lays out only those in view.
_STYLE = """
body{font:15px/1.5 sans-serif;max-width:52em;margin:2em auto;padding:0 1em}
section{break-after:page}section:last-child{break-after:auto}
h1,h2,h3{line-height:1.2;break-after:avoid}h1,b,a{overflow-wrap:anywhere}
article:has(ol){break-inside:avoid}li{margin-bottom:2.6em}
@media screen{section{content-visibility:auto;contain-intrinsic-size:auto 2000px}section+section{border-top:1px solid}}
@media print{body{font-size:10pt;margin:0}}
"""
_INSTRUCTION = "Any valid method gets credit."
_LINK_WORDS = "Type your answers, and hand them in, at this address:"


class Paper(NamedTuple):
    """One student's exercises."""

    student: Student
    exercises: Sequence[Exercise]
    #: The address of each exercise's page, if there is a site.
    links: Sequence[str] = ()

    @property
    def owner(self) -> str:
        identity, name = self.student
        return name if name == identity else f"{name} ({identity})"


def _latex_problem(number: int, task: Exercise) -> str:
    return f"\\subsection*{{Problem {number}: {task.heading}}}\n{task.task}\n"


def _latex_blanks(task: Exercise) -> str:
    lines = (rf"\item Give {task.wording(name)}.\\[18pt]\texttt{{{latex_text(name)}}}~\dotfill" for name in task.asked)
    return "\n".join([r"\begin{enumerate}", *lines, r"\end{enumerate}"])


def _latex_link(link: str) -> str:
    letters = r"\allowbreak{}".join(map(latex_text, link))
    return rf"\par {_LINK_WORDS} {{\small\ttfamily\raggedright {letters}\par}}"


def latex_paper(paper: Paper, title: str, solved: bool) -> str:
    """One student's pages."""
    owner = latex_text(paper.owner)
    parts = [
        rf"\clearpage\setcounter{{page}}{{1}}\markright{{{owner}}}",
        rf"\section*{{{latex_text(title)}{': solutions' if solved else ''}}}",
        rf"{{\large {owner}}}\par {'' if solved else _INSTRUCTION}",
    ]
    for number, task in enumerate(paper.exercises, 1):
        if solved:
            parts += [_latex_problem(number, task), task.solution.latex.replace(r"\subsection*", r"\subsubsection*")]
        else:
            parts += [
                r"\par\bigskip\bigskip\begin{minipage}{\textwidth}",
                _latex_problem(number, task),
                task.accuracy,
                *map(_latex_link, paper.links[number - 1 : number]),
                _latex_blanks(task),
                r"\end{minipage}",
            ]
    return "\n".join(parts) + "\n"


def latex_document(papers: Sequence[str]) -> str:
    """A document that needs only LaTeX's base and amsmath."""
    return f"{_PREAMBLE}{''.join(papers)}\\end{{document}}\n"


def html_paper(paper: Paper, title: str, solved: bool) -> str:
    """One student's pages."""
    parts = [f"<h1>{escape(title)}{': solutions' if solved else ''}</h1><p><b>{escape(paper.owner)}</b></p>"]
    parts += [] if solved else [f"<p>{_INSTRUCTION}</p>"]
    for number, task in enumerate(paper.exercises, 1):
        if solved:
            body = typeset.working(task.solution.steps)
        else:
            blanks = (f"<li>Give {typeset.prose(task.wording(n))} (<code>{n}</code>).</li>" for n in task.asked)
            links = map(escape, paper.links[number - 1 : number])
            body = f"<p>{task.accuracy}</p>"
            body += "".join(f'<p>{_LINK_WORDS} <a href="{link}">{link}</a></p>' for link in links)
            body += f"<ol>{''.join(blanks)}</ol>"
        parts.append(
            f"<article><h2>Problem {number}: {task.heading}</h2><p>{typeset.prose(task.task)}</p>{body}</article>"
        )
    return f"<section>{''.join(parts)}</section>\n"


def html_document(papers: Sequence[str], title: str) -> str:
    """A page that prints each paper on sheets of its own."""
    head = (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}{typeset.STYLE}</style>"
    )
    return f"{head}\n{''.join(papers)}</html>\n"
