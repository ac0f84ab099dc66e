"""Making the address of a page."""

from urllib.parse import urlencode


def address(path: str, /, **query: object) -> str:
    """Join a path and a query, leaving out what is empty."""
    stated = {name: value for name, value in query.items() if value not in (None, "")}
    return f"{path}?{urlencode(stated, safe=':')}" if stated else path
