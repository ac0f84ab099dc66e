"""What the writer of each kind of filing is given, and gathers its work in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entry_types.filed_figures import Figure, held_figures
from ledger.domain.plan import Pool
from ledger.language import term
from ledger.problems import Refused, refusal
from projections.filings.document import Kind, Section, Table
from projections.filings.occasions import Occasion, occasions
from projections.filings.words import Words
from projections.reporting import Request
from projections.reports import report_named
from projections.view import book_of


@dataclass
class Drafting:
    """`dated` is whether the user chose the as-of date."""

    kind: Kind
    request: Request
    words: Words
    dated: bool
    draft: bool = False
    sections: list[Section] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    figures: list[dict[str, Any]] = field(default_factory=list)
    suggestions: dict[str, int | date] = field(default_factory=dict)
    _books: dict[date, Book] = field(default_factory=dict)

    @property
    def given(self) -> Mapping[str, Any]:
        return self.request.given

    def book(self, day: date) -> Book:
        """Return the book at the end of a day, with its trail."""
        if day not in self._books:
            self._books[day] = book_of(self.request.history, day, keep_lines=True)
        return self._books[day]

    def rows(self, report: str, day: date, part: str | None = None, **given: Any) -> list[Any]:
        """Run a report on the plan and part in hand, as of a day."""
        stated = {name: value for name, value in given.items() if value is not None}
        request = replace(self.request, as_of=day, part=part or self.request.part, given=stated)
        return list(report_named(report).rows(request))

    def wants(self, round_name: str | None, tranche: int | None = None) -> bool:
        """Tell whether it passes the filters. What is of no one tranche passes that filter."""
        return self.given.get("round") in (None, round_name) and (
            not tranche or self.given.get("tranche") in (None, tranche)
        )

    def occasions(self) -> list[Occasion]:
        """List this kind's, from `since` to the as-of date."""
        request, since = self.request, self.request.since()
        return [
            found
            for found in occasions(request.history, self.book(request.as_of))
            if found.kind == self.kind and found.date >= since
            if request.wants(found.plan, found.part)
            if not found.round or self.wants(found.round, found.tranche)
        ]

    def period(self, days: Iterable[date]) -> tuple[date, date]:
        """Return the first and last of these days to cover: all with `since`, else the latest."""
        found = sorted(set(days))
        if not found:
            raise self.nothing()
        if "since" in self.given:
            return found[0], found[-1]
        if earlier := found[:-1]:
            self.remark("earlier", days=self.words.listed(map(self.words.day, earlier[-6:])))
        return found[-1], found[-1]

    def nothing(self) -> Refused:
        what = term(f"filing_{self.kind}", self.words.language)
        return refusal("nothing_to_file", what=what, date=self.request.as_of)

    def add(self, heading: str, *blocks: str | Table | None, appendix: bool = False) -> None:
        self.sections.append(Section(heading, tuple(filter(None, blocks)), appendix))

    def remark(self, key: str, pool: Pool | None = None, /, **details: Any) -> None:
        self.remarks.append(self.words(f"check_{key}", pool, **details))

    def remark_if_short(self, period: str, last: date, end: date) -> None:
        """Say that the document stops before its year or quarter does."""
        if last < end:
            self.remark(f"part_of_{period}", last=last, end=end)
            self.suggestions["as_of"] = end

    def file(self, day: date, pool: Pool, round_name: str | None, *fields: Figure) -> None:
        """Note the figures to which the ledger is held once the document is marked as filed."""
        book = self.book(day)
        pool = book.pool(pool.plan.id, pool.name)
        awards = awards_of(book, pool, round_name)
        for name in fields:
            # Holders with different prices have no one figure to file.
            if len(held := held_figures(pool, name, awards)) == 1:
                value = f"{held[0]:f}" if isinstance(held[0], Decimal) else held[0]
                entry = {"type": "filed_figure", "date": day.isoformat(), "plan": pool.plan.id}
                entry |= {"part": pool.name} | ({"round": round_name} if round_name else {})
                if name != "price":  # or whoever confirms it would look for it in the document
                    entry["note"] = self.words("running_total")
                if (figure := entry | {"field": name, "value": value}) not in self.figures:
                    self.figures.append(figure)


def awards_of(book: Book, pool: Pool, round_name: str | None) -> list[Award]:
    return [award for award in book.awards[pool] if round_name in (None, award.key.round)]
