"""Values as JupyterLab shows them from a saved notebook that is not trusted."""

import nbformat
from IPython.core.formatters import DisplayFormatter

import xfwidgets as xf

from .driver import NOTEBOOK, jupyterlab


def test_an_untrusted_notebook_shows_the_formula_and_the_pictures(browser, tmp_path):
    design = xf.design(xf.Spec(1000, 2000, 1, 40, unit="Hz"), "chebyshev1")
    values = design.filter, xf.prototype("butterworth", 40), design, xf.ladder(design, 50)
    outputs = [nbformat.v4.new_output("display_data", DisplayFormatter().format(value)[0]) for value in values]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("", outputs=outputs)])
    with jupyterlab(browser, tmp_path) as lab:
        nbformat.write(notebook, next(tmp_path.rglob("01-tour.ipynb")).with_name("values.ipynb"))
        lab.command("docmanager:open", path="values.ipynb", kernelPreference={"shouldStart": False})
        panel = lab.page.evaluate(f"{NOTEBOOK}.id")
        shown = lab.page.locator(f"[id='{panel}'] .jp-OutputArea")
        shown.locator("mjx-container").nth(1).wait_for()
        assert not lab.page.evaluate(f"{NOTEBOOK}.content.model.cells.get(0).trusted")
        assert shown.locator("mjx-merror").count() == 0
        pictures = shown.locator("img").evaluate_all("all => all.map(one => [one.naturalWidth > 0, one.alt != ''])")
        assert pictures == [[True, True]] * 2
