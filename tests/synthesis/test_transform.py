"""Any prototype through any map, against textbook examples, scipy and plain substitution."""

import itertools

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from scipy import signal

import xfwidgets as xf

from ..specs import BANDS, FAMILIES, assert_same_roots, band_samples, random_spec, sections_db

EDGES = {"lowpass": 0.4, "highpass": 0.35, "bandpass": (0.25, 0.6), "bandstop": (0.25, 0.6)}
TEXTBOOK = xf.Filter.from_ba(0.106 * np.array([1, 2, 1]), [1.565, -1.789, 0.646], unit="pi")


def analog(b, a):
    return xf.Filter.from_ba(b, a, unit="rad/s")


def assert_ba(made, b, a, **tolerance):
    assert made.ba[0] == pytest.approx(b, **tolerance)
    assert made.ba[1] == pytest.approx(a, **tolerance)


def test_first_order_examples():
    assert_ba(xf.transform(analog([1], [1, 1]), "lowpass", 7).filter, [7], [1, 7])
    assert_ba(xf.transform(analog([1], [1, 1]), "highpass", 7).filter, [1, 0], [1, 7])
    assert_ba(xf.transform(analog([5], [1, 5]), "bandpass", (40, 60), prototype_edge=5).filter, [20, 0], [1, 20, 2400])
    assert_ba(xf.transform(analog([5], [1, 5]), "highpass", 80, prototype_edge=5).filter, [1, 0], [1, 80])


@pytest.mark.parametrize(
    ("band", "alpha", "b", "a"),
    [
        ("lowpass", -0.38197, [0.20744, 0.41488, 0.20744], [1, -0.36987, 0.19571]),
        ("highpass", -0.61803, [0.39303, -0.78605, 0.39303], [1, -0.36909, 0.19560]),
    ],
)
def test_digital_examples(band, alpha, b, a):
    d = xf.transform(TEXTBOOK, band, 0.4, prototype_edge=0.2)
    assert (d.transform.alpha, d.transform.k) == (pytest.approx(alpha, abs=5e-6), None)
    assert_ba(d.filter, b, a, abs=5e-6)


@pytest.mark.parametrize(("band", "k"), [("bandpass", 0.53022), ("bandstop", 0.19911)])
def test_digital_band_examples(band, k):
    d = xf.transform(xf.Filter.from_ba(*signal.butter(2, 0.2), unit="pi"), band, (0.25, 0.6))
    assert (d.transform.prototype_edge, d.transform.alpha, d.transform.k) == pytest.approx((0.2, 0.27379, k), abs=5e-6)
    assert_ba(d.filter, *signal.butter(2, (0.25, 0.6), band), abs=1e-12)


def test_mirrored():
    made = xf.Filter.from_ba([0.201, 0.401, 0.201], [1, -0.397, 0.2], unit="pi")
    assert_ba(made.mirrored(), [0.201, -0.401, 0.201], [1, 0.397, 0.2])
    assert made.mirrored().mirrored() == made
    assert_ba(xf.Filter.from_ba([0, 1, 3], [1, 0.5], fs=8).mirrored(), [0, -1, 3], [1, -0.5])
    with pytest.raises(xf.SpecError, match="mirrored needs a digital filter"):
        analog([1], [1, 1]).mirrored()


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize("design", [signal.butter, signal.cheby1, signal.ellip])
def test_allpass_results_equal_scipy(design, band):
    arguments = {signal.butter: (5,), signal.cheby1: (6, 1), signal.ellip: (7, 0.5, 60)}[design]
    lowpass = xf.Filter.from_sos(design(*arguments, 0.2, output="sos"), unit="pi")
    z, p, k = xf.transform(lowpass, band, EDGES[band], prototype_edge=0.2).filter.zpk
    expected = design(*arguments, EDGES[band], band, output="zpk")
    assert_same_roots(z, expected[0])
    assert_same_roots(p, expected[1])
    assert k == pytest.approx(expected[2], rel=1e-9)


def textbook_allpass(band, alpha, k):
    """g's numerator and denominator in rising powers of z⁻¹."""
    if band in BANDS[:2]:
        return ([-alpha, 1], [1, -alpha]) if band == "lowpass" else ([-alpha, -1], [1, alpha])
    if band == "bandpass":
        c1, c2 = -2 * alpha * k / (k + 1), (k - 1) / (k + 1)
        return [-c2, -c1, -1], [1, c1, c2]
    c1, c2 = -2 * alpha / (k + 1), (1 - k) / (1 + k)
    return [c2, c1, 1], [1, c1, c2]


@pytest.mark.parametrize("band", BANDS)
@pytest.mark.parametrize(
    ("b", "a"),
    [
        ([0.106, 0.212, 0.106], [1.565, -1.789, 0.646]),
        ([0, 0, 0, 1, 2, 1], [4, -1]),
        ([0, 0, 1], [1]),
        ([1] * 8, [1]),
        (signal.firwin(63, 0.25), [1]),
        ([0.01], np.poly([0.7] * 4)),
        ([0, -0.5], [1, -0.5]),
    ],
)
def test_any_digital_prototype_is_the_plain_substitution(b, a, band):
    d = xf.transform(xf.Filter.from_ba(b, a, unit="pi"), band, EDGES[band], prototype_edge=0.2)
    top, bottom = textbook_allpass(band, d.transform.alpha, d.transform.k)
    assert_ba(d.transform.allpass, top, bottom)
    f = np.linspace(0, 1, 101)
    g = polyval(np.exp(-1j * np.pi * f), top) / polyval(np.exp(-1j * np.pi * f), bottom)
    assert signal.sosfreqz(d.filter.sos, np.pi * f)[1] == pytest.approx(polyval(g, b) / polyval(g, a), abs=1e-9)
    assert np.exp(-1j * np.pi * d.transform.to_prototype(f)) == pytest.approx(g)


def test_the_identity_map_keeps_a_delay():
    d = xf.transform(xf.Filter.from_ba([0, 0, 1, 1], [2], unit="pi"), "lowpass", 0.3, prototype_edge=0.3)
    assert_ba(d.filter, [0, 0, 0.5, 0.5], [1])


@pytest.mark.parametrize("band", BANDS)
def test_repeated_analog_roots_equal_scipy(band):
    a = np.poly([-2, -2, -2, -1 + 1j, -1 - 1j, -1 + 1j, -1 - 1j])
    edges = np.ravel(EDGES[band]) * 10
    mapping = {"lowpass": signal.lp2lp, "highpass": signal.lp2hp, "bandpass": signal.lp2bp, "bandstop": signal.lp2bs}
    parameters = edges if len(edges) == 1 else (np.sqrt(edges.prod()), np.ptp(edges))
    w = np.linspace(0.1, 12, 50)
    expected = signal.freqs(*mapping[band]([1.0, 0, 9], a, *parameters), w)[1]
    assert xf.transform(analog([1, 0, 9], a), band, edges).filter.response(w) == pytest.approx(expected, abs=1e-9)


def test_the_domain_defaults_to_the_prototypes_and_can_cross_over():
    lowpass = xf.Filter.from_ba(*signal.butter(3, 1000, fs=8000), fs=8000)
    assert xf.transform(lowpass, "highpass", 500).filter.fs == 8000
    assert_ba(xf.transform(lowpass, "lowpass", 3, unit="rad/s").filter, *signal.butter(3, 3, analog=True))


def test_either_anchor_reports_where_the_other_edge_lands():
    nlpf = xf.prototype("butterworth", 4)
    stop_edge = (1e4 - 1) ** (1 / 8)
    assert xf.transform(nlpf, "lowpass", 10).stopband == pytest.approx([10 * stop_edge])
    d = xf.transform(nlpf, "bandstop", (45, 55), anchor="stopband")
    assert (d.stopband, d.prototype_stopband) == ((45, 55), pytest.approx(stop_edge))
    assert d.filter.magnitude_db([45, 55, *d.passband]) == pytest.approx([-40, -40, -3.0103, -3.0103], abs=1e-4)
    assert xf.transform(nlpf, "bandstop", (45, 55), prototype_edge=stop_edge).filter.poles == pytest.approx(
        d.filter.poles
    )


def test_a_pasted_elliptic_prototype_has_its_own_stopband():
    d = xf.transform(analog(*signal.ellip(5, 1, 63, 1, analog=True)), "lowpass", 1)
    assert d.filter.magnitude_db(d.stopband) == pytest.approx([-63])


@pytest.mark.parametrize(
    ("prototype", "message"),
    [
        (analog([1], [1, -1]), "must be stable.*left of the jω axis.*1"),
        (analog([1], [1, 0, 1]), "must be stable"),
        (xf.Filter.from_ba([1], [1, 1.5], unit="pi"), "must be stable.*inside the unit circle"),
        (analog([1, 1, 1], [1, 1]), "improper"),
        (xf.Filter.from_zpk([-1, -1], [0.5], 1, unit="pi"), "improper"),
        (analog([1, 0], [1, 1, 1]), "given for this bandpass"),
        (analog([1, 0, 1], [1, 1, 1]), "given for this notch"),
        (analog([1, -1], [1, 1]), "given for this allpass"),
        (analog(*signal.ellip(4, 1, 40, (1, 2), "bandpass", analog=True)), "given for this bandpass"),
        (xf.Filter.from_ba(*signal.cheby1(4, 3, (0.2, 0.4), "bandstop"), unit="pi"), "given for this bandstop"),
        (analog([2], [1]), "order 1 to 200"),
        (xf.Filter.from_ba([0, 1], unit="pi"), "prototype_edge must be given"),
        (([1], [1, 1]), "must be an xfwidgets Design or Filter"),
    ],
)
def test_unusable_prototypes_say_why(prototype, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.transform(prototype, "lowpass", 0.5)


def test_an_analog_prototype_far_from_normalized_warns():
    with pytest.warns(UserWarning, match="defaults to 1 rad/s, but this prototype is at half power at 100 rad/s"):
        xf.transform(analog(*signal.butter(3, 100, analog=True)), "lowpass", 100, fs=1000)


def test_the_edges_must_suit_the_band():
    with pytest.raises(xf.SpecError, match=r"edges must be one edge for a lowpass, got \(1, 2\)"):
        xf.transform(xf.prototype("bessel", 2), "lowpass", (1, 2))
    with pytest.raises(xf.SpecError, match="up to 16 bands"):
        xf.transform(xf.prototype("bessel", 2), "bandpass", range(1, 35))


@pytest.mark.parametrize(("family", "band"), list(itertools.product(FAMILIES, BANDS)))
def test_both_routes_agree(family, band):
    rng = np.random.default_rng([1, BANDS.index(band)])
    spec = random_spec(rng, band, digital=True)
    by_s, by_z = (xf.design(spec, family, order=7, route=route) for route in ("analog", "digital"))
    assert_same_roots(by_z.filter.poles, by_s.filter.poles, 1e-12)
    f = np.concatenate(band_samples(spec, 50))
    assert by_z.filter.response(f) == pytest.approx(by_s.filter.response(f), abs=1e-8)
    # Each route's halfway filter, finished by other means.
    assert_same_roots(signal.bilinear_zpk(*by_s.intermediate.zpk, 0.5)[1], by_s.filter.poles)
    assert_same_roots(signal.bilinear_zpk(*by_s.prototype.zpk, 0.5)[1], by_z.intermediate.poles)
    g = by_z.transform.allpass.response(f)
    assert signal.sosfreqz(by_z.intermediate.sos, -np.angle(g))[1] == pytest.approx(by_s.filter.response(f), abs=1e-8)


@pytest.mark.parametrize("bands", [2, 3, 8])
@pytest.mark.parametrize("band", BANDS[2:])
def test_several_bands_follow_the_even_and_odd_parts(band, bands):
    edges = np.cumsum(np.random.default_rng(bands).uniform(0.1, 0.4, 2 * bands))
    nlpf = xf.prototype("elliptic", 5, ripple_db=1, attenuation_db=50)
    d = xf.transform(nlpf, band, edges)
    w = np.linspace(0.01, 1.2 * edges[-1], 301)
    plus, minus = (np.prod(x[:, None] - edges * (-1) ** np.arange(1, 2 * bands + 1), axis=1) for x in (w, -w))
    omega = (plus - minus) / (plus + minus)
    omega = omega if band == "bandstop" else -1 / omega
    assert d.transform.to_prototype(w) == pytest.approx(omega)
    assert d.transform.to_prototype(edges) == pytest.approx(np.tile([1, -1] if band == "bandstop" else [-1, 1], bands))
    assert d.filter.response(w) == pytest.approx(signal.freqs_zpk(*nlpf.zpk, omega)[1], abs=1e-9)
    assert (d.filter.order, d.filter.stable) == (10 * bands, True)


@pytest.mark.parametrize("tighten", ["best", "passband", "stopband"])
@pytest.mark.parametrize(("band", "digital"), list(itertools.product(BANDS[2:], (False, True))))
def test_several_bands_from_a_spec(band, digital, tighten):
    rng = np.random.default_rng(4)
    for bands, family in zip((2, 3, 5, 8), FAMILIES, strict=False):
        spec = random_spec(rng, band, digital, bands)
        d = xf.design(spec, family, tighten=tighten)
        passing, stopping = (sections_db(d.filter, f) for f in band_samples(spec, 100))
        assert d.compliance.met
        assert passing.min() >= -spec.ripple_db - 1e-6
        assert stopping.max() <= -spec.attenuation_db + 1e-6
        assert not xf.design(spec, family, order=d.order - 1, tighten=tighten).compliance.met
        assert xf.orders(spec)[family] <= xf.orders(spec, tighten=tighten)[family] == d.order


def test_eight_close_and_narrow_notches():
    edges = (1000 + 0.05 * np.arange(8)[:, None] + [-0.005, 0.005]).ravel()
    made = xf.transform(
        xf.prototype("chebyshev2", 6, ripple_db=1, attenuation_db=60), "bandstop", edges, fs=48000
    ).filter
    assert made.magnitude_db(edges) == pytest.approx(-1, abs=1e-5)


def test_hum_at_50_and_150_hz():
    sos = xf.design(xf.Spec((45, 55, 145, 155), (49, 51, 149, 151), 1, 40, fs=1000)).filter.sos
    gain = 20 * np.log10(np.abs(signal.sosfreqz(sos, [50, 150, 10, 100, 300], fs=1000)[1]))
    assert (gain[:2] < -40).all()
    assert (gain[2:] > -1).all()


def test_root_images():
    narrow, wide = (xf.transform(xf.prototype("butterworth", 1), "bandpass", e).transform for e in ((4, 9), (1, 100)))
    assert_same_roots(narrow.root_images(-1), np.roots([1, 5, 36]))
    assert not wide.root_images(-1).imag.any()
    assert narrow.root_images(np.inf).tolist() == [0, np.inf]


@pytest.mark.parametrize(
    ("made", "lines"),
    [
        (TEXTBOOK, 1),
        (xf.Filter.from_ba([0, -1, 0, 0.5], unit="pi"), 1),
        (xf.transform(xf.prototype("butterworth", 5), "bandpass", (49, 51), fs=4000).filter, 5),
    ],
)
def test_the_difference_equation_runs(made, lines):
    equations = made.difference_equation().splitlines()
    assert len(equations) == lines
    signals = {name: np.zeros(3010) for name in ("x", "y", "v1", "v2", "v3", "v4")}
    signals["x"][10] = 1
    program = compile("\n".join(equations), "<equation>", "exec")
    for n in range(10, 3010):
        exec(program, signals | {"n": n})
    expected = signal.sosfilt(made.sos, signals["x"])
    assert signals["y"] == pytest.approx(expected, abs=2e-3 * np.abs(expected).max())
