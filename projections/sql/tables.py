"""The tables, and the rows that a book gives for them."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from sqlalchemy import BigInteger, Boolean, Column, Date, Integer, MetaData, Numeric, Table, Text

from ledger.domain.arithmetic import fen
from ledger.domain.book import Book
from ledger.domain.history import History
from ledger.domain.trail import AwardKey, Movement, TrailLine
from projections.affected import next_changes
from projections.positions import QUANTITIES, positions

LAYOUT = 1  # raise it when a table changes, and users' tables are rebuilt

metadata = MetaData()
_CASH = ("paid_in", "paid_out", "dividends_withheld", "dividends_released", "dividends_kept")


def _of_awards(name: str, *columns: Column[Any]) -> Table:
    key = [
        Column(field, Text, nullable=False, index=field == "participant")
        for field in AwardKey._fields
    ]
    return Table(name, metadata, *key, *columns)


def _quantities() -> list[Column[Any]]:
    return [Column(name, BigInteger, nullable=False) for name in QUANTITIES]


def _step() -> list[Column[Any]]:
    """Return the columns that order one participant's movements and prices together."""
    return [
        Column("step", Integer, nullable=False),
        Column("date", Date, nullable=False),
        Column("event", Text),
    ]


state = Table(
    "projection_state",
    metadata,
    Column("layout", Integer, nullable=False),
    Column("batch", BigInteger, nullable=False),
    Column("head", Text, nullable=False),
    Column("as_of", Date, nullable=False),
)
# The same two columns as the `eventsourcing` library's own tracking tables.
tracking = Table(
    "projection_tracking",
    metadata,
    Column("application_name", Text, primary_key=True),
    Column("notification_id", BigInteger, nullable=False),
)
participants = Table(
    "participants",
    metadata,
    Column("participant", Text, primary_key=True),
    *(Column(name, Text) for name in ("name", "title", "unit")),
    Column("next_change", Date),  # the first later day on which their rows would differ
)
awards = _of_awards(
    "awards",
    *(Column(name, Text, nullable=False) for name in ("schedule", "instrument")),
    *(Column(name, Date) for name in ("granted_on", "registered_on")),
    Column("price", Numeric(30, 5), nullable=False),
    *_quantities(),
    # SQLite has no exact decimals, and cash gets added up.
    *(Column(f"{name}_fen", BigInteger, nullable=False) for name in _CASH),
)
tranches = _of_awards(
    "tranches",
    Column("tranche", Integer, nullable=False),
    *(Column(name, Date) for name in ("opens", "closes")),
    Column("provisional", Boolean, nullable=False),
    *_quantities(),
)
movements = _of_awards(
    "movements",
    *_step(),
    Column("tranche", Integer, nullable=False),
    *(Column(name, Text, nullable=False) for name in ("source", "target", "cause")),
    Column("quantity", BigInteger, nullable=False),
)
prices = _of_awards(
    "prices", *_step(), Column("price", Numeric(30, 5), nullable=False), Column("formula", Text)
)

OF_PARTICIPANTS = (participants, awards, tranches, movements, prices)
Rows = Iterator[tuple[Table, dict[str, Any]]]


def rows(history: History, book: Book) -> Rows:
    """Yield each table's rows. `book` must have kept its lines."""
    changes = next_changes(history, book)
    for name in sorted(book.people.keys() | changes.keys()):
        profile = {
            field: getattr(book.people.get(name), field, None)
            for field in ("name", "title", "unit")
        }
        yield participants, {"participant": name, **profile, "next_change": changes.get(name)}
    for position in positions(book):
        cash = {f"{name}_fen": fen(getattr(position, name)) for name in _CASH}
        yield awards, _picked(awards, position, cash)
        for tranche in position.tranches:
            yield tranches, _picked(tranches, tranche, position.key._asdict())
    steps: dict[str, int] = {}
    for line in _in_own_order(book.trail.lines):
        step = steps[line.award.participant] = steps.get(line.award.participant, 0) + 1
        given = {**line.award._asdict(), "step": step, "event": line.event and line.event.name}
        if isinstance(line, Movement):
            yield movements, _picked(movements, line, given)
        else:
            yield prices, _picked(prices, line, given | {"price": line.after})


def _in_own_order(lines: list[TrailLine]) -> Iterator[TrailLine]:
    """Yield each event's lines award by award, the oldest first.

    The fold groups awards by price, so its own order depends on who else was replayed.
    """
    ages = {key: age for age, key in enumerate(dict.fromkeys(line.award for line in lines))}
    for _, together in groupby(lines, lambda line: (line.date, id(line.event))):
        yield from sorted(together, key=lambda line: ages[line.award])


_COLUMNS = {table: table.columns.keys() for table in OF_PARTICIPANTS}


def _picked(table: Table, source: object, given: dict[str, Any]) -> dict[str, Any]:
    return {
        name: given[name] if name in given else getattr(source, name) for name in _COLUMNS[table]
    }
