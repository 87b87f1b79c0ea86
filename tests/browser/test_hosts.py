"""The Explorer in Voilà and in Notebook 7, and the workspace that Binder opens."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout

from . import pointing, scenes
from .driver import Lab, Screen, eventually
from .firefox import run_firefox
from .servers import LAB_OPTIONS, ROOT, TOKEN, serve


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1200, "height": 800})
    yield page
    page.close()


def assert_live(screen):
    screen.wait_for_panels()
    for check in pointing.CHECKS:
        check(screen)
    screen.enter("passband-1", "70")
    _, y = screen.grab("response", "lower passband edge")
    screen.page.mouse.move(screen.spot("response", x=45)[0], y, steps=4)
    screen.page.mouse.up()

    def check():
        assert screen.curve("map", "pass-point")[0] == pytest.approx([45, 70], abs=1)

    eventually(check)
    screen.press("Steps")
    screen.page.locator(".xf-steps mjx-container").first.wait_for()
    assert (screen.home / "failures.log").read_text() == ""


def path_boxes(page):
    page.get_by_role("button", name="Measurement").click()
    page.locator(".xf-bench .widget-upload").wait_for()
    return page.locator(".xf-path").count()


def test_the_app_offers_paths_behind_a_token(page, tmp_path):
    with serve(tmp_path, "xfwidgets", "app", f"--token={TOKEN}") as address:
        page.goto(f"{address}/?token={TOKEN}")
        assert path_boxes(page) == 1


def test_the_app(page, tmp_path):
    with serve(tmp_path, "xfwidgets", "app") as address:
        page.goto(address)
        assert_live(Screen(page, tmp_path))
        assert path_boxes(page) == 0
        # Another loopback address reaches a server that listens everywhere, and not one bound to 127.0.0.1.
        with socket.socket() as probe:
            probe.settimeout(2)
            assert probe.connect_ex(("127.0.0.2", int(address.rsplit(":", 1)[1]))) != 0


def test_notebook_7(page, tmp_path):
    shutil.copy(ROOT / "notebooks/01-tour.ipynb", tmp_path)
    with serve(tmp_path, "notebook", "--allow-root", f"--IdentityProvider.token={TOKEN}") as address:
        page.goto(f"{address}/notebooks/01-tour.ipynb?token={TOKEN}")
        page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for(state="attached")

        def started():
            # A cell that is run while the page is still connecting to its kernel does nothing.
            page.locator(".jp-CodeCell .cm-content").first.click()
            page.keyboard.press("Control+Enter")
            with contextlib.suppress(PlaywrightTimeout):
                page.locator(".xf-explorer").wait_for(timeout=20_000)
            assert page.locator(".xf-explorer").count()

        eventually(started, 60)
        assert_live(Screen(page, tmp_path))


def test_binder_opens_the_tour(page, tmp_path, program):
    for folder in ("binder", "notebooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    environment = os.environ | {"PATH": path, "JUPYTER_CONFIG_DIR": str(tmp_path / "config")}
    subprocess.run([program("bash"), "binder/postBuild"], cwd=tmp_path, env=environment, check=True)
    with serve(tmp_path, "jupyterlab", *LAB_OPTIONS) as address:
        Lab(page, tmp_path).open(f"{address}/lab?token={TOKEN}")
        assert page.locator(".jp-Notebook h1").inner_text().startswith("1. A tour")


def test_the_app_fills_a_projector(page, tmp_path):
    page.set_viewport_size({"width": 1920, "height": 1080})
    with serve(tmp_path, "xfwidgets", "app") as address:
        page.goto(address)
        screen = Screen(page, tmp_path)
        screen.wait_for_panels()
        boxes = [screen.plot_box(panel) for panel in ("prototype", "map", "response")]
        assert sum(box["width"] * box["height"] for box in boxes) > 1920 * 1080 / 2
        assert page.locator(".xf-tab-bar").bounding_box()["y"] < 1060
        assert page.locator(".xf-map .tick text").first.evaluate("n => parseFloat(getComputedStyle(n).fontSize)") > 16


def test_firefox_draws_and_drags(tmp_path, program):
    run_firefox(program("firefox-esr", "firefox"), tmp_path)


def test_the_app_saves_a_circuit_and_opens_it_again(page, tmp_path):
    with serve(tmp_path, "xfwidgets", "app") as address:
        page.goto(address)
        scenes.a_circuit_is_saved_and_opened_again(Screen(page, tmp_path), tmp_path)
