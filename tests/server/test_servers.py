"""The servers that the command starts, on loopback."""

import contextlib
import http.client

import pytest

from xfwidgets.server.voila_main import is_loopback

from ..browser.servers import LAB_OPTIONS, serve


def get(address, path, host=None):
    connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=60)
    with contextlib.closing(connection):
        connection.request("GET", path, headers={"Host": host} if host else {})
        response = connection.getresponse()
        return response.status, response.headers


def test_the_app_answers_only_to_local_names_and_keeps_a_user_s_settings(tmp_path):
    with serve(tmp_path, "xfwidgets", "app", "--Voila.tornado_settings={'headers': {'X-Mine': 'yes'}}") as address:
        assert get(address, "/", "elsewhere.example")[0] == 403
        status, headers = get(address, "/", "localhost")
        assert (status, headers["X-Mine"]) == (200, "yes")


def test_the_lab_keeps_a_user_s_settings(tmp_path):
    options = "--ServerApp.tornado_settings={'headers': {'X-Mine': 'yes'}}", f"--ServerApp.root_dir={tmp_path}"
    with serve(tmp_path, "xfwidgets", "lab", *LAB_OPTIONS, *options) as address:
        assert get(address, "/api")[1]["X-Mine"] == "yes"


@pytest.mark.parametrize(
    ("address", "local"), [("127.0.0.1", True), ("::1", True), ("LocalHost", True), ("0.0.0.0", False), ("", False)]
)
def test_which_addresses_are_local(address, local):
    assert is_loopback(address) == local
