from decimal import Decimal

import pytest

from tests.support import grant
from tests.web.markup import Form, errors, link, links, rows, words
from tests.web.serving import DIVIDEND


@pytest.fixture(autouse=True)
def switched_on(team):
    team.site.users.set_four_eyes(True)


def sent(client, path="/record/distribution", files=None, **fields):
    preview = client.propose(path, files, **fields or DIVIDEND)
    assert "Awaiting approval" in words(client.decide(preview))
    return preview


def test_a_batch_waits_and_is_then_recorded_once_under_both_names(team):
    rui, an = team.signed_in("rui"), team.signed_in("an")
    waiting = sent(rui)
    rui.decide(waiting, batch="2")
    assert team.ledger.head.batch == 2
    assert waiting in links(an.get("/proposals"))
    assert "E1 张三 P main first price 21.07 15.90" in rows(an.get(waiting))
    for approver in (an, an, team.signed_in("bo")):
        assert "Recorded as batch 3." in words(approver.decide(waiting, "approve", batch="2"))
    (event,) = team.ledger.log(type="distribution").rows
    assert (event.actor, event.approver) == ("rui", "an")


def test_no_one_approves_their_own(team):
    waiting = sent(team.signed_in("an"))
    assert team.signed_in("AN").decide(waiting, "approve", batch="2").status_code == 403
    assert team.ledger.head.batch == 2


def test_switching_it_off_does_not_release_what_is_waiting(team):
    rui = team.signed_in("rui")
    waiting = sent(rui)
    team.site.users.set_four_eyes(False)
    assert "Awaiting approval" in words(rui.decide(waiting, batch="2"))
    assert "/proposals" in links(rui.get("/reports"))
    assert team.ledger.head.batch == 2


def test_it_is_validated_again_at_approval(team):
    fields = {"date": "2024-06-21", "plan": "P", "part": "main", "participant": "E3"}
    waiting = sent(team.signed_in("rui"), "/record/grant", **fields, quantity="90万")
    team.ledger.record(grant("E4", 100_000))  # leaves 884,999 of the pool
    an = team.signed_in("an")
    for seen in ("2", "3"):
        page = an.decide(waiting, "approve", batch=seen)
        assert "cannot be recorded in the ledger as it now stands" in words(page)
        assert "Approve and record" not in words(page)
    assert team.ledger.head.batch == 3


def test_the_approver_sees_it_again_if_the_ledger_moved(team):
    waiting, an = sent(team.signed_in("rui")), team.signed_in("an")
    team.ledger.record(grant("E3", 1_000))
    page = an.decide(waiting, "approve", batch="2")
    assert "E3 P main first unvested 1,000 1,300" in rows(page)
    assert team.ledger.head.batch == 3
    an.decide(waiting, "approve")
    assert team.ledger.position("E3").rows[0].price == Decimal("15.90")


def test_a_rejection_needs_a_reason_and_the_author_can_start_from_it(team):
    rui, an = team.signed_in("rui"), team.signed_in("an")
    waiting = sent(rui)
    for remark in ("", "long " * 1000):
        page = an.decide(waiting, "reject", batch_reason=remark)
        assert errors(page).keys() == {"batch_reason"}
        assert Form(page).values["batch_reason"] == [remark]
    assert link(page, "中文") == f"{waiting}?lang=zh"
    an.decide(waiting, "reject", batch_reason="the ex-date is the 21st")
    an.decide(waiting, "approve", batch="2")
    page = rui.get(waiting)
    assert "an rejected this: the ex-date is the 21st" in words(page)
    assert Form(rui.get(link(page, "Go back and change it"))).values["cash"] == ["4"]
    assert team.ledger.head.batch == 2


def test_only_the_author_withdraws(team):
    rui, an = team.signed_in("rui"), team.signed_in("an")
    waiting = sent(rui)
    assert an.decide(waiting, "withdraw").status_code == 403
    rui.decide(waiting, "withdraw")
    assert "Withdrawn" in words(an.decide(waiting, "approve", batch="2"))
    assert team.ledger.head.batch == 2


def test_uploads_and_voids_wait_too_and_the_approver_can_read_the_file(team):
    rui, an = team.signed_in("rui"), team.signed_in("an")
    content = b"participant,year,grade\nE1,2024,C\n"
    waiting = sent(rui, "/upload", {"ratings.csv": content}, type="rating", date="2025-04-18")
    assert "2025-04-18 rating E1 张三 year 2024 grade C" in rows(an.get(waiting))
    assert an.get(f"{waiting}/files/0").content == content
    an.decide(waiting, "approve")
    assert an.get(f"{waiting}/files/0").status_code == 404
    (rating,) = team.ledger.log(type="rating").rows
    an.decide(sent(rui, f"/log/{rating.id}/void", batch_reason="not final"), "approve")
    assert [(row.type, row.actor, row.approver) for row in team.ledger.log().rows[-2:]] == [
        ("rating", "rui", "an"),
        ("void", "rui", "an"),
    ]
