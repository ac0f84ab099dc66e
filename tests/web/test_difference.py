"""After a rating or a result is corrected, the links alone lead to a clean `check`."""

import re
from contextlib import contextmanager
from decimal import Decimal

import pytest

from ledger import Ledger
from tests.support import Clock, company, entry, flat, grant, in_part, part, plan, tranches
from tests.web.clerk import english_in
from tests.web.markup import Form, link, links, plain, words
from tests.web.serving import Served

JOB = "/jobs/difference"
STEPS = [{"at_least": "80", "ratio": "80%"}, {"at_least": "100", "ratio": "100%"}]
CHECK = in_part("vesting_check", "2025-07-28", tranche=1)
RELEASE = in_part("release", "2025-08-05", tranche=1)
RETIRED = [in_part("resolution", "2025-07-28"), in_part("cancellation", "2025-07-29")]


def rating(who, grade, **fields):
    return entry("rating", "2025-04-18", participant=who, year=2024, grade=grade, **fields)


def results(revenue, **fields):
    return entry("results", "2025-04-18", year=2024, figures={"revenue": revenue}, **fields)


def exercise(day, quantity):
    return in_part("exercise", day, participant="E1", quantity=quantity)


@contextmanager
def checked(instrument, *later, grade="A", today="2025-09-01"):
    """E1's first tranche is 4,000 at 10.00, and E2's 2,000. A earns all, and C 60%."""
    first, *rest = tranches("40%", "30%", "30%")
    first |= {"year": 2024, "condition": {"metric": "revenue", "steps": STEPS}}
    terms = part(instrument) | {"schedules": {"standard": {"tranches": [first, *rest]}}}
    registered = [in_part("registration", "2024-07-25")] * (instrument != "restricted_type2")
    ledger = Ledger.in_memory(clock=Clock(f"{today}T09:00"))
    people = [grant("E1", 10_000, name="张三"), grant("E2", 5_000, name="李四")]
    rated = [rating("E1", grade, ref="r"), rating("E2", "A"), results("100", ref="y")]
    terms = plan(terms, ratings={"A": "100%", "C": "60%"}, leavers={"left": {"keep": "nothing"}})
    ledger.record(flat([company(), terms, people, registered, rated, *later]))
    with Served(ledger) as served:
        yield served.ledger, served.signed_in()


def press(client, page, button, **boxes):
    """Sends a job's form as it was filled in, with any more boxes. Gives the job's page again."""
    form = link(page, button)
    done = client.record(form.partition("?")[0], **Form(client.get(form)).values | boxes)
    return client.get(link(done, re.search(">(Continue: [^<]*)<", done.text)[1]))


def next_step(page):
    found = re.search(r'aria-current="step">\s*<h2>(.*?)<span', page.text, re.DOTALL)
    return found and plain(found[1])


@pytest.mark.parametrize(
    ("instrument", "settled", "word"),
    [
        ("restricted_type1", RELEASE, "已多解除限售 1,600 股"),
        ("restricted_type2", RELEASE, "已多归属 1,600 股"),
        ("option", exercise("2025-08-05", 4_000), "已多行权 1,600 份"),
    ],
)
def test_too_many_settled_ends_in_a_clawback_and_an_explanation(instrument, settled, word):
    with checked(instrument, CHECK, settled) as (ledger, client):
        form = f"/log/{ledger.log(type='rating', participant='E1').rows[0].id}/correct"
        boxes = Form(client.get(form)).values | {"grade": "C", "batch_reason": "mistyped"}
        preview = client.propose(form, **boxes)
        said = "E1 张三: 4,000 {0} passed, where 2,400 should have. 1,600 {0} too many went"
        said = said.format("options" if instrument == "option" else "shares")
        assert said in words(client.get(preview))
        done = client.decide(preview)
        for page in (done, client.get("/findings"), client.get("/filings/annual?until=2025-12-31")):
            assert said in words(page)
        assert said not in words(client.get("/filings/grant"))  # of a day before the check
        assert next_step(client.get("/jobs/mending")) == "Settle any difference"
        chinese = client.get(JOB, headers={"Accept-Language": "zh"})
        assert f"{word}（已缴 16,000.00 元）" in words(chinese)
        assert english_in(plain(chinese.text.partition("<main")[2].partition(">")[2])) == []

        job = client.get(link(done, "Settle the difference"))
        job = press(client, job, "Enter the close of 2025-08-05", close="25")
        job = press(client, job, "Claim from E1 张三")
        (claim,) = ledger.report("clawbacks").rows
        assert (claim.cause, claim.claimed) == ("wrong_assessment", 24_000)  # 1,600 × (25 − 10)
        assert next_step(job) == "Explain and close"
        job = press(client, job, "Explain the ratings")
        if instrument == "restricted_type1":  # its tax rests on the registration's close too
            job = press(client, job, "share price", close="20")
        assert (next_step(job), ledger.check().rows) == (None, ())
        press(client, job, "Enter what E1 张三 repaid", date="2025-09-01")
        assert ledger.report("clawbacks").rows[0].owed == 0
        assert ledger.position("E1").rows[0].settled == 4_000


def test_with_nothing_done_yet_the_check_is_worked_out_again():
    with checked("restricted_type2", CHECK) as (ledger, client):
        ledger.record(results("90", corrects="y"), reason="audit")
        tranche = client.get("/jobs/tranche?tranche=1")
        assert next_step(tranche) == "The board's check for delivery"  # and not the delivery
        job = client.get(link(tranche, "Settle the difference"))
        assert "800 shares too many still await delivery" in words(job)  # 4,000 × 20%
        job = press(client, job, "Work out again")
        assert (next_step(job), ledger.check().rows) == ("What still awaits delivery", ())
        assert [row.vested for row in ledger.position().rows] == [3_200, 1_600]


def test_too_few_are_decided_anew_and_delivered_on_their_own_day():
    with checked("restricted_type2", CHECK, RELEASE, grade="C") as (ledger, client):
        ledger.record(rating("E1", "A", corrects="r"), reason="appeal")
        job = client.get(link(client.get("/"), "Settle a difference after a correction"))
        assert "That is 1,600 shares too few" in words(job)
        job = press(client, job, "Enter the new decision")
        tranche = client.get(link(job, "Go to the delivery"))
        press(client, tranche, "Enter the delivery", date="2025-09-01")
        assert ledger.check().rows == ()
        days = ("2025-08-31", "2025-09-01")
        assert [ledger.position("E1", as_of=day).rows[0].settled for day in days] == [2_400, 4_000]


def test_an_excess_that_was_not_exercised_is_cancelled_after_a_new_decision():
    with checked("option", CHECK, exercise("2025-08-05", 1_000)) as (ledger, client):
        ledger.record(rating("E1", "C", corrects="r"), reason="mistyped")
        job = press(client, client.get(JOB), "Enter the new decision")
        job = client.get(link(job, "Go to the cancellation"))
        job = press(client, job, "Enter the resolution", date="2025-09-01")
        press(client, job, "Enter the completed cancellation", date="2025-09-01")
        (held,) = ledger.position("E1").rows
        assert (held.settled, held.vested, held.cancelled) == (1_000, 1_400, 1_600)
        assert ledger.check().rows == ()


def test_a_shortfall_that_is_already_cancelled_can_only_be_explained():
    with checked("restricted_type2", CHECK, RETIRED, RELEASE, grade="C") as (ledger, client):
        ledger.record(rating("E1", "A", corrects="r"), reason="appeal")
        job = client.get(JOB)
        assert not any(target.split("?")[0].endswith("/correct") for target in links(job))
        press(client, job, "Explain the ratings", note="made up in cash")
        assert ledger.check().rows == ()


def test_an_excess_follows_a_bonus_issue_and_what_still_waits_is_taken_away():
    # 2,400 were E1's. After 2,000 are exercised and the split, that is 800 of 4,000, at 5.00.
    split = entry("split", "2025-08-12", old=1, new=2)
    later = (exercise("2025-08-05", 2_000), split, exercise("2025-08-19", 3_000))
    with checked("option", CHECK, *later) as (ledger, client):
        ledger.record(rating("E1", "C", corrects="r"), reason="mistyped")
        closes = {"2025-08-05": "30", "2025-08-19": "8"}
        ledger.record([entry("share_price", day, close=close) for day, close in closes.items()])
        (row,) = ledger.report("differences").rows
        assert (row.over_settled, row.over_waiting) == (2_200, 1_000)
        assert (row.over_paid, row.over_gain) == (Decimal(11_000), Decimal(6_600))
        job = press(client, client.get(JOB), "Take 1,000 options from E1 张三")
        job = press(client, job, "Explain the ratings")
        assert next_step(job) == "The cancellation of what lapsed"
        assert (ledger.position("E1").rows[0].vested, ledger.check().rows) == (0, ())


def test_a_claim_for_a_wrong_rating_is_not_the_claim_for_misconduct():
    with checked("restricted_type2", CHECK, RELEASE) as (ledger, _):
        ledger.record(entry("termination", "2025-08-20", plan="P", reason="false_disclosure"))
        claim = {"plan": "P", "participant": "E1", "cause": "wrong_assessment", "amount": "1"}
        ledger.record(entry("clawback", "2025-08-21", **claim))
        unclaimed = [r.participant for r in ledger.check().rows if r.code == "clawback_not_claimed"]
        assert unclaimed == ["E1", "E2"]


@pytest.mark.parametrize(
    ("instrument", "kind"), [("option", "cancellation"), ("restricted_type1", "repurchase")]
)
def test_a_checks_preview_has_both_drafts_for_the_meeting(instrument, kind):
    left = entry("status_change", "2025-01-20", participant="E2", reason="left")
    with checked(instrument, left, grade="C") as (_, client):
        boxes = {"date": "2025-07-28", "plan": "P", "part": "main", "tranche": "1"}
        preview = client.get(client.propose("/record/vesting_check", **boxes))
        (draft,) = (target for target in links(preview) if f"/filings/{kind}" in target)
        assert "6,600" in words(client.get(draft))  # E2's 5,000 and E1's 1,600


def test_catching_up_keeps_what_merely_expired_out_of_the_way():
    with checked("restricted_type2", CHECK, grade="C", today="2027-09-01") as (ledger, client):
        assert "1,600 shares have lapsed" in words(client.get("/"))
        job = client.get("/jobs/repurchase")
        assert "windows that have closed" in words(job)
        then = client.get("/jobs/repurchase?meeting=2025-07-28")
        assert "windows that have closed" not in words(then)
        assert (
            next_step(press(client, then, "Enter the resolution")) == "Completing the cancellation"
        )
        job = client.get("/jobs/repurchase")
        assert next_step(job) == "Completing the cancellation"
        job = press(client, job, "Enter the completed cancellation", date="2025-07-29")
        assert (next_step(job), ledger.position("E1").rows[0].cancelled) == (None, 1_600)
        tranche = client.get("/jobs/tranche?tranche=1")
        tranche = press(client, tranche, "Enter the delivery", date="2025-08-05")
        assert next_step(tranche) is None  # though the second tranche has expired since


def test_the_annual_tables_point_out_an_excess_and_its_clawback_once_explained():
    with checked("restricted_type1", CHECK, RELEASE) as (ledger, client):
        ledger.record(rating("E1", "C", corrects="r"), reason="mistyped")
        ledger.record(entry("share_price", "2025-08-05", close="15"))
        job = press(client, client.get(JOB), "Claim from E1 张三")
        press(client, job, "Explain the ratings")
        # 4,000 × 40% too many, each gaining 15.00 − 10.00.
        page = words(client.get("/filings/annual?until=2025-12-31"))
        assert "张三 settled 1,600 more" in page
        assert "8,000.00 yuan were claimed back" in page
        assert "An open finding" not in page  # the registration's close is for tax alone
        remarks = "".join(ledger.filing("annual", as_of="2025-12-31", lang="zh").remarks)
        assert "多办理了1,600股" in remarks
        assert "期末尚未收回8,000.00元" in remarks
