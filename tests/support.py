"""Tiny ledgers for tests. Dates are trading days unless a test is about that."""

import json
import os
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest

from ledger import Ledger, Refused
from ledger.domain.parsing import number

ROOT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"
BEIJING = timezone(timedelta(hours=8))
GRANTED = "2024-06-21"


class Clock:
    """Stands still until a test moves it."""

    def __init__(self, now="2026-12-01T09:00"):
        self.set(now)

    def set(self, now):
        self.now = datetime.fromisoformat(now).replace(tzinfo=BEIJING)

    def __call__(self):
        return self.now


def entry(kind, date, /, **fields):
    return {"type": kind, "date": date, **fields}


def in_part(kind, date, /, **fields):
    """An entry in the one part of the plan that `plan` makes."""
    return entry(kind, date, **{"plan": "P", "part": "main"} | fields)


def company(**fields):
    usual = {"name": "示例股份", "code": "000000", "board": "sse_main", "shares": 600_000_000}
    return entry("company", "2020-01-02", **usual | fields)


def tranches(*shares, **fields):
    """Yearly windows from month 12, assessed on 2024, 2025 and so on."""
    return [
        {"months": [12 * n, 12 * n + 12], "share": share, "year": 2023 + n, **fields}
        for n, share in enumerate(shares, 1)
    ]


def part(instrument="option", price="10.00", shares=("40%", "30%", "30%"), **settings):
    schedule = {"from": settings.pop("start", "grant"), "tranches": tranches(*shares)}
    usual = {"quantity": 1_000_000, "schedules": {"standard": schedule}}
    return {"instrument": instrument, "price": price} | usual | settings


def _has_odd_tranches(parts):
    """Tests use one tranche, or short windows, for brevity. The Measures allow neither."""
    try:
        schedules = [s for each in parts.values() for s in each["schedules"].values()]
        return any(
            number(t["share"]) > number("50%") or t["months"] != [12 * n, 12 * n + 12]
            for schedule in schedules
            for n, t in enumerate(schedule["tranches"], 1)
        )
    except (AttributeError, KeyError, TypeError, ValueError):  # it is malformed on purpose
        return False


def plan(main=None, *, name="P", announced="2024-06-07", approved=GRANTED, **settings):
    """A plan and its approval."""
    terms = {"parts": {"main": main or part()}} | settings
    if _has_odd_tranches(terms["parts"]):
        terms["limits"] = {"max_tranche": 1, "min_period_months": 0} | terms.get("limits", {})
    return [
        entry("plan", announced, plan=name, **terms),
        entry("plan_approved", approved, plan=name),
    ]


def grant(participant="E1", quantity=10_000, date=GRANTED, **fields):
    return in_part("grant", date, participant=participant, quantity=quantity, **fields)


def flat(entries):
    return [one for item in entries for one in (flat(item) if isinstance(item, list) else [item])]


def ledger_with(*entries, clock=None):
    ledger = Ledger.in_memory(clock=clock or Clock(), actor="tester")
    ledger.record(flat(entries))
    return ledger


def award(ledger, as_of, participant="E1", **options):
    (row,) = ledger.position(participant, as_of=as_of, **options).rows
    return row


def problems(ledger, *entries):
    """Why these entries are refused. That must leave no trace, and read in both languages."""
    head = ledger.head
    with pytest.raises(Refused) as raised:
        ledger.record(flat(entries))
    assert ledger.head == head
    for problem in raised.value.problems:
        assert problem.describe("en") != problem.describe("zh")
    return raised.value.problems


def refused(ledger, *entries):
    return [problem.code for problem in problems(ledger, *entries)]


def findings(ledger, as_of):
    return [row.code for row in ledger.check(as_of=as_of).rows]


def environment(**settings):
    """For a child process: this checkout's code, in English, and no ledger of the developer's."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("EQUITY_LEDGER")}
    utf8 = {"PYTHONIOENCODING": "utf-8"}  # Windows takes no notice of LC_ALL
    return inherited | {"PYTHONPATH": str(ROOT), "LC_ALL": "C.UTF-8"} | utf8 | settings


def command(*arguments, cwd=None, **settings):
    """Runs the real command in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "ledger", *map(str, arguments)],
        cwd=cwd,
        env=environment(**settings),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


class Terminal:
    """Runs the command in this process, which is far quicker."""

    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *arguments):
        from ledger.cli import run

        status = run([str(argument) for argument in arguments])
        return subprocess.CompletedProcess(arguments, status, *self._capsys.readouterr())

    def json(self, *arguments):
        return json.loads(self(*arguments, "--format", "json").stdout)
