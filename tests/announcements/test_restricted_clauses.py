"""Leavers, repurchases, reserves and holds, as plans of restricted stock word them."""

import pytest

from ledger import draft_plan
from tests.announcements.restricted import RESERVED, type1, type2, windows
from tests.announcements.support import asked, setting

SCHEDULES = "parts.stock.schedules"
LOST = "已获授但尚未解除限售的限制性股票不得解除限售，由公司按授予价格回购注销"
AT_COST = {"repurchase": "grant_price"}
LEAVERS = {
    "no interest": (
        f"激励对象辞职的，{LOST}，不支付银行同期存款利息。",
        "resigned",
        {"keep": "nothing"} | AT_COST,
    ),
    "gains go back first": (
        f"激励对象因渎职被解聘的，应当返还其因本计划所得的全部收益，{LOST}。",
        "misconduct",
        {"keep": "nothing", "clawback": True} | AT_COST,
    ),
    "the board decides only the damages": (
        f"激励对象因渎职被解聘的，{LOST}。造成损失的，由董事会决定，激励对象还应承担赔偿责任。",
        "misconduct",
        {"keep": "nothing"} | AT_COST,
    ),
    "the board may take it": (
        f"激励对象不能胜任工作的，董事会可以要求其{LOST}。",
        "incompetent",
        {"keep": "board"} | AT_COST,
    ),
    "cut to the new post": (
        "激励对象降职的，其已获授的限制性股票按新岗位重新核定，调减的部分由公司按授予价格回购注销。",
        "demoted",
        {"keep": "part"} | AT_COST,
    ),
    "half a year for what is due": (
        "激励对象退休的，其获授的权益达到可解除限售时间限制和业绩考核条件的，"
        "在离职之日起六个月内办理完毕，其余由公司按授予价格回购注销。",
        "retired",
        {"keep": "releasable", "grace_months": 6} | AT_COST,
    ),
    "what falls due in the year": (
        "激励对象退休的，当年达到可行使时间限制和业绩考核条件的，可行使部分可以在离职（或可行使）"
        "之日起半年内行使；其余由公司按授予价格回购注销。",
        "retired",
        {"keep": "releasable_this_year", "grace_months": 6, "grace_from": "window"} | AT_COST,
    ),
    "a rating only if there is one": (
        "激励对象退休的，其获授的限制性股票仍按照本激励计划规定的程序办理。激励对象无个人绩效考核的，"
        "其个人绩效考核不再纳入条件；有个人绩效考核的，其个人绩效考核仍为条件之一。",
        "retired",
        {"keep": "everything", "waive_rating": "board"},
    ),
}


@pytest.mark.parametrize("name", LEAVERS)
def test_a_leaver(name):
    clause, reason, rule = LEAVERS[name]
    assert setting(draft_plan(type1(leavers=f"（一）{clause}")), "leavers") == {reason: rule}


@pytest.mark.parametrize(
    "kept",
    [
        "其退休当年的限制性股票可正常解除限售",
        "其已获授的限制性股票的50%继续有效",
        "其已获授的限制性股票可提前解除限售",
    ],
)
def test_a_leaver_who_keeps_something_unusual_is_asked(kept):
    draft = draft_plan(type1(leavers=f"（一）激励对象退休的，{kept}，其余按授予价格回购注销。"))
    assert (setting(draft, "leavers"), "leavers.retired" in asked(draft)) == (None, True)


@pytest.mark.parametrize(
    ("cause", "reasons"),
    [
        ("因工伤以外的原因丧失劳动能力", ["disabled_off_duty"]),
        ("非因工死亡或因工死亡", ["died_on_duty", "died_off_duty"]),
        ("因除辞职以外的裁员等原因离职", ["laid_off"]),
    ],
)
def test_a_reason_that_is_left_out_gets_no_rule(cause, reasons):
    draft = draft_plan(type1(leavers=f"（一）激励对象{cause}的，{LOST}。"))
    assert list(setting(draft, "leavers")) == reasons


def test_interest_that_follows_the_price_counts():
    missed = "公司未满足上述业绩考核目标的，由公司按授予价格回购注销；同时支付银行同期存款利息。"
    assert setting(draft_plan(type1(missed=missed)), "repurchase.company_target") == "with_interest"


@pytest.mark.parametrize(
    ("clause", "path"),
    [
        ("实际数量=计划数量×（公司层面比例×60%+个人层面比例×40%）。", "blend"),
        ("激励对象所在子公司未完成业绩承诺的，其当期股票不得解除限售。", "unit_ratios"),
        ("激励对象连续两个年度考核结果为D的，取消其资格。", "failed_ratings"),
        (
            "回购价格P=P0-V。\n\n若限制性股票的现金股利由公司代收的，则不作调整。",
            "parts.stock.dividends",
        ),
    ],
)
def test_a_clause_that_changes_a_default_is_asked(clause, path):
    draft = draft_plan(type1(adjustments=clause))
    assert (setting(draft, path), path in asked(draft)) == (None, True)


def test_a_reason_that_is_named_and_has_no_rule_is_asked():
    draft = draft_plan(type1(leavers=f"（一）激励对象因辞职、个人过错而离职的，{LOST}。"))
    assert list(setting(draft, "leavers")) == ["resigned"]
    assert "leavers.misconduct" in asked(draft)


@pytest.mark.parametrize(
    "price",
    ["授予价格的50%", "授予价格与每股净资产孰低", "授予价格加年化5%的收益", "不高于授予价格的价格"],
)
def test_a_price_that_is_no_known_basis_is_asked(price):
    lost = f"尚未解除限售的限制性股票由公司按{price}回购注销。"
    draft = draft_plan(
        type1(
            missed=f"公司未满足上述业绩考核目标的，{lost}", leavers=f"（一）激励对象辞职的，{lost}"
        )
    )
    for path in ("repurchase.company_target", "leavers.resigned.repurchase"):
        assert (setting(draft, path), path in asked(draft)) == (None, True)


def test_a_dividend_that_would_be_taken_off_twice_is_asked():
    formula = "回购价格的调整方法：派息时P=P0-V。"
    deduction = "\n\n限制性股票未能解除限售的，公司回购时应扣除激励对象已享有的现金分红。"
    path = "parts.stock.dividends"
    assert setting(draft_plan(type1(adjustments=formula)), path) == "paid"
    assert path in asked(draft_plan(type1(adjustments=formula + deduction)))


def test_a_report_of_the_same_year_parts_the_reserve():
    section = (
        "首次授予的限制性股票的归属安排如下表所示："
        + windows("归属", "首次授予之日")
        + "若预留部分在同一年度且在三季度报告披露前授出，则归属安排与首次授予一致；"
        "若预留部分在同一年度的三季度报告披露后（不含当日）或次年授出，则归属安排如下表所示："
        + windows("归属", "预留授予之日", (50, 50))
    )
    draft = draft_plan(type2(pool=RESERVED, windows=section))
    assert setting(draft, f"{SCHEDULES}.reserve_early.granted_before") == "2025Q3"
    assert setting(draft, f"{SCHEDULES}.reserve_late.granted_after") == "2025Q3"
    assert setting(draft, "cutoff_day") == "before"


def test_a_reserve_that_lapses_at_a_report_has_no_late_schedule():
    pool = RESERVED + "如果未能在2025年第三季度报告披露前明确激励对象的，预留权益失效。"
    schedules = setting(draft_plan(type2(pool=pool)), SCHEDULES)
    assert list(schedules) == ["standard", "reserve_early"]
    assert schedules["reserve_early"]["granted_before"] == "2025Q3"


def test_a_hold_is_asked_for_every_class():
    section = (
        "A类激励对象的归属安排如下："
        + windows("归属", "授予日")
        + "B类激励对象的归属安排如下："
        + windows("归属", "授予日", (20, 30, 50))
        + "激励对象承诺，每批次股票自归属之日起6个月内不得转让。"
    )
    wanted = {f"{SCHEDULES}.{name}.hold_months" for name in ("class1", "class2")}
    assert wanted <= asked(draft_plan(type2(windows=section)))


def test_a_blackout_runs_through_publication_past_a_semicolon():
    rule = "年度报告公告前30日内；因特殊原因推迟的，自原预约公告日前30日起算，直至公告日日终。"
    draft = draft_plan(type2(windows=rule + "\n\n归属安排如下：" + windows("归属", "授予日")))
    assert setting(draft, "blackout.through_publication") == ["annual"]
