"""How the views that need more than one plain table are laid out on a terminal."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any

from ledger import Position, View
from ledger.api.internal.values import printable
from ledger.language import Language, say, term
from ledger.output.cells import QUANTITY_COLUMNS, Grid, grid_of
from ledger.output.text import table, width

if TYPE_CHECKING:
    from ledger import Change, Check, Finding

_DIVIDENDS = ("dividends_withheld", "dividends_released", "dividends_kept")


def positions(view: View[Position], language: Language) -> Iterator[str]:
    grid = grid_of(view).without(["schedule", "instrument", "granted_on", "registered_on"])
    yield from table(grid.without(grid.blank_columns(zeros=_DIVIDENDS)), language)


def position_with_tranches(view: View[Position], language: Language) -> Iterator[str]:
    yield from positions(view, language)
    for row in view.rows:
        instrument = term(row.instrument, language)
        yield ""
        yield say(
            "output.award",
            language,
            **row.key._asdict(),
            instrument=instrument,
            granted_on=row.granted_on,
        )
        grid = Grid.of(
            row.tranches, ["tranche", "opens", "closes", "provisional", *QUANTITY_COLUMNS]
        )
        yield from table(grid.without(grid.blank_columns(zeros=["provisional"])), language)
    if any(tranche.provisional for row in view.rows for tranche in row.tranches):
        yield ""
        yield say("output.provisional", language)


def finding_rows(rows: Iterable["Finding"], language: Language) -> Iterator[str]:
    for row in rows:
        yield f"{row.date}  {term(row.kind, language)}  [{row.code}]  {row.event}"
        yield f"    {row.message}"
        if row.acknowledged:
            yield "    " + say("output.acknowledged", language, note=printable(row.acknowledged))
        elif row.override:
            yield "    " + say("output.override", language, why=row.override)
        else:
            yield "    " + say("output.remedy", language, remedy=row.remedy)


def findings(view: "Check", language: Language) -> Iterator[str]:
    yield from finding_rows(view.rows, language)
    count = sum(row.acknowledged is None for row in view.rows)
    yield say("output.finding_count" if count else "output.no_findings", language, count=count)
    if view.untested:
        yield ""
        yield say("output.untested", language)
        yield from (f"  {gap}" for gap in view.untested)


def changes(rows: tuple["Change", ...], language: Language) -> Iterator[str]:
    columns = ["participant", "plan", "part", "round", "tranche", "field", "before", "after"]
    grid = Grid.of(rows, columns)
    yield from table(grid.without(grid.blank_columns()), language)


def sentences(view: View[Any], language: Language) -> Iterator[str]:
    if not view.rows:
        yield say("output.no_rows", language)
    room = max((width(row.clause) for row in view.rows), default=0)
    places = groupby(view.rows, lambda row: (row.plan, row.part, row.schedule, row.tranche))
    for index, ((*names, number), rows) in enumerate(places):
        tranche = number and say("output.terms_tranche", language, number=number)
        yield "\n" * bool(index) + " / ".join(filter(None, [*names, tranche]))
        for row in rows:
            clause = row.clause + " " * (room - width(row.clause))
            yield "  ".join(["", clause, *filter(None, [row.step]), row.sentence])


OF_REPORTS = {"terms": sentences}
