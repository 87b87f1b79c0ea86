"""Filters at 50 digits, from textbook formulas that share nothing with the package or with scipy."""

import mpmath

mp = mpmath.MPContext()
mp.dps = 50


def epsilon(loss_db):
    return mp.sqrt(mp.mpf(10) ** (mp.mpf(loss_db) / 10) - 1)


def period_ratio(k):
    return mp.agm(1, mp.sqrt(1 - k * k)) / mp.agm(1, k)


def order_needed(family, stop_edge, ripple_db, attenuation_db):
    ratio = epsilon(attenuation_db) / epsilon(ripple_db)
    if family == "elliptic":
        return period_ratio(1 / ratio) / period_ratio(1 / stop_edge)
    function = mp.log if family == "butterworth" else mp.acosh
    return function(ratio) / function(stop_edge)


def _bessel_poles(n, ripple_db):
    """The roots of the reverse Bessel polynomial, scaled to lose the ripple at 1."""
    terms = [mp.factorial(2 * n - k) / (2 ** (n - k) * mp.factorial(k) * mp.factorial(n - k)) for k in range(n, -1, -1)]

    def excess(x):
        return mp.log(20 * mp.log10(abs(mp.polyval(terms, 1j * mp.exp(x)) / terms[-1])) / ripple_db)

    edge = mp.exp(mp.findroot(excess, (-8, 4), solver="anderson"))
    return [root / edge for root in mp.polyroots(terms, maxsteps=500, extraprec=400) if mp.im(root) > -1e-30]


def prototype(family, n, ripple_db, attenuation_db):
    """The zeros and poles of an NLPF, and its gain at DC. An odd order's real pole comes twice."""
    ep, es = epsilon(ripple_db), epsilon(attenuation_db)
    dc = mp.mpf(10) ** (-mp.mpf(ripple_db) / 20) if family in ("chebyshev1", "elliptic") and n % 2 == 0 else 1
    shares, zeros = [mp.mpf(2 * i + 1) / n for i in range((n + 1) // 2)], []
    if family == "butterworth":
        poles = [1j * mp.expjpi(u / 2) * ep ** (-mp.mpf(1) / n) for u in shares]
    elif family == "chebyshev1":
        poles = [1j * mp.cos(u * mp.pi / 2 - 1j * mp.asinh(1 / ep) / n) for u in shares]
    elif family == "chebyshev2":
        edge = mp.cosh(mp.acosh(es / ep) / n)
        zeros = [1j * edge / mp.cos(u * mp.pi / 2) for u in shares[: n // 2]]
        poles = [edge / (1j * mp.cos(u * mp.pi / 2 - 1j * mp.asinh(es) / n)) for u in shares]
    elif family == "bessel":
        poles = _bessel_poles(n, ripple_db)
    else:
        k1 = ep / es
        m = mp.mfrom(q=mp.exp(-mp.pi * period_ratio(k1) / n))
        v = mp.ellipf(mp.atan(1 / ep), 1 - k1**2) / (n * mp.ellipk(k1**2))
        zeros = [1j / (mp.sqrt(m) * mp.ellipfun("cd", u * mp.ellipk(m), m=m)) for u in shares[: n // 2]]
        poles = [1j * mp.ellipfun("cd", (u - 1j * v) * mp.ellipk(m), m=m) for u in shares]
    return *([x for root in roots for x in (root, mp.conj(root))] for roots in (zeros, poles)), dc


def warp(f, nyquist):
    return mp.mpf(f) if nyquist == mp.inf else mp.tan(mp.pi / 2 * mp.mpf(f) / nyquist)


def mapped(w, edges, band):
    """Ω, up to its sign, from the even and odd parts of ∏(ω ∓ edge)."""
    plus, minus = (mp.fprod(x - edge * (-1) ** k for k, edge in enumerate(edges, 1)) for x in (w, -w))
    omega = (plus - minus) / (plus + minus)
    return omega if band in ("lowpass", "bandstop") else 1 / omega


def images(root, edges, band):
    if len(edges) == 1:
        return [edges[0] * root if band == "lowpass" else edges[0] / root]
    half = (edges[1] - edges[0]) * (root if band == "bandpass" else 1 / root) / 2
    return [half + sign * mp.sqrt(half**2 - edges[0] * edges[1]) for sign in (1, -1)]


def roots_db(zeros, poles, x, origin=None):
    """The gain at x, relative to that at ``origin`` if there is one."""
    gain = 20 * mp.log10(abs(mp.fprod(x - mp.mpc(z) for z in zeros) / mp.fprod(x - mp.mpc(p) for p in poles)))
    return gain if origin is None else gain - roots_db(zeros, poles, origin)


def sections_db(sos, w, digital):
    """The gain that these very coefficients have at a warped frequency."""
    x = (1 + 1j * w) / (1 - 1j * w) if digital else 1j * w
    parts = (((b0 * x + b1) * x + b2) / ((a0 * x + a1) * x + a2) for b0, b1, b2, a0, a1, a2 in sos.tolist())
    return 20 * mp.log10(abs(mp.fprod(parts)))
