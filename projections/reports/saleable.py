"""How many settled plan shares each person may sell. Shares got elsewhere are not seen."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import date

from ledger.domain.restrictions import holding
from projections.reporting import Report, Request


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


def _rows(request: Request) -> Iterator[Saleable]:
    book = request.book()
    for participant, person in sorted(book.people.items()):
        if person.settlements:
            yield Saleable(participant, person.name, **asdict(holding(book, person)))


REPORT = Report(Saleable, _rows, ("participant",))
