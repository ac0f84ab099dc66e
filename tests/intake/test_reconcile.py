"""An outside list against the ledger.

On 2025-09-01 the walkthrough's E001 has 13,001 options (7,801 unvested, 3,120 vested and 2,080
lapsed) and 9,881 shares of stock (7,801 unvested and 2,080 lapsed; 3,120 were released).
E002 has 6,500 lapsed shares.
"""

import pytest

from ledger import Refused
from ledger.output.delimited import csv_of
from tests.intake.support import save
from tests.support import DATA

DAY = "2025-09-01"


@pytest.fixture
def compare(walkthrough, tmp_path):
    def lines(text, **options):
        view = walkthrough.reconcile(save(tmp_path / "list.csv", text), **{"as_of": DAY} | options)
        assert view.agrees == all(row.status == "agrees" for row in view.rows)
        assert all(row.difference == row.theirs - row.ours for row in view.rows)
        return [(row.participant, row.theirs, row.ours, row.status) for row in view.rows]

    return lines


def test_people_missing_on_either_side_are_differences(compare):
    assert compare("工号,持有数量\nE001,9880\nE009,5", part="stock") == [
        ("E001", 9880, 9881, "differs"),
        ("E002", 0, 6500, "not_in_list"),
        ("E009", 5, 0, "not_in_ledger"),
    ]


def test_a_plain_quantity_covers_all_a_persons_awards_and_accounts(compare):
    assert compare("工号,持有数量\nE001,22000\ne002,6500\nE001,882\n合计,29382") == [
        ("E001", 22_882, 22_882, "agrees"),
        ("E002", 6500, 6500, "agrees"),
    ]


def test_a_list_of_options_is_not_faulted_for_leaving_out_stock(compare):
    assert compare("工号,持有股票期权数量（万份）\nE001,1.3001") == [
        ("E001", 13_001, 13_001, "agrees")
    ]


def test_a_list_by_part_is_compared_part_by_part(compare):
    text = "participant,part,quantity\nE001,options,13001\nE002,stock,6500"
    assert compare(text) == [
        ("E001", 13_001, 13_001, "agrees"),
        ("E001", 0, 9881, "not_in_list"),
        ("E002", 6500, 6500, "agrees"),
    ]
    assert compare(text, part="options") == [("E001", 13_001, 13_001, "agrees")]


def test_the_heading_or_the_option_says_which_quantity_is_compared(compare):
    vested = [("E001", 3120, 3120, "agrees")]
    assert compare("工号,可行权数量\nE001,3120") == vested
    assert compare("工号,数量\nE001,3120", compare="vested") == vested
    assert compare("工号,vested,lapsed\nE001,3120,1", compare="vested") == vested


def test_someone_with_nothing_left_need_not_be_listed(compare):
    assert compare("工号,数量\nE001,7801", as_of="2025-09-22", part="stock") == [
        ("E001", 7801, 7801, "agrees")
    ]


def test_the_ledger_is_taken_as_it_was_known(compare):
    assert compare("工号,数量\nE002,6500", known_at=1) == [("E002", 6500, 0, "not_in_ledger")]


@pytest.mark.parametrize(
    ("text", "code", "row"),
    [
        ("姓名,数量\n王伟,1", "several_people", 2),
        ("姓名,数量\n张三,1\n张三,2", "name_twice", 3),
        ("工号,姓名,数量\nE2,张三,1", "name_of_another", 2),
        ("工号,数量\nE2,1.5", "not_whole", 2),
        ("工号,数量\nE2,-1", "not_positive", 2),
        ("工号,数量\nE2,", "missing_field", 2),
        ("工号,部分,数量\nE2,mian,1", "not_a_choice", 2),
        ("工号,数量\nE2,1\n合计,2", "total_differs", 3),
        ("工号,市值\nE2,1", "missing_column", 1),
    ],
)
def test_a_doubtful_list_is_refused(staffed, text, code, row):
    with pytest.raises(Refused) as raised:
        staffed.ledger.reconcile(staffed.save(text))
    assert [(problem.code, problem.line) for problem in raised.value.problems] == [(code, row)]


def test_a_registrars_accounts_are_matched_by_name(staffed):
    rows = [["证券账户", "持有人名称", "持有数量"], ["A123456789", "张三", 10_000]]
    row = staffed.ledger.reconcile(staffed.save(rows, "xls"), as_of="2024-07-01").rows[0]
    assert (row.participant, row.field, row.status, row.rows) == (
        "00123",
        "outstanding",
        "agrees",
        (2,),
    )


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", ["own.csv", "own.xlsx"])
def test_the_ledgers_own_positions_agree_until_something_moves(cli, name, language):
    cli("init")
    cli("record", DATA / "walkthrough.yaml")
    cli("position", "--as-of", DAY, "-o", name, "--lang", language)
    sheet = {"en": "Positions", "zh": "权益持有情况"}[language]
    assert cli("reconcile", name, "--as-of", DAY, "--sheet", sheet).returncode == 0
    later = ("reconcile", name, "--as-of", "2025-09-10", "--sheet", sheet)
    assert cli(*later).returncode == 1
    moved = {
        row["field"]: row["difference"] for row in cli.json(*later)["rows"] if row["difference"]
    }
    assert moved == {"vested": 2000, "settled": -2000}  # the exercise of that day
    assert "[would_overwrite_list]" in cli(*later, "-o", name).stderr


def test_the_ledgers_own_chinese_csv_names_its_keys_and_is_read_back(walkthrough, compare):
    view = walkthrough.position(as_of=DAY)
    written = csv_of(view, "zh")
    assert ("首次授予" in written, "first" in written, "stock" in written) == (True, False, False)
    assert ",stock,first," in csv_of(view, "en")
    assert {status for *_, status in compare(written.removeprefix("\ufeff"))} == {"agrees"}
