"""A PostgreSQL URL: the settings that it stands for, and a name that is safe to show."""

import re
from typing import Any, NamedTuple

from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError


class Address(NamedTuple):
    name: str
    settings: dict[str, Any]
    secrets: list[str]


def read_address(written: str) -> Address:
    """Raise ValueError unless this is a PostgreSQL URL whose password can be told from the rest."""
    try:
        url = make_url(written)
        # An unescaped @ in a password would leave the rest of it in a part that is shown.
        split = written.count("@") > 1 or re.search("password=.*@", written)
        if split or url.get_backend_name() not in ("postgresql", "postgres"):
            raise ValueError("not a PostgreSQL URL")
        own = url.set(drivername="postgresql+psycopg")
        _, settings = own.get_dialect()().create_connect_args(own)
    except ArgumentError:
        raise ValueError("not a URL") from None
    hidden = [name for name in url.query if re.search("password|secret", name, re.IGNORECASE)]
    secrets = [str(secret) for secret in (url.password, *map(url.query.get, hidden)) if secret]
    name = url.difference_update_query(hidden).render_as_string(hide_password=True)
    return Address(name, dict(settings), secrets)
