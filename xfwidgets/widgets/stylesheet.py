"""The widgets' CSS: a fixed layout, and rules made from the scene's table of styles.

bqplot gives all curves of a mark one width and dash. It does write each curve's colour into its style attribute,
so a colour of ``var(--xf-<role>)`` lets CSS pick the curve out and style it fully. A whole panel can then be a
single mark, and a redraw a single message.
"""

import re
from functools import cache
from importlib.resources import files

from ..scene.style import STYLES, TONES, stroke_css, tone_css


def trace_color(role: str) -> str:
    return f"var(--xf-{role}, {TONES[STYLES[role].tone].light})"


def note_color(tone: str, anchor: str) -> str:
    """Colours a note, and names its anchor in a variable that is never set."""
    return f"var(--xf-{anchor}, var(--xf-{tone}))"


@cache
def stylesheet() -> str:
    rules = [
        f".xf{{{tone_css(False)}}}",
        f"[data-jp-theme-light=false] .xf,.vscode-dark .xf,.theme-dark .xf,[theme=dark] .xf{{{tone_css(True)}}}",
        *(f'.xf .line[style*="--xf-{role},"]{{{stroke_css(style, "!important")}}}' for role, style in STYLES.items()),
        files(__package__).joinpath("widgets.css").read_text(encoding="utf-8"),
    ]
    compact = re.sub(r"/\*.*?\*/|\n\s*", "", "".join(rules), flags=re.DOTALL)
    return f"<style>{compact}</style>"
