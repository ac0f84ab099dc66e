"""A PostgreSQL URL: the settings that it stands for, and a name that is safe to show."""

import re
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, unquote, urlencode

_PLAIN = re.compile(
    r"(?P<scheme>postgres(?:ql)?://)(?:(?P<user>[\w.-]+)(?::(?P<password>[^@]+))?@)?"
    r"(?P<place>(?P<host>[\w.-]+)?(?::(?P<port>[1-9]\d*))?/(?P<dbname>[\w.-]+))"
    r"(?:\?(?P<query>[^@\n]*))?",
    re.ASCII,
)
_SECRET = re.compile("password|secret", re.IGNORECASE)


class Address(NamedTuple):
    name: str
    settings: dict[str, Any]
    secrets: list[str]


def read_address(written: str) -> Address:
    """Raise ValueError unless this is a PostgreSQL URL whose password can be told from the rest."""
    # An unescaped @ in a password would leave the rest of it in a part that is shown.
    if written.count("@") > 1 or re.search("password=.*@", written):
        raise ValueError("an @ is not escaped")
    return plain_address(written) or any_address(written)


def plain_address(written: str) -> Address | None:
    """Read the usual form, with one server, and so spare the command SQLAlchemy's import."""
    if not (found := _PLAIN.fullmatch(written)):
        return None
    pairs = parse_qsl(found["query"] or "")
    query = dict(pairs)
    if len(query) < len(pairs) or "port" in query or {":", ","} & set(query.get("host", "")):
        return None
    settings: dict[str, Any] = {
        name: int(value) if name == "port" else unquote(value)
        for name in ("user", "password", "host", "port", "dbname")
        if (value := found[name])
    }
    hidden = [name for name in query if _SECRET.search(name)]
    secrets = list(filter(None, (settings.get("password"), *map(query.get, hidden))))
    shown = urlencode(sorted(pair for pair in pairs if pair[0] not in hidden))
    who = f"{found['user']}{':***' if found['password'] else ''}@" if found["user"] else ""
    name = found["scheme"] + who + found["place"] + (shown and f"?{shown}")
    return Address(name, settings | query, secrets)


def any_address(written: str) -> Address:
    """Read every form that SQLAlchemy does, such as those that name several servers."""
    from sqlalchemy import make_url
    from sqlalchemy.exc import ArgumentError

    try:
        url = make_url(written)
        if url.get_backend_name() not in ("postgresql", "postgres"):
            raise ValueError("not a PostgreSQL URL")
        own = url.set(drivername="postgresql+psycopg")
        _, settings = own.get_dialect()().create_connect_args(own)
    except ArgumentError:
        raise ValueError("not a URL") from None
    hidden = [name for name in url.query if _SECRET.search(name)]
    secrets = [str(secret) for secret in (url.password, *map(url.query.get, hidden)) if secret]
    name = url.difference_update_query(hidden).render_as_string(hide_password=True)
    return Address(name, dict(settings), secrets)
