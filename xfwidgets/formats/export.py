"""A design as code and tables for other tools."""

from __future__ import annotations

import keyword
import re
import textwrap
import warnings
from collections.abc import Callable
from typing import NamedTuple

from scipy.signal import BadCoefficients

from ..core import checks
from ..core.checks import SpecError, refusal
from ..core.design import Design
from .rebuild import design_code
from .single import float32_fault

_ASCII = str.maketrans({"→": "->", "−": "-", "π": " pi", "µ": "u", "∞": "infinity"})


class Job(NamedTuple):
    """What a writer needs: the design, a name for it in code, and a number type with its fault, if it has one."""

    design: Design
    name: str
    real: str
    fault: str | None

    @property
    def digital(self) -> bool:
        return self.design.filter.digital

    def comment(self, prefix: str, *more: str) -> str:
        design, asked = self.design, self.design.spec or self.design
        edges = [
            f"{band} edges {', '.join(map(design._format, getattr(asked, band))) or 'none'}"
            for band in ("passband", "stopband")
        ]
        lines = [
            repr(design).splitlines()[0] + ", from xfwidgets.",
            "; ".join(edges).replace("p", "P", 1) + ".",
            "; ".join(design._facts()[:4]) + ".",
        ]
        lines += [f"WARNING: in float32, {self.fault}."] if self.fault else []
        wrapped = (part for line in (*lines, *more) for part in textwrap.wrap(line.translate(_ASCII), 96))
        return "".join(f"{prefix} {line}\n" for line in wrapped)

    def rows(self, layout: str, columns: tuple[int, ...] = (0, 1, 2, 3, 4, 5), feedback_sign: int = 1) -> str:
        """The sections at full precision, each put into ``layout``."""
        sos, suffix = self.design.filter.sos, "f" * (self.real == "float")
        sos[:, 4:] *= feedback_sign
        return "\n".join(layout.format(", ".join(f"{row[i] + 0.0!r}{suffix}" for i in columns)) for row in sos.tolist())

    @property
    def meaning(self) -> str:
        if self.digital:
            return "Each row is b0 b1 b2 a0 a1 a2: one section (b0 + b1/z + b2/z^2) / (a0 + a1/z + a2/z^2)."
        return "Each row is one analog section (b0 s^2 + b1 s + b2) / (a0 s^2 + a1 s + a2), with s in rad/s."


def _python(job: Job) -> str:
    made = job.design.filter
    head = f"{job.comment('#', job.meaning)}import numpy as np\nfrom scipy import signal\n\n"
    head += f"sos = np.array([\n{job.rows('    [{}],')}\n])\n" + (f"fs = {made.fs!r}\n" if made.fs else "")
    if job.digital:
        body = f'def {job.name}(x, axis=-1):\n    """Filter samples."""\n    return signal.sosfilt(sos, x, axis=axis)\n'
    else:
        body = (
            f'def {job.name}(w):\n    """The complex gain at frequencies w in rad/s."""\n'
            "    return np.prod([signal.freqs(row[:3], row[3:], np.atleast_1d(w) * 1.0)[1] for row in sos], axis=0)\n"
        )
    return f"{head}\n\n{body}"


def _matlab(job: Job) -> str:
    made = job.design.filter
    if job.digital:
        use = "This script filters x into y, column by column. Without an x, it uses an impulse."
        start = "if ~exist('x', 'var')\n    x = [1; zeros(999, 1)];\nend\ny = x;"
        step = "y = filter(sos(k, 1:3), sos(k, 4:6), y);"
    else:
        use = "This script puts the complex gain at frequencies w (rad/s) into H. Without a w, it uses the edges."
        edges = ", ".join(repr(edge * made._domain.radians) for edge in job.design.passband)
        start = f"if ~exist('w', 'var')\n    w = [{edges}];\nend\nH = ones(size(w));"
        step = "H = H .* polyval(sos(k, 1:3), 1i * w) ./ polyval(sos(k, 4:6), 1i * w);"
    rate = f"fs = {made.fs!r};\n" if made.fs else ""
    loop = f"for k = 1:size(sos, 1)\n    {step}\nend\n"
    return f"{job.comment('%', job.meaning, use)}sos = [\n{job.rows('    {}')}\n];\n{rate}\n{start}\n{loop}"


def _c(job: Job) -> str:
    name, real, upper = job.name, job.real, job.name.upper()
    use = f"Use: {name}_state state = {{0}}; then y = {name}_step(&state, x) for each sample."
    return f"""/*
{job.comment(" *", use)} */
#ifndef {upper}_H
#define {upper}_H

#define {upper}_SECTIONS {len(job.design.filter.sos)}

/* b0, b1, b2, a1, a2, where y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2] */
static const {real} {name}_coefficients[{upper}_SECTIONS][5] = {{
{job.rows("    {{{}}},", (0, 1, 2, 4, 5))}
}};

typedef struct {{
    {real} memory[{upper}_SECTIONS][2];
}} {name}_state;

/* One sample through a cascade of biquads in transposed direct form II. */
static inline {real} {name}_step({name}_state *state, {real} x)
{{
    for (int i = 0; i < {upper}_SECTIONS; i++) {{
        const {real} *c = {name}_coefficients[i];
        {real} *m = state->memory[i];
        const {real} y = c[0] * x + m[0];
        m[0] = c[1] * x - c[3] * y + m[1];
        m[1] = c[2] * x - c[4] * y;
        x = y;
    }}
    return x;
}}

#endif
"""


def _cmsis(job: Job) -> str:
    name, stages, bits = job.name, f"{job.name.upper()}_STAGES", 32 if job.real == "float" else 64
    count = len(job.design.filter.sos)
    if count > 255:
        raise SpecError(f"format 'cmsis' holds at most 255 sections, got a filter with {count}")
    use = (
        f"Use: arm_biquad_cascade_df2T_init_f{bits}(&instance, {stages}, {name}_coefficients, {name}_state);",
        f"then arm_biquad_cascade_df2T_f{bits}(&instance, input, output, block_size).",
    )
    return f"""/*
{job.comment(" *", *use)} */
#include "arm_math.h"

#define {stages} {count}

/* b0, b1, b2, a1, a2 for each stage. CMSIS-DSP adds its feedback terms, so a1 and a2 have the opposite
 * signs to scipy's and MATLAB's: y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] + a1 y[n-1] + a2 y[n-2]. */
static const float{bits}_t {name}_coefficients[5 * {stages}] = {{
{job.rows("    {},", (0, 1, 2, 4, 5), feedback_sign=-1)}
}};

/* Direct form I (df1) takes the same table, and twice as much state. */
static float{bits}_t {name}_state[2 * {stages}];
"""


def _latex(job: Job) -> str:
    variable, powers = ("z", ("", " z^{-1}", " z^{-2}")) if job.digital else ("s", (" s^2", " s", ""))
    top, bottom = (" + ".join(f"{c}_{{{i},k}}{power}" for i, power in enumerate(powers)) for c in "ba")
    sos, tables = job.design.filter.sos.tolist(), []
    for start in range(0, len(sos), 18):
        lines = [r"\begin{center}\small\begin{tabular}{rllll}", r"$k$ & & $i = 0$ & $i = 1$ & $i = 2$ \\ \hline"]
        for k, row in enumerate(sos[start : start + 18], start + 1):
            for label, values in ((f"{k} & $b_{{i,k}}$", row[:3]), (" & $a_{i,k}$", row[3:])):
                cells = (re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", repr(value)) for value in values)
                lines.append(f"{label} & {' & '.join(f'${cell}$' for cell in cells)} \\\\")
        tables.append("\n".join([*lines, r"\end{tabular}\end{center}", ""]))
    product = rf"\[ H({variable}) = \prod_{{k=1}}^{{{len(sos)}}} \frac{{{top}}}{{{bottom}}} \]"
    return f"{job.comment('%')}{product}\n{''.join(tables)}"


def _csv(job: Job) -> str:
    # An analog table names its powers of s, so that nobody takes it for a digital one.
    header = "b0,b1,b2,a0,a1,a2" if job.digital else "b_s2,b_s1,b_s0,a_s2,a_s1,a_s0"
    return f"{header}\n{job.rows('{}').replace(' ', '')}\n"


class Format(NamedTuple):
    """``real`` is the default number type of a format that runs on samples, and so needs a digital filter."""

    title: str
    suffix: str
    write: Callable[[Job], str]
    real: str | None = None


FORMATS = {
    "xfwidgets": Format("Python that rebuilds this", ".py", lambda job: design_code(job.design)),
    "python": Format("Python with scipy only", ".py", _python),
    "matlab": Format("MATLAB or Octave", ".m", _matlab),
    "c": Format("C", ".h", _c, "double"),
    "cmsis": Format("CMSIS-DSP", ".h", _cmsis, "float"),
    "latex": Format("LaTeX", ".tex", _latex),
    "csv": Format("CSV", ".csv", _csv),
}


def exported(design: Design, format: str, name: str, precision: str | None) -> tuple[str, str | None]:
    """The text, and a warning if its number type breaks the design."""
    checks.instance("design", design, Design)
    format = checks.choice("format", format, tuple(FORMATS), {"octave": "matlab"})
    kind, taken = FORMATS[format], ("sos", "fs", "np", "signal")
    if (
        not (isinstance(name, str) and re.fullmatch(r"[A-Za-z]\w{0,39}", name, re.ASCII))
        or keyword.iskeyword(name)
        or name in taken
    ):
        raise refusal("name", "be an unused identifier: a letter, then up to 39 letters, digits or underscores", name)
    if kind.real and not design.filter.digital:
        raise SpecError(
            f"format {format!r} runs on samples and needs a digital filter, got an analog one: "
            "make it digital with xf.redesign(design, fs), or use 'python', 'matlab', 'latex' or 'csv'"
        )
    if precision is not None and not kind.real:
        raise refusal("precision", f"be left out for format {format!r}, which is always double", precision)
    aliases = {"float32": "float", "single": "float", "float64": "double"}
    real = (
        (kind.real or "double")
        if precision is None
        else checks.choice("precision", precision, ("float", "double"), aliases)
    )
    fault = float32_fault(design) if kind.real else None
    warning = f"float32 breaks this design: {fault}. Use double precision, a lower sample rate or a wider band"
    return kind.write(Job(design, name, real, fault)), warning if fault and real == "float" else None


def export(design: Design, format: str, *, name: str = "xf_filter", precision: str | None = None) -> str:
    """A design's second-order sections at full precision, as text for another tool.

    Args:
        design: The design to export.
        format: ``"python"`` (needs only scipy), ``"matlab"`` (also Octave), ``"c"``, ``"cmsis"``, ``"latex"``,
            ``"csv"``, or ``"xfwidgets"`` for the lines that rebuild the design itself.
        name: What the Python function or the C symbols are called.
        precision: ``"double"`` or ``"float"``, for ``"c"`` (double by default) and ``"cmsis"`` (float by default).

    Warns (``scipy.signal.BadCoefficients``) if the code uses float32 and that breaks the spec.
    """
    text, warning = exported(design, format, name, precision)
    if warning:
        warnings.warn(warning, BadCoefficients, stacklevel=2)
    return text
