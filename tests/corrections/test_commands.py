"""Corrections from the command line."""

import pytest

from ledger import Ledger
from ledger.api import effect
from tests.corrections.cases import SCALE
from tests.engine.cases import TYPE1, check, rating, registration, release
from tests.support import flat, grant, part, plan

WORSE = "add rating --date 2025-04-18 --participant E1 --year 2024 --grade C --corrects r"


@pytest.fixture
def run(cli):
    """Runs a command on a ledger in which E1, rated A, has had 4,000 of 10,000 shares released."""
    entries = [plan(part(TYPE1), ratings=SCALE), grant(), registration(), rating("A", ref="r")]
    with Ledger.create("equity-ledger.db") as ledger:
        ledger.record(flat([entries, check(), release()]))
    return lambda line: cli(*line.split())


def figure(cli, name):
    return cli.json("position", "--as-of", "2025-12-31")["rows"][0][name]


def dividend(cash, more=""):
    return f"add distribution --date 2025-09-01 --per 10 --cash {cash} --ref d {more}"


def test_a_correction_back_to_an_earlier_value_is_recorded(cli, run):
    run(dividend(30))
    for cash, price in ((3, "9.70"), (4, "9.60"), (3, "9.70"), (4, "9.60")):
        assert "Recorded 1" in run(dividend(cash, "--corrects d")).stdout
        assert figure(cli, "price") == price
    assert "Nothing new" in run(dividend(4, "--corrects d")).stdout


@pytest.mark.parametrize("withdrawal", ["void d --reason x", dividend(4, "--corrects d")])
def test_an_entry_typed_again_is_refused_with_the_command_that_reinstates_it(cli, run, withdrawal):
    run(dividend(3))
    run(withdrawal)
    again = run(dividend(3))
    assert (again.returncode, "[repeats_withdrawn]" in again.stderr) == (1, True)
    advised = again.stderr.split("`")[1].removeprefix("equity-ledger ")
    assert (run(advised).returncode, figure(cli, "price")) == (0, "9.70")
    assert "Nothing new" in run(dividend(3)).stdout


def test_a_dry_run_offers_to_rework_and_then_shows_the_result(cli, run):
    offer = run(f"{WORSE} --dry-run").stdout
    assert ["[ratio_differs]" in offer, "--rework" in offer, "changing no" in offer] == [1, 1, 0]
    result = " ".join(run(f"{WORSE} --dry-run --rework").stdout.split())
    assert "settled 4,000 2,400" in result
    assert figure(cli, "settled") == 4_000
    run(f"{WORSE} --rework")
    assert figure(cli, "settled") == 2_400


def test_a_write_gives_its_findings_and_the_command_that_reworks(cli, run):
    advised = run(WORSE).stdout.rpartition("equity-ledger ")[2].replace("--dry-run", "")
    assert (run(advised).returncode, figure(cli, "settled")) == (0, 2_400)


def test_json_has_the_findings_unless_a_large_ledger_would_be_replayed(cli, run, monkeypatch):
    assert [row["code"] for row in cli.json(*WORSE.split())["findings"]] == ["ratio_differs"]
    monkeypatch.setattr(effect, "_QUICK_ROWS", 5)
    assert cli.json(*dividend(3).split(), "--dry-run")["findings"] == []
    assert cli.json(*dividend(3).split())["findings"] is None


def test_a_batch_is_voided_by_its_number(cli, run):
    run(dividend(3))
    assert [run(f"void {what} --reason x").returncode for what in ("", "d --batch 3")] == [2, 2]
    assert (run("void --batch 3 --reason x").returncode, figure(cli, "price")) == (0, "10.00")
