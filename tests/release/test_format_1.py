"""A ledger that format 1 wrote, which every later version must read. Never regenerate its files.

Its history is simulated. It holds every entry type, a correction, a void and the five example
plans' terms. The positions come from the reference model, not from the engine.
"""

import json
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from ledger import Ledger
from tests.support import entry

FOLDER = Path(__file__).parent / "format-1"
HEAD = "03431c45f0a2639d762b258e7cc51afca8a8356af164770ed357940dd497ee15"
LINES = (FOLDER / "positions.jsonl").read_text(encoding="utf-8").splitlines()


@pytest.fixture
def stored(tmp_path):
    with Ledger.open(shutil.copy(FOLDER / "ledger.db", tmp_path)) as ledger:
        yield ledger


def assert_fields(found, wanted):
    for name, value in wanted.items():
        held = getattr(found, name)
        if name == "tranches":
            for pair in zip(held, value, strict=True):
                assert_fields(*pair)
        elif isinstance(held, Decimal):
            assert held == Decimal(value), name
        else:
            assert str(held) == str(value), name


def assert_whole(ledger):
    assert ledger.verify(HEAD).rows == ()
    views = {}
    for line in map(json.loads, LINES):
        views.setdefault((line["as_of"], line["known_at"]), []).append(line["row"])
    assert len(views) == 3
    for (as_of, batch), rows in views.items():
        for pair in zip(ledger.position(as_of=as_of, known_at=batch).rows, rows, strict=True):
            assert_fields(*pair)


def test_the_file_opens_whole(stored):
    assert_whole(stored)
    assert len({row.type for row in stored.log().rows}) == 42
    (voided,) = (row for row in stored.log().rows if row.type == "void")
    assert (voided.actor, voided.reason) == ("经办人", "模拟作废")


def test_its_export_restores_whole(location):
    with Ledger.restore(FOLDER / "export.jsonl", location) as ledger:
        assert_whole(ledger)


def test_what_it_holds_is_still_known_as_a_repeat(stored):
    entries = [row.entry for row in stored.log().rows if row.type != "void"]
    assert stored.record(entries).skipped == len(entries)


def test_it_takes_a_new_batch(stored):
    assert stored.record(entry("new_issue", "2026-12-01", shares=1)).batch == 46
    assert_whole(stored)
