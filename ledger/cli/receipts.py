"""Showing what a write did, or in a dry run would do."""

import sys
from collections.abc import Iterator
from dataclasses import fields
from typing import TYPE_CHECKING

from ledger.cli.framework import Session
from ledger.cli.printing import problem_json
from ledger.cli.readings import show_readings
from ledger.language import Language, say
from ledger.output.json_text import record_text
from ledger.problems import Problem

if TYPE_CHECKING:
    from ledger import Receipt

_MOST_LISTED = 20


def notice_text(notice: Problem, language: Language) -> str:
    """Word a notice on one line, after its file's name."""
    return (f"{notice.file}: " if notice.file else "") + notice.message(language)


def show_receipt(receipt: "Receipt", session: Session) -> None:
    """Print a receipt. A write says that it is done before its findings are worked out."""
    language = session.language
    if session.format == "json":
        print(record_text(_as_data(receipt, language)), end="")
        return
    if receipt.tables:
        show_readings(receipt.tables, language, sys.stdout)
    parts = [_remarks, _outcome, _consequences]
    if receipt.dry_run:
        parts = [_remarks, _changes, _consequences, _outcome]
    for part in parts:
        for line in part(receipt, language):
            print(line)


def _as_data(receipt: "Receipt", language: Language) -> dict[str, object]:
    from ledger.api.internal.preview import effect_is_at_hand

    content = {field.name: getattr(receipt, field.name) for field in fields(receipt)}
    for name in ("overridden", "notices"):
        content[name] = [problem_json(item, language) for item in content[name]]
    content["changes_today"] = receipt.changes_today if receipt.dry_run else ()
    at_hand = effect_is_at_hand(receipt)
    return content | {n: getattr(receipt, n) if at_hand else None for n in ("findings", "outdated")}


def _remarks(receipt: "Receipt", language: Language) -> Iterator[str]:
    yield from (notice_text(notice, language) for notice in receipt.notices)
    for breach in receipt.overridden:
        yield say("output.overridden", language, code=breach.code, message=breach.message(language))
    # A plain repeat needs only counting. One of a withdrawn event may be meant to reinstate it.
    for repeat in receipt.repeats:
        if repeat.withdrawn:
            yield say("output.repeat_of_withdrawn", language, event=repeat.event)


def _changes(receipt: "Receipt", language: Language) -> Iterator[str]:
    from ledger.api.internal.preview import later_day
    from ledger.cli import layouts

    if receipt.changes:
        yield say("output.changes", language, as_of=receipt.as_of)
        yield from layouts.changes(receipt.changes, language)
    if (today := later_day(receipt)) is None:
        return
    if receipt.changes_today == receipt.changes:
        yield from [say("output.same_today", language, as_of=today)] * bool(receipt.changes)
    elif receipt.changes_today:
        yield say("output.changes_today", language, as_of=today)
        yield from layouts.changes(receipt.changes_today, language)
    else:
        yield say("output.none_today", language, as_of=today)


def _consequences(receipt: "Receipt", language: Language) -> Iterator[str]:
    from ledger.api.internal.preview import effect_is_at_hand
    from ledger.cli import layouts

    if not effect_is_at_hand(receipt):
        yield say("output.findings_not_sought", language)
        return
    if rows := receipt.findings:
        yield say("output.new_findings", language, count=len(rows))
        yield from layouts.finding_rows(rows[:_MOST_LISTED], language)
        yield from ["…"] * (len(rows) > _MOST_LISTED)
    if names := receipt.outdated:
        listed = " ".join(names[:_MOST_LISTED]) + " …" * (len(names) > _MOST_LISTED)
        key = "output.outdated_dry_run" if receipt.dry_run else "output.outdated"
        yield say(key, language, count=len(names), events=listed)


def _outcome(receipt: "Receipt", language: Language) -> Iterator[str]:
    counts = {"recorded": receipt.recorded, "skipped": receipt.skipped}
    if receipt.dry_run:
        felt = receipt.changes or receipt.changes_today or receipt.findings or receipt.outdated
        yield say("output.dry_run" if felt else "output.dry_run_no_change", language, **counts)
    elif receipt.events:
        events = " … ".join(dict.fromkeys([receipt.events[0], receipt.events[-1]]))
        where = {"events": events, "batch": receipt.batch, "head": receipt.head}
        yield say("output.recorded", language, **counts, **where)
    else:
        yield say("output.nothing_new", language, **counts)
