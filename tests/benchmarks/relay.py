"""A relay on loopback that makes a server seem far away."""

import contextlib
import queue
import socket
import threading
import time


def _carry(source, target, delay):
    """Pass on whatever arrives, each piece ``delay`` seconds later, with no limit on how much is under way."""
    pieces = queue.Queue()

    def deliver():
        with contextlib.suppress(OSError):
            while (piece := pieces.get())[1]:
                time.sleep(max(piece[0] - time.monotonic(), 0))
                target.sendall(piece[1])
            target.shutdown(socket.SHUT_WR)

    target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    threading.Thread(target=deliver, daemon=True).start()
    with contextlib.suppress(OSError):
        while data := source.recv(1 << 20):
            pieces.put((time.monotonic() + delay, data))
    pieces.put((0, b""))


@contextlib.contextmanager
def relay(address, round_trip):
    """Yield another address for a server on 127.0.0.1, through which an answer takes ``round_trip`` seconds."""

    def accept():
        with contextlib.suppress(OSError):
            while True:
                near = listener.accept()[0]
                far = socket.create_connection(("127.0.0.1", int(address.rsplit(":", 1)[1])))
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=_carry, args=(*ends, round_trip / 2), daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
