"""The command that takes the exchanges' closures from the installed version."""

import click

from ledger.cli.framework import Command, Session, actor_option, db_option, format_option, stacked
from ledger.cli.receipts import show_receipt
from ledger.language import say


@click.command("update-calendar", cls=Command)
@click.argument("year", required=False)
@click.option("--dry-run", is_flag=True)
@stacked(actor_option, format_option("table", "json"), db_option)
@click.pass_obj
def update_calendar(session: Session, /, year: str | None, dry_run: bool) -> None:
    receipt = session.open().update_calendar(year, dry_run=dry_run)
    if receipt.recorded or session.format == "json":
        show_receipt(receipt, session)
    else:
        print(say("output.calendar_is_current", session.language))
