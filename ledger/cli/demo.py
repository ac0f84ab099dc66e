"""The `demo` command: five example ledgers, and a short tour of one."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ledger.cli.framework import Command, Session, db_option
from ledger.language import Language, say

if TYPE_CHECKING:
    from ledger import Ledger

_PARTICIPANT, _LEAVER = "E001", "E134"


@click.command(cls=Command)
@click.option("--dir", "folder", default="equity-ledger-demo", metavar="FOLDER")
@db_option
@click.pass_context
def demo(context: click.Context, /, folder: str) -> None:
    from ledger.examples import NAMES
    from ledger.examples.building import copy_templates, example_ledger

    session: Session = context.obj
    language, ledgers = session.language, []
    print(say("output.demo_opening", language), end="\n\n")
    for name in NAMES:
        toured = name == NAMES[0]
        # Only the flag counts: EQUITY_LEDGER_DB names someone's real ledger.
        location = (toured and session.db) or (Path(folder) / f"{name}.db").as_posix()
        copy_templates(name, Path(folder))
        ledger = context.with_resource(example_ledger(name, location, with_correction=toured))
        ledgers.append(ledger)
        company = ledger.log(type="company").rows[0].entry
        people = len({row.participant for row in ledger.position(as_of="2026-11-30").rows})
        details = {"name": company["name"], "code": company["code"], "people": people}
        print(say("output.demo_ledger", language, ledger=ledger.name, **details))
    tour = _Tour(ledgers[0], language)
    tour.give()
    print("\n" + say("output.demo_next", language, db=tour.db, folder=Path(folder).as_posix()))


class _Tour:
    """It only reads, so a second demo shows the same."""

    def __init__(self, ledger: "Ledger", language: Language) -> None:
        self._ledger, self._language = ledger, language
        self.db = f'--db "{ledger.name}"' if " " in ledger.name else f"--db {ledger.name}"

    def give(self) -> None:
        from ledger.cli import audit_layouts
        from ledger.examples.building import MISTYPED_BATCH, MISTYPED_ON

        ledger, language = self._ledger, self._language
        self._heading("two_dates")
        self._position("2025-06-30")
        self._position("2025-12-31")

        self._heading("bonus")
        self._position("2026-05-19")
        self._position("2026-05-20")
        steps = ledger.explain(_PARTICIPANT, as_of="2026-05-20").rows[::-1]
        for part in sorted({step.part for step in steps}):
            print(
                f"  {part}: {next(s.formula for s in steps if (s.part, s.kind) == (part, 'price'))}"
            )

        self._heading("correction")
        events = ledger.log(type="distribution", since=MISTYPED_ON)
        self._show(
            f"log --type distribution --since {MISTYPED_ON}", audit_layouts.events(events, language)
        )
        self._position(MISTYPED_ON, f"batch:{MISTYPED_BATCH}")
        self._position(MISTYPED_ON)

        self._heading("resolution")
        for as_of in ("2025-07-17", "2025-07-18", "2025-09-22"):
            self._lapsed(as_of)

    def _heading(self, key: str) -> None:
        print("\n" + say(f"output.demo_{key}", self._language, participant=_PARTICIPANT))

    def _position(self, as_of: str, known_at: str | None = None) -> None:
        from ledger.output.cells import QUANTITY_COLUMNS, Grid
        from ledger.output.text import table

        view = self._ledger.position(_PARTICIPANT, as_of=as_of, known_at=known_at)
        typed = f"position {_PARTICIPANT} --as-of {as_of}" + (
            f" --known-at {known_at}" if known_at else ""
        )
        self._show(
            typed, table(Grid.of(view.rows, ["part", "price", *QUANTITY_COLUMNS]), self._language)
        )

    def _lapsed(self, as_of: str) -> None:
        from ledger.output.cells import Grid
        from ledger.output.text import table

        view = self._ledger.report("lapsed", participant=_LEAVER, part="stock", as_of=as_of)
        grid = Grid.of(view.rows, ["tranche", "quantity", "status", "resolved", "completed"])
        typed = f"report lapsed --participant {_LEAVER} --part stock --as-of {as_of}"
        self._show(typed, table(grid, self._language))

    def _show(self, typed: str, lines: Iterable[str]) -> None:
        print(f"\n  > equity-ledger {typed} {self.db}")
        for line in lines:
            print("  " + line)
