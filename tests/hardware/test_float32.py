import warnings

import pytest
from scipy import signal

import xfwidgets as xf


@pytest.mark.parametrize(
    ("spec", "fault"),
    [
        (xf.Spec((45, 55), (49, 51), 1, 40, fs=48000), r"(passband|attenuation).* dB .* Hz"),
        (xf.Spec(0.5, 1, 1, 40, fs=48000), "unstable"),
        (xf.Spec(0.2, 0.4, 1, 150, unit="pi"), "rounding noise"),
    ],
)
def test_float32_warns_where_it_breaks_the_spec(spec, fault):
    design = xf.design(spec, match="split")
    with pytest.warns(signal.BadCoefficients, match=f"float32 breaks this design: .*{fault}"):
        assert "WARNING: in float32" in xf.export(design, "cmsis")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        xf.export(design, "c")
        xf.export(design, "cmsis", precision="double")
        assert "WARNING" not in xf.export(xf.design(xf.Spec((45, 55), (49, 51), 1, 40, fs=1000)), "cmsis")
