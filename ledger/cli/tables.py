"""The command that writes plain SQL tables."""

import click

from ledger.cli.framework import Command, Session, db_option, format_option, stacked
from ledger.language import say
from ledger.output.json_text import record_text


@click.command(cls=Command)
@click.argument("target", metavar="PATH_OR_URL")
@click.option("--as-of", metavar="DATE")
@click.option("--rebuild", is_flag=True)
@stacked(format_option("table", "json"), db_option)
@click.pass_obj
def tables(session: Session, /, target: str, as_of: str | None, rebuild: bool) -> None:

    done = session.open().refresh_tables(target, as_of=as_of, rebuild=rebuild)
    if session.format == "json":
        print(record_text(done), end="")
    else:
        key = "output.tables_rebuilt" if done.rebuilt else "output.tables_caught_up"
        print(
            say(
                key,
                session.language,
                as_of=done.as_of,
                batch=done.known_at.batch,
                count=done.replayed,
            )
        )
