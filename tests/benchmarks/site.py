"""explorer.html with an empty cache, against a page that only starts Pyodide and imports numpy."""

import contextlib
import io
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from xfwidgets import cli

from ..browser.driver import Screen, jupyterlab
from ..browser.servers import launch_chromium
from ..browser.static_host import PYODIDE_VARIABLE, pyodide_folder, static_host
from .browser import WATCH
from .kernel import ratio

BARE_PAGE = '<script>new Worker("bare.js").onmessage = () => (window.ready = performance.now())</script>'
BARE_WORKER = """importScripts("xfwidgets-files/pyodide/pyodide.js");
loadPyodide({indexURL: "xfwidgets-files/pyodide/", packages: ["numpy"]})
    .then((python) => postMessage(python.runPython("import numpy")));"""


def drag_steps(screen, count):
    """For each move of an edge, when its last curve changed and how many milliseconds that was after the move."""
    screen.page.evaluate(WATCH)
    x, y = screen.grab("response", "upper passband edge")
    steps = []
    for i in range(1, count + 1):
        screen.page.evaluate("changes.length = 0")
        screen.page.mouse.move(x + 4 * i, y)
        screen.page.wait_for_function("changes.length && performance.now() - changes.at(-1) > 250", polling=300)
        steps.append(screen.page.evaluate("[changes.at(-1), changes.at(-1) - pressed]"))
    screen.page.mouse.up()
    return steps


def visit(browser, host):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{host.address}/bare.html")
        bare = page.wait_for_function("window.ready", polling=200).json_value()
    with browser.new_context(viewport={"width": 1100, "height": 900}) as context:
        screen = Screen(context.new_page(), None)
        host.sent.clear()
        screen.page.goto(f"{host.address}/explorer.html", wait_until="commit")
        drawn = "document.querySelector('iframe')?.contentDocument?.querySelector('.probe-dot') && performance.now()"
        picture = screen.page.wait_for_function(drawn, polling=20).json_value()
        screen.page.wait_for_function("document.body.classList.contains('live')", polling=50)
        (first, _), *later = drag_steps(screen, 13)
        return bare, picture, first, sum(size for _, size in host.sent), statistics.median(ms for _, ms in later)


def report():
    if not pyodide_folder():
        yield f"The site is not measured, because {PYODIDE_VARIABLE} does not name a folder of Pyodide."
        return
    with tempfile.TemporaryDirectory() as site, tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        with contextlib.redirect_stdout(io.StringIO()):
            cli.main(["site", site, "--pyodide", str(pyodide_folder())])
        Path(site, "bare.html").write_text(BARE_PAGE)
        Path(site, "bare.js").write_text(BARE_WORKER)
        browser, runs = launch_chromium(playwright), []
        with static_host(site) as host, jupyterlab(browser, Path(home)) as lab:
            for _ in range(6):
                lab.run("import xfwidgets as xf\nxf.Explorer()")
                lab.page.wait_for_timeout(2000)
                local = statistics.median(ms for _, ms in drag_steps(lab, 13)[1:])
                lab.page.wait_for_timeout(2000)
                runs.append((*visit(browser, host), local))
    # The first run also waits for the host to compress its files.
    bare, picture, first, size, step, local = map(statistics.median, zip(*runs[1:], strict=True))
    yield ratio("explorer.html, the picture, against Pyodide with numpy", picture, bare, "≤ 0.5")
    yield ratio("explorer.html, the first drag drawn, against Pyodide with numpy", first, bare, "≤ 2.5")
    yield f"explorer.html, downloaded by then: {size / 1e6:.1f} MB (target ≤ 20)"
    yield ratio("explorer.html, a drag step, against a local kernel", step, local, "≤ 1.25")
