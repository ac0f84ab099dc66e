"""The commands for spreadsheets: template and reconcile."""

import sys
from pathlib import Path
from typing import Any

import click

from ledger.cli.framework import Command, Session
from ledger.cli.printing import show
from ledger.cli.readings import show_readings, table_options
from ledger.cli.receipts import notice_text
from ledger.cli.views import view_options
from ledger.cli.wildcards import only_match
from ledger.files import whole_file
from ledger.language import say
from ledger.problems import refusal


@click.command(cls=Command)
@click.argument("entry_type", metavar="TYPE")
@click.option("-o", "--output", metavar="FILE")
@click.pass_obj
def template(session: Session, /, entry_type: str, output: str | None) -> None:
    from ledger.api.internal.entry_forms import table_type
    from ledger.output.templates import template_of

    entry_type = table_type(entry_type)
    name = output or f"{entry_type}.xlsx"
    if Path(name).suffix.lower() != ".xlsx":
        raise refusal("unknown_file_kind", "output", kinds=[".xlsx"])
    content = template_of(entry_type, session.language)
    try:
        with whole_file(Path(name)) as partial:  # one that is there may have been filled in
            partial.write_bytes(content)
    except FileExistsError:
        raise refusal("template_exists", "output", path=name) from None
    except OSError as error:
        raise refusal("cannot_write", "output", path=name, detail=error.strerror) from None
    print(say("output.template_written", session.language, path=name))


@click.command(cls=Command)
@click.argument("file", callback=only_match)
@click.option("--compare", metavar="QUANTITY")
@click.option("--plan")
@click.option("--part")
@table_options
@view_options
@click.pass_obj
def reconcile(session: Session, /, file: str, **options: Any) -> int:
    if session.output and Path(session.output).resolve() == Path(file).resolve():
        raise refusal("would_overwrite_list", "output", path=file)
    view = session.open().reconcile(file, **options)
    show_readings(view.tables, session.language, sys.stderr)
    for notice in view.notices:
        print(notice_text(notice, session.language), file=sys.stderr)
    show(view, session, "reconcile")
    differing = sum(bool(row.difference) for row in view.rows)
    counts = {"count": differing, "compared": len(view.rows)}
    print(say("output.reconciled", session.language, **counts), file=sys.stderr)
    return 1 if differing else 0
