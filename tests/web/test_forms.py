"""Every type of entry has a form, and a plan's whole life can be typed into them."""

import pytest

from ledger import Ledger
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.intake.entries import submit_all
from ledger.intake.flat import unflatten
from ledger.intake.submission import Submission
from tests.support import Clock
from tests.web.markup import Form, figures, links, words
from tests.web.serving import Served

HALVES = "[{months: [12, 24], share: 50%, year: 2024}, {months: [24, 36], share: 50%, year: 2025}]"
PARTS = "\r\n".join(
    [
        "{options: {instrument: option, price: 20, quantity: 10万,",
        f"  schedules: {{standard: {{tranches: {HALVES}}}}}}},",
        " stock: {instrument: restricted_type1, price: 10, quantity: 10万,",
        f"  schedules: {{standard: {{tranches: {HALVES}}}}}}}}}",
    ]
)
TERMS = {
    "plan": "P",
    "parts": PARTS,
    "ratings": "A = 100%\r\nC = 60%",
    "leavers": "{resigned: {keep: nothing}}",
    "peers": "甲\r\n乙",
}
OPTIONS, STOCK = ({"plan": "P", "part": name} for name in ("options", "stock"))
E1 = {"participant": "E1"}
HISTORY = [
    ("company", "2024-01-02", {"name": "示例", "code": "000000", "board": "star", "shares": "6亿"}),
    ("calendar", "2024-01-02", {"year": "2027", "closed": "2027-01-01\r\n2027-02-05..2027-02-12"}),
    ("blackout_rule", "2024-01-02", {"annual": "15", "through_publication": ["annual", "flash"]}),
    ("report_date", "2024-04-09", {"kind": "annual"}),
    ("material_event", "2024-05-06", {"disclosed": "2024-05-08"}),
    ("plan", "2024-06-03", TERMS),
    ("amendment", "2024-06-07", TERMS | {"name": "修订稿"}),
    ("plan_approved", "2024-06-21", {"plan": "P"}),
    ("grant_conditions_met", "2024-06-21", {"plan": "P"}),
    ("grant", "2024-06-21", OPTIONS | E1 | {"quantity": "1万", "reserve": "false"}),
    ("grant", "2024-06-21", STOCK | E1 | {"quantity": "5,000"}),
    ("valuation", "2024-06-21", STOCK | {"method": "given", "unit_values": "9.5\r\n9.25"}),
    ("waiver", "2024-07-01", STOCK | E1 | {"quantity": "1000"}),
    ("registration", "2024-07-25", STOCK),
    ("participant", "2024-08-01", E1 | {"name": "张三", "roles": ["staff", "foreigner"]}),
    ("distribution", "2024-09-10", {"wording": "每10股派5元转增5股", "note": "一\r\n二"}),
    ("split", "2024-10-15", {"old": "1", "new": "2"}),
    ("new_issue", "2024-11-12", {"shares": "100万"}),
    ("share_capital", "2024-12-02", {"shares": "18.01亿"}),
    ("price_decision", "2024-12-03", OPTIONS | {"price": "7"}),
    ("estimate", "2024-12-31", STOCK | {"ratio": "90%"}),
    ("results", "2025-04-18", {"year": "2024", "figures": "net_profit = 1,495,000\r\nroe = 8%"}),
    ("peer_results", "2025-04-18", {"year": "2024", "benchmark": "roe", "peers": "甲=1%\r\n乙=3%"}),
    ("peer_change", "2025-04-18", {"plan": "P", "remove": "乙"}),
    ("unit_result", "2025-04-18", {"unit": "华东", "year": "2024", "ratio": "1/3"}),
    ("rating", "2025-04-18", E1 | {"year": "2024", "grade": "C"}),
    ("vesting_check", "2025-07-28", OPTIONS | {"tranche": "1"}),
    ("vesting_check", "2025-07-28", STOCK | {"tranche": "1"}),
    ("release", "2025-08-05", STOCK | {"tranche": "1"}),
    ("exercise", "2025-09-10", OPTIONS | E1 | {"quantity": "2000"}),
    ("share_sale", "2025-09-15", E1 | {"quantity": "100"}),
    ("repurchase", "2025-09-22", STOCK),
    ("cancellation", "2025-09-22", OPTIONS),
    (
        "forfeiture",
        "2025-10-09",
        OPTIONS | E1 | {"quantity": "500", "reason": "降职", "tranche": "2"},
    ),
    ("tranche_cancellation", "2025-10-10", OPTIONS | {"tranche": "2"}),
    ("change_of_control", "2025-10-13", {"outcome": "continues"}),
    ("clawback", "2025-10-14", E1 | {"plan": "P", "cause": "misconduct", "amount": "1000"}),
    ("clawback_repayment", "2025-10-15", E1 | {"plan": "P", "amount": "400.50"}),
    ("rights_issue", "2025-11-12", {"per": "10", "rights": "2", "price": "12", "close": "24"}),
    (
        "opening_balance",
        "2025-11-13",
        OPTIONS
        | {"participant": "E2", "tranche": "2", "granted_on": "2024-06-21", "price": "6.42"}
        | {"granted": "100", "unvested": "300", "round": "old"},
    ),
    ("status_change", "2025-11-14", E1 | {"reason": "resigned"}),
    (
        "replacement",
        "2025-11-17",
        STOCK
        | {"old_plan": "P", "old_part": "options", "old_round": "first", "unit_values_before": "2"},
    ),
    ("termination", "2025-12-01", {"plan": "P"}),
    ("compensation", "2025-12-02", STOCK | {"cash": "1万", "unit_values_before": "1\r\n2"}),
    ("period_close", "2023-12-31", {}),
]


@pytest.fixture(scope="module")
def served():
    with Served(Ledger.in_memory(clock=Clock())) as running:
        client = running.signed_in()
        for kind, date, typed in HISTORY:
            form = Form(client.get(f"/record/{kind}?as_text=1"))
            assert typed.keys() <= form.names
            page = client.record(f"/record/{kind}", **form.values | typed | {"date": date})
            assert "Recorded as batch" in words(page), kind
        yield running


def test_the_menu_offers_every_type_and_corporate_actions_first(served):
    client = served.signed_in()
    offered = [t[8:] for t in links(client.get("/record")) if t.startswith("/record/")]
    assert offered[:3] == ["distribution", "split", "rights_issue"]
    assert set(offered) == ENTRY_TYPES.keys() - {"void"}
    for kind in offered:
        boxes = Form(client.get(f"/record/{kind}?as_text=1")).names
        assert ENTRY_TYPES[kind].model.model_fields.keys() - boxes == {"type", "corrects"}, kind


def test_a_plans_whole_life_typed_into_forms_gives_the_right_figures(served):
    # Each share became 1.5 × 2 = 3, and 60% of the first half vested. The stock is 5,000 − 1,000,
    # and its price (10 − 0.5) ÷ 1.5 = 6.33, then ÷ 2 = 3.17.
    page = served.signed_in().get("/participant?id=E1&as_of=2025-09-22")
    assert figures(page, "price") == ["7.00", "3.17"]
    assert figures(page, "unvested") == ["15,000", "6,000"]
    assert figures(page, "settled") == ["2,000", "3,600"]
    assert figures(page, "paid_in") == ["14,000.00", "40,000.00"]
    assert figures(page, "paid_out") == ["7,608.00"]  # 2,400 × 3.17


def test_a_correction_form_left_as_it_opens_restates_its_entry_exactly(served):
    client = served.signed_in()
    # All but the close, since restating that is itself a breach.
    for event in served.ledger.log().rows[-len(HISTORY) - 1 : -1]:
        assert client.get(f"/log/{event.id}").status_code == 200
        path = f"/log/{event.id}/correct"
        preview = client.propose(
            path, **Form(client.get(f"{path}?as_text=1")).values | {"batch_reason": "test"}
        )
        proposal = served.site.proposals.find(preview.rpartition("/")[2])
        submit_all(read := Submission(), [unflatten(event.type, proposal.write.typed)])
        (restated,) = read.entries
        dumped = restated.entry.model_dump(mode="json", exclude_defaults=True)
        assert dumped == event.entry | {"corrects": event.id}
