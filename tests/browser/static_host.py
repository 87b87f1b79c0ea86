"""A static host on loopback, which compresses as GitHub Pages does, and the Pyodide that the tests use."""

import contextlib
import functools
import gzip
import http.server
import os
import threading
from pathlib import Path
from urllib.parse import urlsplit

PYODIDE_VARIABLE = "XFWIDGETS_PYODIDE"
_COMPRESSED = {".html", ".js", ".css", ".json", ".wasm", ".svg", ".ipynb"}


def pyodide_folder():
    return Path(folder).resolve() if (folder := os.environ.get(PYODIDE_VARIABLE)) else None


@functools.cache
def _compressed(path, modified):
    return gzip.compress(path.read_bytes(), 6)


class _Handler(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        path = Path(self.translate_path(self.path))
        path = path / "index.html" if path.is_dir() else path
        if not path.is_file() or any(part in self.path for part in self.server.broken):
            return self.send_error(404)
        packed = path.suffix in _COMPRESSED
        body = _compressed(path, path.stat().st_mtime_ns) if packed else path.read_bytes()
        self.server.sent.append((urlsplit(self.path).path, len(body)))
        self.send_response(200)
        headers = {"Content-Type": self.guess_type(path), "Content-Length": len(body), "Cache-Control": "max-age=600"}
        for name, value in (headers | ({"Content-Encoding": "gzip"} if packed else {}) | self.server.headers).items():
            self.send_header(name, value)
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def static_host(folder):
    """Serve a folder. The server has its ``address``, lists what it has ``sent``, and loses what is ``broken``."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(_Handler, directory=folder)) as server:
        server.address, server.sent = f"http://127.0.0.1:{server.server_port}", []
        server.broken, server.headers = [], {}
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
