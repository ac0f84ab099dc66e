"""The commands that take back or mend what is recorded: void, reinstate and rework."""

from collections.abc import Callable
from typing import Any

import click

from ledger.cli.framework import Command, Session, stacked
from ledger.cli.recording import as_one_entry, rework_option, write_options

_reasons: Callable[[Any], Any] = stacked(
    click.option("--reason", required=True), click.option("--override")
)


@click.command(cls=Command)
@click.argument("event", required=False)
@click.option("--batch", metavar="N")
@stacked(_reasons, rework_option, write_options)
@click.pass_obj
def void(session: Session, /, event: str | None, batch: str | None, **options: Any) -> None:
    if event is None and batch is None:
        raise click.BadOptionUsage("EVENT / --batch", "", click.get_current_context())
    if event is not None and batch is not None:
        raise click.UsageError("EVENT + --batch", click.get_current_context())
    ledger = session.open()
    withdraw, named = (ledger.void, event) if event is not None else (ledger.void_batch, str(batch))
    as_one_entry(lambda: withdraw(named, lang=session.language, **options), session)


@click.command(cls=Command)
@click.argument("event")
@stacked(_reasons, rework_option, write_options)
@click.pass_obj
def reinstate(session: Session, /, event: str, **options: Any) -> None:
    ledger = session.open()
    as_one_entry(lambda: ledger.reinstate(event, lang=session.language, **options), session)


@click.command(cls=Command)
@click.argument("events", nargs=-1, required=True, metavar="EVENT...")
@stacked(_reasons, write_options)
@click.pass_obj
def rework(session: Session, /, events: tuple[str, ...], **options: Any) -> None:
    ledger = session.open()
    as_one_entry(lambda: ledger.rework(*events, lang=session.language, **options), session)
