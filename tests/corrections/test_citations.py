"""A refusal names another entry of its batch by its place, since that entry gets no id."""

import json

import pytest

from ledger import Refused
from tests.engine.cases import check, distribution, exercise, forfeiture, held, terms
from tests.support import entry, grant, problems

CLASHES = {
    "second_on_ex_date": [distribution(cash=1), distribution(cash=2)],
    "plan_exists": [terms(name="Q"), terms(name="Q", announced="2024-06-10")],
    "granted_twice_in_batch": [grant("E2", 100), grant("E2", 200)],
    "blackout": [entry("report_date", "2025-07-10", kind="half_year"), exercise()],
    "period_closed": [entry("period_close", "2025-12-31"), entry("void", "2026-01-05", event="c")],
    "already_withdrawn": [forfeiture(2, corrects="f"), forfeiture(3, corrects="f")],
    "ref_twice": [forfeiture(2, ref="a"), forfeiture(3, ref="a")],
}


@pytest.mark.parametrize("code", CLASHES)
def test_the_other_entry_is_named_by_its_file_and_line(code, tmp_path):
    first, second = paths = tmp_path / "first.jsonl", tmp_path / "second.jsonl"
    first.write_text("\n\n" + json.dumps(CLASHES[code][0]), encoding="utf-8")
    second.write_text(json.dumps(CLASHES[code][1]), encoding="utf-8")
    with pytest.raises(Refused) as raised:
        held(check(ref="c"), forfeiture(1, ref="f")).record_files(*paths)
    (found,) = raised.value.problems
    assert (found.code, found.file) == (code, str(second))
    assert "line 3 of first.jsonl" in found.message("en")
    assert "first.jsonl 第 3 行" in found.message("zh")
    assert "ev-" not in found.describe("en") + found.describe("zh")
    assert "corrects:" not in found.remedy("en")


def test_entries_from_no_file_are_counted():
    (found,) = problems(held(), CLASHES["second_on_ex_date"])
    assert "entry 1 of this batch" in found.message()


def test_a_recorded_event_keeps_its_id_and_so_does_one_that_was_typed():
    ledger = held()
    (recorded,) = ledger.record(distribution(cash=1)).events
    assert f"corrects: {recorded}" in problems(ledger, distribution(cash=2))[0].remedy()
    (unborn,) = ledger.record(forfeiture(1), dry_run=True).events
    assert unborn in problems(ledger, forfeiture(1, corrects=unborn))[0].message()
