"""What holds for all five simulated histories."""

import json
import runpy

import pytest
import yaml

from tests.engine.test_declarations import RELEASED_ORDER
from tests.plans.examples import FILES, FOLDER, TODAY, whole
from tests.support import ROOT, findings

HEAD_COUNTS = {"jiufeng": 134, "milkyway": 82, "dajia": 33, "zhongmi": 227, "dongyuan": 7}
each_example = pytest.mark.parametrize("name", HEAD_COUNTS)


def text(name, file):
    return (FOLDER / name / file).read_text(encoding="utf-8")


def entries(name):
    roster = [json.loads(line) for line in text(name, "roster.jsonl").splitlines()]
    return [*yaml.safe_load(text(name, "plan.yaml") + text(name, "history.yaml")), *roster]


@each_example
def test_the_roster_is_what_the_script_writes(name):
    script = runpy.run_path(str(ROOT / "scripts" / "simulate_rosters.py"))
    assert (FOLDER / name / "roster.jsonl").read_bytes() == script["roster_bytes"](name)


@each_example
def test_the_closes_leave_no_figure_of_the_accounts_blank(name):
    ledger, year = whole(name), 2022 if name == "dongyuan" else 2025
    end = {"as_of": f"{year}-12-31"}
    assert None not in {row.tax for row in ledger.report("tax", as_of=TODAY).rows}
    assert None not in {row.asset for row in ledger.report("deferred-tax", **end).rows}
    assert ledger.report("eps", year=year, profit="1亿", shares="1亿", **end).rows[0].diluted


@each_example
def test_placeholders_make_up_the_real_head_count(name):
    people = {(row.participant, row.name) for row in whole(name).position().rows}
    assert people == {(f"E{n:03}", f"激励对象{n:03}") for n in range(1, HEAD_COUNTS[name] + 1)}


@each_example
def test_a_history_opens_by_saying_that_it_and_the_roster_are_simulated(name):
    chinese, english = text(name, "history.yaml").splitlines()[:2]
    assert "模拟" in chinese
    assert "SIMULATED, as is roster.jsonl" in english


def test_between_them_the_histories_use_every_type_of_format_1_and_a_correction():
    used = [entry for name in HEAD_COUNTS for entry in entries(name)]
    assert {entry["type"] for entry in used} >= set(RELEASED_ORDER.replace(",", " ").split())
    assert any("corrects" in entry for entry in used)


@each_example
def test_check_finds_only_what_the_history_announces(name):
    announced = ["blackout", "price_differs"] if name == "dajia" else []
    assert findings(whole(name), TODAY) == announced
    assert all(f"# - {code}：" in text(name, "history.yaml") for code in announced)


@each_example
def test_sending_the_files_again_records_nothing(name):
    receipt = whole(name).record_files(*(FOLDER / name / file for file in FILES), dry_run=True)
    assert (receipt.recorded, receipt.skipped) == (0, len(entries(name)))


@each_example
@pytest.mark.parametrize("as_of", ["2023-06-14", "2025-07-18", TODAY, "2031-01-01"])
def test_each_persons_position_is_their_part_of_the_full_view(name, as_of):
    ledger = whole(name)
    people = [f"E{n:03}" for n in range(1, HEAD_COUNTS[name] + 1)]
    alone = [row for person in people for row in ledger.position(person, as_of=as_of).rows]
    assert tuple(alone) == ledger.position(as_of=as_of).rows


def test_jiufeng_leaves_the_demo_room_to_correct_its_bonus_issue():
    history = entries("jiufeng")
    (bonus,) = [entry for entry in history if entry.get("ref") == "dist-bonus"]
    assert "2025-08-05" < str(bonus["date"]) < "2026-06-01"
    assert max(str(entry["date"]) for entry in history) <= "2026-09-30"
    assert "period_close" not in {entry["type"] for entry in history}
    rows = whole("jiufeng").position("E001").rows
    assert [row.part for row in rows if row.unvested and row.adjusted] == ["options", "stock"]
