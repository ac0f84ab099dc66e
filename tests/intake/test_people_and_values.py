"""Whom a row is about, its type, and values in other spellings."""

import pytest

from tests.intake.support import FILL, ROSTER, save
from tests.support import GRANTED

RATINGS = {"type": "rating", "fill": {"date": "2025-04-01", "year": 2024}}


def grades(entries):
    return {(entry["participant"], entry["year"]): entry["grade"] for entry in entries}


def test_a_name_finds_its_participant(staffed):
    entries = staffed.record("姓名,考核结果\n张 三,a\n李四,ｂ＋", **RATINGS)
    assert grades(entries) == {("00123", 2024): "A", ("E2", 2024): "B+"}


def test_an_id_is_matched_through_letter_case_and_lost_zeros_and_that_is_said(staffed):
    entries = staffed.record("工号,绩效等级\n123,合格\ne2,A", **RATINGS)
    assert grades(entries) == {("00123", 2024): "合格", ("E2", 2024): "A"}
    assert "123 → 00123, e2 → E2" in staffed.notices["ids_matched"]


def test_a_new_person_with_a_like_id_and_another_name_stays_apart(staffed):
    assert staffed.grants("工号,姓名,数量\n123,赵六,5") == {"123": 5}


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (",王伟,A", "several_people"),
        (",赵六,A", "unknown_name"),
        ("E2,张三,A", "name_of_another"),
        ("E9,张三,A", "unknown_participant"),
        ("E2,李四,F", "unknown_grade"),
    ],
)
def test_a_row_that_fits_no_one_person_is_refused(staffed, row, code):
    assert staffed.refused("工号,姓名,考核结果\n" + row, **RATINGS) == [(code, 2)]


def test_a_card_number_unknown_to_the_ledger_gives_way_to_the_name(staffed):
    entries = staffed.record("身份证号,姓名,考核结果\n110101199003070011,李四,A", **RATINGS)
    assert grades(entries) == {("E2", 2024): "A"}


def test_a_roster_of_names_can_be_sent_twice(desk):
    path = desk.save("姓名,数量\n张三,5")
    receipts = [desk.ledger.record_files(path, **ROSTER) for _ in range(2)]
    assert [(receipt.recorded, receipt.skipped) for receipt in receipts] == [(1, 0), (0, 1)]


def test_each_years_column_is_a_rating(staffed):
    text = "工号,2024年度考核结果,2025年考核结果\nE2,A,合格\nE3,B+,"
    entries = staffed.record(text, type="rating", fill={"date": "2026-04-01"})
    assert grades(entries) == {("E2", 2024): "A", ("E2", 2025): "合格", ("E3", 2024): "B+"}


def test_a_leavers_reason_may_be_in_chinese_if_it_says_why(staffed):
    text = "姓名,离职日期,离职原因\n张三,2025年3月3日,主动辞职\n李四,2025/3/4,"
    assert staffed.refused(text + "离职", type="status_change") == [("unknown_reason", 3)]
    entries = staffed.record(text + "被裁员", type="个人异动")
    assert [entry["reason"] for entry in entries] == ["resigned", "laid_off"]


def test_roles_and_flags_may_be_in_chinese(desk):
    (entry,) = desk.record("工号,数量,身份,经特别决议批准,预留\nE1,5,董事、高管,是,否", **ROSTER)
    assert (entry["roles"], entry["special_resolution"]) == (["director", "officer"], True)
    assert not entry.get("reserve")


def test_exercises_are_read_from_a_brokers_list(staffed):
    staffed.record("工号,考核结果\nE2,A", **RATINGS)
    where = {"plan": "P", "part": "main"}
    staffed.record("工号,期次,日期\nE2,第一个行权期,2025-07-01", type="vesting_check", fill=where)
    text = (
        '客户姓名,成交日期,行权数量,行权价格\n李四,20250702,"1,500",10.00\n李四,20250703,500,10.00'
    )
    staffed.record(text, type="exercise", fill=where)
    (row,) = staffed.ledger.position("E2", as_of="2025-07-03").rows
    assert (row.settled, row.vested) == (2000, 2000)  # 40% of 10,000 vested


def test_a_blank_id_in_a_list_of_people_does_not_mean_everyone(staffed):
    found = staffed.refused(
        "工号,日期\nE2,2024-07-01\n,2024-07-02",
        type="registration",
        fill={"plan": "P", "part": "main"},
    )
    assert found == [("missing_field", 3)]


def test_a_type_column_lets_one_table_hold_several_types_in_any_order(desk):
    text = f"""type,date,participant,name,plan,part,quantity,year,grade
个人考核,2025-04-01,,张三,,,,2024年度,A
Grant,{GRANTED},E1,张三,P,main,5,,"""
    assert [(e["type"], e["participant"]) for e in desk.record(text)] == [
        ("grant", "E1"),
        ("rating", "E1"),
    ]
    assert desk.refused(text + "A") == [("does_not_apply", 3)]


def test_a_table_may_name_people_from_another_file_of_its_batch(desk):
    ratings = save(
        desk.folder / "a.csv", "type,date,姓名,year,grade\nrating,2025-04-01,张三,2024,A"
    )
    roster = save(
        desk.folder / "b.csv",
        f"type,date,工号,姓名,plan,part,数量\ngrant,{GRANTED},E1,张三,P,main,5",
    )
    assert desk.ledger.record_files(ratings, roster).recorded == 2


def test_results_take_a_column_for_each_figure(desk):
    text = '年度,日期,figures.net_profit（万元）,业绩数据：roe(%)\n2024,2025-04-01,"(1,200.5)",8'
    (entry,) = desk.record(text, type="results")
    assert entry["figures"] == {"net_profit": "-12005000", "roe": "0.08"}


@pytest.mark.parametrize(
    ("unit", "yuan"), [("千元", "1500"), ("百万元", "1500000"), ("亿元", "150000000")]
)
def test_each_multiple_in_a_heading_scales_its_figures(desk, unit, yuan):
    (entry,) = desk.record(
        f"年度,日期,figures.revenue（{unit}）\n2024,2025-04-01,1.5", type="results"
    )
    assert entry["figures"] == {"revenue": yuan}


@pytest.mark.parametrize(
    ("kind", "options", "code"),
    [
        ("csv", {}, "type_needed"),
        ("csv", {"type": "grnat"}, "unknown_type"),
        ("csv", {"type": "plan"}, "not_a_row_type"),
        ("yaml", {"fill": FILL}, "only_for_tables"),
    ],
)
def test_the_type_must_be_known_and_fit_a_row(desk, kind, options, code):
    assert [p.code for p in desk.problems("工号,数量\nE1,1", kind, **options)] == [code]


def test_the_command_records_a_table_and_lists_what_it_left_out(cli, tmp_path):
    cli("init")
    save(tmp_path / "people.csv", "工号,姓名,电话\nE1,张三,1")
    done = cli(
        "record",
        "people.csv",
        "--type",
        "participant",
        "--set",
        "日期=2024.3.1",
        "--set",
        "note=a=b, c",
    )
    assert done.returncode == 0
    assert 'people.csv: Columns not used: "电话".' in done.stdout
    assert cli.json("log", "E1")["rows"][0]["entry"]["note"] == "a=b, c"
    assert "[not_a_mapping]" in cli("record", "people.csv", "--set", "date").stderr
