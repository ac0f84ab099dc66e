"""The page shows how a table was read, and takes the clerk's corrections."""

import re

import pytest

from tests.support import company
from tests.web.markup import Form, hidden, words

GRANTS = {"type": "grant", "plan": "P", "part": "main", "date": "2024-06-21"}


def table(text, name="a.csv"):
    return {name: text.encode()}


def granted(served, person):
    return served.ledger.position(person).rows[0].granted


def test_the_preview_shows_each_columns_field_unit_and_sample(clerk):
    page = clerk.get(clerk.propose("/upload", table("单位：万股\n工号,数量\nE3,1.5"), **GRANTS))
    assert re.search("B 数量 1.5 quantity .* 10,000 shares .* row 1 15000", words(page))


def test_a_column_in_doubt_is_chosen_without_sending_the_file_again(alone, clerk):
    text = "工号,数量,实际认购股数\n{},5,4"
    page = clerk.submit("/upload", table(text.format("E3")), **GRANTS)
    assert (page.status_code, "column:a.csv!C1" in Form(page).names) == (422, True)
    choices = {"column:a.csv!C1": "quantity", "unit:a.csv!C1": "100", "save_layout": "1"}
    clerk.record("/upload", **GRANTS, **choices, draft=hidden(page, "draft"))
    clerk.record("/upload", table(text.format("E4"), "next.csv"), **GRANTS)
    assert (granted(alone, "E3"), granted(alone, "E4")) == (400, 400)


def test_choices_do_not_carry_over_to_another_file(alone, clerk):
    page = clerk.submit("/upload", table("工号,数量,实际股数\nE3,5,4"), **GRANTS)
    choice = {"column:a.csv!C1": "quantity", "draft": hidden(page, "draft")}
    clerk.record("/upload", table("工号,数量,年龄\nE3,5,40"), **GRANTS, **choice)
    assert granted(alone, "E3") == 5


def test_a_choice_made_on_the_preview_is_shown_before_it_is_recorded(alone, clerk):
    preview = clerk.propose("/upload", table("工号,数量\nE3,5"), **GRANTS)
    choice = {"readings": "1", "unit:a.csv!B1": "100"}
    again = clerk.decide(preview, **choice)
    assert (alone.ledger.head.batch, "was read again" in words(again)) == (2, True)
    clerk.decide(again.url.path, **choice)
    assert granted(alone, "E3") == 500


def test_suggested_roles_are_accepted_with_one_tick(alone, clerk):
    preview = clerk.propose("/upload", table("工号,姓名,职务,数量\nE3,王五,董事长,5"), **GRANTS)
    shown = words(clerk.get(preview))
    assert ("王五 · 董事长 → director" in shown, "--" in shown) == (True, False)
    clerk.decide(preview, readings="1", accept_roles="1")
    assert alone.ledger.log("E3").rows[0].entry["roles"] == ["director"]


def test_a_question_is_answered_with_a_tick(alone, clerk):
    page = clerk.submit("/upload", table("预留授予名单\n工号,数量\nE3,5"), **GRANTS)
    assert 'value="under_reserve"' in page.text
    clerk.record("/upload", **GRANTS, confirm="under_reserve", draft=hidden(page, "draft"))
    assert granted(alone, "E3") == 5


def test_a_files_own_words_stay_text(clerk):
    page = clerk.submit("/upload", table("工号,<i>x</i>\nE3,<b>y</b>"), **GRANTS)
    assert "B <i>x</i> <b>y</b>" in words(page)
    assert "<i>x" not in page.text


def test_a_link_fills_in_the_form(clerk):
    values = Form(clerk.get("/upload?type=grant&plan=P&reserve=true")).values
    assert (values["type"], values["plan"], values["reserve"]) == (["grant"], ["P"], ["true"])


def test_a_list_to_reconcile_is_read_again_by_choices(clerk):
    page = clerk.submit("/reconcile", table("GDDM,CYSL\nE1,1.0001\nE2,0.5"))
    assert page.status_code == 422
    choices = {"column:a.csv!A1": "participant", "column:a.csv!B1": "quantity"}
    choices["unit:a.csv!B1"] = "10000"
    page = clerk.submit("/reconcile", kept=hidden(page, "kept"), **choices)
    assert "Differences: 0 of 2 compared." in words(page)
    assert clerk.submit("/reconcile", kept="forgotten").status_code == 422


@pytest.mark.parametrize(
    ("board", "stated", "accepted", "roles"),
    [
        ("star", "", True, ["core_technical"]),
        ("star", "", False, None),
        ("chinext", "", True, None),
        ("star", "核心技术人员", True, ["staff"]),
        ("star", "核心技术人员（逐人列示）", False, ["core_technical"]),
    ],
)
def test_core_technical_staff_get_their_role_only_when_it_is_taken(
    alone, clerk, board, stated, accepted, roles
):
    alone.ledger.record(company(board=board) | {"date": "2021-01-04"})
    roster = table(f"工号,姓名,职务,身份,数量\nE3,王五,核心技术人员,{stated},5")
    clerk.record("/upload", roster, **GRANTS, **{"accept_roles": "1"} if accepted else {})
    assert alone.ledger.log("E3").rows[0].entry.get("roles") == roles
