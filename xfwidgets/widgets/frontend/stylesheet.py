"""The widgets' CSS: a fixed layout, and rules made from the scene's table of styles.

bqplot gives all curves of a mark one width and dash. It does write each curve's colour into its style attribute,
so a colour of ``var(--xf-<role>)`` lets CSS pick the curve out and style it fully. A whole panel can then be a
single mark, and a redraw a single message.
"""

import html
import re
from functools import cache
from importlib.resources import files

from ...scene.style import STYLES, TONES, stroke_css, tone_css


def trace_color(role: str) -> str:
    """The colour that marks a curve as having a role."""
    return f"var(--xf-{role}, {TONES[STYLES[role].tone].light})"


def note_color(tone: str, anchor: str) -> str:
    """Colours a note, and names its anchor in a variable that is never set."""
    return f"var(--xf-{anchor}, var(--xf-{tone}))"


def _compact(source: str) -> str:
    """Joins the lines, so a script must end its statements with semicolons and have no ``//`` comments."""
    return re.sub(r"/\*.*?\*/|\n\s*", "", source, flags=re.DOTALL)


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def stylesheet(script: str = "") -> str:
    """The style element. It runs the ``script`` file when it loads, since a script element in a widget never runs."""
    rules = [
        f".xf{{{tone_css(False)}}}",
        f"[data-jp-theme-light=false] .xf,.vscode-dark .xf,.theme-dark .xf,[theme=dark] .xf{{{tone_css(True)}}}",
        *(f'.xf .line[style*="--xf-{role},"]{{{stroke_css(style, "!important")}}}' for role, style in STYLES.items()),
        _read("widgets.css"),
    ]
    onload = f' onload="{html.escape(_compact(_read(script)))}"' if script else ""
    return f"<style{onload}>{_compact(''.join(rules))}</style>"
