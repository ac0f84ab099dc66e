"""Listening, and refusing to listen where one user's link is not protection enough."""

import errno
import ipaddress
import socket
from collections.abc import Iterable

import uvicorn

from ledger.api.internal.values import quoted
from ledger.problems import refusal
from ledger.web.app import create_app
from ledger.web.guard import host_name
from ledger.web.site import Site


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_exposure(host: str, *, proxied: bool, has_users: bool) -> None:
    """Refuse to serve other machines, directly or through a proxy, without named users."""
    if not has_users and (proxied or not is_loopback(host)):
        raise refusal("needs_named_users")


def listen(host: str, port: int) -> socket.socket:
    """Bind the port before the server starts, so the link is printed only once it will answer."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise refusal("port_in_use", port=port) from None
        detail = getattr(error, "strerror", None) or error
        raise refusal("cannot_listen", host=quoted(host), port=port, detail=detail) from None
    # asyncio sets this only on sockets of its own making. Without it each page waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def origin_of(listener: socket.socket) -> str:
    """Return the address at which a browser reaches this socket."""
    host, port = listener.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def host_names(given: Iterable[str]) -> tuple[str, ...]:
    """Strip any scheme and port from each name."""
    return tuple(filter(None, (host_name(name.rpartition("://")[2]) for name in given)))


def server_for(site: Site) -> uvicorn.Server:
    return uvicorn.Server(
        uvicorn.Config(
            create_app(site),
            access_log=False,  # addresses hold participants' ids, and the one-time link
            log_config=None,
            lifespan="off",
            ws="none",
            server_header=False,
            proxy_headers=site.settings.behind_tls,
            timeout_graceful_shutdown=10,
        )
    )
