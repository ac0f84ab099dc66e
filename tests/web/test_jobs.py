"""What is due, the guided jobs, names for ids, and what compliance sees."""

import re

import pytest

from ledger import Ledger
from ledger.output.usual_names import named
from tests.support import Clock, company, entry, grant, in_part, part, plan
from tests.web.markup import Form, errors, link, links, rows, words
from tests.web.serving import DIVIDEND, Served, small_ledger

REGISTERED = in_part("registration", "2024-07-25")


def test_an_open_window_awaits_its_check_and_then_its_exercises():
    with Served(small_ledger(REGISTERED, clock=Clock("2025-07-01T09:00"))) as served:
        client = served.signed_in()
        overview = client.get("/")
        assert "6,000 options await the check" in words(overview)  # 40% of 10,001 and of 5,000
        job = client.get(link(overview, "Check the first grant, exercise period 1"))
        form = link(job, "Enter the ratings")
        boxes = {"date": "2025-04-18", "others": "A", f"grade_{b'E2'.hex()}": "C"}
        assert "Continue: A tranche" in words(client.record(form, **boxes))
        check = link(client.get(job.url), "Enter the board&#39;s check")
        client.record(check, **Form(client.get(check)).values | {"date": "2025-06-23"})
        assert "5,200 options can be exercised" in words(client.get("/"))  # 4,000 + 2,000 × 60%


def test_a_window_that_closed_unchecked_can_still_be_caught_up():
    with Served(small_ledger(REGISTERED, clock=Clock("2026-12-01T09:00"))) as served:
        client = served.signed_in()
        task = "No check is recorded for the first grant, exercise period 1"
        job = client.get(link(client.get("/"), task))
        assert "Rated: 0 of 2." in words(job)
        assert any(target.startswith("/record/vesting_check?") for target in links(job))


def test_a_pool_adds_up_with_its_lapsed_reserve():
    terms = plan(part(quantity=10_000, reserve=2_000))
    with Served(Ledger.in_memory(clock=Clock("2025-12-01T09:00"))) as served:
        served.ledger.record(
            [*terms, grant("E1", 7_000), entry("split", "2025-01-10", old=1, new=2)]
        )
        shown = words(served.signed_in().get("/plan?plan=P"))
    assert "unvested 14,000 not yet granted 2,000 lapsed reserve 4,000 The pool now 20,000" in shown


def test_a_viewer_sees_a_jobs_state_and_none_of_its_forms(team):
    page = team.signed_in("vera").get("/jobs/grant")
    assert "15,001 options" in words(page)
    assert [t for t in links(page) if t.startswith(("/record", "/upload", "/log/"))] == []


def test_a_unique_name_stands_for_its_id_and_a_shared_one_is_refused(alone, clerk):
    rating = {"date": "2025-04-18", "year": "2024", "grade": "A"}
    clerk.record("/record/rating", **rating, participant="张 三")
    assert [row.participant for row in alone.ledger.log(type="rating").rows] == ["E1"]
    assert "E2 李四" in words(clerk.get("/participant?id=李四"))
    alone.ledger.record(grant("E3", 100, name="李四"))
    page = clerk.submit("/record/rating", **rating, participant="李四")
    assert "E2, E3" in errors(page)["participant"]


def test_a_round_typed_in_chinese_is_the_round_that_the_ledger_has(alone, clerk):
    given = {"date": "2024-06-21", "plan": "P", "part": "main", "participant": "E3"}
    clerk.record("/record/grant", **given, quantity="1.2万股", round="首次授予")
    (row,) = alone.ledger.position("E3").rows
    assert (row.round, row.granted) == ("first", 12_000)


def test_a_persons_page_and_log_have_the_company_events_and_why_they_were_corrected(alone, clerk):
    dividend = DIVIDEND | {"type": "distribution", "ref": "d"}
    alone.ledger.record(dividend | {"cash": "40"})
    alone.ledger.record(dividend | {"corrects": "d"}, reason="40 should be 4")
    (split,) = alone.ledger.record(entry("split", "2025-05-28", old=1, new=2)).events
    alone.ledger.void(split, reason="never happened")
    alone.ledger.record(entry("report_date", "2025-04-18", kind="annual"))
    log = " | ".join(rows(clerk.get("/log?participant=张三")))
    assert [log.count(f" {name} ") for name in ("distribution", "split", "report date")] == [
        2,
        1,
        0,
    ]
    mended = rows(clerk.get("/participant?id=E1"))[-2:]
    assert "cash dividend 40 " in mended[0]
    assert mended[0].endswith("40 should be 4")
    assert mended[1].endswith("Void never happened")


def test_what_was_known_is_picked_from_the_batches(alone, clerk):
    alone.ledger.record(DIVIDEND | {"type": "distribution"}, reason="annual dividend")
    page = clerk.get("/batches")
    assert rows(page)[1].startswith(
        "Batch 3 2025-06-03 09:00:00 tester distribution annual dividend"
    )
    assert "21.07" in words(clerk.get(next(t for t in links(page) if t == "/?known_at=batch:2")))


def test_a_finding_can_be_explained_from_its_row(alone, clerk):
    before = alone.ledger.check().rows
    form = link(clerk.get("/findings"), "Explain and close")
    clerk.record(form, **Form(clerk.get(form)).values | {"note": "registered on paper"})
    assert len(alone.ledger.check().rows) == len(before) - 1
    assert "registered on paper" in words(clerk.get("/findings?all=1"))


def sent(client, page, button, **boxes):
    """Follows a job's button, fills in its form and confirms. Gives the job's page again."""
    form = link(page, button)
    values = dict(Form(client.get(form)).values) | boxes
    path = form if form.startswith("/enter") else form.partition("?")[0]
    done = client.record(path, **values)
    return client.get(link(done, continuing(done)))


def continuing(page):
    return re.search(">(Continue: [^<]*)<", page.text)[1]


@pytest.mark.parametrize(
    ("tab", "day", "left"),
    [
        ("reserve grant", "2024-09-02", (3_000, 1_500)),
        ("deferred grant", "2024-07-22", (2_500, 2_000)),
    ],
)
def test_a_later_round_draws_on_its_own_part_of_the_pool(tab, day, left):
    with Served(Ledger.in_memory(clock=Clock("2024-10-08T09:00"))) as served:
        served.ledger.record([*plan(part(quantity=10_000, reserve=2_000)), grant("E1", 5_000)])
        client = served.signed_in()
        job = client.get(link(client.get("/jobs/grant"), tab))
        job = sent(
            client, job, "Enter the roster", date=day, pasted="工号,姓名,获授数量\nE2,李四,500"
        )
        assert f"{tab}: 500 options" in words(job)
        job = sent(client, job, "Enter the registration", date=day)
        assert "Enter the registration" not in words(job)
        (pool,) = served.ledger.report("pools").rows
        assert (pool.ungranted, pool.reserve) == left


def test_moving_in_leads_from_the_balances_to_the_next_tranche():
    with Served(small_ledger(granted=False, clock=Clock("2026-07-01T09:00"))) as served:
        client = served.signed_in()
        table = ["工号,期次,授予日,登记日,价格,获授数量,待考核,已行权"]
        table += [f"E1,{n},2024-06-21,2024-07-25,21.07,{rest}" for n, rest in BALANCES]
        job = client.get("/jobs/moving-in")
        job = sent(client, job, "Upload the balances", date="2025-12-31", pasted="\n".join(table))
        assert "10,000 options" in words(job)
        assert "3,000 options await the check" in words(client.get("/"))


BALANCES = ((1, "4000,0,4000"), (2, "3000,3000,0"), (3, "3000,3000,0"))


def test_type_two_is_paid_for_and_delivered_in_its_own_words():
    growth = {
        "metric": "revenue",
        "growth_over": [2023],
        "steps": [{"at_least": "10%", "ratio": "80%"}],
    }
    tranches = [
        {"months": [12 * n, 12 * n + 12], "share": "50%", "year": 2023 + n, "condition": growth}
        for n in (1, 2)
    ]
    stock = part(instrument="restricted_type2", price="10") | {
        "schedules": {"s": {"tranches": tranches}}
    }
    with Served(Ledger.in_memory(clock=Clock("2026-12-01T09:00"))) as served:
        served.ledger.record([*plan(stock), grant("E1", 1_000)])
        client = served.signed_in()
        job = client.get("/jobs/tranche?tranche=1")
        boxes = {f"m{y}_{b'revenue'.hex()}": v for y, v in ((2023, "1亿元"), (2024, "11,000万元"))}
        wrong = client.submit(
            link(job, "Enter the results"), **dict.fromkeys(boxes, "多"), date="x"
        )
        assert errors(wrong).keys() == {"date", *boxes}
        job = sent(client, job, "Enter the results", date="2025-04-18", **boxes)
        assert "Company ratio: 80%" in words(job)
        job = sent(client, job, "Enter the board&#39;s check", date="2025-06-23")
        sent(client, job, "Enter the delivery", date="2025-07-01")
        assert "已归属 400 股" in words(client.get("/jobs/tranche?tranche=1&lang=zh"))
        assert served.ledger.position("E1").rows[0].paid_in == 4_000


def test_a_finding_is_acknowledged_from_its_row_and_listed_on_request():
    with Served(small_ledger(clock=Clock("2025-07-01T09:00"))) as served:  # never registered
        client, before = served.signed_in(), served.ledger.check()
        page = client.get("/findings")
        listed = client.get("/findings?format=csv", headers={"Accept-Language": "zh"}).text
        assert ("首次授予" in listed, " first " in listed) == (True, False)
        form = next(target for target in links(page) if "acknowledgement" in target)
        client.record(form, **Form(client.get(form)).values | {"note": "told the board"})
        assert (len(before.rows), served.ledger.check().rows) == (1, ())
        clean = words(client.get("/findings"))
        assert "told the board" not in clean
        assert served.ledger.check().untested[0] in clean
        assert "told the board" in words(client.get("/findings?all=1"))


def test_a_year_end_report_keeps_its_date_to_itself():
    with Served(small_ledger(REGISTERED, clock=Clock("2025-07-01T09:00"))) as served:
        client = served.signed_in()
        job = client.get("/jobs/year-end?year=2024")
        report = client.get(next(to for to in links(job) if to.startswith("/reports/expense?")))
        assert "As of 2024-12-31" in words(report)
        assert "/filings" in links(report)


@pytest.mark.parametrize(("cash", "percent", "warned"), [("5", "2.4", False), ("50", "23.7", True)])
def test_a_preview_weighs_a_dividend_against_the_price(clerk, cash, percent, warned):
    shown = words(clerk.get(clerk.propose("/record/distribution", **DIVIDEND | {"cash": cash})))
    assert f"{percent}% of the price of 21.07" in shown
    assert ("unusually high" in shown) == warned


def test_a_plan_is_not_shown_as_keys_in_the_log_and_its_event_leads_to_its_terms(alone, clerk):
    event = alone.ledger.log(type="plan").rows[0].id
    assert "C = 0.6" not in words(clerk.get("/log?type=plan"))
    (terms,) = (to for to in links(clerk.get(f"/log/{event}")) if to.startswith("/plans/terms"))
    assert "C 60%" in words(clerk.get(terms))


@pytest.mark.parametrize(("heading", "warned"), [("已解除限售", False), ("已办完", True)])
def test_balances_are_read_by_the_pages_own_words_and_an_unread_column_is_noticed(heading, warned):
    table = [f"工号,期次,授予日,登记日,价格,获授数量,待考核,{heading}"]
    table += [f"E1,{n},2024-06-21,2024-07-25,21.07,{rest}" for n, rest in BALANCES]
    boxes = {"type": "opening_balance", "plan": "P", "part": "main", "date": "2025-12-31"}
    with Served(Ledger.in_memory(clock=Clock("2026-01-05T09:00"))) as served:
        served.ledger.record(plan(part("restricted_type1", price="21.07")))
        client = served.signed_in()
        shown = words(client.get(client.propose("/upload", **boxes, pasted="\n".join(table))))
    assert ("4,000 less than was granted" in shown) == warned


def test_the_boards_choices_for_a_leaver_are_worded_as_the_list_words_them():
    with Served(Ledger.in_memory(clock=Clock("2025-06-03T09:00"))) as served:
        served.ledger.record([*plan(leavers={"retired": {"keep": "board"}}), grant("E1")])
        boxes = {"date": "2025-01-20", "participant": "E1", "reason": "retired"}
        said = errors(served.signed_in().submit("/record/status_change?lang=zh", **boxes))["keep"]
    assert "按比例保留、全部保留、保留至当年考核的一期、按当年任职月数折算" in said


def test_a_valuation_shows_the_box_for_a_valuers_figures_unfolded(clerk):
    in_view = clerk.get("/record/valuation").text.partition('<details class="more"')[0]
    assert re.search(r'data-methods="given">\s*<label for="f-unit_values"', in_view)


def test_a_preview_folds_away_what_only_fell_due_later():
    with Served(small_ledger(clock=Clock("2026-12-01T09:00"))) as served:
        client = served.signed_in()
        boxes = {"date": "2024-06-21", "plan": "P", "part": "main", "round": "deferred"}
        preview = client.propose("/record/grant", **boxes, participant="E3", quantity="10000")
        before, _, folded = client.get(preview).text.partition('id="still-to-enter"')
    assert "4,000 in tranche 1" in folded
    assert "Findings that this would cause" not in before


def test_a_second_schedule_with_no_name_yet_is_named_in_chinese():
    assert [named("schedule", "standard2", lang) for lang in ("zh", "en")] == [
        "一般安排 2",
        "standard2",
    ]


def test_a_grant_offers_to_say_that_the_shares_were_bought_back(clerk):
    job = sent(clerk, clerk.get("/jobs/grant"), "Enter the share source", source="bought_back")
    assert "Where the shares come from done" in words(job)


@pytest.mark.parametrize(
    ("instrument", "days"),
    [("restricted_type2", ["2025-07-28"]), ("restricted_type1", ["2024-07-25", "2025-07-28"])],
)
def test_a_release_is_followed_by_its_closes_and_its_tax(instrument, days):
    with Served(Ledger.in_memory(clock=Clock("2025-08-01T09:00"))) as served:
        start = [company(), *plan(part(instrument)), grant(), *[REGISTERED] * (len(days) - 1)]
        served.ledger.record([*start, in_part("vesting_check", "2025-07-25", tranche=1)])
        client, job = served.signed_in(), "/jobs/tranche?tranche=1"
        assert "the tax due" not in words(client.get(job))
        served.ledger.record(in_part("release", "2025-07-28", tranche=1))
        for day in days:
            form = link(client.get(job), f"Enter the close of {day}")
            client.record(form, **Form(client.get(form)).values | {"close": "15"})
        page = client.get(job)
        assert "Enter the close of" not in words(page)
        (report,) = [target for target in links(page) if target.startswith("/reports/tax?")]
        assert "600.00" in words(client.get(report))  # 4,000 × (15 − 10) × 3%


def test_an_exercise_is_followed_by_the_step_for_tax():
    entries = [
        REGISTERED,
        *(entry("rating", "2025-04-18", participant=p, year=2024, grade="A") for p in ("E1", "E2")),
        in_part("vesting_check", "2025-06-23", tranche=1),
        in_part("exercise", "2025-07-28", participant="E1", quantity=1_200),
    ]
    with Served(small_ledger(*entries, clock=Clock("2025-08-01T09:00"))) as served:
        client = served.signed_in()
        page = client.get("/jobs/tranche?tranche=1")
        assert "close on each day of exercise" in words(page)
        assert any(target.startswith("/record/share_price") for target in links(page))
        assert "quantity 1,200" in words(client.get("/log?type=exercise"))


def test_the_log_groups_the_digits_of_a_filed_figure(alone, clerk):
    alone.ledger.record(in_part("filed_figure", "2025-01-02", field="granted", value=15_001))
    assert "15,001" in words(clerk.get("/log?type=filed_figure"))


def test_core_technical_staff_can_be_chosen_on_the_form(alone, clerk):
    assert "核心技术人员（逐人列示）" in words(clerk.get("/record/participant?lang=zh"))
    clerk.record("/record/participant", date="2025-01-02", participant="E1", roles="core_technical")
    assert alone.ledger.log(type="participant").rows[0].entry["roles"] == ["core_technical"]
