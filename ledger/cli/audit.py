"""The commands that reconstruct and prove the past, and that copy a ledger."""

import os
from typing import TYPE_CHECKING, Any

import click

from ledger.cli.framework import Command, Session, db_option, format_option, stacked
from ledger.cli.printing import show
from ledger.cli.serving import named_access
from ledger.cli.views import output_options, view_options
from ledger.cli.wildcards import only_match
from ledger.language import say
from ledger.output.json_text import record_text

if TYPE_CHECKING:
    from ledger import KnownAt

_filters = stacked(click.option("--plan"), click.option("--part"))
_access_option = click.option("--access", metavar="FILE")
_copy_options = stacked(format_option("table", "json"), db_option)


@click.command(cls=Command)
@click.argument("participant")
@stacked(_filters, view_options)
@click.pass_obj
def explain(session: Session, /, participant: str, **options: Any) -> None:
    from ledger.cli import audit_layouts

    show(session.open().explain(participant, **options), session, "explain", audit_layouts.steps)


@click.command(cls=Command)
@click.argument("named", required=False, metavar="[PARTICIPANT]")
@click.option("--participant")
@click.option("--plan")
@click.option("--type")
@click.option("--since", metavar="DATE")
@click.option("--recorded-since", metavar="WHEN")
@click.option("--batch", metavar="N")
@click.option("--event", "events", multiple=True, metavar="ID")
@view_options
@click.pass_obj
def log(
    session: Session,
    /,
    named: str | None,
    participant: str | None,
    events: tuple[str, ...],
    **options: Any,
) -> None:
    from ledger.cli import audit_layouts

    if named and participant and named != participant:
        raise click.UsageError("PARTICIPANT ≠ --participant", click.get_current_context())
    view = session.open().log(named or participant, events=events or None, **options)
    show(view, session, "log", audit_layouts.events)


@click.command(cls=Command)
@click.argument("participant", required=False)
@click.option("--from-as-of", metavar="DATE")
@click.option("--from-known-at", metavar="WHEN")
@stacked(_filters, view_options)
@click.pass_obj
def diff(session: Session, /, participant: str | None, **options: Any) -> None:
    from ledger.cli import audit_layouts

    if options["from_as_of"] is None and options["from_known_at"] is None:
        raise click.BadOptionUsage(
            "--from-as-of / --from-known-at", "", click.get_current_context()
        )
    ledger = session.open()
    view = ledger.diff(participant, **options)
    show(
        view, session, "diff", lambda _, language: audit_layouts.comparison(view, ledger, language)
    )


@click.command(cls=Command)
@click.option("--expect", metavar="HASH")
@output_options
@click.pass_obj
def verify(session: Session, /, expect: str | None) -> int:
    from ledger.cli import audit_layouts

    view = session.open().verify(expect, lang=session.language)
    show(view, session, "verify", audit_layouts.faults)
    return 1 if view.rows else 0


@click.command(cls=Command)
@click.argument("path")
@stacked(_access_option, _copy_options)
@click.pass_obj
def backup(session: Session, /, path: str, access: str | None) -> None:
    _copied(session.open().backup(path, access=_access_file(access)), session)
    if session.format != "json" and os.path.lexists(beside := f"{path}.access"):
        print(say("output.users_kept", session.language, path=beside))


@click.command(cls=Command)
@click.argument("file")
@stacked(_access_option, _copy_options)
@click.pass_obj
def export(session: Session, /, file: str, access: str | None) -> None:
    _copied(session.open().export(file, access=_access_file(access)), session)


def _access_file(given: str | None) -> str | None:
    """Return the access file named. One named by the environment may not have been made yet."""
    named = named_access(given)
    return named if given or (named and os.path.lexists(named)) else None


@click.command(cls=Command)
@click.argument("file", callback=only_match)
@_copy_options
@click.pass_obj
def restore(session: Session, /, file: str) -> None:
    from ledger import Ledger

    with Ledger.restore(file, session.location) as ledger:
        _copied(ledger.head, session)


def _copied(head: "KnownAt", session: Session) -> None:

    if session.format == "json":
        print(record_text(head), end="")
    else:
        print(say("output.copied", session.language, batch=head.batch, head=head.head))
