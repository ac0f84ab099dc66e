"""How many settled plan shares each person may sell. Shares got elsewhere are not seen."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from ledger.domain.restrictions import holding
from ledger.domain.rules.dealing import sale_bar
from projections.reporting import Report, Request
from projections.view import field_names, rare


@dataclass(frozen=True, slots=True)
class Saleable:
    participant: str
    name: str | None
    held: int
    on_hold: int
    hold_ends: date | None
    term_held: int
    yearly_quota: int | None
    free_after_leaving: date | None
    saleable: int
    cause: str | None = rare()  # why nothing may be sold on this day
    barred_until: date | None = rare()


def _rows(request: Request) -> Iterator[Saleable]:
    book = request.book()
    for participant, person in sorted(book.people.items()):
        if person.settlements:
            held = holding(book, person)
            row = Saleable(
                participant,
                person.name,
                **{name: getattr(held, name) for name in field_names(type(held))},
            )
            bar = sale_bar(book, person)
            yield replace(row, saleable=0, cause=bar[0], barred_until=bar[1]) if bar else row


REPORT = Report(Saleable, _rows, ("participant",))
