"""Targets as plans of restricted stock word them: each is read by its meaning, or asked."""

import pytest

from ledger import draft_plan
from tests.announcements.restricted import table, type1, type2, yearly
from tests.announcements.support import asked, setting

SECOND = "parts.stock.schedules.standard.tranches[2].condition"
RATES = ("20% 16%", "40% 32%", "60% 48%")
AMOUNTS = ("10 9", "12 11", "15 13")
GROWTH = {"metric": "revenue", "growth_over": [2024]}
PROFIT = {"metric": "net_profit", "growth_over": [2024]}
EITHER = {
    "any": [{"metric": "revenue", "at_least": "12亿"}, {"metric": "net_profit", "at_least": "11亿"}]
}


def worded(row, figures=RATES, head="业绩考核目标"):
    return yearly("归属", head, row, *figures)


def steps(*pairs):
    return {"steps": [{"at_least": bound, "ratio": earns} for bound, earns in pairs]}


def scale(name, letter, ratio):
    cases = (f"{letter}≥{letter}m", f"{letter}n≤{letter}<{letter}m", f"{letter}<{letter}n")
    return [
        f"{name}（{letter}）|{case}|{ratio}={earns}"
        for case, earns in zip(cases, ("100%", "80%", "0"), strict=True)
    ]


ONE = worded("以2024年营业收入为基数，{y}年营业收入增长率不低于{}")
ONE_PROFIT = worded("以2024年净利润为基数，{y}年净利润增长率不低于{}")
PAIR = "（1）{y}年营业收入不低于{}亿元；（2）{y}年净利润不低于{}亿元"
TWO_SCALES = worded(
    "{y}|{0}|{1}|{0}|{1}",
    head="考核年度|营业收入较2024年增长率目标值（Am）|营业收入较2024年增长率触发值（An）"
    "|净利润较2024年增长率目标值（Bm）|净利润较2024年增长率触发值（Bn）",
) + table(
    "考核指标|完成情况|公司层面归属比例",
    *scale("营业收入增长率", "A", "X1"),
    *scale("净利润增长率", "B", "X2"),
)
STEPPED = steps(("40%", "100%"), ("32%", "80%"))

READ = {
    "a scale in words": (
        worded(
            "{y}年营业收入达到{}亿元|{y}年营业收入达到{}亿元", AMOUNTS, "目标值（Am）|触发值（An）"
        )
        + "若公司业绩达到目标值，公司层面归属比例为100%；"
        "达到触发值但未达到目标值的，公司层面归属比例为70%；未达到触发值的，公司层面归属比例为0。",
        {"metric": "revenue"} | steps(("12亿", "100%"), ("11亿", "70%")),
    ),
    "a middle level, and a measure that only the scale names": (
        "以2024年营业收入为基数，各年度业绩考核目标如下："
        + worded(
            "{y}|{0}|{2}|{1}",
            ("20% 16% 18%", "40% 32% 36%", "60% 48% 54%"),
            "考核年度|目标值（Am）|中间值（Ad）|触发值（An）",
        )
        + table(
            "考核指标|完成情况|公司层面归属比例",
            *(
                f"营业收入增长率（A）|{case}"
                for case in ("A≥Am|100%", "Ad≤A<Am|90%", "An≤A<Ad|80%", "A<An|0")
            ),
        ),
        GROWTH | steps(("40%", "100%"), ("36%", "90%"), ("32%", "80%")),
    ),
    "levels named in words": (
        worded("{y}|{}|{}", AMOUNTS, "考核年度|营业收入（亿元）目标值|营业收入（亿元）触发值")
        + table(
            "营业收入（A）|公司层面归属比例",
            "A≥目标值|100%",
            "触发值≤A<目标值|A/目标值",
            "A<触发值|0",
        ),
        {"metric": "revenue", "line": {"trigger": "11亿", "target": "12亿"}},
    ),
    "the higher of two ratios": (
        TWO_SCALES + "公司层面归属比例X取X1和X2的孰高值。",
        {"any": [GROWTH | STEPPED, PROFIT | STEPPED]},
    ),
    "weights written first": (
        TWO_SCALES + "公司层面归属比例X=70%×X1+30%×X2。",
        {"weighted": [{"weight": "70%"} | GROWTH | STEPPED, {"weight": "30%"} | PROFIT | STEPPED]}
        | steps(("0%", "measure")),
    ),
    "a share of the base": (
        worded("以2024年净利润为基数，{y}年净利润不低于基数的{}", ("120%", "140%", "160%")),
        PROFIT | {"at_least": "40%"},
    ),
    "respectively": (
        worded("以2024年为基数，{y}年营业收入增长率、净利润增长率分别不低于{}、{}"),
        {"all": [GROWTH | {"at_least": "40%"}, PROFIT | {"at_least": "32%"}]},
    ),
    "one of two, in the heading": (worded(PAIR, AMOUNTS, "业绩考核目标（二选一）"), EITHER),
    "one of two, in the cell": (worded("公司需满足下列条件中的一项：" + PAIR, AMOUNTS), EITHER),
    "one of two, above the table": (
        "公司需达成以下至少一项业绩目标：" + worded(PAIR, AMOUNTS),
        EITHER,
    ),
    "a cost that is not added back": (
        ONE_PROFIT + "注：上述“净利润”指归属于上市公司股东的净利润，不剔除股份支付费用的影响。",
        PROFIT | {"at_least": "40%"},
    ),
    "a definition in brackets": (
        worded("以2024年为基数，{y}年营业收入（剔除贸易业务）增长率不低于{}"),
        GROWTH | {"metric": "revenue_as_defined", "at_least": "40%"},
    ),
}
ASKED = {
    "two of three": worded(
        "以下三项至少满足两项：" + PAIR + "；（3）{y}年研发投入不低于1亿元", AMOUNTS
    ),
    "two with nothing between them": worded(PAIR, AMOUNTS) + "两项指标均未达成的，当期不得归属。",
    "a further test": ONE + "除上述指标外，各考核年度公司净利润均不得为负。",
    "a loss that voids the ratio": ONE + "若当年净利润为负，则公司层面归属比例为0。",
    "a part for a near miss": ONE + "公司业绩达到上述目标的85%及以上的，可归属当期的70%。",
    "attainment in words": ONE + "若目标完成率大于或等于80%且小于100%，则按完成率归属。",
    "a quotient in words": ONE_PROFIT + "若净利润不低于业绩考核目标，公司层面归属比例为100%；"
    "若低于目标但不低于目标的80%，公司层面归属比例=净利润/业绩考核目标。",
    "a second chance": ONE + "若第一个归属期业绩未达标，该部分可递延至下一年度考核。",
    "the mean of two ratios": TWO_SCALES + "公司层面归属比例X=（X1+X2）/2。两个指标满足任一即可。",
    "a profit before or after the cost": ONE_PROFIT
    + "注：上述“净利润”指扣除股份支付费用后的净利润。",
}


@pytest.mark.parametrize("name", READ)
def test_a_target_is_read(name):
    targets, expected = READ[name]
    assert setting(draft_plan(type2(targets=targets)), SECOND) == expected


@pytest.mark.parametrize("name", ASKED)
def test_a_target_that_says_more_than_can_be_read_is_asked(name):
    draft = draft_plan(type2(targets=ASKED[name]))
    assert (setting(draft, SECOND), SECOND in asked(draft)) == (None, True)
    assert setting(draft, SECOND.replace("condition", "year")) == 2026


def test_a_duty_set_by_the_group_is_about_its_own_measure():
    row = "1、{y}年净资产收益率≥{}，且不低于对标企业75分位值；"
    row += "2、{y}年完成集团下达的经济增加值（EVA）考核目标。"
    draft = draft_plan(type1(targets=yearly("解除限售", "业绩考核目标", row, "8%", "9%", "10%")))
    assert setting(draft, SECOND)["all"] == [
        {"metric": "roe", "at_least": "9%"},
        {"metric": "roe", "peer_percentile": "75%"},
        {"metric": "eva_target_met", "answer": True},
    ]
