import re

import numpy as np
import pytest

import xfwidgets as xf

from .circuits import assert_agrees, simulate


def bandpass(family, order, width, centre=7.05e6, **options):
    return xf.by_order(family, order, "bandpass", xf.Band(centre, width * centre), unit="Hz", **options)


RADIO = bandpass("butterworth", 2, 100e3 / 7.05e6)
SPEC = xf.Spec((7e6, 7.2e6), (6.5e6, 7.8e6), 1, 35, unit="Hz")


def test_the_reference_circuit_and_its_working():
    circuit = xf.coupled(RADIO, 50, 1.156e-6)
    found = [1e12 * circuit.values[name] for name in ("CS", "C1", "CK1", "C2", "CL")]
    assert found == pytest.approx([44.90, 391.98, 4.422, 391.98, 44.90], rel=1e-4)
    assert circuit.magnitude_db(RADIO.passband) == pytest.approx([-3.06, -2.94], abs=0.005)
    assert re.search(r"inverter.*1 and 2 +0\.01003 +CK1 +4\.422 pF", xf.steps(circuit).text, re.S)
    assert "xf.coupled" in repr(xf.ladder(RADIO))


@pytest.mark.parametrize("seed", range(32))
def test_ngspice_agrees_with_the_parts_and_comes_near_the_design(seed, program, tmp_path):
    rng = np.random.default_rng([seed, 7])
    family, order = ["butterworth", "chebyshev1", "bessel", "own"][seed % 4], 1 + seed // 4 % 6
    centre, width = 10 ** rng.uniform(4, 9), 10 ** rng.uniform(-3, -2)
    if family == "own":
        made = xf.Filter.from_ba([-2], xf.prototype("chebyshev1", order, ripple_db=2).ba[1], unit="rad/s")
        design = xf.transform(made, "bandpass", (centre, centre * (1 + width)), unit="Hz")
    else:
        design = bandpass(
            family, order, width, centre, ripple_db=rng.uniform(0.1, 1) if family == "chebyshev1" else None
        )
    ohms = rng.uniform(20, 600)
    circuit = xf.coupled(design, ohms, ohms / (2 * np.pi * centre) * rng.uniform(0.5, 4))
    assert min(circuit.values.values()) > 0
    assert circuit.value_ratios["L"] == 1
    f, nodes = simulate(program("ngspice"), circuit.netlist(), tmp_path)
    passing = (f >= design.passband[0]) & (f <= design.passband[1])
    error = np.abs(20 * np.log10(np.abs(nodes["v(out)"])) - design.filter.magnitude_db(f))[passing].max()
    stated = float(re.search(r"up to (\S+) dB", repr(circuit))[1])
    assert error <= 1.05 * stated < 60 * width
    for built in (circuit, circuit.with_inductor_q(5 / width).with_values(RL=1.5 * ohms)):
        assert_agrees(program("ngspice"), built, built, tmp_path)


@pytest.mark.parametrize("match", ["passband", "stopband", "split"])
def test_it_is_judged_from_its_parts(match):
    design = xf.design(SPEC, "butterworth", match=match)
    circuit = xf.coupled(design)
    assert circuit.compliance.met is (match == "split")
    assert circuit.compliance.attenuation_db == pytest.approx(-circuit.magnitude_db(7.8e6))
    assert circuit.magnitude_db(7.8e6) > design.filter.magnitude_db(7.8e6) + 1


def test_a_prototype_whose_edge_is_not_at_1():
    edges, made = (7e6, 7.02e6), xf.Filter.from_ba([25], [1, 5 * 2**0.5, 25], unit="rad/s")
    circuit = xf.coupled(xf.transform(made, "bandpass", edges, unit="Hz", prototype_edge=5))
    assert circuit.magnitude_db(edges) == pytest.approx([-3.01, -3.01], abs=0.03)
    assert circuit.wiring.couplings.g == pytest.approx([2**0.5, 2**0.5], abs=0.002)
    assert "after multiplying each by Ωe = 5" in xf.steps(circuit).text


def test_real_parts():
    circuit = xf.coupled(xf.design(SPEC, "butterworth", match="split"), 50, 1.156e-6)
    rounded = circuit.rounded("E12")
    assert (rounded.values["L2"], rounded.values["C2"], rounded.compliance.met) == (1.156e-6, 390e-12, False)
    assert circuit.tolerance(0.01, 100).share == 1 > 0.2 > circuit.tolerance(2, 100).share
    assert "\nCK1,C," in circuit.parts_csv()
    loss = -xf.coupled(RADIO).with_inductor_q(1000).magnitude_db(7.05e6)
    assert loss == pytest.approx(4.343 * 2 * 2**0.5 * 70.5 / 1000, rel=0.02)


def test_a_wide_band_gets_a_note_that_real_parts_do_not_change():
    assert "too wide" not in repr(xf.coupled(RADIO).rounded("E6").with_inductor_q(20))
    assert "The band is 20% of its centre, which is too wide" in repr(xf.coupled(bandpass("butterworth", 2, 0.2)))
    assert "too wide" in repr(xf.coupled(bandpass("chebyshev1", 7, 0.05, ripple_db=0.5)))


@pytest.mark.parametrize("design", [RADIO, bandpass("butterworth", 1, 0.3), bandpass("bessel", 4, 0.1)])
@pytest.mark.parametrize("inductance", [1e-12, 1.0])
def test_a_coil_that_cannot_work_is_refused_with_one_that_does(design, inductance):
    with pytest.raises(xf.SpecError, match="inductance must be between") as refusal:
        xf.coupled(design, 50, inductance)
    low, high, advised = map(float, re.search(r"between (\S+) and (\S+) .*=(\S+)$", str(refusal.value)).groups())
    for coil in (1.001 * low, advised, 0.999 * high):
        assert min(xf.coupled(design, 50, coil).values.values()) > 0
    nearly_gone = min(xf.coupled(design, 50, 0.999 * high).values[f"C{i}"] for i in (1, design.order))
    assert nearly_gone * high * (2 * np.pi * 7.05e6) ** 2 < 0.002


@pytest.mark.parametrize(
    ("design", "why"),
    [
        (xf.design(SPEC, "elliptic"), "no nulls"),
        (xf.design(SPEC, "chebyshev2", order=4), "no nulls"),
        (xf.by_order("butterworth", 3, "lowpass", 1e6, unit="Hz"), "one passband"),
        (xf.by_order("butterworth", 3, "bandpass", (1, 2, 4, 5), unit="Hz"), "one passband"),
        (bandpass("butterworth", 5, 1.0), "a capacitor would be negative"),
    ],
)
def test_a_design_that_cannot_be_coupled_is_refused_with_ways_that_work(design, why):
    with pytest.raises(xf.SpecError, match=why) as refusal:
        xf.coupled(design)
    for way in str(refusal.value).split("What works is ")[1].split(", or "):
        if way.startswith("the design with "):
            other = xf.DesignModel(design, **eval(f"dict({way.removeprefix('the design with ')})")).design
            circuit = xf.coupled(other)
        else:
            circuit = getattr(xf, re.search(r"xf\.(\w+)", way)[1])(design)
        assert abs(circuit.response(np.sqrt(design.passband[0] * design.passband[-1]))) <= 1 + 1e-6
        assert circuit.magnitude_db(design.passband[0]) > -3.5
