"""Reworking, reinstating and voiding a batch, on the page."""

from decimal import Decimal

import pytest

from tests.corrections.cases import BEFORE_EXPIRY, delivered, id_of
from tests.engine.cases import distribution, states
from tests.web.markup import Form, links, rows, words
from tests.web.serving import DIVIDEND, Served

WHY = {"batch_reason": "a slip"}


@pytest.fixture
def released():
    with Served(delivered("A")) as served:
        yield served


def correction(client, event, **changes):
    path = f"/log/{event}/correct"
    return path, Form(client.get(path)).values | WHY | changes


def price(served):
    return served.ledger.position("E1").rows[0].price


def test_a_preview_lists_the_findings_and_offers_to_rework(released):
    client = released.signed_in()
    path, typed = correction(client, id_of(released.ledger, "rating"), grade="C")
    page = client.get(preview := client.propose(path, **typed))
    assert "ratio_differs" in words(page)
    assert f"/log/{id_of(released.ledger, 'release')}" in links(page)
    reworked = client.submit(f"{preview}/rework").headers["location"]
    assert "E1 P main first settled 4,000 2,400" in rows(client.get(reworked))
    assert released.ledger.head.batch == 2
    client.decide(reworked)
    assert states(released.ledger, BEFORE_EXPIRY)["settled"] == 2_400


def test_a_refused_correction_offers_to_rework(released):
    client = released.signed_in()
    path, typed = correction(client, id_of(released.ledger, "grant"), quantity="8000")
    assert 'name="rework"' not in client.get(path).text
    assert 'name="rework"' in client.submit(path, **typed).text
    client.record(path, **typed, rework="1")
    assert states(released.ledger, BEFORE_EXPIRY) == {"unvested": 4_800, "settled": 3_200}


def test_a_preview_shows_todays_effect_too(alone, clerk):
    alone.ledger.record(distribution("2025-05-28", bonus=10))
    shown = rows(clerk.get(clerk.propose("/record/distribution", **DIVIDEND)))
    assert "E1 张三 P main first price 21.07 15.90" in shown
    assert "E1 张三 P main first price 10.54 7.95" in shown  # each halved


def test_an_entry_typed_again_after_its_void_can_be_reinstated_from_its_form(alone, clerk):
    clerk.record("/record/distribution", **DIVIDEND)
    event = alone.ledger.log().rows[-1].id
    clerk.record(f"/log/{event}/void", **WHY)
    again = clerk.submit("/record/distribution", **DIVIDEND)
    assert (again.status_code, f'formaction="/log/{event}/reinstate"' in again.text) == (422, True)
    clerk.record(f"/log/{event}/reinstate", **DIVIDEND, **WHY)
    assert price(alone) == Decimal("15.90")


def test_a_batch_is_voided_from_the_log_with_a_reason(alone, clerk):
    clerk.record("/record/distribution", **DIVIDEND)
    assert "/batches/3/void" in links(clerk.get("/log"))
    assert "distribution × 1" in words(clerk.get("/batches/3/void"))
    assert clerk.submit("/batches/3/void").status_code == 422
    assert "Recorded as batch 4" in words(clerk.record("/batches/3/void", **WHY))
    assert price(alone) == Decimal("21.07")
