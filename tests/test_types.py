"""mypy and pyright find a user's slips, and have nothing against the manual's examples."""

import json
import re
import subprocess
import sys

import pytest

from docs.examples import EXAMPLE

from .test_docs import PAGES, ROOT

SCRIPT = """
import ipywidgets
import xfwidgets as xf

spec = xf.Spec(1000, 2000, 1, 40, unit="Hz")
design = xf.design(spec, "ellip", match="split")
xf.by_order("Chebyshev I", 4, "bp", (40, 60), fs=1000, ripple_db=1)
model = xf.Explorer(spec, family="butter", log_frequency=True, tabs={"Steps": xf.StepsView}).model
menu = ipywidgets.Dropdown(options=["butterworth", "elliptic"])
model.link("family", menu)
menu.observe(lambda change: model.update(family=change["new"], passband=500), "value")
model.passband = xf.Band(50, q=3)
order: int = model.design.order
for family in xf.orders(spec):
    xf.design(spec, family)

xf.design(spec, "elliptc")  # slip
xf.desing(spec)  # slip
xf.design(spec, famly="elliptic")  # slip
xf.Explorer(famly="elliptic")  # slip
xf.DesignModel(unit="Hertz")  # slip
model.update(ordr=3)  # slip
model.family = "elliptc"  # slip
model.design.default_value  # slip
model.link("ordr", menu)  # slip
xf.plot(design, "respons")  # slip
xf.plot(design, log_frequncy=True)  # slip
xf.ResponseView(model, layuot={})  # slip
xf.SpecControls(model, show=["famly"])  # slip
xf.Explorer().panels.responce  # slip
xf.ladder(design).rounded("E25")  # slip
"""


def run(folder, *command):
    return subprocess.run([sys.executable, "-m", *command], cwd=folder, capture_output=True, text=True).stdout


def mypy(folder):
    (folder / "mypy.ini").write_text(f"[mypy]\nmypy_path = {ROOT}\nignore_missing_imports = 1\nfollow_imports = silent")
    return re.findall(r"^(\w+)\.py:(\d+): error: (.*)", run(folder, "mypy", "."), re.MULTILINE)


def pyright(folder):
    (folder / "pyrightconfig.json").write_text(json.dumps({"extraPaths": [str(ROOT)]}))
    return re.findall(r"(\w+)\.py:(\d+):\d+ - error: (.*)", run(folder, "pyright", "--pythonpath", sys.executable))


@pytest.mark.parametrize("checker", [mypy, pyright])
def test_a_checker_finds_the_slips_and_nothing_else(checker, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    for page in PAGES:
        examples = [example["code"] for example in EXAMPLE.finditer(page.read_text(encoding="utf-8"))]
        (tmp_path / f"{page.parent.name}_{page.stem}.py".replace("-", "_")).write_text(
            "\n".join(examples), encoding="utf-8"
        )
    slips = {("script", str(i)) for i, line in enumerate(SCRIPT.splitlines(), 1) if line.endswith("# slip")}
    found = checker(tmp_path)
    assert [error for error in found if error[:2] not in slips] == []
    assert {error[:2] for error in found} == slips
