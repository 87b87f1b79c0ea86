"""Filters that are retuned while they run, in Python and in C."""

import subprocess

import numpy as np
import pytest
from scipy import signal

import xfwidgets as xf

FS = 48000


def butter(order, band, edges):
    return xf.by_order("butterworth", order, band, edges, fs=FS)


@pytest.mark.parametrize("settled", [False, True])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (butter(4, "lowpass", 4000), butter(4, "lowpass", 200)),
        (butter(5, "lowpass", 200), butter(5, "lowpass", 4000)),
        (butter(2, "lowpass", 4000), butter(7, "lowpass", 200)),
        (butter(7, "lowpass", 4000), butter(2, "lowpass", 200)),
        (butter(6, "highpass", 200), butter(6, "highpass", 4000)),
        (butter(2, "bandstop", (4000, 5000)), butter(2, "bandstop", (200, 400))),
        [xf.by_order("ellip", 6, "lowpass", f, fs=FS, ripple_db=1, attenuation_db=60) for f in (4000, 200)],
    ],
)
def test_a_constant_passes_through_a_jump(first, second, settled):
    stream = xf.Stream(first, settled, axis=0)
    before = stream(np.ones((20000, 2)) * [1, -3])[-1]
    stream.retune(second)
    assert np.abs(stream(np.ones((5000, 2)) * [1, -3]) - before).max() < 1e-6


def test_a_tone_goes_through_a_sweep_smoothly_and_ends_in_the_new_filter():
    x = np.sin(2 * np.pi * 100 * np.arange(FS) / FS)
    stream, blocks = xf.Stream(butter(4, "lowpass", 8000)), []
    for edge, block in zip(np.geomspace(8000, 400, 100), np.split(x[:4800], 100), strict=True):
        stream.design = butter(4, "lowpass", edge)
        blocks.append(stream(block))
    y = np.concatenate([*blocks, stream(x[4800:])])
    assert np.abs(np.diff(y[40:])).max() < 1.1 * np.abs(np.diff(x)).max()
    assert y[-1000:] == pytest.approx(signal.sosfilt(signal.butter(4, 400, fs=FS, output="sos"), x)[-1000:], abs=1e-9)


def test_a_change_of_gain_has_no_step_even_sample_by_sample():
    flat, loud = (xf.transform(xf.shelf(gain), "highpass", 50, fs=FS) for gain in (0, 12))
    stream, x = xf.Stream(flat), np.cos(2 * np.pi * 200 * np.arange(960) / FS)
    y = [stream(sample) for sample in x[:480]]
    stream.retune(loud)
    y += [stream(sample) for sample in x[480:]]
    assert (np.abs(np.diff(y)).max() < 0.2, max(y) > 3) == (True, True)


def test_a_refused_design_changes_nothing():
    design, x = butter(4, "lowpass", 400), np.random.default_rng(0).normal(size=200)
    stream = xf.Stream(design)
    first = stream(x[:100])
    with pytest.raises(xf.SpecError, match="stream's sample rate of 48000 Hz, got 8000"):
        stream.retune(xf.redesign(design, 8000))
    assert np.array_equal([*first, *stream(x[100:])], signal.sosfilt(design.filter.sos, x))


MAIN = """
#include <stdio.h>
#include "lp.h"
int main(void) {
    lp_state state = {0};
    double f, x;
    printf("%.17g %.17g\\n", (double)LP_MIN_FREQUENCY, (double)LP_MAX_FREQUENCY);
    while (scanf("%lf %lf", &f, &x) == 2) {
        int tuned = lp_tune(&state, (REAL)f);
        printf("%d %.17g\\n", tuned, (double)lp_step(&state, (REAL)x));
    }
    return 0;
}
"""


def compiled(design, real, program, folder):
    """The range, and a function from a frequency and an input for each sample to the answers and the outputs."""
    (folder / "lp.h").write_text(xf.export(design, "c", name="lp", precision=real, tunable=True))
    (folder / "main.c").write_text(MAIN)
    flags = "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wdouble-promotion", "-Werror"
    subprocess.run([program("gcc"), *flags, f"-DREAL={real}", "main.c", "-o", "main", "-lm"], cwd=folder, check=True)

    def lines(f, x):
        text = "".join(f"{one} {other}\n" for one, other in np.broadcast(f, x))
        output = subprocess.run([folder / "main"], input=text, text=True, capture_output=True, check=True).stdout
        return np.loadtxt(output.splitlines(), ndmin=2)

    return lines([], [])[0], lambda f, x: lines(f, x)[1:].T


@pytest.mark.parametrize(("real", "error"), [("double", 1e-7), ("float", 2e-3)])
@pytest.mark.parametrize("band", ["lowpass", "highpass", "bandpass"])
def test_the_c_filter_is_a_fresh_design_across_its_range(band, real, error, program, tmp_path):
    edges = np.array([900, 1100] if band == "bandpass" else [1000])
    design = xf.by_order("ellip", 3, band, edges, fs=FS, ripple_db=1, attenuation_db=40)
    (low, high), run = compiled(design, real, program, tmp_path)
    warped, x = np.tan(np.pi * edges / FS), np.random.default_rng(1).normal(size=4000)
    for f in (low, 200, 5000, 20000, high):
        moved = np.arctan(warped * np.tan(np.pi * f / FS) / np.prod(warped) ** (1 / len(edges))) * FS / np.pi
        wanted = signal.sosfilt(signal.ellip(3, 1, 40, moved.squeeze(), band, fs=FS, output="sos"), x)
        tuned, y = run(f, x)
        assert (tuned.all(), np.abs(y - wanted).max() < error * np.abs(wanted).max()) == (True, True), f


@pytest.mark.parametrize("real", ["double", "float"])
def test_the_c_filter_does_not_click_and_ignores_a_frequency_out_of_range(real, program, tmp_path):
    design = butter(4, "lowpass", 4000)
    _, run = compiled(design, real, program, tmp_path)
    _, y = run([4000] * 500 + [200] * 3000 + [4000] * 500, 1)
    assert np.abs(y[400:] - 1).max() < 1e-4
    tuned, y = run([0, -5, FS / 2, np.nan, np.inf] * 20, 1)
    assert not tuned.any()
    assert y == pytest.approx(signal.sosfilt(design.filter.sos, np.ones(100)), abs=1e-5)


def test_what_cannot_be_tuned_is_refused():
    design = butter(2, "lowpass", 400)
    with pytest.raises(xf.SpecError, match="no single frequency"):
        xf.export(design.filter, "c", tunable=True)
    with pytest.raises(xf.SpecError, match="tunable must be False, except for C in double or float"):
        xf.export(design, "c", precision="q15", tunable=True)
