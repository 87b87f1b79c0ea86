"""Take the README's picture in real JupyterLab: ``python -m tests.browser.screenshot``."""

import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from .driver import jupyterlab
from .servers import ROOT, launch_chromium

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        jupyterlab(launch_chromium(playwright), Path(home), device_scale_factor=1.5) as lab,
    ):
        lab.run("import xfwidgets as xf\nxf.Explorer()")
        lab.page.locator(".jp-CodeCell").screenshot(path=ROOT / "docs/explorer.png")
