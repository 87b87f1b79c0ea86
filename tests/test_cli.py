import subprocess
import sys
import zipfile
from pathlib import Path
from unittest import mock

import pytest
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from traitlets import import_item

from xfwidgets import cli

ROOT = Path(__file__).parents[1]


def test_an_edited_notebook_is_never_overwritten(tmp_path):
    first = cli.copy_notebooks(tmp_path / "new")
    assert "xf.Explorer()" in first.read_text(encoding="utf-8")
    first.write_text("mine")
    assert cli.copy_notebooks(tmp_path / "new").read_text() == "mine"


def test_a_folder_that_cannot_be_made_is_named(tmp_path, capsys):
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit):
        cli.main(["lab", "--dir", str(tmp_path / "file")])
    assert "--dir must be a folder that can be written to" in capsys.readouterr().err


def test_a_missing_server_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlab", None)
    with pytest.raises(SystemExit):
        cli.main(["lab"])
    assert 'pip install ".[lab]"' in capsys.readouterr().err


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = (
        "import pathlib, xfwidgets as xf, xfwidgets.cli; xf.Explorer(); "
        "xf.cli.copy_notebooks(pathlib.Path('out')); print(xf.__file__)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path / "site", check=True, capture_output=True)
    assert Path(done.stdout.decode().strip()).is_relative_to(tmp_path.resolve())
    copied, kept = ({p.name for p in folder.glob("*.ipynb")} for folder in (tmp_path / "site/out", ROOT / "notebooks"))
    assert copied == kept


def test_designing_loads_no_plotting_library():
    script = (
        "import sys, xfwidgets as xf; d = xf.design(xf.Spec(1, 2, 1, 40, fs=10)); d.filter.sos; repr(d); "
        "print(*{'bqplot', 'matplotlib', 'pandas', 'ipywidgets'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, capture_output=True).stdout.split() == []
    )


@pytest.mark.parametrize("command", ["lab", "app"])
def test_both_servers_send_messages_without_delay(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with mock.patch.object(cli, "_run_module") as run:
        cli.main([command])
    (name,) = (option.partition("=")[2] for option in run.call_args.args[1] if "connection_class" in option)
    connection = import_item(name)(websocket_handler=mock.Mock(spec=KernelWebsocketHandler))
    with mock.patch.object(ZMQChannelsWebsocketConnection, "connect") as connect:
        assert connection.connect() is connect.return_value
    connection.websocket_handler.set_nodelay.assert_called_once_with(True)
