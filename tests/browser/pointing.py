"""What a hand does to the default Explorer, in any host. Each check leaves it ready for the next."""

import pytest

from .driver import eventually


def assert_probe_at(screen, f):
    shown, omega, gain, twin = screen.readout()
    assert shown == pytest.approx(f, abs=1)
    assert (omega, twin) == pytest.approx(((shown**2 - 2400) / (20 * shown), 2400 / shown), rel=2e-3)
    assert screen.curve("response", "probe-dot")[0] == pytest.approx([shown], abs=0.3)
    assert screen.curve("response", "probe-twin")[0] == pytest.approx([twin], abs=0.3)
    assert screen.curve("map", "probe-dot")[1] == pytest.approx([omega], abs=0.03)
    assert screen.curve("prototype", "probe-dot")[1] == pytest.approx([gain], abs=0.3)


def assert_passband(screen, edges, within):
    assert [float(screen.value(f"passband-{i}")) for i in (0, 1)] == pytest.approx(edges, abs=within)
    assert screen.curve("map", "pass-point")[0] == pytest.approx(edges, abs=within + 0.1)


def hover(screen):
    screen.page.locator(".xf-map").first.scroll_into_view_if_needed()
    resting = screen.value("probe")
    for panel, x, f in [("map", 35, 35), ("response", 72, 72), ("prototype", 0.5, 54.24)]:
        screen.page.mouse.move(*screen.spot(panel, x=x))
        eventually(lambda f=f: assert_probe_at(screen, f))
    assert screen.value("probe") == resting
    screen.page.mouse.move(0, 0)
    eventually(lambda: assert_probe_at(screen, float(resting)))


def keys(screen):
    ring = screen.ring("response", "upper passband edge")
    for _ in range(3):
        ring.press("ArrowRight")
    assert (shown := ring.get_attribute("aria-valuetext")) == "63 Hz", shown
    eventually(lambda: assert_passband(screen, [40, 63], 0))
    for _ in range(3):
        screen.page.keyboard.press("ArrowLeft")
    eventually(lambda: assert_passband(screen, [40, 60], 0))
    # The axes may move once the keys have rested.
    screen.page.wait_for_timeout(1000)


def touch(screen):
    x, y = screen.centre("response", "lower passband edge")
    screen.touch([(x, y), (screen.spot("response", x=46)[0], y)])
    eventually(lambda: assert_passband(screen, [46, 60], 1))


def zoom(screen):
    whole = screen.ends("map")

    def spans(share):
        low, high = screen.ends("response")
        assert (high - low) / (whole[1] - whole[0]) == pytest.approx(share, abs=0.03)
        assert screen.ends("map") == pytest.approx([low, high], abs=0.1)

    x, y = screen.spot("map", x=70)
    screen.page.mouse.move(x, y)
    screen.page.keyboard.down("Control")
    screen.page.mouse.wheel(0, -120)
    screen.page.keyboard.up("Control")
    eventually(lambda: spans(0.705))
    assert screen.spot("map", x=70)[0] == pytest.approx(x, abs=2)
    screen.page.mouse.dblclick(x, y)
    eventually(lambda: spans(1))
    screen.touch([(x - 20, y), (x - 40, y)], [(x + 20, y), (x + 40, y)])
    eventually(lambda: spans(0.5))
    screen.page.mouse.dblclick(x, y)
    eventually(lambda: spans(1))


CHECKS = hover, keys, touch, zoom
