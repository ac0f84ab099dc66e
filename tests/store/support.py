"""A small ledger on a real database, and ways to see what became of it."""

import subprocess
import sys

import pytest

from ledger import Ledger, LedgerError
from tests.databases import blob, execute, tamper
from tests.support import Clock, entry, environment, flat, grant, in_part, plan

on_postgresql = pytest.mark.parametrize("location", ["postgresql"], indirect=True)
on_sqlite = pytest.mark.parametrize("location", ["sqlite"], indirect=True)
on_unix = pytest.mark.skipif(sys.platform == "win32", reason="the fault is staged with Unix calls")

DIVIDEND = entry("distribution", "2025-08-01", per=10, cash=3)


def exercise(ref, quantity=1000):
    return in_part("exercise", "2025-07-01", participant="E1", quantity=quantity, ref=ref)


def grants(count, prefix="N"):
    return [grant(f"{prefix}{number}", 10) for number in range(count)]


def build(location, *, quantity=10_000, **settings):
    """Four batches: the calendar, a plan, two grants, and a check that vests 4,000 of E1's."""
    ledger = Ledger.create(location, **{"clock": Clock(), "actor": "经办人"} | settings)
    ledger.record(flat(plan()), reason="the plan")
    ledger.record([grant("E1", quantity), grant("张　三", 500)], approver="复核人")
    ledger.record(
        [in_part("registration", "2024-07-25"), in_part("vesting_check", "2025-06-23", tranche=1)]
    )
    return ledger


def failure(action, *arguments, **options):
    """The code of the one problem raised, which must read in both languages."""
    with pytest.raises(LedgerError) as raised:
        action(*arguments, **options)
    (problem,) = raised.value.problems
    assert problem.describe("en") != problem.describe("zh")
    return problem.code


def faults(ledger, expect=None):
    return [(row.batch, row.code) for row in ledger.verify(expect).rows]


def header_id(location, batch):
    query = f"SELECT id FROM events WHERE stream = 'batches' AND version = {batch}"
    return execute(location, query)[0][0]


def rewrite(location, number, old, new):
    ((state,),) = execute(location, f"SELECT state FROM events WHERE id = {number}")
    assert old in state
    changed = blob(location, state.replace(old, new))
    tamper(location, f"UPDATE events SET state = {changed} WHERE id = {number}")


def child(script, *arguments):
    """A Python process that the test talks to through pipes."""
    return subprocess.Popen(
        [sys.executable, "-c", script, *map(str, arguments)],
        env=environment(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )
