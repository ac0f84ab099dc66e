"""Other wordings of ratings, schedules and leavers."""

import pytest

from tests.announcements.support import (
    MIXED,
    TYPE2,
    asked,
    between,
    changed,
    drafted,
    setting,
    table,
)

SCHEDULES = "parts.stock.schedules"
RATINGS = {
    "down the page": (
        table("考核结果|个人层面系数", "优秀、良好|1.0", "合格|0.8", "不合格|0"),
        {"ratings": {"优秀": "100%", "良好": "100%", "合格": "80%", "不合格": "0%"}},
    ),
    "ranges": (
        table("等级|甲|乙|丙", "个人层面归属比例|100%|60%-90%|0%"),
        {"ratings": {"甲": "100%", "乙": ["60%", "90%"], "丙": "0%"}},
    ),
    "scores": (
        table("得分（S）|S≥90|90>S≥70|S<70", "个人层面归属比例|100%|S/100|0"),
        {"scores": [{"at_least": 90, "ratio": "100%"}, {"at_least": 70, "ratio": "score"}]},
    ),
    "sentences": (
        "<p>结果分为“通过”“未通过”两档。若结果为“通过”，当期可全部归属；"
        "若结果为“未通过”，当期不得归属。</p>",
        {"ratings": {"通过": "100%", "未通过": "0%"}},
    ),
    "a ratio that is left to the board": (table("等级|A|B|C", "个人层面归属比例|100%|另定|0"), {}),
    "two scales": (
        table("等级|A|B", "归属比例|100%|0")
        + "<p>销售人员：</p>"
        + table("等级|A|B", "归属比例|90%|0"),
        {},
    ),
}


@pytest.mark.parametrize("name", RATINGS)
def test_ratings(name):
    section, expected = RATINGS[name]
    draft = drafted(between(TYPE2, "个人层面绩效考核</h3>", "<h2>第四章", section))
    assert {k: v for k, v in draft.entries[1].items() if k in ("ratings", "scores")} == expected
    assert ("ratings" in asked(draft)) == (not expected)


def windows(lead, *rows):
    lines = (
        f"第{number}个归属期|自授予之日起{opens}个月后至{opens + 12}个月内|{share}"
        for number, (opens, share) in zip("一二三", rows, strict=False)
    )
    return f"<p>{lead}</p>" + table("归属期|时间|归属比例", *lines)


def with_windows(section):
    return drafted(between(TYPE2, "内亦同。</p>", "<h2>第三章", section))


def shape(draft, name):
    return [
        (each["months"][0], each["share"])
        for each in setting(draft, f"{SCHEDULES}.{name}.tranches")
    ]


def test_each_class_has_its_schedule():
    first, second = [(12, "50%"), (24, "50%")], [(18, "1/3"), (30, "2/3")]
    draft = with_windows(
        windows("第一类激励对象的安排如下：", *first)
        + windows("第二类激励对象的安排如下：", *second)
    )
    assert (shape(draft, "class1"), shape(draft, "class2")) == (first, second)


def test_two_schedules_for_people_who_cannot_be_told_apart_are_asked():
    draft = with_windows(
        windows("老员工如下：", (12, "50%"), (24, "50%"))
        + windows("新员工如下：", (24, "50%"), (36, "50%"))
    )
    assert f"{SCHEDULES}.standard.tranches[1].months" in asked(draft)


@pytest.mark.parametrize(
    ("early", "late", "day", "cutoff_day"),
    [
        ("2026年9月30日（含）前", "2026年9月30日后", "2026-10-01", None),
        ("2025年", "2026年", "2026-01-01", None),
        ("2026年半年度报告披露之前（含当日）", "2026年半年度报告披露之后", "2026H1", "before"),
    ],
)
def test_the_day_that_parts_the_reserves_schedules(early, late, day, cutoff_day):
    lead = f"若预留部分在{early}授予，归属安排与首次授予一致；若在{late}授予，安排如下："
    draft = with_windows(
        windows("首次授予部分如下：", (12, "50%"), (24, "50%"))
        + windows(lead, (12, "40%"), (24, "60%"))
    )
    assert setting(draft, f"{SCHEDULES}.reserve_early.granted_before") == day
    assert setting(draft, f"{SCHEDULES}.reserve_late.granted_after") == day
    assert setting(draft, "cutoff_day") == cutoff_day
    assert (shape(draft, "reserve_early")[0], shape(draft, "reserve_late")[0]) == (
        (12, "50%"),
        (12, "40%"),
    )


def test_windows_whose_table_has_lost_its_columns():
    lines = "".join(
        f"<p>自授予之日起{opens}个月后的首个交易日起至授</p><p>第{number}个归属期 50%</p>"
        f"<p>予之日起{opens + 12}个月内的最后一个交易日止</p>"
        for number, opens in (("一", 12), ("二", 24))
    )
    assert shape(with_windows(lines), "standard") == [(12, "50%"), (24, "50%")]


def test_type1_and_type2_in_one_plan_are_kept_apart():
    text = MIXED.replace("限制性股票", "第一类限制性股票")
    for old, new in (
        ("股票期权", "第二类限制性股票"),
        ("期权", "股票"),
        ("行权价格", "授予价格"),
        ("行权", "归属"),
    ):
        text = changed(text, old, new)
    parts = drafted(text).entries[1]["parts"]
    read = {
        key: (p["price"], p["quantity"], p["reserve"], len(p["schedules"]))
        for key, p in parts.items()
    }
    assert read == {"type1": ("6.00", 1_500_000, 300_000, 3), "type2": ("9.60", 800_000, 0, 1)}


LEAVERS = {
    "因工丧失劳动能力的，由董事会决定其已获授的权益按照原定程序办理；或由公司按授予价格回购。": {
        "disabled_on_duty": {"keep": "board", "repurchase": "grant_price"}
    },
    "因裁员离职且不存在违法违纪行为的，尚未解除限售的股票按授予价格加利息回购，期权注销。": {
        "laid_off": {"keep": "nothing", "repurchase": "with_interest"}
    },
    "有下列情形之一的，尚未解除限售的股票按授予价格回购，期权注销，已得收益应当返还："
    "\n1、受贿；\n2、被认定为不适当人选。": {
        reason: {"keep": "nothing", "repurchase": "grant_price", "clawback": True}
        for reason in ("misconduct", "disqualified")
    },
    "退休的，其获授的权益按任职月份比例保留，按照原定程序办理。": None,
    "退休的，其获授的权益可以保留一部分，其余股票回购。": None,
}


@pytest.mark.parametrize("text", LEAVERS)
def test_leavers(text):
    draft = drafted(
        between(MIXED, "个人情况发生变化\n", "示例精工股份有限公司董事会", f"（一）{text}\n\n")
    )
    assert setting(draft, "leavers") == LEAVERS[text]
    assert any(path.startswith("leavers") for path in asked(draft)) == (LEAVERS[text] is None)
