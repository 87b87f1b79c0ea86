"""A student who works each exercise with scipy and a textbook's formulas, and who can be made to slip."""

import numpy as np
from scipy import signal

KINDS = ["lowpass", "highpass", "bandpass", "bandstop", "digital", "allpass", "ladder"]


def five_figures(values):
    return (
        np.array([complex(f"{value:.5g}") for value in np.ravel(values)])
        if np.iscomplexobj(values)
        else np.array([float(f"{value:.5g}") for value in np.ravel(values)])
    )


def order_for(task, omega):
    ratio = np.sqrt((10 ** (task.spec.attenuation_db / 10) - 1) / (10 ** (task.spec.ripple_db / 10) - 1))
    grow = np.log if task.family == "butterworth" else np.arccosh
    return grow(ratio) / grow(omega)


def lowpass_spec(band, passes, stops, keep, slacker):
    """The passband edges that fix the map, and Ωs."""
    if len(passes) == 1:
        return passes, max(passes[0] / stops[0], stops[0] / passes[0])
    fixed, free = (passes, stops) if keep == "passband" else (stops, passes)
    sizes = np.abs(free**2 - fixed.prod()) / (np.ptp(fixed) * free)
    sizes = sizes if (band == "bandpass") == (keep == "passband") else 1 / sizes
    binding = free[sizes.argmin()]
    edges = passes if keep == "passband" else np.sort([binding, fixed.prod() / binding])
    return edges, sizes.max() if slacker else sizes.min()


def ladder_parts(task, order, prototype, edges):
    """g by the closed forms, and the parts by the handbook's table."""
    sines, r = np.sin((2 * np.arange(order) + 1) * np.pi / (2 * order)), task.impedance
    if task.family == "butterworth":
        g = 2 * sines / np.abs(prototype[1][0])
    else:
        gamma = -prototype[1].real.sum() / sines.sum()
        g = [2 * sines[0] / gamma]
        for k in range(1, order):
            g.append(4 * sines[k - 1] * sines[k] / (gamma**2 + np.sin(k * np.pi / order) ** 2) / g[-1])
    parts = []
    for k, value in enumerate(g):
        size = value * r if k % 2 else value / r
        if task.spec.band == "bandpass":
            own, other = size / np.ptp(edges), np.ptp(edges) / size / edges.prod()
            parts += [own, other] if k % 2 else [other, own]
        else:
            parts.append(size / edges[0] if task.spec.band == "lowpass" else 1 / (size * edges[0]))
    return {"g": five_figures(g), "parts": five_figures(parts)}


def worked(task, keep="passband", match="passband", slip=None):
    """Every answer, to five figures."""
    spec, digital = task.spec, task.spec.digital
    passes, stops = (
        np.array(edges) * (1 if slip == "hertz for rad/s" else 2 * np.pi) for edges in (spec.passband, spec.stopband)
    )
    if digital and slip != "no prewarping":
        passes, stops = (2 * spec.fs * np.tan(w / spec.fs / 2) for w in (passes, stops))
    edges, omega = lowpass_spec(spec.band, passes, stops, keep, slip == "the slacker stop edge")
    order = int(np.ceil(order_for(task, omega))) - (slip == "the order rounded down")
    floor = np.sqrt(10 ** (spec.attenuation_db / 10) - 1)
    steepness = omega**order if task.family == "butterworth" else np.cosh(order * np.arccosh(omega))
    epsilon = floor / steepness if match == "stopband" else np.sqrt(10 ** (spec.ripple_db / 10) - 1)
    if task.family == "butterworth":
        prototype = signal.lp2lp_zpk(*signal.buttap(order), epsilon ** (-1 / order))
    else:
        prototype = signal.cheb1ap(order, 10 * np.log10(1 + epsilon**2))
    answers = {"omega_s": float(f"{omega:.5g}"), "order": order}
    if task.kind == "ladder":
        return answers | ladder_parts(task, order, prototype, edges)
    move = {"lowpass": signal.lp2lp_zpk, "highpass": signal.lp2hp_zpk, "bandpass": signal.lp2bp_zpk}.get(
        spec.band, signal.lp2bs_zpk
    )
    zpk = move(*prototype, *([edges[0]] if len(edges) == 1 else [np.sqrt(edges.prod()), np.ptp(edges)]))
    b, a = signal.zpk2tf(*(signal.bilinear_zpk(*zpk, spec.fs) if digital else zpk))
    answers |= {"poles": five_figures(prototype[1]), "h": (b, a) if slip else (five_figures(b), five_figures(a))}
    if digital:
        answers["prewarped"] = five_figures([*passes, *stops])
    if task.kind == "allpass":
        *_, low, high = np.pi / 4, *np.arctan(edges / spec.fs / 2)
        alpha = (
            np.sin(low - high) / np.sin(low + high)
            if spec.band == "lowpass"
            else np.cos(low + high) / np.cos(low - high)
        )
        answers["alpha"] = round(-alpha if spec.band == "highpass" else alpha, 5)
        if len(edges) == 2:
            answers["k"] = np.tan(high - low) ** (-1 if spec.band == "bandpass" else 1)
    return answers


#: A class list with a spec for each student.
CLASS = """Student ID,Name,passband,stopband,ripple_db,attenuation_db,fs
20231001.0,Student One,"48000, 68000",44k 72k,δ=0.15,δ=0.15,330000
20231002.0,Student Two,35000; 63000,39000; 59000,1.4,16.5,260000
20231003.0,Student Three,12000,19000,1,30,100000
"""
