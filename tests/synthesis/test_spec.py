import dataclasses
import math

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import EXAMPLE

GOOD = {"passband": 100, "stopband": 200, "ripple_db": 1, "attenuation_db": 40, "fs": 1000}


@pytest.mark.parametrize(
    ("passband", "stopband", "band"),
    [
        (1, 2, "lowpass"),
        (2, 1, "highpass"),
        ((2, 3), (1, 4), "bandpass"),
        ([1, 4], np.array([2, 3]), "bandstop"),
        ((1, 4, 5, 8), (2, 3, 6, 7), "bandstop"),
    ],
)
def test_band_follows_from_the_edges(passband, stopband, band):
    assert xf.Spec(passband, stopband, 1, 40, unit="Hz").band == band


@pytest.mark.parametrize(
    ("domain", "digital"),
    [({"fs": 10}, True), ({"unit": "pi"}, True), ({"unit": "rad/sample"}, True), ({"unit": "hz"}, False)],
)
def test_domain(domain, digital):
    assert xf.Spec(0.1, 0.2, 1, 40, **domain).digital is digital


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"passband": (0.4, 0.5), "stopband": (0.2, 0.3)}, r"must nest.*\(0.4, 0.5\).*\(0.2, 0.3\)"),
        ({"passband": (1, 3), "stopband": (2, 4)}, "must nest"),
        ({"stopband": 500}, "stopband must lie above 0 and below the Nyquist frequency, 500 Hz, got 500"),
        ({"passband": 900}, "passband .* Nyquist .* got 900"),
        ({"passband": 0.5, "stopband": 1, "fs": None, "unit": "pi"}, "stopband .* 1π, got 1"),
        ({"stopband": 100}, "stopband must differ from passband"),
        ({"passband": 0}, "passband must lie above 0"),
        ({"passband": -3, "fs": None, "unit": "Hz"}, "passband must lie above 0, got -3"),
        ({"passband": (60, 40), "stopband": (30, 90)}, r"passband must rise.*\(60, 40\)"),
        ({"passband": (40, 60)}, "same number of edges"),
        ({"passband": (1, 2, 3)}, "passband must be one edge, or two"),
        ({"passband": ()}, "passband must be from 1 to 32 edges"),
        ({"passband": "1k"}, "passband must be a real number, got '1k'"),
        ({"passband": True}, "passband must be a real number"),
        ({"passband": 1j}, "passband must be a real number"),
        ({"passband": math.nan}, "passband must be finite"),
        ({"passband": 10**400}, "passband must be finite"),
        ({"ripple_db": 40}, "ripple_db must be above 0 and below attenuation_db, 40 dB, got 40"),
        ({"ripple_db": -1}, "ripple_db must be between 1e-06 and 400 dB.*got -1"),
        ({"attenuation_db": -40}, "attenuation_db must be between.*positive.*got -40"),
        ({"attenuation_db": None}, "one of attenuation_db and delta_s must be given, got neither"),
        ({"delta_p": 0.1}, "one of ripple_db and delta_p must be given, got both"),
        ({"ripple_db": None, "delta_p": 1}, "delta_p must lie above 0 and below 1, got 1"),
        ({"fs": None}, "unit or fs must be given"),
        ({"fs": 0}, "fs must be between"),
        ({"unit": "rad/s"}, "unit must be 'Hz' or left out when fs is given, got 'rad/s'"),
        ({"unit": "kHz"}, "unit must be one of"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.Spec(**GOOD | changes)


def test_levels_as_deviations():
    spec = xf.Spec(1, 2, delta_p=0.5, delta_s=0.001, unit="rad/s")
    assert (spec.ripple_db, spec.attenuation_db) == pytest.approx((6.0206, 60), rel=1e-5)
    assert (spec.delta_p, spec.delta_s) == pytest.approx((0.5, 0.001))
    made = xf.design(spec, "butterworth").filter
    assert abs(made.response(1)) == pytest.approx(0.5)
    assert abs(made.response(2)) < 0.001


def test_values_are_immutable_and_comparable():
    design = xf.design(EXAMPLE)
    twin = xf.design(xf.Spec([40, 60], np.array([30, 90]), 1.0, 40.0, unit="HZ"))
    for one, other, field in [
        (design, twin, "filter"),
        (design.spec, twin.spec, "ripple_db"),
        (design.filter, twin.filter, "poles"),
        (design.transform, twin.transform, "edges"),
    ]:
        assert one == other
        assert hash(one) == hash(other)
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(one, field, None)
    assert design != xf.design(EXAMPLE, "chebyshev1")
    with pytest.raises(ValueError, match="read-only"):
        design.filter.poles[0] = 0
    design.filter.sos[:] = 0
    assert design.filter.sos.any()


def test_replace_and_repr():
    assert EXAMPLE.replace(delta_s=0.001).attenuation_db == pytest.approx(60)
    assert EXAMPLE.replace(fs=1000).replace(unit="rad/s").fs is None
    assert eval(repr(EXAMPLE), {"Spec": xf.Spec}) == EXAMPLE
