"""The command that writes a filing, and marks it as filed."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click

from ledger.cli.framework import (
    Command,
    Session,
    actor_option,
    db_option,
    format_option,
    shared,
    stacked,
)
from ledger.cli.printing import deliver_workbook
from ledger.cli.receipts import show_receipt
from ledger.language import say
from ledger.problems import refusal

_KINDS = "grant adjustment vesting release repurchase cancellation exercises annual"
_FORMATS = ("docx", "xlsx")
_OWN = """plan part round tranche stage capital other-restricted officers-locked market-price
    named base decimals"""


@click.command(cls=Command)
@click.argument("kind", type=click.Choice(_KINDS.split()), metavar="KIND")
@stacked(*(click.option(f"--{name}") for name in _OWN.split()))
@click.option("--since", metavar="DATE")
@click.option("--as-of", metavar="DATE")
@click.option("--known-at", metavar="WHEN")
@click.option("--preview", multiple=True, metavar="FILE")
@click.option("--mark-filed", is_flag=True)
@stacked(shared("-o", "--output", metavar="FILE"), format_option(*_FORMATS))
@stacked(actor_option, db_option)
@click.pass_obj
def filing(
    session: Session, /, kind: str, preview: tuple[str, ...], mark_filed: bool, **options: Any
) -> None:
    from ledger import filing_bytes
    from ledger.api.internal.filings import with_findings
    from ledger.output.file_names import filing_stem

    language, suffix = session.language, Path(session.output or "").suffix.lower()[1:]
    if session.output and not session.format and suffix not in _FORMATS:
        choices = [f".{name}" for name in _FORMATS]
        raise refusal("not_a_choice", "output", value=Path(session.output).name, choices=choices)
    ledger, chosen = session.open(), session.format or suffix or "docx"
    receipt = ledger.record_files(*preview, dry_run=True) if preview else None
    document = ledger.filing(kind, lang=language, preview=receipt, **options)
    document = with_findings(ledger, document, lambda row: f"{row.message} ({row.event})")
    if mark_filed:  # refuse before any file is written
        ledger.mark_filed(document, dry_run=True)
    deliver_workbook(filing_bytes(document, chosen), filing_stem(document), session, chosen)
    if document.remarks:
        print(say("output.filing_remarks", language), file=sys.stderr)
        print(*(f"- {remark}" for remark in document.remarks), sep="\n", file=sys.stderr)
    if mark_filed:
        is_piped = session.output is None
        session.format = session.output = None  # they were the document's
        with redirect_stdout(sys.stderr if is_piped else sys.stdout):
            show_receipt(ledger.mark_filed(document), session)
