"""Seeded random specs, and oracles that share no code with the package."""

import numpy as np
from scipy import signal

import xfwidgets as xf

FAMILIES = ["butterworth", "chebyshev1", "chebyshev2", "elliptic", "bessel"]
BANDS = ["lowpass", "highpass", "bandpass", "bandstop"]
SCIPY_NAMES = {"butterworth": "butter", "chebyshev1": "cheby1", "chebyshev2": "cheby2", "elliptic": "ellip"}
SCIPY_ORDERS = {
    "butterworth": signal.buttord,
    "chebyshev1": signal.cheb1ord,
    "chebyshev2": signal.cheb2ord,
    "elliptic": signal.ellipord,
}
EXAMPLE = xf.Spec((40, 60), (30, 90), 1, 40, unit="Hz")
UNEVEN = xf.Spec((40, 60), (30, 150), 1, (20, 60), unit="Hz")


def split_edges(band, points):
    """Deal rising frequencies out to the passband and the stopband."""
    pattern = {"lowpass": "ps", "highpass": "sp", "bandpass": "spps", "bandstop": "pssp"}[band] * 8
    return tuple(tuple(f for f, c in zip(points, pattern, strict=False) if c == kind) for kind in "ps")


def random_spec(rng, band=None, digital=None, bands=1, harsh=False):
    """Edges anywhere in twelve decades. A harsh spec also has very narrow and very wide gaps."""
    band = band or BANDS[rng.integers(4)]
    digital = rng.random() < 0.5 if digital is None else digital
    count = 2 if band in BANDS[:2] else 4 * bands
    gaps = 10 ** (rng.uniform(-5, 2, count) if harsh else rng.uniform(-1, 0.5, count) - np.log10(bands))
    points = np.cumprod(1 + gaps)
    points /= np.sqrt(points[0] * points[-1])
    size = 10 ** rng.uniform(-2, 10)
    if digital:
        points = np.arctan(points * 10 ** (rng.uniform(-5, 4) if harsh else rng.uniform(-1.5, 1))) * 2 / np.pi
        domain, scale = [({"fs": size}, size / 2), ({"unit": "pi"}, 1), ({"unit": "rad/sample"}, np.pi)][
            rng.integers(3)
        ]
    else:
        domain, scale = {"unit": ["Hz", "rad/s"][rng.integers(2)]}, size
    ripple = 10 ** (rng.uniform(-4, 0.7) if harsh else rng.uniform(-2, 0.5))
    return xf.Spec(*split_edges(band, points * scale), ripple, rng.uniform(10, 200 if harsh else 90), **domain)


def nyquist(spec):
    return spec.fs / 2 if spec.fs else {"pi": 1, "rad/sample": np.pi}.get(spec.unit, np.inf)


def scipy_arguments(spec):
    """The spec as scipy's order and design functions take it."""
    scale = 1 / nyquist(spec) if spec.digital else 2 * np.pi if spec.unit == "Hz" else 1
    edges = (np.squeeze(np.array(band) * scale) for band in (spec.passband, spec.stopband))
    return (*edges, spec.ripple_db, spec.attenuation_db, not spec.digital)


def sections_db(made, f):
    """The gain of a filter's sections, by plain polynomial evaluation."""
    f = np.asarray(f, dtype=float)
    radians = 2 * np.pi if made.unit == "Hz" else 1
    x = np.exp(1j * np.pi * f / nyquist(made)) if made.digital else 1j * f * radians
    with np.errstate(divide="ignore"):
        return sum(20 * np.log10(np.abs(np.polyval(r[:3], x) / np.polyval(r[3:], x))) for r in made.sos)


def band_samples(spec, count=400):
    """Frequencies across the passbands, and across the stopbands."""
    edges = sorted(spec.passband + spec.stopband)
    ends = [edges[0] / 1e3, *edges, min(edges[-1] * 1e3, nyquist(spec))]
    found = {True: [], False: []}
    for low, high in zip(ends[0::2], ends[1::2], strict=True):
        # Ripples crowd towards the edges, and so do these points.
        share = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
        found[low in spec.passband or high in spec.passband].append(low * (high / low) ** share)
    return np.concatenate(found[True]), np.concatenate(found[False])


def assert_same_roots(actual, expected, tolerance=1e-9):
    expected = list(np.atleast_1d(expected))
    assert len(actual) == len(expected)
    for root in actual:
        nearest = expected.pop(int(np.argmin(np.abs(np.array(expected) - root))))
        assert abs(root - nearest) <= tolerance * abs(nearest) + 1e-14


def assorted_designs():
    """One design of every kind."""
    own = xf.Filter.from_ba(signal.firwin(9, 0.3), unit="pi")
    return [
        xf.design(EXAMPLE, "butterworth", order=30),
        xf.design(xf.Spec(2e-5, 1e-5, 1, 40, unit="Hz"), "bessel", order=3, match="split"),
        xf.design(xf.Spec((45, 55, 145, 155), (49, 51, 149, 151), 1, 40, fs=1000), route="digital"),
        xf.design(xf.Spec((0.2, 0.6), (0.3, 0.4), 1, 40, unit="pi"), "chebyshev2"),
        xf.design(xf.Spec((2, 3), (1, 6), 1, 40, unit="rad/s")),
        xf.design(xf.Spec((2.40e9, 2.48e9), (2.39e9, 2.49e9), 0.5, 60, unit="Hz"), "butterworth", tighten="passband"),
        xf.transform(own, "highpass", 0.5),
        xf.transform(own, "bandpass", (1, 2, 3, 4), unit="rad/s"),
        xf.transform(xf.Filter.from_ba([0, 0, -2], unit="pi"), "lowpass", 0.3, prototype_edge=0.5),
        xf.transform(xf.prototype("butterworth", 3), "bandstop", (45, 55), fs=1000, anchor="stopband"),
        xf.design(UNEVEN, "elliptic"),
        xf.design(xf.Spec((30, 200), (55, 65), (0.1, 2), 30, fs=1000), "chebyshev1", match="split"),
        xf.design(xf.Spec((824e6, 849e6), (None, 869e6), 1, 30, unit="Hz"), "chebyshev1"),
        xf.design(xf.Spec((None, 0.5), (0.2, 0.3), 1, 30, unit="pi"), "butterworth", route="digital"),
        xf.by_order("bessel", 4, "bandpass", (1, 3), unit="rad/s", norm="delay"),
        xf.by_order("cheby2", 4, "lowpass", 40, fs=500, attenuation_db=60),
        xf.by_order("ellip", 3, "highpass", 1e3, unit="Hz", ripple_db=0.1, attenuation_db=50, norm="half-power"),
        xf.by_order("butter", 2, "bandstop", [xf.Band(50, q=10), xf.Band(150, 5)], fs=1000),
    ]


NOTCH = xf.design(xf.Spec((45, 55), (49, 51), 1, 40, fs=1000))
NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, (3000, 2))


def _eight(half_width):
    return [1000 * k + side * half_width for k in range(1, 9) for side in (-1, 1)]


#: What people bring, and what is hard to draw.
REAL_SPECS = {
    "telephone": xf.Spec((300, 3400), (200, 3700), 1, 40, fs=8000),
    "hum": xf.Spec((45, 55, 145, 155), (49, 51, 149, 151), 0.5, 40, fs=1000),
    "narrow notch": xf.Spec((59, 61), (59.9, 60.1), 1, 40, fs=48000),
    "ECG": xf.Spec((0.5, 40), (0.1, 60), 1, 30, fs=360),
    "2.4 GHz": xf.Spec((2.4e9, 2.4835e9), (2.3e9, 2.6e9), 0.1, 50, unit="Hz"),
    "eight bands": xf.Spec(_eight(150), _eight(300), 1, 30, fs=20000),
}
