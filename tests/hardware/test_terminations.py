import math
import re

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import BANDS, random_spec
from .circuits import assert_agrees, simulate

SPLIT = xf.design(xf.Spec(1e6, 3e6, 1, 25, unit="Hz"), "butterworth", match="split")
EVEN_RIPPLED = xf.design(xf.Spec(1e6, 3e6, 0.5, 40, unit="Hz"), "chebyshev1", order=4)


def lowpass(family, order, edge=1e6, **options):
    return xf.by_order(family, order, "lowpass", edge, unit="Hz", **options)


def own(b, a, band="lowpass", edges=1e3):
    return xf.transform(xf.Filter.from_ba(b, a, unit="rad/s"), band, edges, unit="Hz")


def values(circuit):
    return [part.value for part in circuit.parts if part.bought]


def random_all_pole(rng, seed):
    family, band = ["butterworth", "chebyshev1", "bessel", "own"][seed % 4], BANDS[seed // 4 % 4]
    spec, order = random_spec(rng, band, digital=False, bands=2 if seed % 5 == 0 else 1), int(rng.integers(1, 9))
    scale = 10 ** rng.uniform(2, 8) / spec.passband[0]
    edges = {name: np.multiply(getattr(spec, name), scale) for name in ("passband", "stopband")}
    if family != "own":
        return xf.design(spec.replace(**edges, ripple_db=rng.uniform(0.1, 1), attenuation_db=60), family, order=order)
    pairs = rng.uniform(0.7, 1.2, order // 2) * np.exp(1j * rng.uniform(2.1, 3, order // 2))
    a = np.poly([*pairs, *pairs.conj(), *[-0.8][: order % 2]]).real
    return own([a[-1] * rng.choice([-2, 1])], a, band, tuple(edges["passband"]))


@pytest.mark.parametrize("kind", ["unequal", "voltage source", "open"])
@pytest.mark.parametrize("seed", range(32))
def test_ngspice_agrees_with_the_design(seed, kind, program, tmp_path):
    rng = np.random.default_rng([seed, len(kind)])
    design, ohms = random_all_pole(rng, seed), 10 ** rng.uniform(0.5, 3)
    odd, ratio = design.order % 2, rng.uniform(4, 30) ** rng.choice([-1, 1])
    source, load, firsts = {
        "unequal": (ohms, ohms * ratio, ["shunt", "series"] if odd else ["series" if ratio > 1 else "shunt"]),
        "voltage source": (0, ohms, ["series"]),
        "open": (ohms, math.inf, ["shunt" if odd else "series"]),
    }[kind]
    for first in firsts:
        circuit = xf.ladder(design, source, first, load)
        assert min(values(circuit)) > 0
        assert (circuit.values.get("RS", 0), circuit.values.get("RL", math.inf)) == (source, load)
        assert_agrees(program("ngspice"), circuit, design.filter, tmp_path)
    real = circuit.rounded("E96").with_inductor_q(300)
    assert_agrees(program("ngspice"), real, real, tmp_path)


def test_reference_ladders():
    crossover = xf.ladder(lowpass("butterworth", 2, 50e3), 0, "series", 8)
    assert values(crossover) == pytest.approx([36.01e-6, 281.3e-9], rel=2e-4, abs=0)
    assert (crossover.drive, crossover.notes()) == (pytest.approx(1), [])
    unequal = xf.ladder(lowpass("butterworth", 3), 50, load=200)
    assert values(unequal) == pytest.approx([1.7267e-9, 11.484e-6, 5.0826e-9], rel=1e-4, abs=0)
    assert "flat loss of 1.94 dB" in repr(unequal)
    assert "flat loss of 1.9382 dB" in " ".join(xf.steps(unequal).text.split())


@pytest.mark.parametrize(
    "design", [SPLIT, EVEN_RIPPLED, lowpass("bessel", 5), own([3], [1, 1, 1])], ids=lambda design: design.family
)
@pytest.mark.parametrize("load", [400, 600])
def test_the_stated_flat_loss_is_what_ngspice_finds_at_the_peak(design, load, program, tmp_path):
    circuit = xf.ladder(design, 50, "series", load)
    deck = re.sub(r"(?m)^\.ac .*", ".ac dec 200 1 1e7", circuit.netlist())
    _, nodes = simulate(program("ngspice"), deck, tmp_path)
    delivered = np.abs(nodes["v(out)"] / nodes["v(src)"]) ** 2 * 4 * 50 / load
    stated = float(re.search(r"flat loss of (\S+) dB", repr(circuit))[1])
    assert stated == pytest.approx(-10 * np.log10(delivered.max()), abs=0.006)
    assert "even order" not in repr(circuit)
    if design.spec:
        assert circuit.compliance.ripple_db == pytest.approx(design.compliance.ripple_db, abs=1e-6)


@pytest.mark.parametrize("ends", [{"RL": 75}, {"RS": 75}, {"RS": 20, "RL": 300}])
def test_a_replaced_termination_is_judged_against_the_available_power(ends, program, tmp_path):
    circuit = xf.ladder(SPLIT).with_values(**ends)
    f, nodes = simulate(program("ngspice"), circuit.netlist(), tmp_path)
    source, load = circuit.values["RS"], circuit.values["RL"]
    delivered = np.abs(nodes["v(out)"] / nodes["v(src)"]) ** 2 * 4 * source / load
    assert circuit.magnitude_db(f) == pytest.approx(10 * np.log10(delivered), abs=1e-6)
    assert circuit.with_values(RS=50, RL=50).drive == pytest.approx(2)


def test_a_load_of_75_ohms_meets_the_spec_and_the_order_is_not_blamed():
    circuit = xf.ladder(SPLIT).with_values(RL=75)
    loss = -circuit.magnitude_db(np.linspace(0, 1e6, 500))
    assert (loss.min(), loss.max()) == pytest.approx((0.16, 0.97), abs=0.005)
    assert circuit.compliance.met
    assert "even order" not in repr(circuit)
    assert "should be 25.2 Ω for a source of 50 Ω, since an even order" in repr(
        xf.ladder(EVEN_RIPPLED).with_values(RL=50)
    )
    assert "gain at DC is below its peak" in repr(xf.ladder(own([1], [1, 1.2, 1.4, 0.8])))


def test_the_working_keeps_the_source_that_the_parts_were_chosen_for():
    before, after = (xf.steps(c).text for c in (xf.ladder(SPLIT), xf.ladder(SPLIT).with_values(RS=75)))
    assert after == before + "\nIt is built with RS = 75 Ω in place of 50 Ω.\n"


def test_a_ladder_for_unequal_resistors_states_the_flat_loss_of_those_that_it_has():
    circuit = xf.ladder(SPLIT, 50, "series", 200).with_values(RL=450)
    assert "flat loss of 4.44 dB" in repr(circuit)
    assert circuit.magnitude_db(0) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("design", "source", "first", "load"),
    [
        (lowpass("butterworth", 200), 0, "series", 8),
        (lowpass("butterworth", 9), 0.01, "series", 1e6),
        (lowpass("butterworth", 4), 50, "shunt", 50.0001),
        (lowpass("chebyshev1", 60, ripple_db=0.1), 50, "series", math.inf),
        (lowpass("chebyshev1", 8, ripple_db=0.1), 0.01, "series", 1e6),
        (lowpass("bessel", 16), 50, "series", math.inf),
        (lowpass("bessel", 15), 50, "shunt", 75),
        (lowpass("bessel", 4), 50, "shunt", 75),
        (own([1], [1, 3, 1]), 50, "shunt", 200),
        (own([1], [1, 3, 3, 1]), 50, "shunt", 200),
        (lowpass("elliptic", 3, ripple_db=1, attenuation_db=40), 50, "shunt", 50),
    ],
)
def test_high_orders_extreme_ratios_and_the_rarer_first_arm(design, source, first, load):
    f, circuit = np.linspace(0, 3 * design.passband[0], 301), xf.ladder(design, source, first, load)
    assert min(values(circuit)) > 0
    assert circuit.response(f) == pytest.approx(design.filter.response(f), abs=1e-5)
    assert "gain at DC" not in repr(circuit)


@pytest.mark.parametrize(
    ("design", "asked", "why"),
    [
        (SPLIT, {"load": 200}, "the larger resistor"),
        (SPLIT, {"load": 10, "first": "series"}, "the larger resistor"),
        (lowpass("bessel", 4), {"load": 5000}, "the larger resistor"),
        (SPLIT, {"impedance": 0, "load": 8}, "across a voltage source"),
        (SPLIT, {"load": math.inf}, "last arm must be in shunt"),
        (lowpass("bessel", 3), {"load": math.inf, "first": "series"}, "last arm must be in shunt"),
        (EVEN_RIPPLED, {"load": 50}, 'What works is load=25.2, or load=99.21 with first="series", or .* order=5'),
        (EVEN_RIPPLED, {"load": 75, "first": "series"}, "What works is load=99.21, or"),
        (own([1], [1, 1.2, 1.4, 0.8]), {"load": 50}, "more power than the source can deliver"),
        (xf.design(SPLIT.spec, "elliptic", order=3), {"load": 200}, "without zeros"),
        (xf.design(SPLIT.spec, "elliptic", order=3), {"impedance": 0, "load": 8}, "without zeros"),
        (xf.design(SPLIT.spec, "elliptic", order=2), {"load": math.inf}, "does not fall to zero"),
    ],
)
def test_every_way_that_a_refusal_names_works(design, asked, why):
    with pytest.raises(xf.SpecError, match=why) as refusal:
        xf.ladder(design, **asked)
    ways = [way for way in str(refusal.value).split("What works is ")[1].split(", or ") if "xf.active" not in way]
    assert ways
    for way in ways:
        made = design
        if way.startswith("the design with "):
            settings, _, way = way.removeprefix("the design with ").partition(" built with ")
            made = xf.DesignModel(design, **eval(f"dict({settings})")).design
        circuit, f = xf.ladder(made, **asked | eval(f"dict({way.replace(' with', ',')})")), np.geomspace(1e2, 1e7)
        assert circuit.response(f) == pytest.approx(made.filter.response(f), abs=1e-5)


@pytest.mark.parametrize("family", ["butterworth", "chebyshev1"])
@pytest.mark.parametrize(("first", "load"), [("shunt", 50), ("shunt", 200), ("series", 200), ("shunt", math.inf)])
def test_the_order_that_is_offered_for_more_margin_has_the_same_ladder(family, first, load):
    spec = xf.Spec(1e6, 5e6, 1, 25, unit="Hz")
    offered = re.search(r"order=(\d+)", repr(xf.ladder(xf.design(spec, family, order=3), 50, first, load)))
    assert xf.ladder(xf.design(spec, family, order=int(offered[1]), match="split"), 50, first, load).compliance.met


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"impedance": 0}, "load must be a resistance"),
        ({"impedance": 0, "load": math.inf}, "load must be a resistance"),
        ({"impedance": -1}, "impedance must be between .* or 0 for a voltage source, got -1"),
        ({"impedance": math.inf}, "impedance must be between"),
        ({"load": 0}, "load must be between .* or math.inf for an open load, got 0"),
        ({"load": math.nan}, "load must be finite"),
        ({"load": "open"}, "load must be a real number"),
        ({"load": 1e12}, "use load=math.inf"),
    ],
)
def test_bad_terminations(asked, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.ladder(SPLIT, **asked)
