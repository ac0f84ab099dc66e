"""The flags that say how to read a table, which `record` and `reconcile` share."""

import gc
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import wraps
from typing import TYPE_CHECKING, Any, TextIO

import click

from ledger.cli.framework import stacked
from ledger.language import Language
from ledger.problems import refusal

if TYPE_CHECKING:
    from ledger import TableReading


def _pairs(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> object:
    from ledger.api.internal.entry_forms import read_pairs

    return read_pairs(given)


def _within_memory(command: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(command)
    def guarded(*arguments: Any, **options: Any) -> Any:
        with suppress(MemoryError):  # nothing can be said until the traceback lets go of the file
            return command(*arguments, **options)
        gc.collect()
        raise refusal("out_of_memory")

    return guarded


table_options: Callable[[Any], Any] = stacked(
    _within_memory,
    click.option("--sheet", metavar="NAME"),
    click.option("--column", "columns", multiple=True, metavar="COLUMN=FIELD", callback=_pairs),
    click.option("--unit", "units", multiple=True, metavar="COLUMN=UNIT", callback=_pairs),
    click.option("--save-layout", is_flag=True),
    click.option("--header-row", metavar="ROW"),
    click.option("--skip-rows", multiple=True, metavar="ROWS"),
    click.option("--encoding", metavar="NAME"),
)


def show_readings(tables: Iterable["TableReading"], language: Language, file: TextIO) -> None:
    """Print how each table was read."""
    from ledger.output.readings import reading_lines

    for table in tables:
        print("\n".join(reading_lines(table, language)), file=file)
