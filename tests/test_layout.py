"""The package's rooms: imports point one way, and never in a circle."""

import ast
import graphlib
import importlib.util
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
#: As the contributors' page lists them. Each imports only from those before it.
ORDER = re.findall(
    r"^\| `(\w+)(?:/|\.py)` \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.MULTILINE
)
PATHS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "xfwidgets").rglob("*.py")
}


def imported_by(path):
    """Our modules that a file imports anywhere: at the top, for typing, or inside a function."""
    package, found = ".".join(path.parent.relative_to(ROOT).parts), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            found |= {f"{base}.{alias.name}" if f"{base}.{alias.name}" in PATHS else base for alias in node.names}
    return found & set(PATHS)


IMPORTS = {module: imported_by(path) for module, path in PATHS.items()}


def rank(module):
    return len(ORDER) if module == "xfwidgets" else ORDER.index(module.split(".")[1])


def test_packages_import_only_from_those_before_them():
    assert "xfwidgets.core.checks" in IMPORTS["xfwidgets.synthesis.spec"]
    assert [(module, used) for module in IMPORTS for used in IMPORTS[module] if rank(used) > rank(module)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert set(graphlib.TopologicalSorter(IMPORTS).static_order()) == set(PATHS)
