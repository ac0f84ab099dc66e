"""How explanations, the log, comparisons and faults are laid out on a terminal."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby

from ledger import Comparison, Fault, Ledger, LogEntry, Step, View
from ledger.api.internal.values import printable
from ledger.language import Language, label, say, term
from ledger.output.cells import Grid, grid_of, text_of
from ledger.output.text import table

_SHOWN_ELSEWHERE = ("type", "date", "participant", "plan", "ref", "corrects", "event")
_DETAIL_WIDTH = 160


def steps(view: View[Step], language: Language) -> Iterator[str]:
    """Lay out an explanation, award by award and event by event."""
    if not view.rows:
        yield say("output.no_rows", language)
    for (plan, part, name), of_award in groupby(
        view.rows, lambda row: (row.plan, row.part, row.round)
    ):
        yield say("output.explained_award", language, plan=plan, part=part, round=name)
        for _, of_event in groupby(of_award, lambda row: (row.date, row.event)):
            rows = list(of_event)
            yield _heading(rows[0], language)
            yield from ("      " + _step(row, language) for row in rows)
        yield ""
    for rounding in sorted({row.rounding for row in view.rows if row.rounding}):
        yield say(f"output.{rounding}", language)


def _heading(row: Step, language: Language) -> str:
    if row.type is None:
        return f"  {row.date}  {term(row.cause, language)}"
    return f"  {row.date}  {term(row.type, language)}  {row.event}  {_signature(row, language)}"


def _signature(row: Step | LogEntry, language: Language) -> str:
    time = text_of("recorded", row.recorded, language)
    pieces = [say("output.recorded_by", language, actor=row.actor, time=time, batch=row.batch)]
    pieces += [say("output.approved_by", language, approver=row.approver)] if row.approver else []
    return printable(", ".join(pieces) + (f": {row.reason}" if row.reason else ""))


def _step(row: Step, language: Language) -> str:
    pieces = [say("output.tranche", language, number=row.tranche)] if row.tranche else []
    if row.kind == "quantity":
        pieces.append(" → ".join(label(str(state), language) for state in (row.source, row.target)))
    elif row.kind != "dividend":
        pieces.append(label(row.target or "price", language))
    if row.kind == "dividend" or row.cause != row.type:
        pieces.append(f"({term(row.cause, language)})")
    figure = next(value for value in (row.cash, row.quantity, row.price) if value is not None)
    return f"{' '.join(pieces)}:  {row.formula or figure}"


def events(view: View[LogEntry], language: Language) -> Iterator[str]:
    """Lay out the log, batch by batch."""
    return _events(view.rows, language)


def _events(rows: Sequence[LogEntry], language: Language) -> Iterator[str]:
    if not rows:
        yield say("output.no_rows", language)
    for _, of_batch in groupby(rows, lambda row: row.batch):
        batch = list(of_batch)
        yield _signature(batch[0], language)
        for row in batch:
            subject = [
                term(row.type, language),
                row.participant,
                row.plan,
                row.ref and f"[{row.ref}]",
            ]
            marks = []
            if row.withdraws:
                marks.append(
                    say(
                        "output.voids" if row.type == "void" else "output.corrects",
                        language,
                        event=row.withdraws,
                    )
                )
            if row.withdrawn_by:
                marks.append(say(f"output.{row.status}_by", language, event=row.withdrawn_by))
            yield "  ".join(
                ["", row.id, str(row.date), *filter(None, subject), *marks, _details(row)]
            ).rstrip()


def _details(row: LogEntry) -> str:
    """Summarise an entry's fields on one line. The JSON has them whole."""
    stated = {name: value for name, value in row.entry.items() if name not in _SHOWN_ELSEWHERE}
    text = " ".join(
        f"{name}={value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
        for name, value in stated.items()
    )
    return printable(text if len(text) <= _DETAIL_WIDTH else text[:_DETAIL_WIDTH] + "…")


def comparison(view: Comparison, ledger: Ledger, language: Language) -> Iterator[str]:
    """Lay out a diff, followed by the events behind it."""
    earlier = {"as_of": view.from_as_of, "batch": view.from_known_at.batch}
    yield say("output.compared_with", language, **earlier)
    yield ""
    grid = grid_of(view)
    yield from table(grid.without(grid.blank_columns()) if view.rows else Grid((), []), language)
    if named := {event for row in view.rows for event in row.events}:
        known_at = max(view.known_at.batch, view.from_known_at.batch)
        yield ""
        yield from _events(ledger.log(events=named, known_at=known_at).rows, language)


def faults(view: View[Fault], language: Language) -> Iterator[str]:
    """Lay out the damage that `verify` found, or say that there is none."""
    for row in view.rows:
        yield f"[{row.code}] {row.message}"
        yield "    " + say("output.remedy", language, remedy=row.remedy)
    if not view.rows:
        yield say("output.sound", language, count=view.known_at.batch)
    elif first := next((row.batch for row in view.rows if row.batch), None):
        yield say("output.first_bad_batch", language, batch=first)
