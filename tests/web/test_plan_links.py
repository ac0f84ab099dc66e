"""A problem that a plan's setting may have caused names the setting, and leads to its box."""

import re
from contextlib import contextmanager

import pytest

from ledger import Ledger
from ledger.language import catalogue
from ledger.web.plan_settings import BEHIND, form_label
from tests.support import Clock, company, flat, grant, part, plan, tranches
from tests.web.markup import Form, link, words
from tests.web.serving import Served

FROM_REGISTRATION = {"from": "registration", "tranches": tranches("40%", "30%", "30%")}
SETTINGS = sorted({name for names in BEHIND.values() for name in names})


def stock(schedule=FROM_REGISTRATION, **fields):
    return part("restricted_type1") | {"schedules": {"standard": schedule}} | fields


def notices(terms):
    receipt = Ledger.in_memory().record(flat([company(), terms]), dry_run=True)
    return {item.code: item.field for item in receipt.notices if "li" in item.code}


@contextmanager
def granted(terms):
    ledger = Ledger.in_memory(clock=Clock("2024-09-01T09:00"))
    ledger.record(flat([company(), terms, grant("E1", 10_000)]))
    with Served(ledger) as served:
        yield served.signed_in()


def register(client, **query):
    form = Form(client.get("/record/registration", params=query))
    return client.post("/record/registration", data=form.values | {"date": "2024-07-25"})


def test_a_last_window_that_must_outlive_the_plan_is_pointed_out():
    assert notices(plan(stock(), life_months=48)) == {"life_starts_sooner": "life_from"}
    assert not notices(plan(stock(), life_months=60))
    assert not notices(plan(stock(), life_months=48, life_from="registration"))


def test_so_is_a_reserve_with_no_time_left():
    life = {"life_months": 48, "life_from": "registration"}
    assert notices(plan(stock(reserve=1000), **life)) == {"reserve_outlives_plan": "life_months"}
    shared = FROM_REGISTRATION | {"from": "first_registration"}
    assert not notices(plan(stock(shared, reserve=1000), **life))


@pytest.mark.parametrize(
    ("language", "label", "warning"),
    [("en", "life counts from", "will be refused"), ("zh", "有效期起算日", "登记将无法录入")],
)
def test_a_refused_registration_leads_to_the_box(language, label, warning):
    with granted(plan(stock(), life_months=48)) as client:
        client.headers["accept-language"] = language
        refused = register(client)
        assert f"“{label}”" in words(refused)
        form = client.get(link(refused, label), follow_redirects=True)
        assert (form.url.params["step"], form.url.fragment) == ("basics", "plan.life_from")
        review = client.get(str(form.url.copy_set_param("step", "review")))
        assert warning in words(review)


def test_a_parts_own_setting_is_the_one_led_to():
    with granted(plan(stock(life_from="grant"), life_months=48)) as client:
        form = client.get(link(register(client), "life counts from"), follow_redirects=True)
        assert re.fullmatch(r"plan\.parts\.\d+\.life_from", form.url.fragment)


def test_every_setting_has_a_label_and_a_box():
    assert not BEHIND.keys() - catalogue("problems").keys()
    with granted(plan(stock(), life_months=48)) as client:
        start = link(register(client), "life counts from").replace("life_from", "{}")
        for name in SETTINGS:
            form = client.get(start.format(name), follow_redirects=True)
            assert form_label(name, "zh"), name
            assert f'id="{form.url.fragment}"' in form.text, name


def test_the_ten_that_a_distribution_offers_gives_way_to_pasted_words():
    with granted(plan(stock())) as client:
        boxes = Form(client.get("/record/distribution")).values
        assert boxes["per"] == ["10"]
        boxes |= {"date": "2024-08-20", "wording": "每股派0.3元"}
        sent = client.post("/record/distribution", data=boxes, follow_redirects=True)
        assert sent.url.path.startswith("/proposals/")
