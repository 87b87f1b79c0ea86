import subprocess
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


def compiler_errors(program, folder, header, double_bits):
    """What gcc says of a header, where <float.h> reports a double of this size. avr-gcc's has 32 bits."""
    (folder / "main.c").write_text(header + "int main(void) { return 0; }\n", encoding="ascii")
    digits = "-U__DBL_MANT_DIG__", f"-D__DBL_MANT_DIG__={ {32: 24, 64: 53}[double_bits] }"
    command = program("gcc"), "-std=c99", "-pedantic-errors", "-fsyntax-only", *digits, "main.c"
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return done.stderr if done.returncode else ""


@pytest.mark.parametrize(("cutoff", "remedy"), [(0.5, "try a lower sample rate"), (2, "precision='q31'")])
def test_c_that_needs_a_64_bit_double_does_not_compile_with_a_short_one(cutoff, remedy, program, tmp_path):
    header = xf.export(xf.by_order("butter", 4, "high", cutoff, fs=48000), "c")
    assert remedy in compiler_errors(program, tmp_path, header, 32)
    assert not compiler_errors(program, tmp_path, header, 64)


@pytest.mark.parametrize(("cutoff", "fs", "precision"), [(0.5, 100, "double"), (2, 48000, "q31")])
def test_the_remedies_compile_with_a_short_double(cutoff, fs, precision, program, tmp_path):
    header = xf.export(xf.by_order("butter", 4, "high", cutoff, fs=fs), "c", precision=precision)
    assert "WARNING" not in header
    assert not compiler_errors(program, tmp_path, header, 32)


def test_the_calls_that_the_cmsis_header_gives_for_neon_use_its_own_names():
    design = xf.by_order("butter", 8, "low", 1000, fs=8000)
    header = xf.export(design, "cmsis", name="tel")
    assert "ARM_MATH_NEON" in header
    assert "arm_biquad_cascade_df1_init_f32(&instance, TEL_STAGES, tel_coefficients, state);" in header
    assert "Neon" not in xf.export(design, "cmsis", precision="double")
