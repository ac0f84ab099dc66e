"""What the front ends need around filings: what there is to file, and what has been filed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import Any

from ledger.api.internal.backend import Backend
from ledger.api.ledger import Ledger
from ledger.api.receipt import Receipt
from ledger.domain.adjustment import CapitalEvent
from ledger.domain.book import Book
from ledger.domain.dates import DAY, add_months
from ledger.domain.entries.awards import Decision, Grant
from ledger.domain.entries.plans import Amendment, PriceDecision
from ledger.domain.events import event_id
from ledger.domain.fold import replay
from ledger.domain.steps.lapsed import lots_of
from ledger.domain.trail import Movement
from ledger.language import Language, say
from projections.filings.document import KINDS, STAGES, Filing, printed
from projections.filings.occasions import (
    Occasion,
    adjustments,
    occasion_of,
    occasions,
    quarter_start,
)
from projections.filings.words import Words
from projections.findings import Finding, findings
from projections.reports.adjustment import Adjusted
from projections.view import View, book_of

__all__ = ["KINDS", "STAGES", "printed"]
_STAGES = {"resolution": "resolved", "repurchase": "completed", "cancellation": "completed"}
_STAGES["proposal"] = "proposed"  # no entry: what has lapsed, for the board that is about to meet
_ADJUSTING = CapitalEvent | PriceDecision | Amendment
_FINDINGS_SAID = 5


@dataclass(frozen=True)
class Offer:
    """A document that can be made. `since` and `as_of` pick out exactly its events."""

    kind: str
    plan: str | None
    plan_name: str
    since: date
    as_of: date
    about: str = ""
    type: str = ""  # the entry's

    @property
    def query(self) -> dict[str, object]:
        """The options that ask for it."""
        stage = _STAGES.get(self.type)
        return {"plan": self.plan, "since": self.since, "as_of": self.as_of, "stage": stage}


def company_name(ledger: Ledger, view: View[Any]) -> str | None:
    """Return the company's name as it was known at a view's batch."""
    company = Backend(ledger).company(view.known_at) if view.known_at.batch else None
    return company.name if company else None


def filing_options(kind: str) -> tuple[str, ...]:
    from ledger.api.filings import known_kind
    from projections.filings.writing import options_of

    return ("plan", "part", *options_of(known_kind(kind)))


def offers(ledger: Ledger, as_of: date, batch: int, language: Language) -> list[Offer]:
    """List the documents that the recorded events call for, the latest first."""
    reader = ledger._reader
    scope = reader.scope(as_of, batch)

    def work() -> list[Offer]:
        history, words = reader.history(scope), Words(language)
        book = book_of(history, as_of, keep_lines=True)
        days = [*occasions(history, book), *adjustments(history, as_of)]
        found = [*_offers(book, days, words), *_years(book)]
        return sorted(found, key=lambda offer: offer.as_of, reverse=True)

    return reader.cache.summaries.get(("filings", scope, language), work)


def draft_offers(
    preview: Receipt, language: Language, adjusted: Sequence[Adjusted] = ()
) -> list[Offer]:
    """List the documents that a dry run's own events would call for.

    If it is a lone capital event, the rows that it `adjusted` spare two replays of everyone.
    """
    from ledger.api.filings import previewed

    if preview.as_of is None:
        return []
    history = previewed(preview).history_after(everyone=False)
    if adjusted:
        company = [
            e for e in history.live() if not (e.entry.owner or isinstance(e.entry, Decision))
        ]
        book = replay(company, preview.as_of, complete=False)
        return list(_offers(book, map(occasion_of, adjusted), Words(language)))
    new = set(filter(None, map(event_id, preview.events)))
    entries = [history.events[number].entry for number in new]
    if not any(isinstance(entry, Grant | Decision | _ADJUSTING) for entry in entries):
        return []  # and save a replay
    book = book_of(history, preview.as_of)
    found = occasions(history, book, new)
    if any(isinstance(entry, _ADJUSTING) for entry in entries):
        found += adjustments(history, preview.as_of, new)
    for item in [item for item in found if item.kind == "vesting"]:
        pool = book.pool(item.plan, item.part)
        if any(not held.resolved for award in book.awards[pool] for held in lots_of(award)):
            kind = pool.instrument.retired_by
            found.append(Occasion(item.date, kind, item.plan, item.part, type="proposal"))
    return list(_offers(book, found, Words(language)))


def _offers(book: Book, found: Iterable[Occasion], words: Words) -> Iterator[Offer]:
    groups: dict[tuple[str, str, date, date, str], list[str]] = {}
    for item in found:
        first = last = item.date
        if item.kind == "exercises":
            first = quarter_start(item.date)
            last = min(add_months(first, 3) - DAY, book.today)
        pool = book.pool(item.plan, item.part)
        about = words.award(pool, item.round) if item.round else words.part(pool)
        if item.tranche and item.kind in ("vesting", "release"):
            window = words("nth_window", pool, number=words.number(item.tranche))
            about = words("tranche", award=about, window=window)
        groups.setdefault((item.kind, item.plan, first, last, item.type), []).append(about)
    for (kind, plan, first, last, type_), abouts in groups.items():
        name = words.plan(book.plans[plan])
        yield Offer(kind, plan, name, first, last, words.listed(abouts), type_)


def _years(book: Book) -> Iterator[Offer]:
    """Offer each year that has ended, from the first grant to the last movement."""
    years = [line.date.year for line in book.trail.lines if isinstance(line, Movement)]
    if any(award.outstanding for awards in book.awards.values() for award in awards):
        years.append(book.today.year)
    for year in range(
        min(years, default=1), min(max(years, default=0) + 1, (book.today + DAY).year)
    ):
        yield Offer("annual", None, "", date(year, 1, 1), date(year, 12, 31))


def is_filed(ledger: Ledger, filing: Filing) -> bool:
    """Tell whether every one of a document's key figures is recorded as filed."""

    def key(entry: dict[str, Any]) -> tuple[object, ...]:
        names = ("date", "plan", "part", "round", "participant", "field")
        return *(entry.get(name) for name in names), Fraction(entry["value"])

    live = ledger._reader.company_history(ledger._store.head()).live()
    entries = (event.entry for event in live if event.entry.type == "filed_figure")
    filed = {key(entry.model_dump(mode="json")) for entry in entries}
    return bool(filing.figures) and filed.issuperset(map(key, filing.figures))


def _findings_before(ledger: Ledger, filing: Filing) -> list[Finding]:
    """List what `check` reports today of the time up to a filing's date, apart from tax."""
    from projections.findings.tax import OF_EVERYONE

    batch = min(filing.known_at.batch, ledger.head.batch)  # a draft's batch is not recorded
    reader, language = ledger._reader, filing.language
    scope = reader.scope(None, batch)
    # Not `ledger.check`, whose answer may be a kept one.
    rows = reader.cache.views.get(
        ("filing's findings", scope, language),
        lambda: findings(reader.history(scope), scope.as_of, language),
    )
    return [row for _, row in rows if row.date <= filing.date and row.code not in OF_EVERYONE]


def with_findings(ledger: Ledger, filing: Filing, worded: Callable[[Finding], str]) -> Filing:
    """Put the open findings first among a filing's remarks, after a period that is not over."""
    rows, language = _findings_before(ledger, filing), filing.language
    said = [
        say("output.filing_open_finding", language, message=worded(row))
        for row in rows[-_FINDINGS_SAID:]
    ]
    if len(rows) > _FINDINGS_SAID:
        said.append(say("output.filing_open_findings", language, count=f"{len(rows):,}"))
    if filing.kind in ("annual", "exercises") and filing.date > (today := Backend(ledger).today()):
        said.insert(0, Words(language)("check_not_over", last=filing.date, today=today))
    return replace(filing, remarks=(*said, *filing.remarks))
