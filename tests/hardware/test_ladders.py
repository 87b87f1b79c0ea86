import subprocess

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import EXAMPLE
from .circuits import assert_agrees, random_design


def values(circuit, kinds="LC"):
    return [part.value for part in circuit.parts if part.kind in kinds]


def normalized(family, order, **options):
    return xf.by_order(family, order, "lowpass", 1, unit="rad/s", **options)


def test_chebyshev_s_g_and_its_unequal_load():
    assert values(xf.ladder(normalized("cheby1", 3, ripple_db=0.5), 1)) == pytest.approx(
        [1.59628, 1.09669, 1.59628], abs=1e-5
    )
    even = xf.ladder(normalized("cheby1", 4, ripple_db=0.5), 1, "series")
    assert values(even) == pytest.approx([1.67031, 1.19256, 2.36611, 0.84186], abs=1e-5)
    assert values(even, "R") == pytest.approx([1, 1.9841], abs=1e-4)
    assert "The load is 1.984 Ω for a source of 1 Ω" in repr(even)


def test_handbook_ladders():
    lowpass = xf.ladder(xf.by_order("butter", 5, "low", 2e9, unit="Hz"))
    assert values(lowpass) == pytest.approx([0.9836e-12, 6.438e-9, 3.183e-12, 6.438e-9, 0.9836e-12], rel=2e-4, abs=0)
    bandpass = xf.ladder(
        xf.by_order("cheby1", 3, "bandpass", xf.Band(1e9, 1e8), unit="Hz", ripple_db=0.5), first="series"
    )
    assert values(bandpass)[:4] == pytest.approx([127.03e-9, 0.19941e-12, 0.72561e-9, 34.909e-12], rel=1e-4, abs=0)
    assert bandpass.value_ratios == pytest.approx({"L": 175.06, "C": 175.06}, rel=1e-4)
    assert bandpass.spread == bandpass.value_ratios


@pytest.mark.parametrize("seed", range(40))
def test_ngspice_agrees_with_the_design_and_with_real_parts(seed, program, tmp_path):
    design = random_design(seed, for_ladder=True)
    circuit = xf.ladder(design, 50 + 550 * (seed % 2), ["shunt", "series"][seed // 20])
    assert min(values(circuit)) > 0
    assert_agrees(program("ngspice"), circuit, design.filter, tmp_path)
    real = circuit.rounded("E96").with_inductor_q(300)
    assert_agrees(program("ngspice"), real, real, tmp_path)


@pytest.mark.parametrize(
    "design",
    [
        normalized("butter", 200),
        normalized("cheby1", 60, ripple_db=0.1),
        normalized("bessel", 15),
        normalized("bessel", 25, norm="delay"),
        normalized("cheby2", 11, attenuation_db=90),
        normalized("ellip", 11, ripple_db=0.1, attenuation_db=60),
        normalized("ellip", 21, ripple_db=0.5, attenuation_db=120, norm="half-power"),
        xf.design(EXAMPLE, "chebyshev1", match="split"),
        xf.design(EXAMPLE, match="stopband"),
        xf.transform(xf.Filter.from_ba([-3], [1, 1.2, 1], unit="rad/s"), "bandstop", (3, 5)),
        xf.transform(xf.Filter.from_ba([1, 0, 9], [9, 23, 30, 22, 9], unit="rad/s"), "highpass", 3),
        xf.transform(xf.by_order("butter", 3, "low", 0.2, unit="pi"), "lowpass", 3, unit="Hz"),
    ],
    ids=lambda design: f"{design.captions.title} {design.order}",
)
def test_high_orders_and_own_prototypes(design):
    f = np.linspace(0, 3 * max(design.passband), 301)
    circuit = xf.ladder(design)
    assert min(values(circuit)) > 0
    assert circuit.response(f) == pytest.approx(design.filter.response(f), abs=1e-5)


@pytest.mark.parametrize(
    ("design", "why"),
    [
        (xf.design(EXAMPLE, order=4), "does not fall to zero at infinity"),
        (xf.design(EXAMPLE, "chebyshev2"), "does not fall to zero at infinity"),
        (xf.design(xf.Spec(1, 1.2, 1, 30, unit="Hz"), "chebyshev2", order=9), "a part would be negative"),
        (normalized("cheby2", 7, attenuation_db=30), "a part would be negative"),
    ],
)
def test_where_there_is_no_ladder_the_advice_leads_to_one(design, why):
    with pytest.raises(xf.SpecError, match=why) as refusal:
        xf.ladder(design)
    advice = str(refusal.value).split("the design with ")[1:]
    assert advice
    for way in advice:
        settings = eval(f"dict({way.split(' or ')[0].rstrip(', ')})")
        found = xf.ladder(xf.DesignModel(design, **settings).design).compliance
        assert found.met if design.spec else found is None


def test_lossy_inductors_cost_what_cohn_s_formula_says():
    circuit = xf.ladder(xf.by_order("cheby1", 3, "bandpass", xf.Band(1e9, 1e8), unit="Hz", ripple_db=0.5))
    loss = -circuit.with_inductor_q(50).with_inductor_q(200).magnitude_db(1e9)
    assert loss == pytest.approx(4.343 * (2 * 1.59628 + 1.09669) / (0.1 * 200), rel=0.02)


def test_a_bandpass_goes_from_the_explorer_through_ngspice_and_back_onto_its_mask(program, tmp_path):
    explorer = xf.Explorer(
        xf.Spec((800, 1250), (400, 2500), 2, 30, unit="Hz"), family="butterworth", match="split", order=4
    )
    for circuit in (xf.ladder(explorer.design, 600), xf.active(explorer.design)):
        real = circuit.rounded("E24")
        (tmp_path / "filter.cir").write_text(real.netlist())
        printed = subprocess.run(
            [program("ngspice"), "-b", "filter.cir"], cwd=tmp_path, check=True, capture_output=True
        )
        explorer.model.measurement = sweep = xf.read_measurement(printed.stdout)
        assert sweep.magnitude_db == pytest.approx(real.magnitude_db(sweep.frequency), abs=0.01)
        assert sweep.judge(explorer.design).met is real.compliance.met is True
