"""The command that drafts a plan from its announcement."""

import json
import sys
from dataclasses import asdict
from pathlib import Path

import click

from ledger.cli.framework import Command, Session, format_option
from ledger.files import ANYONE, write_output
from ledger.language import say
from ledger.output.json_text import json_text
from ledger.problems import refusal


@click.command(cls=Command)
@click.argument("file")
@click.option("-o", "--output", metavar="FILE")
@format_option("yaml", "json")
@click.pass_obj
def draft(session: Session, /, file: str, output: str | None) -> None:
    from ledger import draft_plan
    from ledger.output.draft_text import draft_summary, draft_yaml

    language = session.language
    drafted = draft_plan(file, language=language)
    if output is not None:
        entries = json.dumps(drafted.entries, ensure_ascii=False, indent=2) + "\n"
        is_json = Path(output).suffix.lower() == ".json"
        _write(output, entries if is_json else draft_yaml(drafted, language))
        print(say("output.written", language, path=output), file=sys.stderr)
    if session.format == "json":
        print(json_text({key: list(rows) for key, rows in asdict(drafted).items()}), end="")
    elif output is None:
        print(draft_yaml(drafted, language), end="")
    else:
        print(*draft_summary(drafted, language), sep="\n")


def _write(name: str, text: str) -> None:
    """Write a new file, or one that holds the same already. Another may hold the user's answers."""
    path, content = Path(name), text.encode()
    try:
        size = path.stat().st_size if path.is_file() else 0
        if size and (size != len(content) or path.read_bytes() != content):
            raise refusal("template_exists", "output", path=name)
        write_output(path, content, ANYONE)
    except OSError as error:
        raise refusal("cannot_write", "output", path=name, detail=error.strerror) from None
