"""Writing results to the terminal or a file, and problems to standard error."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledger.cli.framework import Session
from ledger.cli.readings import show_readings
from ledger.files import holds_a_ledger, write_output
from ledger.language import Language, say
from ledger.output.grouping import grouped
from ledger.output.json_text import json_text, view_pieces, view_text
from ledger.problems import Problem, refusal, without_passwords

if TYPE_CHECKING:
    from ledger import TableReading, View

Layout = Callable[["View[Any]", Language], Iterable[str]]


def problem_json(problem: Problem, language: Language) -> dict[str, object]:
    """Return a problem as `--format json` gives it."""
    place = {name: getattr(problem, name) for name in ("code", "file", "line", "field")}
    place["file"] = problem.file and without_passwords(problem.file)
    return place | {"message": problem.message(language), "remedy": problem.remedy(language)}


def complain(
    problems: Sequence[Problem], session: Session, tables: Sequence["TableReading"] = ()
) -> None:
    """Print problems to standard error, and with `--format json` to standard output too."""
    language = session.language
    if tables:
        show_readings(tables, language, sys.stderr)
    for problem in grouped(problems):
        print(problem.describe(language), file=sys.stderr)
    if len(problems) > 1:
        print(say("output.problem_count", language, count=len(problems)), file=sys.stderr)
    if session.format == "json":
        content = {"errors": [problem_json(problem, language) for problem in problems]}
        print(
            json_text(content | ({"tables": list(map(asdict, tables))} if tables else {})), end=""
        )


def show(view: "View[Any]", session: Session, name: str, layout: Layout | None = None) -> None:
    """Write a view in the chosen format. `layout` draws it on a terminal."""
    language, kind = session.language, chosen_format(session)
    if kind == "json":  # first, since it needs none of the other formats' modules
        if session.output is None:
            sys.stdout.writelines(view_pieces(view))
        else:
            deliver(view_text(view), session)
        return
    from ledger.output import delimited, text, vouchers

    if kind == "xlsx":
        from ledger.api.internal.filings import company_name
        from ledger.output.file_names import view_stem
        from ledger.output.workbook import workbook_of

        company = company_name(session.ledger, view) if session.ledger else None
        stem = view_stem(view, name, language, company)
        deliver_workbook(workbook_of(view, name, language, company), stem, session)
        return
    if imported := vouchers.layouts_of(name).get(kind):
        stem = f"{name}-{kind}-{view.as_of}"
        deliver_workbook(imported.write(view, language), stem, session, imported.suffix)
        print(vouchers.caution(kind, language), file=sys.stderr)
        return
    if kind == "csv":
        content = delimited.csv_of(view, language)
    else:
        lines = (layout or plain_layout)(view, language)
        note = text.note(name, language)
        ending = ["", note, ""] if note else [""]
        content = "\n".join([text.caption(view, language), "", *lines, *ending])
    deliver(content, session)


def chosen_format(session: Session) -> str:
    """Return `--format`, else the suffix of `--output`, else `table`."""
    suffix = Path(session.output or "").suffix.lower().removeprefix(".")
    return session.format or (suffix if suffix in ("json", "csv", "xlsx") else "table")


def plain_layout(view: "View[Any]", language: Language) -> Iterable[str]:
    from ledger.output import cells, text

    grid = cells.grid_of(view)
    return text.table(grid.without(grid.idle_columns()), language)


def deliver_workbook(content: bytes, stem: str, session: Session, suffix: str = "xlsx") -> None:
    """Write an Office file to `--output` or a pipe. On a terminal, write a new file instead."""
    if session.output is not None:
        write_file(session.output, content, session)
    elif sys.stdout.isatty():
        names = chain([f"{stem}.{suffix}"], (f"{stem}-{number}.{suffix}" for number in count(2)))
        write_file(next(name for name in names if not os.path.lexists(name)), content, session)
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(content)


def deliver(content: str, session: Session) -> None:
    """Write text to `--output`, or else to standard output."""
    if session.output is not None:
        write_file(session.output, content.encode(), session)
    elif content.endswith("\r\n") and not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.write(content.encode())  # as bytes, or Windows would double each \r
    else:
        sys.stdout.write(content.removeprefix("\ufeff").replace("\r\n", "\n"))


def write_file(name: str, content: bytes, session: Session) -> None:
    """Write a file and say so. A ledger is never overwritten."""
    path = Path(name)
    try:
        if holds_a_ledger(path):
            raise refusal("would_overwrite_ledger", "output", path=name)
        write_output(path, content, session.readers)
    except OSError as error:
        raise refusal("cannot_write", "output", path=name, detail=error.strerror) from None
    print(say("output.written", session.language, path=name), file=sys.stderr)
