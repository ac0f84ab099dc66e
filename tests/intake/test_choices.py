"""Each import shows how it read the table; the user can overrule that, and save the choice."""

import pytest

from ledger import Refused
from tests.intake.support import FILL, ROSTER, Desk, new_ledger, save
from tests.support import DATA, company, grant, ledger_with, plan

ODD = "代号,称呼,额度A,额度B\n{},张三,2,3"
CHOSEN = {"columns": {"A": "participant", "额度B": "数量"}, "units": {"D": "万股"}}
RATINGS = {"type": "rating", "fill": {"date": "2025-04-01", "year": 2024}}


def reading(desk, text, **options):
    (table,) = desk.ledger.record_files(desk.save(text), dry_run=True, **ROSTER | options).tables
    return table


@pytest.mark.parametrize(
    ("text", "unit", "source", "at"),
    [
        ("工号,数量（万股）\nE1,1.5", "10000", "heading", None),
        ("名单\n单位：万股\n工号,数量\nE1,1.5", "10000", "title", "2"),
        ("工号,数量,单位\nE1,1.5,万股", "10000", "column", "C"),
        ("工号,数量\nE1,1.5万", "10000", "cell", None),
        ("工号,数量\nE1,15000", "1", "default", None),
    ],
)
def test_the_receipt_gives_each_columns_unit_and_where_it_came_from(desk, text, unit, source, at):
    column = reading(desk, text).columns[1]
    assert (column.column, column.field, column.value) == ("B", "quantity", "15000")
    assert (column.unit, column.unit_from, column.unit_at) == (unit, source, at)
    assert column.sample == text.split("\n")[-1].split(",")[1]


def test_the_user_can_overrule_a_field_and_a_unit(desk):
    text = "工号,获授数量（万股）,另一个数\nE1,2,3"
    assert desk.grants(text, columns={"C": "quantity"}) == {"E1": 3}
    assert desk.grants(text.replace("E1", "E2"), units={"获授数量（万股）": "股"}) == {"E2": 2}


def test_a_table_with_no_known_heading_can_be_read_by_choices(desk):
    assert desk.refused(ODD.format("E1"), **ROSTER) == [("no_header", None)]
    assert desk.grants(ODD.format("E1"), **CHOSEN) == {"E1": 30_000}
    text = "甲,乙,丙,丁,戊\n" + ODD.format("E2")
    assert desk.grants(text, header_row=2, **CHOSEN) == {"E2": 30_000}


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"columns": {"Z": "note"}}, "no_such_column"),
        ({"columns": {"B": "quantty"}}, "not_a_choice"),
        ({"columns": {"B": "quantity", "C": "quantity"}}, "column_twice"),
        ({"columns": {"B": "ignore"}}, "missing_column"),
        ({"units": {"B": "万元"}}, "not_a_unit"),
        ({"units": {"A": "万股"}}, "takes_no_unit"),
        ({"skip_rows": "7-3"}, "not_rows"),
        ({"confirm": ["everything"]}, "not_a_choice"),
        ({"header_row": 9}, "no_header"),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused(desk, options, code):
    assert desk.problems("工号,数量,x\nE1,5,6", **ROSTER, **options)[0].code == code


def test_saved_choices_serve_the_next_file_of_that_layout_only(desk):
    reading(desk, ODD.format("E1"), save_layout=True, **CHOSEN)  # a dry run saves nothing
    assert desk.refused(ODD.format("E1"), **ROSTER) == [("no_header", None)]
    desk.grants(ODD.format("E1"), save_layout=True, **CHOSEN)
    assert "layout_saved" in desk.notices
    column = reading(desk, ODD.format("E2")).columns[3]
    assert (column.field_from, column.unit_from, column.value) == ("layout", "layout", "30000")
    assert desk.grants(ODD.format("E2"), units={"D": "股"}) == {"E2": 3}
    for other in (ODD.replace("额度A,额度B", "额度B,额度A"), "单位：股\n" + ODD):
        assert desk.refused(other.format("E3"), **ROSTER) == [("no_header", None)]


def test_a_saved_choice_can_be_forgotten(desk):
    desk.grants("工号,数量\nE1,2", units={"B": "万股"}, save_layout=True)
    assert desk.grants("工号,数量\nE2,2") == {"E2": 20_000}
    desk.grants("工号,数量\nE3,2", units={"B": "auto"}, save_layout=True)
    assert desk.grants("工号,数量\nE4,2") == {"E4": 2}


def test_the_command_shows_the_reading_and_keeps_choices_beside_the_ledger(cli, tmp_path):
    cli("init")
    cli("record", DATA / "walkthrough.yaml")
    save(tmp_path / "list.csv", "GDDM,CYSL\nE001,0.9881\nE002,0.65")
    command = ("reconcile", "list.csv", "--as-of", "2025-09-01", "--part", "stock")
    refused = cli(*command)
    assert (refused.returncode, "CYSL" in refused.stderr) == (1, True)
    choices = ("--column", "A=participant", "--column", "CYSL=quantity", "--unit", "B=万股")
    assert cli(*command, *choices, "--save-layout").returncode == 0
    again = cli(*command, "--lang", "zh")
    assert again.returncode == 0
    assert "万股（份）" in again.stderr
    assert cli.json(*command)["tables"][0]["columns"][1]["unit_from"] == "layout"
    (saved,) = tmp_path.glob("*.layouts.json")
    saved.write_bytes(b"\xef\xbb\xbf" + saved.read_bytes())  # as Notepad saves it
    assert cli.json(*command)["tables"][0]["columns"][1]["unit_from"] == "layout"
    saved.write_text("{", encoding="utf-8")
    assert "[bad_layouts]" in cli(*command).stderr


def test_recording_prints_the_reading_in_text_and_json(cli, tmp_path):
    cli("init")
    save(tmp_path / "people.csv", "工号,职务,电话\nE1,董事长,1")
    command = ("record", "people.csv", "--type", "participant", "--set", "date=2024-03-01")
    lines = [line.split() for line in cli(*command, "--dry-run").stdout.splitlines()]
    assert ["A", "工号", "participant", "E1", "E1"] in lines
    (table,) = cli.json(*command, "--accept-roles")["tables"]
    assert [column["field"] for column in table["columns"]] == ["participant", "title", None]
    assert cli.json("log", "E1")["rows"][0]["entry"]["roles"] == ["director"]


def test_a_list_to_reconcile_gets_the_same_care(staffed):
    def notices(text):
        view = staffed.ledger.reconcile(staffed.save(text), as_of="2024-07-01")
        assert [row.theirs for row in view.rows if row.participant == "E2"] == [300]
        return {notice.code for notice in view.notices}

    assert notices("总股本（万股）,16429\n证券账户名称,持股总数\n李四,300") == set()
    assert notices("截至2024年6月30日\n投资者名称,证券余额\n李四,300") == {"list_of_another_day"}
    with pytest.raises(Refused, match="column_unclear"):
        notices("姓名,数量,冻结股数\n李四,300,20")


@pytest.mark.parametrize(
    ("title", "roles"),
    [
        ("董事长兼总经理", ("director", "officer")),
        ("副总经理、董事会秘书", ("officer",)),
        ("職工代表董事", ("director",)),
        ("财务总监（代）", ("officer",)),
        ("Director and CFO", ("director", "officer")),
        ("董事、子公司总经理", ("director",)),
        ("子公司董事、总经理", None),
        ("总经理助理", None),
        ("销售总监", None),
    ],
)
def test_a_title_suggests_roles_that_are_recorded_only_when_accepted(desk, title, roles):
    text = f"工号,姓名,职务,数量\nE1,张三,{title},5"
    assert [item.roles for item in reading(desk, text).roles] == ([roles] if roles else [])
    (plain,) = Desk(desk.folder, new_ledger()).record(text, **ROSTER)
    (accepted,) = desk.record(text, accept_roles=True, **ROSTER)
    assert (plain.get("roles"), accepted.get("roles")) == (None, roles and list(roles))


def test_a_suggestion_gives_way_to_stated_roles_and_keeps_those_held(desk):
    desk.ledger.record(grant("E1", roles=["major_holder"]))
    text = "工号,职务,身份,数量\nE1,董事,,5\nE2,总经理,员工,5"
    entries = desk.record(text, type="grant", fill=FILL | {"part": "stock"}, accept_roles=True)
    assert sorted(entry["roles"] for entry in entries) == [["director", "major_holder"], ["staff"]]


def rated(tmp_path, text, **terms):
    desk = Desk(tmp_path, ledger_with(company(), plan(**terms), grant("E1")))
    entries = desk.record(text, type="rating", fill={"date": "2026-04-01"})
    return [tuple(map(e.get, ("year", "grade", "score", "ratio"))) for e in entries]


def test_ratings_import_scores(tmp_path):
    text = "工号,2024年度考核得分,2025年考核得分\nE1,87分,92.5"
    assert sorted(rated(tmp_path, text, scores=[{"at_least": 80, "ratio": "score"}])) == [
        (2024, None, "87", None),
        (2025, None, "92.5", None),
    ]


@pytest.mark.parametrize("ratio", ["个人层面行权比例,83%", "个人系数,0.83", "个人比例（%）,83"])
def test_ratings_import_a_ratio_chosen_within_a_grade(tmp_path, ratio):
    text = "工号,年度,考核结果,{}\nE1,2024,良好,{}".format(*ratio.split(","))
    assert rated(tmp_path, text, ratings={"良好": ["70%", "89%"]}) == [(2024, "良好", None, "0.83")]


def test_a_plan_of_plain_grades_takes_no_scores(staffed):
    (entry,) = staffed.record("工号,考核得分,考核结果,系数\nE2,92,A,1", **RATINGS)
    assert (entry.get("score"), entry.get("ratio")) == (None, None)
    (problem,) = staffed.problems("工号,考核得分\nE2,92.5", **RATINGS)
    assert (problem.code, "--set" in problem.remedy()) == ("scores_need_grades", False)


def test_a_table_may_name_a_round_and_a_schedule_as_the_ledgers_own_tables_do(desk):
    (read,) = desk.record("工号,数量,授予批次,时间安排\nE1,100,首次授予,一般安排", **ROSTER)
    assert (read["round"], read["schedule"]) == ("first", "standard")
