"""The flags that say how to read a table, which `record` and `reconcile` share."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TextIO

import click

from ledger.cli.framework import stacked
from ledger.language import Language

if TYPE_CHECKING:
    from ledger import TableReading


def _pairs(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> object:
    from ledger.api.internal.entry_forms import read_pairs

    return read_pairs(given)


table_options: Callable[[Any], Any] = stacked(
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
