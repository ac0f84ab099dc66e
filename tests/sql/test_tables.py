import re
from decimal import Decimal
from pathlib import Path

import pytest

from ledger import Ledger, StoreError
from tests.databases import execute
from tests.sql.reading import assert_equal_to_position, contents
from tests.support import DATA, ROOT, entry, grant, ledger_with, plan

OPTIONS = {"plan": "P2024", "part": "options"}


@pytest.fixture
def catch_up(walkthrough, location, tmp_path):
    """Refreshes, and holds the result against fresh tables and against `position`."""

    def refresh(as_of):
        done = walkthrough.refresh_tables(location, as_of=as_of)
        assert_equal_to_position(location, walkthrough.position(as_of=as_of))
        caught_up = contents(location)
        assert walkthrough.refresh_tables(location, as_of=as_of, rebuild=True).rebuilt
        assert contents(location) == caught_up
        return "everyone" if done.rebuilt else done.replayed

    assert refresh("2025-12-31") == "everyone"
    return refresh


def test_nothing_new_replays_no_one(catch_up):
    assert catch_up("2025-12-31") == 0
    assert catch_up("2026-03-15") == 0


def test_a_back_dated_exercise_and_its_void_replay_only_that_person(walkthrough, catch_up):
    walkthrough.record(
        entry("exercise", "2025-08-01", **OPTIONS, participant="E001", quantity=7, ref="x")
    )
    assert catch_up("2025-12-31") == 1
    walkthrough.void("x", reason="mistyped")
    assert catch_up("2025-12-31") == 1


def test_a_corrected_capital_event_replays_everyone(walkthrough, catch_up):
    walkthrough.record(
        entry("distribution", "2025-05-20", per=10, cash=3, bonus=3, corrects="dist-2024")
    )
    assert catch_up("2025-12-31") == "everyone"


def test_passing_days_bring_in_what_was_already_recorded(catch_up):
    assert catch_up("2026-03-16") == "everyone"  # the consolidation
    assert catch_up("2026-06-18") == 0
    assert catch_up("2026-06-19") == 1  # E001's first options expire
    assert catch_up("2025-01-01") == "everyone"


def test_a_check_replays_those_it_covers_and_its_void_everyone(walkthrough, catch_up):
    catch_up("2026-07-31")
    walkthrough.record(entry("results", "2026-04-17", year=2025, figures={"net_profit": 1}))
    assert catch_up("2026-07-31") == 0
    walkthrough.record(entry("vesting_check", "2026-07-17", **OPTIONS, tranche=2, ref="second"))
    assert catch_up("2026-07-31") == 1
    walkthrough.void("second", reason="too early")
    assert catch_up("2026-07-31") == "everyone"


def test_someone_granted_after_the_as_of_date_appears_when_it_comes(location):
    ledger = ledger_with(plan(), grant())
    ledger.refresh_tables(location, as_of="2024-06-20")
    assert contents(location)["awards"] == []
    assert ledger.refresh_tables(location, as_of="2024-06-21").replayed == 1
    assert execute(location, "SELECT granted FROM awards") == [(10_000,)]


def test_another_ledgers_tables_are_rebuilt(walkthrough, location):
    ledger_with(plan(), grant("E9")).refresh_tables(location, as_of="2025-12-31")
    assert walkthrough.refresh_tables(location, as_of="2025-12-31").rebuilt
    assert execute(location, "SELECT batch, head FROM projection_state") == [
        (2, walkthrough.head.head)
    ]


def test_someone_elses_table_is_never_dropped(walkthrough, location):
    execute(location, "CREATE TABLE awards (prize TEXT)", "INSERT INTO awards VALUES ('gold')")
    with pytest.raises(StoreError, match="not_our_tables"):
        walkthrough.refresh_tables(location)
    assert execute(location, "SELECT * FROM awards") == [("gold",)]


def test_a_ledgers_own_file_and_a_text_file_are_left_alone(walkthrough, tmp_path):
    Ledger.create(tmp_path / "ledger.db").close()
    (tmp_path / "notes.txt").write_text("keep me " * 100, encoding="utf-8")
    for path in tmp_path.iterdir():
        before = path.read_bytes()
        with pytest.raises(StoreError):
            walkthrough.refresh_tables(path)
        assert path.read_bytes() == before


def test_the_documented_queries(walkthrough, location):
    walkthrough.refresh_tables(location, as_of="2025-09-22")
    page = (ROOT / "docs" / "sql.md").read_text(encoding="utf-8")
    outstanding, lost, prices = (
        execute(location, q) for q in re.findall(r"```sql\n(.*?)```", page, re.DOTALL)
    )
    # 7,801 + 1,120 options; 131,713.17 + 65,850.00 paid for the stock.
    assert outstanding == [
        ("P2024", "options", 8921, 3_182_000),
        ("P2024", "stock", 7801, 19_756_317),
    ]
    # E002 left before the bonus issue; 40% of 5,200 went with the C rating.
    assert lost == [
        ("options", "rating", 2080),
        ("stock", "laid_off", 5000),
        ("stock", "rating", 2080),
    ]
    assert [Decimal(str(row[2])) for row in prices] == [
        Decimal("15.91"),
        Decimal("9.82"),
        Decimal("9.82"),
    ]


def test_the_command(cli):
    cli("init")
    cli("record", DATA / "walkthrough.yaml")
    assert "2 participants" in cli("tables", "out.db").stdout
    assert cli.json("tables", "out.db")["replayed"] == 0
    assert Path("out.db").exists()


def tracked(location):
    return execute(location, "SELECT application_name, notification_id FROM projection_tracking")


def test_the_tracking_record_is_the_last_notification(walkthrough, catch_up, location):
    walkthrough.record(entry("exercise", "2025-08-01", **OPTIONS, participant="E001", quantity=7))
    walkthrough.refresh_tables(location, as_of="2025-12-31")
    last = walkthrough.notification_log.select(1, 1000)[-1]
    assert (last.topic, tracked(location)) == ("exercise.1", [("equity-ledger", last.id)])


@pytest.mark.parametrize(
    "statement",
    ["DROP TABLE projection_tracking", "UPDATE projection_tracking SET notification_id = 21"],
    ids=["written", "last refreshed"],
)
def test_tables_from_the_first_release_are_rebuilt(catch_up, location, statement):
    execute(location, statement)
    assert catch_up("2025-12-31") == "everyone"
    assert catch_up("2025-12-31") == 0


def test_a_persons_steps_do_not_depend_on_who_else_is_replayed(tmp_path):
    # E2's earlier grant has the price of E1's second, so the fold comes to that price first.
    later = {"round": "later", "price": "12.00", "override": "as resolved"}
    ledger = ledger_with(plan(), grant("E2", **later | {"round": "first"}))
    ledger.record(grant(date="2024-06-24", round="second"))
    ledger.record([grant(date="2024-06-25", **later), entry("split", "2024-09-02", old=1, new=2)])
    caught_up, rebuilt = str(tmp_path / "kept.db"), str(tmp_path / "new.db")
    ledger.refresh_tables(caught_up, as_of="2024-12-31")
    ledger.record(entry("participant", "2024-10-08", participant="E1", unit="north"))
    assert ledger.refresh_tables(caught_up, as_of="2024-12-31").replayed == 1
    ledger.refresh_tables(rebuilt, as_of="2024-12-31")
    assert contents(caught_up) == contents(rebuilt)
