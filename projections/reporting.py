"""What a report is asked, and how one declares itself."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from ledger.domain.book import Book
from ledger.domain.entries.awards import NewAward
from ledger.domain.entries.base import Entry
from ledger.domain.fold import Watcher, replay
from ledger.domain.history import History
from ledger.domain.trail import Wanted
from ledger.language import Language
from ledger.problems import refusal
from projections.view import book_of


@dataclass(frozen=True)
class Request:
    history: History
    as_of: date
    language: Language
    plan: str | None = None
    part: str | None = None
    participant: str | None = None
    given: Mapping[str, Any] = field(default_factory=dict)  # the report's own options, as parsed
    proposed: Sequence[Entry] | None = None  # entries that are not recorded, to report on instead

    def book(self, *, keep_lines: bool | Wanted = False, watcher: Watcher | None = None) -> Book:
        return book_of(self.history, self.as_of, keep_lines=keep_lines, watcher=watcher)

    def company_book(self) -> Book:
        """Replay the company's own facts, such as results and closes, and no one's awards."""
        events = (
            event
            for event in self.history.live()
            if event.outcomes is None and event.entry.owner is None
        )
        return replay(events, self.as_of, complete=False)

    def for_all_plans(self) -> "Request":
        """Return the same request without its plan and part."""
        return replace(self, plan=None, part=None)

    def since(self, default: date = date.min) -> date:
        """Return the first day of the period, for a report that takes `since`."""
        day: date = self.given.get("since", default)
        if day > self.as_of:
            raise refusal("dates_out_of_order", "since", earlier="since", later="as_of")
        return day

    def round(self) -> str | None:
        """For a report that takes `round`. A mistyped one must not pass for an empty answer."""
        name: str | None = self.given.get("round")
        known = {
            entry.round_name
            for event in self.history.events.values()
            if isinstance(entry := event.entry, NewAward) and self.wants(entry.plan, entry.part)
        }
        if name is not None and name not in known:
            raise refusal("unknown_round", "round", round=name, known=sorted(known))
        return name

    def wants(self, plan: str | None, part: str | None = None) -> bool:
        """Tell whether a row passes the filters. One with no plan or part passes that one."""
        return (plan is None or self.plan in (None, plan)) and (
            part is None or self.part in (None, part)
        )


@dataclass(frozen=True)
class Report:
    row_type: type
    rows: Callable[[Request], Iterable[Any]]
    filters: tuple[str, ...] = ()  # which of `plan`, `part` and `participant` it takes
    # Its own options, each with a reader that raises `BadValue`.
    own: Mapping[str, Callable[[object], object]] = field(default_factory=dict)
    required: tuple[str, ...] = ()  # the options that the command line insists on
    # Whether it takes `file`. That is none of `options`, or the web page would open the server's.
    reads_proposals: bool = False
    # For a table that does not stand at the as-of date: the days at which it does.
    stands_at: Callable[[Request], Iterable[date]] = lambda _: ()

    @property
    def options(self) -> tuple[str, ...]:
        return (*self.filters, *self.own)
