"""A relay in front of the tests' own server, which drops one connection at a chosen message."""

import select
import socket
import tempfile
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

from sqlalchemy import make_url

_SOCKET = ".s.PGSQL.5432"


@contextmanager
def dropping(location, message, *, delivered):
    """Yields a URL. With `delivered`, the server acts on the message but its answer is lost."""
    url = make_url(location)
    dropped = threading.Event()

    def carry(client):
        with client, socket.socket(socket.AF_UNIX) as server, suppress(OSError):
            server.connect(str(Path(url.query["host"]) / _SOCKET))
            while True:
                source = select.select([client, server], [], [])[0][0]
                if not (data := source.recv(2**16)):
                    return
                if source is client and message in data and not dropped.is_set():
                    dropped.set()
                    if delivered:
                        server.sendall(data)
                        server.recv(2**16)
                    return
                (server if source is client else client).sendall(data)

    def accept(listener):
        with suppress(OSError):
            while True:
                threading.Thread(target=carry, args=[listener.accept()[0]], daemon=True).start()

    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(Path(folder) / _SOCKET))
        listener.listen()
        threading.Thread(target=accept, args=[listener], daemon=True).start()
        yield url.update_query_dict({"host": folder}).render_as_string(hide_password=False)
        with suppress(OSError):
            listener.shutdown(socket.SHUT_RDWR)
    assert dropped.is_set()
