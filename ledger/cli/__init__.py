"""The `equity-ledger` command."""

import gc
import sys
from collections.abc import Sequence

import click

from ledger.cli import (
    announcements,
    audit,
    closures,
    corrections,
    demo,
    filings,
    recording,
    serving,
    spreadsheets,
    starting,
    tables,
    views,
)
from ledger.cli.code_pages import set_output_encoding
from ledger.cli.framework import Group, Session, language_of, usage_problem
from ledger.cli.pipes import outlasting_its_reader
from ledger.cli.printing import complain
from ledger.cli.progress import progress_on_terminal
from ledger.language import say
from ledger.problems import LedgerError, problem

_COMMANDS = (
    starting.start,
    demo.demo,
    recording.init,
    announcements.draft,
    recording.record,
    spreadsheets.template,
    recording.add,
    corrections.void,
    corrections.reinstate,
    corrections.rework,
    closures.update_calendar,
    views.position,
    audit.explain,
    audit.log,
    audit.diff,
    views.check,
    audit.verify,
    views.report,
    filings.filing,
    spreadsheets.reconcile,
    tables.tables,
    audit.backup,
    audit.export,
    audit.restore,
    serving.serve,
    serving.user,
    serving.four_eyes,
)


def root_command() -> Group:
    root = Group("equity-ledger", commands=list(_COMMANDS))
    return click.version_option(package_name="equity-ledger", message="%(prog)s %(version)s")(root)


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit status: 0 done, 1 refused or findings, 2 wrong usage."""
    session = Session(language_of(arguments))
    root = root_command()
    try:
        with (
            progress_on_terminal(session.language),
            root.make_context("equity-ledger", list(arguments), obj=session) as context,
        ):
            return int(root.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as bare:
        print(bare.format_message(), file=sys.stderr)
        return 2
    except click.UsageError as error:
        complain([usage_problem(error)], session)
        return 2
    except LedgerError as error:
        complain(error.problems, session, getattr(error, "tables", ()))
        return 1
    except MemoryError:
        complain([problem("out_of_memory")], session)
        return 1
    except KeyboardInterrupt:
        print(say("output.interrupted", session.language), file=sys.stderr)
        return 130


def main() -> None:
    sys.stdout, sys.stderr = map(outlasting_its_reader, (sys.stdout, sys.stderr))
    for stream in (sys.stdout, sys.stderr):
        set_output_encoding(stream)
    # A replay makes many objects and frees few, so frequent collections only cost time.
    gc.set_threshold(500_000, 50, 100)
    status = run(sys.argv[1:])
    sys.stdout.flush()
    gc.freeze()  # nor is there any need to collect them on the way out
    sys.exit(status)
