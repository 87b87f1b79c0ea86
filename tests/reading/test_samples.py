"""Each sample file gives its right reading, whether it comes by name or as bytes."""

import pytest

import xfwidgets as xf
from xfwidgets.parsing.coefficients import parse_filter

from .sources import SAMPLES

BODE = [-0.04, -0.97, -3.01, -6.99]
SWEEPS = {
    "db-no-resistance.s1p": ({}, [1e8, 2e8, 3e8], [-1, -3, -20], [-10, -45, -90]),
    "options-reordered.s1p": ({}, [1e8, 2e8, 3e8], [-1, -3, -20], [-10, -45, -90]),
    "no-resistance.s2p": ({}, [1e9, 2e9, 3e9], [-0.915, -3.098, -20], [-20, -45, -80]),
    "no-resistance.s1p": ({}, [1e9, 2e9, 3e9], [-3.468, -5.376, -3.010], [-26.565, -111.801, 171.870]),
    "noise-block.s2p": ({}, [1e8, 2e8], [-1, -3], [-20, -45]),
    "version-2.ts": ({}, [1e8, 2e8], [-1, -3], [-20, -45]),
    "ngspice-complex.txt": (
        {"magnitude_unit": "complex"},
        [20, 200, 1200, 4e3, 2e4, 2e5],
        [21.583, 21.497, 18.913, 7.604, -18.503, -58.417],
        [-1.146, -11.421, -61.928, -126.870, -168.579, -178.854],
    ),
    "ngspice-print.txt": ({}, [100, 1e3, 1e4], [-0.043, -3.010, -20.043], None),
    "ngspice-names.txt": ({}, [20, 200, 2e3, 2e4], [0, -0.043, -3.01, -20.043], [-0.573, -5.711, -45, -84.289]),
    "spice-ascii.raw": ({}, [1000], [-3.01], [-45]),
    "spaced-heading.frd": ({}, [100, 500, 1e3, 2e3], BODE, None),
    "commented-heading.frd": ({}, [100, 500, 1e3, 2e3], BODE, [-5.7, -26.6, -45, -63.4]),
    "phase-shift.csv": ({}, [100, 500, 1e3, 5e3], [-0.044, -0.964, -3.036, -14.155], [-5.7, -26.6, -45, -78.7]),
    "two-complex-traces.csv": (
        {"trace": "Trace 2"},
        [100, 1e3, 1e4, 1e5],
        [-0.044, -3.01, -20.044, -40],
        [-5.711, -45, -84.289, -89.427],
    ),
    "millivolts.csv": ({"vin": "1 V"}, [100, 500, 1e3, 5e3], [-0.044, -0.973, -3.012, -14.155], None),
    "waveforms-not-relative.csv": ({}, [100, 1e3], [-0.04, -3.01], [-5.7, -45]),
}
RECORDINGS = {
    "labview-no-x.lvm": ({}, [0.25, 0.5, -0.75], 1000, 0),
    "labview-x.lvm": ({}, [0.25, 0.5, -0.75, 0.1], 1000, 0),
    "tektronix.csv": ({}, [0.2, 0.4, 0.6, 0.4, 0.2], 500, 0),
    "rigol-no-x.csv": ({"column": "CH1"}, [0.2, 0.4, 0.6, 0.4], 2000, -0.001),
    "clock-times.csv": ({}, [0.1, 0.2, 0.35, 0.15], 250, 0),
    "minutes.csv": ({}, [1.5, 2.5, 2, 1], 1 / 60, 0),
    "phyphox.csv": ({}, [9.81, 9.75, 9.9, 9.83], 100, 0),
    "openbci.txt": ({"column": 1}, [10.5, 11.5, 12.5, 11], 250, 0),
    "spice-transient.txt": ({"resample": True, "fs": 2e5}, [0, 0.005, 0.01, 0.015, 0.02], 2e5, 0),
}
each_way = pytest.mark.parametrize("give", [lambda path: path, lambda path: path.read_bytes()], ids=["path", "bytes"])


@each_way
@pytest.mark.parametrize("name", SWEEPS)
def test_sweeps(name, give):
    options, f, gain, phase = SWEEPS[name]
    found = xf.read_measurement(give(SAMPLES / name), **options)
    assert found.frequency.tolist() == pytest.approx(f)
    assert found.magnitude_db.tolist() == pytest.approx(gain, abs=1e-3)
    assert found.phase_deg is None if phase is None else found.phase_deg.tolist() == pytest.approx(phase, abs=1e-3)


@each_way
@pytest.mark.parametrize("name", RECORDINGS)
def test_recordings(name, give):
    options, samples, fs, start = RECORDINGS[name]
    found = xf.read_signal(give(SAMPLES / name), **options)
    assert (found.samples.tolist(), found.fs, found.start) == (pytest.approx(samples), fs, start)


def test_octave_prints_two_arrays():
    b, a = parse_filter((SAMPLES / "octave-disp.txt").read_text(), "pi").ba
    assert (b * 64, a) == (pytest.approx([1, 4, 6, 4, 1]), pytest.approx([1, -1.5, 1.1, -0.4, 0.05]))


def test_every_sample_is_read():
    assert {path.name for path in SAMPLES.iterdir()} == {*SWEEPS, *RECORDINGS, "octave-disp.txt"}


@pytest.mark.parametrize(
    "name", ["noise-block.s2p", "spice-ascii.raw", "ngspice-print.txt", "waveforms-not-relative.csv"]
)
def test_a_sweep_is_no_recording(name):
    with pytest.raises(xf.SpecError, match="use read_measurement"):
        xf.read_signal(SAMPLES / name, 1)


@pytest.mark.parametrize(
    "name", ["tektronix.csv", "rigol-no-x.csv", "openbci.txt", "labview-x.lvm", "spice-transient.txt"]
)
def test_a_recording_is_no_sweep(name):
    with pytest.raises(xf.SpecError, match="use read_signal"):
        xf.read_measurement(SAMPLES / name)
