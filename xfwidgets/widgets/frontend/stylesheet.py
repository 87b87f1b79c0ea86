"""The widgets' CSS: a fixed layout, and rules made from the scene's table of styles.

bqplot gives all curves of a mark one width and dash. It does write each curve's colour into its style attribute,
so a colour of ``var(--xf-<role>)`` lets CSS pick the curve out and style it fully. A whole panel can then be a
single mark, and a redraw a single message.
"""

from functools import cache
from pathlib import Path

from ...render.scripts import compact_css
from ...scene.style import STYLES, TONES, stroke_css, tone_css


def trace_color(role: str) -> str:
    """The colour that marks a curve as having a role."""
    return f"var(--xf-{role}, {TONES[STYLES[role].tone].light})"


@cache
def stylesheet() -> str:
    """The style element, on one line."""
    here = Path(__file__).parent
    drawn_by_script = [role for role in STYLES if role.startswith("probe") or role.endswith(("projection", "curve"))]
    rules = [
        f".xf{{{tone_css(False)}}}",
        f"[data-jp-theme-light=false] .xf,.vscode-dark .xf,.theme-dark .xf,[theme=dark] .xf{{{tone_css(True)}}}",
        *(f'.xf .line[style*="--xf-{role},"]{{{stroke_css(style, "!important")}}}' for role, style in STYLES.items()),
        *(f".xf-overlay .{role}{{{stroke_css(STYLES[role])}}}" for role in drawn_by_script),
        *(path.read_text("utf-8") for path in (here.parents[1] / "render/frontend/overlay.css", here / "widgets.css")),
    ]
    return f"<style>{compact_css(''.join(rules))}</style>"
