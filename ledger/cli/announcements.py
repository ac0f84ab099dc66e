"""The command that drafts a plan from its announcement."""

import json
from contextlib import suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path

import click

from ledger.cli.framework import Command, Session, format_option
from ledger.cli.printing import write_file
from ledger.cli.wildcards import only_match
from ledger.output.json_text import json_text
from ledger.problems import refusal


@click.command(cls=Command)
@click.argument("file", callback=only_match)
@click.option("-o", "--output", metavar="FILE")
@format_option("yaml", "json")
@click.pass_obj
def draft(session: Session, /, file: str, output: str | None) -> None:
    from ledger import draft_plan
    from ledger.output.draft_text import draft_summary, draft_yaml

    language = session.language
    if output is not None and Path(output).resolve() == Path(file).resolve():
        raise refusal("would_overwrite_announcement", "output", path=file)
    drafted = draft_plan(file, language=language)
    if output is not None:
        entries = json.dumps(drafted.entries, ensure_ascii=False, indent=2) + "\n"
        is_json = Path(output).suffix.lower() == ".json"
        text = entries if is_json else draft_yaml(drafted, language)
        _write(output, text.encode(), session)
    if session.format == "json":
        print(json_text({key: list(rows) for key, rows in asdict(drafted).items()}), end="")
    elif output is None:
        print(draft_yaml(drafted, language), end="")
    else:
        print(*draft_summary(drafted, language), sep="\n")


def _write(name: str, content: bytes, session: Session) -> None:
    """Write the draft. A file that it replaces may hold the user's answers, so that is kept."""
    path = Path(name)
    with suppress(OSError):  # what cannot be read is refused below, with its cause
        is_text = path.is_file() and path.suffix.lower() in (".yaml", ".yml", ".json")
        if is_text and (earlier := path.read_bytes()) and earlier != content:
            names = (f"{name}.{number}.bak" for number in count(1))
            write_file(next(each for each in names if not Path(each).exists()), earlier, session)
    write_file(name, content, session)
