from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal

from tests.support import entry
from tests.web.markup import Form, errors, hidden, link, links, rows, words
from tests.web.serving import DIVIDEND

EXERCISE = {"date": "2025-06-23", "plan": "P", "part": "main", "participant": "E1"}


def price(served):
    return served.ledger.position("E1").rows[0].price


def last_event(served):
    return served.ledger.log().rows[-1]


def test_the_preview_shows_before_and_after_and_writes_nothing(alone, clerk):
    shown = rows(clerk.get(clerk.propose("/record/distribution", **DIVIDEND)))
    assert "E1 张三 P main first price 21.07 15.90" in shown
    assert "E2 李四 P main first unvested 5,000 6,500" in shown
    assert "P main first unvested 2 4,500" in shown  # 3,000 + 1,500
    assert "P main ungranted 984,999 1,280,498" in shown  # (1,000,000 − 15,001) × 1.3
    assert alone.ledger.head.batch == 2


def test_the_signed_in_user_is_the_actor(team):
    team.signed_in("rui").record(
        "/record/distribution", **DIVIDEND, batch_reason="2025-031", actor="an", approver="an"
    )
    event = last_event(team)
    assert (event.actor, event.approver, event.reason) == ("rui", None, "2025-031")
    assert price(team) == Decimal("15.90")


def test_clicks_at_the_same_moment_record_once_and_all_say_so(alone, clerk):
    preview = clerk.propose("/record/distribution", **DIVIDEND)
    with ThreadPoolExecutor(4) as pool:
        pages = list(pool.map(lambda _: clerk.decide(preview, batch="2"), range(4)))
    assert ["Recorded as batch 3." in words(page) for page in pages] == [True] * 4
    assert alone.ledger.head.batch == 3


def test_the_same_form_sent_again_has_nothing_to_confirm(alone, clerk):
    clerk.record("/record/distribution", **DIVIDEND)
    again = clerk.propose("/record/distribution", **DIVIDEND)
    assert "Confirm and record" not in words(clerk.get(again))
    clerk.decide(again, batch="3")
    assert (alone.ledger.head.batch, price(alone)) == (3, Decimal("15.90"))


def test_if_the_ledger_moved_the_effect_is_shown_again(alone, clerk):
    preview = clerk.propose("/record/distribution", **DIVIDEND)
    seen = hidden(clerk.get(preview), "batch")
    alone.ledger.record(entry("distribution", "2024-10-15", per=10, cash="1.7"))
    again = clerk.decide(preview, batch=seen)
    assert "The ledger changed after your preview" in words(again)
    assert "E1 张三 P main first price 20.90 15.77" in rows(again)  # (20.90 − 0.4) ÷ 1.3 = 15.769
    assert alone.ledger.head.batch == 3
    clerk.decide(preview, batch=hidden(again, "batch"))
    assert price(alone) == Decimal("15.77")


def test_a_confirmation_must_say_what_it_saw(alone, clerk):
    preview = clerk.propose("/record/distribution", **DIVIDEND)
    for seen in ("", "x", "9" * 5000):
        assert clerk.decide(preview, batch=seen).status_code == 400
    assert alone.ledger.head.batch == 2


def test_each_error_is_beside_its_field_and_what_was_typed_stays(clerk):
    typed = {"date": "2025-02-31", "per": "10", "cash": "4元5", "note": "一\r\n二"}
    page = clerk.submit("/record/distribution", **typed, batch_reason="why")
    assert page.status_code == 422
    assert errors(page).keys() == {"date", "cash"}
    assert '"4元5" is not a number' in errors(page)["cash"]
    kept = Form(page).values
    assert {name: kept[name][0] for name in typed} == typed
    assert kept["batch_reason"] == ["why"]


def test_a_rule_of_the_plan_is_also_beside_its_field(clerk):
    page = clerk.submit("/record/exercise", **EXERCISE, quantity="100")
    assert errors(page).keys() == {"quantity"}
    assert Form(page).values["part"] == ["main"]


def test_a_breach_is_shown_in_the_preview_when_it_is_overridden(clerk):
    saturday = EXERCISE | {"date": "2024-06-22", "participant": "E3", "quantity": "100"}
    assert clerk.submit("/record/grant", **saturday, round="late").status_code == 422
    preview = clerk.propose("/record/grant", **saturday, round="late", override="as resolved")
    assert "Breaches that this overrides" in words(clerk.get(preview))
    clerk.decide(preview)
    for path in ("/", "/findings"):
        (finding,) = [row for row in rows(clerk.get(path)) if "as resolved" in row]
        assert finding.startswith("2024-06-22 breach")


def test_going_back_from_the_preview_keeps_what_was_typed(clerk):
    preview = clerk.get(clerk.propose("/record/distribution", **DIVIDEND, batch_reason="why"))
    kept = Form(clerk.get(link(preview, "Go back and change it"))).values
    assert (kept["bonus"], kept["batch_reason"]) == (["3"], ["why"])


def test_a_draft_is_its_authors_alone_and_is_cleared_after_a_day(team, clock):
    preview = team.signed_in("rui").propose("/record/distribution", **DIVIDEND)
    client = team.signed_in("an")
    assert client.get(preview).status_code == 404
    for action in ("confirm", "approve"):
        assert client.decide(preview, action, batch="2").status_code == 404
    form = client.get("/record/distribution", params={"draft": preview.rpartition("/")[2]})
    assert Form(form).values["cash"] == [""]
    clock.now += timedelta(hours=25)
    team.signed_in("an").propose("/record/distribution", **DIVIDEND)
    assert team.signed_in("rui").get(preview).status_code == 404


def test_a_correction_needs_a_reason_and_is_linked_both_ways(alone, clerk):
    (old,) = alone.ledger.record(DIVIDEND | {"type": "distribution", "cash": 40}).events
    assert errors(clerk.submit(f"/log/{old}/correct", **DIVIDEND)).keys() == {"batch_reason"}
    clerk.record(f"/log/{old}/correct", **DIVIDEND, batch_reason="40 should be 4")
    new = last_event(alone).id
    assert price(alone) == Decimal("15.90")
    assert f"/log/{new}" in links(clerk.get(f"/log/{old}"))
    assert f"/log/{old}" in links(clerk.get(f"/log/{new}"))
    assert f"/log/{old}/correct" not in links(clerk.get("/log"))
    assert "already_withdrawn" in words(clerk.get(f"/log/{old}/correct"))


def test_a_void_needs_a_reason_and_is_final(alone, clerk):
    (event,) = alone.ledger.record(DIVIDEND | {"type": "distribution"}).events
    assert errors(clerk.submit(f"/log/{event}/void")).keys() == {"batch_reason"}
    preview = clerk.propose(f"/log/{event}/void", batch_reason="another company's")
    assert "E1 张三 P main first price 15.90 21.07" in rows(clerk.get(preview))
    clerk.decide(preview)
    assert (price(alone), last_event(alone).reason) == (Decimal("21.07"), "another company's")
    assert "void_is_final" in words(clerk.get(f"/log/{last_event(alone).id}/void"))
    assert clerk.submit(f"/log/{event}/void", batch_reason="again").status_code == 422


def test_a_void_that_later_events_depend_on_is_refused_with_its_reason_kept(alone, clerk):
    (terms,) = alone.ledger.log(type="plan").rows
    page = clerk.submit(f"/log/{terms.id}/void", batch_reason="a slip")
    assert (page.status_code, Form(page).values["batch_reason"]) == (422, ["a slip"])
    assert "Nothing was recorded" in words(page)
