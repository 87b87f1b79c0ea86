"""The answers to the lessons' questions, kept here so that no cell shows them."""

from __future__ import annotations

from typing import Any

from ..options import LessonQuestion

#: Each question's answer, and the hint for a wrong one.
ANSWERS: dict[LessonQuestion, tuple[Any, str]] = {
    "1.1": (1.7857, "Put f = 70 into the map's formula, or point at 70 Hz."),
    "1.2": (34.286, "The two frequencies have the product 40 · 60."),
    "1.3": ("map", "Drag that edge, and watch which curve moves."),
    "2.1": (7, "Find both ε first, and round the order up."),
    "2.2": (5, "Use arcosh in place of ln."),
    "2.3": (24.08, "There, |H| falls as Ω to the power −N."),
    "3.1": (-2.5, "Mind the sign."),
    "3.2": (-160.0, "Solve 80/s = −0.5."),
    "3.3": (4, "For a highpass, Ωs is the passband edge over the stopband edge."),
    "4.1": (800.0, "The two have the same product as the passband edges."),
    "4.2": (2.5, "Send both stopband edges through the map, and take the one nearer to 1."),
    "4.3": (200.0, "The prototype's zeros at infinity land on the pole of the map."),
    "5.1": (0.7, "The mirror stands at 0.5π."),
    "5.2": (-0.38197, "θ is the old edge, and ω the new one."),
    "5.3": (2.2361, "Prewarp both edges, and then divide."),
    "6.1": (30, "Each edge gives every pole of the prototype one image."),
    "6.2": (5, "Zeros at infinity land on the poles of the map."),
    "7.1": (0.7071, "Its poles lie at 45° to the axes."),
    "8.1": (80.0, "The signal goes through it twice."),
    "8.2": (-29491, "Divide by 2 for the post-shift, multiply by 32768, and round."),
    "8.3": (2.1277, "A fast clock moves every edge up by the same share. The edge at 47 Hz may reach 48 Hz."),
    "9.1": (1.7167, "C = g/(Rωp), with ωp in rad/s. Give it in nF."),
    "9.2": (1.5915, "A series inductor g becomes C = 1/(gRωp). Give it in nF."),
    "9.3": (10, "Each part of the prototype becomes a resonator."),
}
