"""Holding the ledger against the reference model."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ledger import Finding, Ledger, LogEntry, Position
from ledger.testing.model.exact import half_up
from ledger.testing.model.positions import pools, positions
from ledger.testing.model.state import Data, World
from ledger.testing.replay import Event, Model
from ledger.testing.second_look import Standing

_DISAGREEMENTS = {
    "payment_differs",
    "payment_unsupported",
    "quantity_differs",
    "left_out",
    "company_ratio_differs",
    "ratio_differs",
    "check_unsupported",
    "beyond_resolution",
}
_UNSAID = {
    "unit": 1,
    "individual": 1,
    "short_service": False,
    "ends_award": False,
    "rounding": "down",
    "deducted": 0,
}


def expect(condition: object, otherwise: str) -> None:
    """As `assert`, which `python -O` would drop."""
    if not condition:
        raise AssertionError(otherwise)


def same(found: Any, wanted: Any, where: str, other: str = "the model") -> None:
    """Compare every field that is wanted."""
    if isinstance(wanted, dict):
        for name, value in wanted.items():
            same(found.get(name, _UNSAID.get(name)), value, f"{where}, {name}", other)
    elif isinstance(wanted, list | tuple):
        expect(len(found) == len(wanted), f"{where}: the ledger has {found}, {other} {wanted}")
        for number, pair in enumerate(zip(found, wanted, strict=True), 1):
            same(*pair, f"{where} {number}", other)
    else:
        if isinstance(wanted, Fraction):  # an unrounded price is stored to eight decimals
            wanted = half_up(wanted, 8) if where.endswith("price") else wanted
            found = Fraction(found) if isinstance(found, str | Decimal) else found
            # A line over compound growth is irrational, and each side stops near 40 places.
            if where.endswith(("company", "blended")) and wanted.denominator > 10**30:
                found, wanted = half_up(found, 30), half_up(wanted, 30)
        expect(found == wanted, f"{where}: the ledger has {found}, {other} {wanted}")


def positions_agree(rows: Iterable[Position], model: Model, as_of: date) -> None:
    found = {(row.participant, row.plan, row.part, row.round): asdict(row) for row in rows}
    wanted = positions(model.world(as_of))
    same(sorted(found), sorted(wanted), f"awards as of {as_of}")
    for key, row in wanted.items():
        same(found[key], row, f"{' '.join(key)} as of {as_of}")


def pools_agree(ledger: Ledger, world: World) -> None:
    rows = ledger.report("pools", as_of=world.today).rows
    found, wanted = {(row.plan, row.part): asdict(row) for row in rows}, pools(world)
    same(sorted(found), sorted(wanted), f"parts as of {world.today}")
    for key, row in wanted.items():
        if found[key]["status"] == "ended":  # the model does not know the deadline for granting
            row.update(ungranted=0, reserve=0)
        same(found[key], row, f"the pool of {' '.join(key)} as of {world.today}")


def findings_agree(rows: Iterable[Finding], world: World, ids: Mapping[str | None, str]) -> None:
    """`check` shows a filed figure exactly when it differs, and knows whether it is explained."""
    found = {(r.event, bool(r.acknowledged)) for r in rows if r.code == "filed_figure_differs"}
    refs = [(one.entry["ref"], one.acknowledged) for one in world.findings]
    wanted = {(ids.get(ref, ref), acknowledged) for ref, acknowledged in refs}
    expect(
        found == wanted, f"filed figures that differ: the ledger has {found}, the model {wanted}"
    )


def stored_facts_agree(rows: Iterable[LogEntry], model: Model) -> None:
    decisions = {event.entry["ref"]: event.stored for event in model.events}
    for row in rows:
        found: list[Data] = []
        for participant, outcome in (row.outcomes or {}).items():
            facts = [outcome["verdict"]] if outcome["verdict"] else outcome["payments"]
            found += [fact | {"participant": participant} for fact in facts]
        wanted = decisions.get(row.id, decisions.get(row.ref)) or []
        where = f"what the {row.type} of {row.date} stored, fact"
        same(sorted(found, key=_holder), sorted(wanted, key=_holder), where)


def _holder(fact: Data) -> tuple[str, str]:
    return fact["participant"], fact["round"]


def check_agrees(ledger: Ledger, event: Event, event_id: str, standing: Standing) -> None:
    """As of its own day, `check` shows a decision exactly if it no longer holds."""
    rows = ledger.check(as_of=event.entry["date"]).rows
    codes = [row.code for row in rows if row.event == event_id and row.code in _DISAGREEMENTS]
    expect(
        standing == "reshuffled" or bool(codes) == (standing != "holds"),
        f"{event.entry['ref']} {standing} in the model, and `check` has {codes}",
    )
