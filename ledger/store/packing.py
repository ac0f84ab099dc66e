"""A very large batch's rows, packed while they wait to be written."""

import marshal
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ledger.store.recorder import Row, as_row

UNPACKED = 200_000  # up to so many rows, time matters more than room
_PAGE = 2000


class BatchRows:
    """Rows in order. Those past the first `UNPACKED` take about a twentieth of their usual room."""

    def __init__(self, rows: Iterable[Row]) -> None:
        remaining = iter(rows)
        self._first, self._pages = list(islice(remaining, UNPACKED)), []
        self._count = len(self._first)
        while page := list(map(tuple, islice(remaining, _PAGE))):
            self._pages.append(zlib.compress(marshal.dumps(page), 1))
            self._count += len(page)

    def put_first(self, header: Row) -> None:
        self._first.insert(0, header)
        self._count += 1

    def __iter__(self) -> Iterator[Row]:
        # These bytes were made above, and have never left this object.
        pages = map(marshal.loads, map(zlib.decompress, self._pages))
        return chain(self._first, map(as_row, chain.from_iterable(pages)))

    def __len__(self) -> int:
        return self._count

    def __contains__(self, row: object) -> bool:
        return any(row == own for own in self)
