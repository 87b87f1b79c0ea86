"""Whole tasks that must work alike in every host."""

from playwright.sync_api import expect

import xfwidgets as xf


def a_circuit_is_saved_and_opened_again(screen, folder):
    """Starts from the Explorer's example."""
    page, wait = screen.page, {"timeout": 120_000}
    screen.press("Build")
    screen.choose("form", "Op-amp stages")
    expect(page.locator(".xf-gain")).to_be_visible(**wait)
    screen.enter("gain", "20")
    expect(page.locator(".xf-gain input")).to_have_value("20 dB", **wait)
    screen.choose("series", "E96")
    screen.enter("own", "R11 = 4k7")
    expect(page.locator(".xf-schematic")).to_contain_text("4.7 kΩ", **wait)
    screen.press("Save and export")
    with page.expect_download() as download:
        page.get_by_role("link", name="Save this design").click()
    download.value.save_as(path := folder / "amp.json")
    wanted = xf.active(xf.load(path), gain_db=20).rounded("E96").with_values(R11=4700)
    assert xf.Explorer(path).built.values == wanted.values
    for _ in range(4):
        screen.press("Undo")
    expect(page.locator(".xf-controls .xf-undo")).to_be_disabled(**wait)
    with page.expect_file_chooser() as chooser:
        page.locator(".xf-export .widget-upload").click()
    chooser.value.set_files(path)
    expect(page.locator(".xf-export")).to_contain_text("Opened amp.json", **wait)
    screen.press("Build")
    expect(page.locator(".xf-own input")).to_have_value("R11 = 4.7 kΩ", **wait)
    expect(page.locator(".xf-build .xf-gain input")).to_have_value("20 dB")
    expect(page.locator(".xf-verdict")).to_contain_text(f"gain {wanted.magnitude_db(2400**0.5):.1f} dB")
    expect(page.locator(".xf-series select")).to_have_value("E96")
