"""The `equity-ledger` command."""

import sys
from collections.abc import Sequence
from importlib import import_module

import click

from ledger.cli.code_pages import set_output_encoding
from ledger.cli.framework import Group, Session, language_of, usage_problem
from ledger.cli.pipes import outlasting_its_reader
from ledger.cli.printing import complain
from ledger.cli.progress import progress_on_terminal
from ledger.language import say
from ledger.problems import LedgerError, problem
from ledger.quick_start import collect_rarely

# Each command's module, in the order that the help lists them. Only the one in use is imported.
_COMMANDS = {
    "start": "starting",
    "demo": "demo",
    "init": "recording",
    "draft": "announcements",
    "record": "recording",
    "template": "spreadsheets",
    "add": "recording",
    "void": "corrections",
    "reinstate": "corrections",
    "rework": "corrections",
    "update-calendar": "closures",
    "position": "views",
    "explain": "audit",
    "log": "audit",
    "diff": "audit",
    "check": "views",
    "verify": "audit",
    "report": "views",
    "filing": "filings",
    "reconcile": "spreadsheets",
    "tables": "tables",
    "backup": "audit",
    "export": "audit",
    "restore": "audit",
    "serve": "serving",
    "user": "serving",
    "four-eyes": "serving",
}


class _Commands(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = import_module(f"{__name__}.{_COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, cmd_name.replace("-", "_"))
        return command


def root_command() -> Group:
    root = _Commands("equity-ledger")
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
    collect_rarely()
    status = run(sys.argv[1:])
    sys.stdout.flush()
    sys.exit(status)
