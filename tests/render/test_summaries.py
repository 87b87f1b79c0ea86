"""What a notebook gets for a design and for a circuit."""

import base64
import html
import io
import re

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from PIL import Image

import xfwidgets as xf
from xfwidgets import quiz

from ..specs import EXAMPLE, assorted_designs

LOWPASS = xf.design(xf.Spec(1000, 2000, 1, 40, unit="Hz"), "chebyshev1")


def words(page):
    return html.unescape(re.sub(r"<[^>]*>", "", page)).replace("\N{NO-BREAK SPACE}", " ")


def picture(page):
    """The alt text and the pixels."""
    alt, data = re.search(r'<img alt="([^"]*)"[^>]*base64,([^"]*)"', page).groups()
    return html.unescape(alt), np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("L"))


@pytest.mark.parametrize(
    ("value", "rich"),
    [
        (LOWPASS.filter, "text/latex"),
        (LOWPASS, "text/html"),
        (xf.ladder(LOWPASS, 50), "text/html"),
        (quiz.exercise("lowpass", 1).solution, "text/markdown"),
    ],
    ids=["filter", "design", "circuit", "solution"],
)
def test_ipython_gets_one_rich_form_beside_the_repr(value, rich):
    forms, _ = DisplayFormatter().format(value)
    assert set(forms) == {"text/plain", rich}
    assert forms["text/plain"] == repr(value).rstrip()


@pytest.mark.parametrize("design", assorted_designs(), ids=lambda design: design.captions.heading)
def test_a_design_shows_its_facts_and_a_small_picture(design):
    page = design._repr_html_()
    alt, pixels = picture(page)
    assert all(line in words(page) for line in repr(design).splitlines())
    assert design.captions.frequency(design.mask.edges[0]) in alt
    assert pixels.std() > 10
    assert len(page) < 30_000


def test_a_miss_is_marked_and_described():
    met, missed = (xf.design(LOWPASS.spec, "chebyshev1", order=order)._repr_html_() for order in (5, 3))
    assert ("✓ Meets" in met, "stays inside the mask" in picture(met)[0]) == (True, True)
    assert ("✗ Misses" in missed, "leaves the mask at 2 kHz" in picture(missed)[0]) == (True, True)


@pytest.mark.parametrize(
    "circuit",
    [xf.ladder(LOWPASS, 50).rounded("E6").with_inductor_q(30), xf.active(xf.design(EXAMPLE))],
    ids=["ladder", "active"],
)
def test_a_circuit_shows_its_schematic_and_every_part(circuit):
    page = circuit._repr_html_()
    alt, pixels = picture(page)
    assert all(f"{part.name} = {part.text}" in words(page) and part.name in alt for part in circuit.parts)
    assert all(line in words(page) for line in repr(circuit).splitlines() if not line.startswith(" "))
    assert pixels.std() > 10
    assert len(page) < 70_000


@pytest.mark.parametrize(("order", "remedy"), [(5, "xf.plot(circuit)"), (30, "netlist")])
def test_a_large_circuit_says_what_is_left_out(order, remedy):
    circuit = xf.active(xf.by_order("butter", order, "bandstop", (900, 1100), unit="Hz"))
    page = circuit._repr_html_()
    assert f"With {len(circuit.parts)} parts" in page
    assert remedy in page
    assert len(page) < 10_000
