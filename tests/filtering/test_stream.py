"""Complex samples, a settled start, and blocks."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import xfwidgets as xf

DESIGN = xf.by_order("ellip", 5, "low", 40, fs=500, ripple_db=1, attenuation_db=60)
RNG = np.random.default_rng(0)
X = RNG.normal(size=(600, 2)) + 1j * RNG.normal(size=(600, 2)) + 50_000


def test_complex_samples_and_a_settled_start_are_scipy_s():
    sos = DESIGN.filter.sos
    assert xf.apply(DESIGN, X) == pytest.approx(signal.sosfilt(sos, X, axis=0))
    settled = signal.sosfilt(sos, X, axis=0, zi=signal.sosfilt_zi(sos)[:, :, None] * X[0])[0]
    assert xf.apply(DESIGN, X, settled=True) == pytest.approx(settled, abs=1e-7)
    assert xf.apply(DESIGN, X, zero_phase=True) == pytest.approx(signal.sosfiltfilt(sos, X, axis=0))


def test_an_offset_makes_no_spike_even_in_unsigned_samples():
    x = np.array([50_000, 49_999, 50_001] * 20, dtype=np.uint16)
    assert np.abs(xf.apply(xf.by_order("butter", 2, "high", 0.5, fs=360), x, settled=True)).max() < 1.1


@pytest.mark.parametrize("settled", [False, True])
@pytest.mark.parametrize(("x", "axis"), [(X[:, 0].real, None), (X, 0), (X.T, -1)])
def test_blocks_join_up_to_one_pass(x, axis, settled):
    stream = xf.Stream(DESIGN, settled, axis=axis)
    blocks = [stream(block) for block in np.split(x, [0, 1, 2, 2, 70, 400], axis or 0)]
    assert np.array_equal(np.concatenate(blocks, axis or 0), xf.apply(DESIGN, x, settled=settled))


def test_a_refused_block_loses_nothing_and_reset_starts_again():
    stream, x = xf.Stream(DESIGN.filter, axis=0), X[:200].real
    first = stream(x[:100])
    for bad, message in ((x[:5] * np.nan, "block must be finite"), (x[:5, :1], "the channels of the first")):
        with pytest.raises(xf.SpecError, match=message):
            stream(bad)
    assert np.array_equal([*first, *stream(x[100:])], xf.apply(DESIGN, x))
    stream.reset()
    assert stream(1.0) == DESIGN.filter.sos[:, 0].prod()


@pytest.mark.parametrize(
    ("shape", "axis"),
    [((1, 2), 0), ((8, 128), 1), ((128, 8), 0), ((1, 128), 1), ((128, 1), 0), ((2, 4096), 1), ((2, 3, 2000), 2)],
)
def test_no_shape_settles_the_axis_silently_and_the_warning_tells_the_truth(shape, axis):
    block = RNG.normal(size=shape)
    with pytest.warns(UserWarning, match=f"axis is taken to be {axis} .* samples is {shape[axis]} "):
        assert xf.Stream(DESIGN)(block) == pytest.approx(signal.sosfilt(DESIGN.filter.sos, block, axis=axis))


@pytest.mark.parametrize(("wrap", "axis"), [(np.asarray, 0), (pd.DataFrame, None)])
def test_blocks_of_few_samples_and_many_channels_are_filtered_along_time(wrap, axis):
    x, stream = RNG.normal(size=(40, 128)), xf.Stream(DESIGN, axis=axis)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        y = np.concatenate([stream(wrap(block)) for block in np.split(x, 5)])
    assert y == pytest.approx(signal.sosfilt(DESIGN.filter.sos, x, axis=0))
