"""The plan's form over HTTP: questions, problems, saved work, amendments and corrections."""

import os
import re
import stat

import pytest

from ledger import Draft, Ledger
from ledger.announcements.draft import DraftCheck, Question, Source
from ledger.web.pages import plans as pages
from tests.corrections.cases import BEFORE_EXPIRY, delivered
from tests.engine.cases import states
from tests.support import company, flat, part, plan
from tests.web.markup import Form, links, plain, words
from tests.web.serving import Served


class Filling:
    """A form in hand. Its boxes are found by the end of their names."""

    def __init__(self, client, answer):
        self.client = client
        self._follow(answer)

    def _follow(self, answer):
        while answer.is_redirect:
            answer = self.client.get(answer.headers["location"])
        self.page, self.url = answer, str(answer.url)
        return self

    def box(self, ending, number=0):
        names = dict.fromkeys(re.findall(r' name="([^"]+)"', self.page.text))
        usual = [name for name in names if ".company_score." not in name]
        return [name for name in usual if f".{name}".endswith(f".{ending}")][number]

    def press(self, button, boxes=None):
        typed = {
            name if name in self.page.text and name.startswith("plan.") else self.box(name): value
            for name, value in (boxes or {}).items()
        }
        data = Form(self.page).values | typed | {"do": button}
        return self._follow(self.client.post(self.url, data=data))

    def button(self, verb, number=0):
        return re.findall(f'name="do" value="({verb}:[^"]+)"', self.page.text)[number]

    def beside(self, ending):
        path = re.escape(self.box(ending))
        return plain(re.search(f'id="about-{path}">(.*?)</div>', self.page.text, re.DOTALL)[1])

    @property
    def preview(self):
        assert "/proposals/" in self.url, words(self.page)
        return self.url


@pytest.fixture
def upload(monkeypatch):
    """Upload an announcement that reads as the given draft."""

    def uploading(client, terms=None, *, sources=(), questions=(), checks=(), others=()):
        entry = terms or plan(part(), name="Q")[0]
        draft = Draft((entry, *others), sources, questions, checks)
        monkeypatch.setattr(pages, "draft_plan", lambda *_, **__: draft)
        return Filling(client, client.submit("/plans/draft", {"草案.txt": b"x"}))

    return uploading


def entry_of(ledger, kind):
    return [event for event in ledger.log(type=kind).rows if not event.withdrawn_by][-1].entry


def test_a_question_about_a_setting_with_a_default_must_still_be_answered(alone, clerk, upload):
    asked = (
        Question("parts.main.dividends", "Which is it?", "分红另行约定。"),
        Question("leavers.retired", "And those who retire?"),
        Question("no_such_setting", "Anything else?"),
    )
    form = upload(clerk, questions=asked).press("step:review").press("preview")
    assert "Questions to answer: 3" in words(form.page)
    assert 'class="clauses"' not in form.page.text
    form.press("step:pools", {"plan._answered": "true"}).press("next")
    assert "step=pools" in form.url
    assert "To answer Which is it?" in form.beside("dividends")
    assert "分红另行约定。" in words(form.page)
    form.press("step:leavers", {"dividends": "ignored"}).press("step:review").press("preview")
    assert "Questions to answer: 1" in words(form.page)
    form.press("step:leavers").press("step:review", {"_answered": "true"})
    clerk.decide(form.press("preview").preview)
    recorded = entry_of(alone.ledger, "plan")
    assert (recorded["plan"], recorded["parts"]["main"]["dividends"]) == ("Q", "ignored")
    assert "leavers" not in recorded


def test_one_figure_does_not_answer_for_a_whole_blackout(clerk, upload):
    form = upload(clerk, questions=(Question("blackout", "How many days?"),))
    form.press("step:rules").press("next", {"annual": "15"})
    assert "To answer How many days?" in words(form.page)
    form.press("next", {"half_year": "15", "quarterly": "5", "forecast": "5", "flash": "5"})
    assert "step=valuation" in form.url


def test_a_condition_without_its_figure_has_one_plain_problem(clerk, upload):
    form = upload(clerk).press("step:conditions").press("next", {"metric": "roe", "at_least": ""})
    assert "Things to put right: 1" in words(form.page)
    assert form.beside("at_least") == "at least Fill this in."


def test_passages_and_failed_checks_stay_with_their_row_and_stay_text(clerk, upload):
    terms = plan(part(), name="Q", ratings={"A": "100%", "B": "50%"})[0]
    sources = (Source("ratings.A", "甲等"), Source("ratings.B", "<b>乙等</b>"))
    checks = (
        DraftCheck("x", "ratings.B", False, "It differs."),
        DraftCheck("y", "date", True, "Fine."),
    )
    form = upload(clerk, terms, sources=sources, checks=checks)
    assert "1 passed, 1 failed" in words(form.page)
    form.press("step:ratings").press(form.button("remove"))
    shown = words(form.page)
    assert ("甲等" in shown, "It differs." in shown) == (False, True)
    assert "&lt;b&gt;乙等&lt;/b&gt;" in form.page.text


def test_a_forecast_valuation_is_recorded_only_if_ticked(alone, clerk, upload):
    valuation = {"type": "valuation", "date": "2024-06-21", "plan": "Q", "part": "main"}
    form = upload(clerk, others=[valuation | {"method": "given", "unit_values": ["1", "2", "3"]}])
    form.press("step:review")
    assert "is left out" in words(form.page)
    form.press("step:valuation").press("step:review", {"_recorded": "true"})
    clerk.decide(form.press("preview").preview)
    assert entry_of(alone.ledger, "valuation")["unit_values"] == ["1", "2", "3"]


def test_another_companys_announcement_is_pointed_out(clerk, upload):
    form = upload(clerk, others=[flat([company()])[0] | {"code": "999999", "name": "别家"}])
    assert "别家, which is not this ledger's company" in words(form.page)


def test_a_file_that_is_no_plan_is_refused_beside_its_box(clerk):
    page = clerk.submit("/plans/draft", {"通知.txt": "关于召开年会的通知".encode()})
    assert page.status_code == 422
    assert re.search(r'id="about-files"><p class="error"', page.text)
    assert 'id="unfinished"' not in page.text


def test_problems_stand_beside_their_boxes_in_the_forms_own_labels(clerk, upload):
    clerk.get("/plans/new?lang=zh")
    form = upload(clerk).press("step:pools").press("next", {"reserve_reference_share": "50%"})
    said = form.beside("reserve_reference_share")
    assert "预留部分的价格" in said
    assert not re.search("[a-z]", said)
    form.press("step:schedules", {"reserve_reference_share": ""}).press("next", {"share": "45%"})
    assert "step=schedules" in form.url
    assert "105%" in words(form.page)
    form.press("next", {"share": "40%", "months.2": ""})
    assert "请填写此项" in form.beside("months.1")


def test_the_ledgers_own_refusal_leads_to_its_box(clerk, upload):
    form = upload(clerk, plan(part())[0] | {"date": "2025-01-06"}).press("step:review")
    (to_box,) = [link for link in links(form.press("preview").page) if "#plan.plan" in link]
    assert "P" in Filling(clerk, clerk.get(to_box)).beside("plan")


def test_a_figure_becomes_the_first_of_several_and_other_schedules_take_it(alone, clerk, upload):
    tranches = [{"months": [12 * n, 12 * n + 12], "share": "50%", "year": 2023 + n} for n in (1, 2)]
    late = {
        "rounds": "reserve",
        "tranches": [tranches[0] | {"year": 2025}, tranches[1] | {"year": 2026}],
    }
    terms = plan(part(), name="Q")[0]
    terms["parts"]["main"]["schedules"] = {"standard": {"tranches": tranches}, "reserve": late}
    form = upload(clerk, terms).press("step:conditions")
    form.press("next", {"metric": "revenue", "at_least": "1亿", "_subject": "any"})
    form.press(
        form.button("copy_down"), {form.box("metric", 1): "roe", form.box("at_least", 1): "8%"}
    )
    form.press(
        form.button("by_year"), {form.box("at_least", 2): "2亿", form.box("at_least", 3): "9%"}
    )
    clerk.decide(form.press("step:review").press("preview").preview)

    def either(revenue, roe):
        return {
            "any": [{"metric": "revenue", "at_least": revenue}, {"metric": "roe", "at_least": roe}]
        }

    schedules = entry_of(alone.ledger, "plan")["parts"]["main"]["schedules"]
    assert [t.get("condition") for s in schedules.values() for t in s["tranches"]] == [
        either("100000000", "0.08"),
        either("200000000", "0.09"),
        either("200000000", "0.09"),
        None,
    ]


def test_an_unfinished_plan_is_its_authors_alone_and_passes_four_eyes(team, upload):
    team.site.users.set_four_eyes(True)
    rui, an = team.signed_in("rui"), team.signed_in("an")
    form = upload(rui).press("save", {"name": "机密计划"})
    name = re.search(r"id=(\w+)", form.url)[1]
    assert "机密计划" in words(team.signed_in("rui").get("/plans/new"))
    assert "机密计划" not in words(an.get("/plans/new"))
    assert (an.get(form.url).status_code, an.submit(form.url).status_code) == (404, 404)
    an.submit("/plans/discard", id=name)

    preview = form.press("step:review").press("preview").preview
    rui.decide(preview)
    assert entry_of(team.ledger, "plan")["plan"] == "P"
    an.decide(preview, "approve")
    assert entry_of(team.ledger, "plan")["name"] == "机密计划"
    assert 'id="unfinished"' not in rui.get("/plans/new").text


def test_a_single_users_work_outlasts_the_server_until_it_is_deleted(tmp_path):
    path = tmp_path / "a.db"
    with Served(Ledger.create(path), actor="clerk") as served:
        client = served.signed_in()
        Filling(client, client.submit("/plans/new")).press("save", {"plan.name": "机密计划"})
    kept = tmp_path / "a.db.unfinished"
    assert "机密计划".encode("unicode_escape") not in path.read_bytes()
    assert os.name == "nt" or stat.S_IMODE(kept.stat().st_mode) == 0o600
    with Served(Ledger.open(path), actor="clerk") as served:
        page = (client := served.signed_in()).get("/plans/new")
        assert "机密计划" in words(page)
        client.submit("/plans/discard", id=re.search(r'name="id" value="(\w+)"', page.text)[1])
    assert "机密计划".encode("unicode_escape") not in kept.read_bytes()


def test_an_amendment_starts_from_the_current_terms_and_marks_what_changes(alone, clerk):
    before = entry_of(alone.ledger, "plan")
    (start,) = [link for link in links(clerk.get("/plans/terms?plan=P")) if "amends" in link]
    stale = Filling(clerk, clerk.get(start)).press("save")
    form = Filling(clerk, clerk.get(start)).press("next")
    assert "Fill this in" in form.beside("date")
    form.press("step:ratings", {"date": "2025-05-06"})
    grade = form.box("_key", 1).removesuffix("._key")
    form.press("step:review", {grade: "50%"})
    (marked,) = re.findall("<mark>(.*?)</mark>", form.page.text)
    assert "50%" in marked
    clerk.decide(form.press("preview").preview)
    changes = {"type": "amendment", "date": "2025-05-06", "ratings": {"A": "1", "C": "0.5"}}
    assert entry_of(alone.ledger, "amendment") == before | changes

    again = Filling(clerk, clerk.get("/record/amendment?plan=P")).press("step:ratings")
    assert 'value="50%"' in again.page.text
    assert "have changed since" in words(stale.press("save").page)
    assert "60%" in words(clerk.get("/plans/terms?plan=P&as_of=2025-05-05"))
    assert "60%" not in words(clerk.get("/plans/terms?plan=P"))


def test_correcting_a_plan_opens_the_form_and_needs_a_reason(alone, clerk):
    (old,) = alone.ledger.log(type="plan").rows
    form = Filling(clerk, clerk.get(f"/log/{old.id}/correct")).press("step:pools")
    form.press("step:review", {"price": "21.70"}).press("preview")
    assert form.page.status_code == 422
    assert "reason" in form.beside("reason")
    form.press("preview", {"reason": "digits swapped"})
    assert re.search(f"<h2>[^<]*{old.id}", form.page.text)
    clerk.decide(form.preview)
    old.entry["parts"]["main"]["price"] = "21.7"
    assert entry_of(alone.ledger, "plan") == old.entry | {"corrects": old.id}


def test_a_corrected_plan_can_have_later_decisions_worked_out_again():
    with Served(delivered("A")) as served:
        client = served.signed_in()
        (old,) = served.ledger.log(type="plan").rows
        form = Filling(client, client.get(f"/log/{old.id}/correct")).press("step:ratings")
        form.press("step:review", {form.box("_key").removesuffix("._key"): "90%"})
        client.decide(form.press("preview", {"reason": "a slip", "rework": "true"}).preview)
        assert states(served.ledger, BEFORE_EXPIRY)["settled"] == 3_600  # of 4,000
