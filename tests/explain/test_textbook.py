"""The working beside the answers that books print."""

import re

import numpy as np
import pytest

import xfwidgets as xf

from ..exact import mp
from ..specs import EXAMPLE, FAMILIES, UNEVEN, assert_same_roots
from .test_steps import evaluate, result, working

DIGITAL = xf.Spec(0.2, 0.3, 1, 15, unit="pi")


def words(design, **options):
    return " ".join(xf.steps(design, **options).text.replace("−", "-").split())


def test_a_butterworth_bandpass_matched_at_its_stopband():
    design = xf.design(xf.Spec((1000, 2000), (450, 4000), 2.4, 20, unit="rad/s"), "butterworth", match="stopband")
    text = working(design)
    assert [result(text, name) for name in ("Ωs1", "Ωs2", "Ωc")] == pytest.approx([-3.9944, 3.5, 1.10958], abs=5e-5)
    assert "H(s) = 1.2312e6 s²/(s⁴ + 1569.2 s³ + 5.2312e6 s² + 3.1384e9 s + 4e12)" in text
    assert len(re.findall(r"× s/\(s² \+", text)) == 2


def test_prewarping_with_t():
    design = xf.design(DIGITAL, "butterworth", match="stopband")
    text = words(design, T=1)
    for phrase in ("0.649839", "1.01905", "So N = 6.", "Half power lands on w = 0.766229", "overall gain 0.00073782"):
        assert phrase in text
    poles = re.search(r"Ha\(s\) = .*? As one", text)[0]
    assert re.findall(r"s \+ ([\d.]+)\)", poles) == ["0.58711"] * 3


def test_chebyshev_2_says_how_to_get_the_book_s_answer():
    assert 'pass match="stopband"' in words(xf.design(DIGITAL, "chebyshev2"))
    gains = [xf.design(DIGITAL, "chebyshev2", match=match).filter.zpk[2] for match in ("stopband", "passband")]
    assert gains == pytest.approx([0.1797, 0.1653], abs=5e-5)


def test_a_bandstop_says_how_to_get_the_book_s_answer():
    spec = xf.Spec((30, 200), (55, 65), 1, 40, fs=10_000)
    ours, theirs = (xf.design(spec, "butterworth", tighten=way, route="digital") for way in ("best", "stopband"))
    assert (ours.order, theirs.order) == (3, 5)
    assert "tighten the stopband" in words(ours)
    assert "Most books keep" not in words(theirs)
    assert "Some books print a minus" in words(theirs)


def tabled_roots(text, column):
    lines = re.search(rf"^    [ki] .*\b{column}[ki]\b.*\n(    .*\n)+", text, re.M)[0].splitlines()
    start = re.search(rf"\b{column}[ki]\b", lines[0]).start()
    cells = (line[start:].split("   ")[0].partition("± j") for line in lines[1:])
    roots = [complex(float(real or 0), float(imaginary or 0)) for real, _, imaginary in cells if real != "∞"]
    return roots + [root.conjugate() for root in roots if root.imag]


@pytest.mark.parametrize("match", ["passband", "stopband", "split"])
@pytest.mark.parametrize("spec", [EXAMPLE, UNEVEN])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_derived_roots_are_the_prototype_s(family, spec, match):
    design = xf.design(spec, family, order=5, match=match)
    assert_same_roots(tabled_roots(working(design), "P"), design.prototype.poles, 1e-5)
    if design.prototype.zeros.size:
        assert_same_roots(tabled_roots(working(design), "Z"), design.prototype.zeros, 1e-5)


def test_the_elliptic_formulas_give_the_roots_beside_them():
    text = working(xf.design(EXAMPLE, order=5))
    k, whole = map(float, re.search(r"k = ([\d.]+), +K = ([\d.]+)", text).groups())
    v = float(re.search(r"v = .* = ([\d.]+),", text)[1])
    poles = [complex(1j * mp.ellipfun("cd", (u - 1j * v) * whole, m=k * k)) for u in (0.2, 0.6, 1)]
    assert poles == pytest.approx(tabled_roots(text, "P")[:3], abs=1e-4)


@pytest.mark.parametrize("band", ["lowpass", "highpass", "bandpass", "bandstop"])
@pytest.mark.parametrize("domain", [{"unit": "Hz"}, {"fs": 500}])
def test_without_a_spec_the_stop_edges_are_derived(band, domain):
    edges = 40 if band in ("lowpass", "highpass") else (40, 60)
    design = xf.by_order("ellip", 3, band, edges, ripple_db=1, attenuation_db=40, **domain)
    line = re.search(r"^    [fw]s = .* = (.*)$", working(design), re.M)[1]
    assert band in ("lowpass", "highpass") or re.search(r"s = \(√.*\)/", working(design))
    found = np.array(line.split(","), dtype=float)
    f = np.arctan(found) * 500 / np.pi if "fs" in domain else found
    assert design.filter.magnitude_db(f) == pytest.approx(-40, abs=0.01)


def test_the_substitution_is_shown_inside_the_prototype():
    design = xf.by_order("butter", 2, "bandpass", (40, 60), unit="rad/s")
    line = re.search(r"H\(S\(s\)\) = (.*)", working(design))[1].replace(")²", ")**2").replace("2 (", "2*(")
    assert evaluate(line.replace("(20 s)", "(20*s)").replace("*s", " s"), 45j) == pytest.approx(
        design.filter.response(45), 1e-4
    )


def test_a_level_for_each_band_shows_each_order():
    text = words(xf.design(UNEVEN, "butterworth"))
    assert re.search(r"20 dB 2\.5 3\.24\d* 1 dB 60 dB 6\.7 3\.98\d* The largest wins\. So N = 4\.", text)
