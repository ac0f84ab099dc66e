"""Everyone's position is the same in portions, and with a second process that may fail."""

import sys
import threading
import time
from random import Random

import pytest

from ledger import Ledger
from ledger.api import queries
from ledger.api.keeping import portions, second_process
from ledger.testing.invent.dice import Dice
from ledger.testing.strategies import invent
from tests.support import grant, ledger_with, plan


@pytest.fixture
def in_portions(monkeypatch):
    def position(ledger, as_of):
        with monkeypatch.context() as patch:
            patch.setattr(queries, "FEW_ROWS", 0)
            patch.setattr(portions, "PORTION_ROWS", 1)
            patch.setattr(portions, "_TIMES_THE_COMPANYS", 0)
            return ledger.position(as_of=as_of)

    return position


@pytest.mark.parametrize("seed", range(6))
def test_a_portion_for_each_person_gives_the_same_view(seed, in_portions):
    entries = invent(Dice(Random(seed)), None, 60)
    with Ledger.in_memory() as ledger:
        ledger.record(entries)
        days = sorted(item["date"] for item in entries)
        for day in (days[len(days) // 2], days[-1]):
            assert repr(in_portions(ledger, day)) == repr(ledger.position(as_of=day))


@pytest.fixture
def second(monkeypatch):
    """Holds the first process back until the second has had its chance. Lists who did what."""
    monkeypatch.setattr(second_process, "MANY_ROWS", 0)
    monkeypatch.setattr(second_process, "_has_a_core_to_spare", lambda: True)
    take_from, holdings_in, here = second_process.SecondProcess.take_from, portions.holdings_in, []

    def patiently(self, waiting, as_of):
        take_from(self, waiting, as_of)
        while waiting and self._feeder and self._feeder.is_alive():
            time.sleep(0.01)

    def noted(history, as_of):
        here.extend(found := holdings_in(history, as_of))
        return found

    monkeypatch.setattr(second_process.SecondProcess, "take_from", patiently)
    monkeypatch.setattr(portions, "holdings_in", noted)
    return here


def three_people(in_portions):
    with ledger_with(plan(), grant("E1", 100), grant("E2", 200), grant("张三", 300)) as ledger:
        return {row.participant: row.unvested for row in in_portions(ledger, "2024-12-31").rows}


def test_the_second_process_replays_what_it_takes(second, in_portions):
    assert three_people(in_portions) == {"E1": 100, "E2": 200, "张三": 300}
    assert second == []


def test_the_program_is_not_hashed_in_a_race_with_the_replay(second, in_portions, monkeypatch):
    threads, version = [], second_process.program_version()
    monkeypatch.setattr(
        second_process,
        "program_version",
        lambda: threads.append(threading.current_thread()) or version,
    )
    three_people(in_portions)
    assert (threads, second) == ([threading.current_thread()], [])


@pytest.mark.parametrize(
    "fault",
    [
        "raise SystemExit",
        "own.program_version = lambda: bytes(32)",
        "own.holdings_in = None",
        "own._send = lambda pipe, _: pipe.write(b'\\0' * 7 + b'\\x40[')",
    ],
)
def test_what_it_fails_at_is_done_by_the_first(second, in_portions, monkeypatch, fault):
    start = second_process._START.replace("own.serve()", f"{fault}; own.serve()")
    monkeypatch.setattr(second_process, "_START", start)
    assert three_people(in_portions) == {"E1": 100, "E2": 200, "张三": 300}
    assert sorted(second) == ["E1", "E2", "张三"]


def test_a_program_that_embeds_python_is_not_started_again(second, in_portions, monkeypatch):
    monkeypatch.setattr(sys, "executable", "EXCEL.EXE")
    assert three_people(in_portions) == {"E1": 100, "E2": 200, "张三": 300}
    assert len(second) == 3
