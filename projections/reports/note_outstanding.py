"""The note's table of what is outstanding at the period's end (期末发行在外), by category."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import get_args

from ledger.domain.arithmetic import half_up
from ledger.domain.award import Award
from ledger.domain.entry_types.bookkeeping import Category
from ledger.language import Language, say
from projections.journal.centres import centre_of
from projections.positions import awards_in
from projections.presentation import Presentation
from projections.reporting import Report, Request


@dataclass(frozen=True, slots=True)
class NoteOutstanding:
    """Both kinds of restricted stock are other instruments. A life runs to its window's close."""

    category: str
    option_prices: str | None
    option_life: str | None
    other_prices: str | None
    other_life: str | None

    presentation = Presentation(
        prescribed=("option_prices", "option_life", "other_prices", "other_life")
    )


def _rows(request: Request) -> Iterator[NoteOutstanding]:
    book, day, language = request.book(), request.as_of, request.language
    live: dict[tuple[str, bool], list[Award]] = defaultdict(list)
    for award in awards_in(book, request.plan, request.part):
        if award.live:
            category = centre_of(book, award.key.participant, day).category
            live[category, award.pool.instrument.settled_by == "exercise"].append(award)
    for category in get_args(Category):
        options, others = live[category, True], live[category, False]
        if options or others:
            yield NoteOutstanding(
                category,
                _span([f"{price:f}" for price in sorted(award.price for award in options)]),
                _life(options, day, language),
                _span([f"{price:f}" for price in sorted(award.price for award in others)]),
                _life(others, day, language),
            )


def _span(values: list[str]) -> str | None:
    return "～".join(dict.fromkeys(values[:1] + values[-1:])) or None


def _life(awards: list[Award], day: date, language: Language) -> str | None:
    closes = {t.window.closes for award in awards for t in award.tranches if t.live.quantity}
    if None in closes:
        return say("output.life_awaits_registration", language)
    months = _span(
        [str(half_up((end - day).days * 12, 365)) for end in sorted(filter(None, closes))]
    )
    return months and say("output.so_many_months", language, months=months)


REPORT = Report(NoteOutstanding, _rows, ("plan", "part"))
