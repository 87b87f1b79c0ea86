"""The typeset H of a filter, read back and held against the filter."""

import decimal
import re

import mpmath
import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf
from xfwidgets.explain.formula import MOST_FACTORS

from ..specs import FAMILIES, REAL_SPECS, assorted_designs, random_spec


def read_back(latex):
    """The formula as a function of s or z, with its numbers exactly as they are printed."""
    text = latex.partition("&=")[2].partition(r"&{\small")[0]
    text = re.sub(r"\\\\\[6pt\]|&\\quad \{\}", "", text)
    text = re.sub(r" \\times 10\^\{(-?\d+)\}", r"e\1", text)
    text = re.sub(r"\^\{(-?\d+)\}", r"**(\1)", text)
    text = re.sub(r"\\frac\{(.*?)\}\{(.*?)\}", r"(\1)/(\2)", text).replace(r"\times", "*").replace(r"\,", "*")
    text = re.sub(r"[\d.]+(e-?\d+)?", r"mpf('\g<0>')", text)
    code = compile(text.strip(), "formula", "eval")
    return lambda x: eval(code, {"mpf": mpmath.mpf, "s": x, "z": x})


def worst_error(made):
    """The largest complex error as a share of the gain there, or of 1% of the usual peak if that is more."""
    f = np.concatenate([made.domain.unwarp(made.warped.grid), made.landmarks])
    f = f[(f > 0) & (f < made.domain.nyquist)]
    true = made.response(f) if made.stable else made.response(f := f * (1 + 1e-4))
    formula = read_back(made._repr_latex_())
    with mpmath.workdps(60):
        axis = [1j * mpmath.mpf(w) for w in made.domain.warp(f)]
        found = np.array([complex(formula((1 + s) / (1 - s) if made.digital else s)) for s in axis])
    return (np.abs(found - true) / np.maximum(np.abs(true), 0.01 * np.quantile(np.abs(true), 0.9))).max()


ODD = {
    "a gain": xf.Filter.from_ba([-2.5], unit="Hz"),
    "a wire": xf.Filter.from_ba([1], fs=8000),
    "a delay": xf.Filter.from_ba([0, 0, 0, 1], unit="pi"),
    "an advance": xf.Filter.from_zpk([0.5, 0.2, -1], [0.1], 3, unit="pi"),
    "an integrator": xf.Filter.from_ba([-1], [1, 0], unit="rad/s"),
    "a differentiator": xf.Filter.from_ba([1, 0], unit="rad/s"),
    "improper": xf.Filter.from_ba([1, 0, 0, 2], [1, -1], unit="rad/s"),
    "an oscillator": xf.Filter.from_ba([1], [1, -1.6, 1], unit="pi"),
    "an analog oscillator": xf.Filter.from_ba([1], [1, 0, 4], unit="rad/s"),
    "barely unstable": xf.Filter.from_zpk([], (1 + 1e-8) * np.exp([0.3j, -0.3j]), 1, unit="pi"),
    "a cancelled pole": xf.Filter.from_zpk([-1], [-1, -2], 1, unit="rad/s"),
    "an allpass": xf.Filter.from_ba([1, -1, 3], [1, 1, 3], unit="rad/s"),
    "FIR": xf.Filter.from_ba(signal.firwin(21, 0.3), unit="pi"),
    "a narrow FIR notch": xf.Filter.from_zpk(np.exp([1e-4j, -1e-4j]), [], 1, fs=48000),
    "a leaky DC block": xf.Filter.from_zpk([1], [1 - 1e-9], 1, fs=48000),
    "too narrow for floats": xf.Filter.from_zpk([-1, -1], 1 - 1e-9 * np.array([1 + 1j, 1 - 1j]), 1e-18, fs=1),
    "0.01 Hz at 48 kHz": xf.by_order("butter", 3, "lowpass", 0.01, fs=48000).filter,
    "next to Nyquist": xf.by_order("butter", 4, "highpass", 23999.9, fs=48000).filter,
}
WRITTEN = [d.filter for d in (*assorted_designs(), *map(xf.design, REAL_SPECS.values())) if d.filter.order <= 24]


@pytest.mark.parametrize("made", [*ODD.values(), *WRITTEN], ids=[*ODD, *map(repr, WRITTEN)])
def test_the_printed_numbers_give_the_response(made):
    assert worst_error(made) < 1.2e-3
    assert ("not stable" in made._repr_latex_()) != made.stable


@pytest.mark.parametrize("seed", range(40))
def test_so_do_those_of_harsh_designs(seed):
    rng = np.random.default_rng([seed, 5])
    while True:
        try:
            made = xf.design(random_spec(rng, harsh=True), FAMILIES[seed % 5], order=int(rng.integers(1, 9))).filter
            break
        except xf.SpecError:
            continue
    assert worst_error(made) < 1.2e-3


def test_a_textbook_filter_reads_as_in_the_book():
    assert r"H(s) &= \frac{1}{s^{2} + 1.4142\,s + 1} " in xf.prototype("butterworth", 2)._repr_latex_()
    assert r"H(z) &= 0.5 \times (1 + z^{-1}) " in xf.Filter.from_ba([0.5, 0.5], fs=8000)._repr_latex_()


def test_a_high_order_is_cut_off_and_says_so():
    whole, cut = (xf.prototype("butterworth", 2 * MOST_FACTORS + more)._repr_latex_() for more in (0, 1))
    assert (whole.count(r"\frac"), "Only" in whole) == (MOST_FACTORS, False)
    assert (cut.count(r"\frac"), f"Only 4 of its {MOST_FACTORS + 1} factors" in cut) == (4, True)


def test_numbers_beyond_a_float_are_written():
    made = xf.by_order("butter", 200, "bandpass", (2.4e9, 2.5e9), unit="Hz").filter
    assert f"10^{{{made.gain.adjusted()}}}" in made._repr_latex_()


def test_a_callers_decimal_settings_change_nothing():
    made = ODD["0.01 Hz at 48 kHz"]
    usual = made._repr_latex_()
    with decimal.localcontext(decimal.Context(prec=2, traps=[decimal.Inexact, decimal.FloatOperation])):
        assert made._repr_latex_() == usual
