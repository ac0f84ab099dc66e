"""Wordings of the company's target. The second of two tranches, for 2027, is the one compared."""

import pytest

from tests.announcements.support import TYPE2, asked, between, drafted, setting, table

PATH = "parts.stock.schedules.standard.tranches[2].condition"
SALES, PROFIT = {"metric": "revenue"}, {"metric": "net_profit"}
GROWTH = SALES | {"growth_over": [2025]}


def read(section):
    draft = drafted(between(TYPE2, "部分的目标如下：</p>", "<h3>二、", section))
    condition = setting(draft, PATH)
    assert (condition is None) == (PATH in asked(draft))
    return condition


def worded(text, after=""):
    rows = ("第一个归属期|2026年营业收入不低于1亿元", f"第二个归属期|{text}")
    return read(table("归属期|业绩考核目标", *rows) + after)


def least(measure, figure):
    return measure | {"at_least": figure}


def steps(measure, *pairs):
    return measure | {"steps": [{"at_least": low, "ratio": ratio} for low, ratio in pairs]}


BOTH = [least(SALES, "5亿"), least(PROFIT, "6000万")]
WORDINGS = {
    "2027年度营业收入达到50,000万元": least(SALES, "5亿"),
    "以2025年营业收入为基数，2027年营业收入增长率≥44.5%。": least(GROWTH, "44.5%"),
    "2027年营业收入较2025年增长不低于44%": least(GROWTH, "44%"),
    "2027年营业收入相对于2025年的增长率不低于44%": least(GROWTH, "44%"),
    "以公司2025年业绩为基数，2027年公司实现的营业收入较基数增长44%（含）以上": least(GROWTH, "44%"),
    "2027年营业收入同比增长率不低于15%": least(SALES | {"growth_over": [2026]}, "15%"),
    "以2023-2025年营业收入均值为基数，2027年营业收入增长率不低于30%": least(
        SALES | {"growth_over": [2023, 2024, 2025]}, "30%"
    ),
    "以2025年为基数，2027年营业收入年均复合增长率不低于12%": least(
        SALES | {"compound_growth_over": 2025}, "12%"
    ),
    "2026年和2027年两年的净利润累计不低于1.2亿元": least(
        PROFIT | {"sum_of": [2026, 2027]}, "1.2亿"
    ),
    "2026-2027年平均净利润不低于6,000万元": least(PROFIT | {"mean_of": [2026, 2027]}, "6000万"),
    "2027年营业收入不低于5亿元，且净利润不低于6,000万元": {"all": BOTH},
    "达成下列任一目标：①2027年营业收入不低于5亿元；②2027年净利润不低于6,000万元": {"any": BOTH},
    "公司需满足以下条件之一 1、2027年营业收入不低于5亿元；2、2027年净利润不低于6,000万元": {
        "any": BOTH
    },
    "2027年营业收入不低于5亿元；2027年净利润不低于6,000万元。（两者满足其一即可）": {"any": BOTH},
    "以2025年为基数，2027年营业收入或净利润增长率不低于20%": {
        "any": [least(GROWTH, "20%"), least(PROFIT | {"growth_over": [2025]}, "20%")]
    },
    "2027年净资产收益率不低于9%，且上述指标不低于对标企业75分位值": {
        "all": [least({"metric": "roe"}, "9%"), {"metric": "roe", "peer_percentile": "75%"}]
    },
    "以示例二厂2025年营业收入为基数，示例二厂2027年营业收入增长率不低于30%": least(
        {"metric": "示例二厂营业收入", "growth_over": [2025]}, "30%"
    ),
    "2027年扣非净利润扭亏为盈": {"metric": "net_profit_deducted", "above": "0"},
    "2027年末资产负债率不高于65%": {"metric": "资产负债率", "at_most": "65%"},
    "2027年研发投入占营业收入的比例不低于4%": least(
        {"metric": "research_spending", "divided_by": "revenue"}, "4%"
    ),
    "2027年新药临床申请不少于3项": least({"metric": "新药临床申请(项)"}, "3"),
    "2027年每股收益不低于0.85元/股，且不低于同行业平均水平": {
        "all": [
            least({"metric": "eps"}, "0.85"),
            {"metric": "eps", "industry_mean": True},
        ]
    },
}
UNCLEAR = [
    "2027年营业收入不低于5亿元或净利润不低于6,000万元且毛利率不低于30%",
    "2027年营业收入增长率不低于20%",  # over which year?
    "以2025年为基数，2026-2027年累计营业收入增长率不低于50%",  # flat sales would pass
    "以2025年为基数，2027年营业收入年均增长率不低于12%",
    "以2024年和2025年营业收入孰高值为基数，2027年营业收入增长率不低于20%",
    "以2025年净利润为基数，2027年营业收入增长率不低于20%",
    "2027年营业收入不低于5亿元，海外收入另行考核",
    "2027年营业收入不低于50000",
    "2027年营业收入不低于2025年营业收入的130%",
]


@pytest.mark.parametrize("text", WORDINGS)
def test_a_wording_is_read(text):
    assert worded(text) == WORDINGS[text]


@pytest.mark.parametrize("text", UNCLEAR)
def test_a_wording_with_two_readings_or_an_unknown_part_is_asked(text):
    assert worded(text) is None


def test_a_row_that_a_page_has_cut_is_read_whole_or_asked():
    rows = ("归属期|业绩考核目标", "第一个归属期|2026年营业收入不低于1亿元")
    top, bottom = "2027年营业收入不低于5亿元，", "或净利润不低于6,000万元"
    assert read(table(*rows, f"第二个归|{top}") + table(f"属期|{bottom}")) == {"any": BOTH}
    assert read(table(*rows, f"第二个归属期|{top}") + table(f"|{bottom}")) == {"any": BOTH}
    assert read(table(*rows, f"第二个归属期|{top}", f"|{bottom}")) is None


def test_a_partial_ratio_that_is_not_understood_is_never_read_as_all_or_nothing():
    note = "<p>差额在一成以内的，董事会可将归属比例定为60%至90%。</p>"
    assert worded("2027年营业收入不低于5亿元", note) is None


def test_bands_of_attainment_are_laid_over_a_plain_target():
    bands = table("完成率（P）|P≥100%|80%≤P<100%|P<80%", "公司层面归属比例|100%|P|0")
    expected = steps(SALES | {"target": "5亿"}, ("100%", "100%"), ("80%", "measure"))
    assert worded("2027年营业收入不低于5亿元", bands) == expected
    assert worded("2027年营业收入较2025年增长不低于40%", bands) is None  # of growth, or of sales?


ONE = table(
    "归属期|考核年度|营业收入（A）（亿元）*2",
    "||目标值（Am）|触发值（An）",
    "第一个归属期|2026|8|6",
    "第二个归属期|2027|10|8",
)
TWO = table(
    "归属期|考核年度|营业收入（A）*2|净利润（B）*2",
    "||目标值（Am）|触发值（An）|目标值（Bm）|触发值（Bn）",
    "第一个归属期|2026|8亿元|6亿元|1亿元|0.8亿元",
    "第二个归属期|2027|10亿元|8亿元|2亿元|1.5亿元",
)
LINES = [
    SALES | {"line": {"trigger": "8亿", "target": "10亿"}},
    PROFIT | {"line": {"trigger": "1.5亿", "target": "2亿"}},
]
STEPS = [
    steps(SALES, ("10亿", "100%"), ("8亿", "80%")),
    steps(PROFIT, ("2亿", "100%"), ("1.5亿", "80%")),
]


def payout(*rows):
    return table("完成情况|公司层面归属比例", *rows)


def each(letter, middle):
    return (
        f"{letter}≥{letter}m|100%",
        f"{letter}n≤{letter}<{letter}m|{middle}",
        f"{letter}<{letter}n|0",
    )


PAYOUTS = {
    "a step": (ONE + payout(*each("A", "80%")), STEPS[0]),
    "a line from 70%": (
        ONE + payout(*each("A", "X=(A-An)/(Am-An)×30%+70%")),
        SALES | {"line": {"trigger": "8亿", "target": "10亿", "at_trigger": "70%"}},
    ),
    "in sentences": (
        ONE + "<p>若达到目标值，归属比例为100%；若达到触发值而未达到目标值，归属比例为80%；"
        "若未达到触发值，归属比例为0。</p>",
        STEPS[0],
    ),
    "in words": (
        ONE + payout("达到目标值|100%", "达到触发值但未达到目标值|80%", "未达到触发值|0"),
        STEPS[0],
    ),
    "no table": (ONE, None),
    "a formula with another's letters": (ONE + payout(*each("A", "B/Bm")), None),
    "either": (TWO + payout("A≥Am或B≥Bm|100%", "其他情形|80%", "A<An且B<Bn|0"), {"any": STEPS}),
    "both": (TWO + payout("A≥Am且B≥Bm|100%", "其他情形|80%", "A<An或B<Bn|0"), {"all": STEPS}),
    "both, or neither": (TWO + payout("A≥Am且B≥Bm|100%", "其他情形|80%", "A<An且B<Bn|0"), None),
    "the higher quotient": (
        TWO
        + payout(
            "A≥Am或B≥Bm|100%", "An≤A<Am且B<Bm，或Bn≤B<Bm且A<Am|A/Am与B/Bm的较高者", "A<An且B<Bn|0"
        ),
        {"any": LINES},
    ),
    "the lower": (
        TWO + payout(*each("A", "A/Am"), *each("B", "B/Bm")) + "<p>两者取孰低值。</p>",
        {"all": LINES},
    ),
    "one bound lost": (TWO + payout("A≥Am或B≥Bm|100%", "An≤A|80%", "A<An且B<Bn|0"), None),
    "not said which": (TWO + payout(*each("A", "80%"), *each("B", "80%")), None),
    "weights": (
        TWO
        + payout(*each("A", "80%"), *each("B", "80%"))
        + "<p>公司层面归属比例X=X1×60%+X2×40%。</p>",
        {
            "weighted": [{"weight": "60%"} | STEPS[0], {"weight": "40%"} | STEPS[1]],
            "steps": [{"at_least": "0%", "ratio": "measure"}],
        },
    ),
    "ratios in the headings": (
        table(
            "归属期|业绩考核目标A（归属系数100%）|业绩考核目标B（归属系数80%）",
            "第一个归属期|2026年营业收入不低于8亿元|2026年营业收入不低于6亿元",
            "第二个归属期|2027年营业收入不低于10亿元|2027年营业收入不低于8亿元",
        ),
        STEPS[0],
    ),
    "a measure for each tier": (
        table(
            "归属期|目标A（归属比例100%）|目标B（归属比例70%）",
            "第一个归属期|2026年营业收入达到8亿元|2026年净利润达到1亿元",
            "第二个归属期|2027年营业收入达到10亿元|2027年净利润达到2亿元",
        ),
        {"any": [least(SALES, "10亿"), steps(PROFIT, ("2亿", "70%"))]},
    ),
    "a row for each level": (
        table(
            "归属期|第一个归属期|第二个归属期",
            "考核年度|2026年|2027年",
            "营业收入目标值（Am）|8亿元|10亿元",
            "营业收入触发值（An）|6亿元|8亿元",
        )
        + payout(*each("A", "80%")),
        STEPS[0],
    ),
    "no table at all": (
        "<p>第一个归属期：2026年营业收入不低于4亿元；</p><p>第二个归属期：2027年营业收入不低于5亿元。</p>",
        least(SALES, "5亿"),
    ),
}


@pytest.mark.parametrize("name", PAYOUTS)
def test_triggers_and_targets_follow_the_table_of_ratios(name):
    section, expected = PAYOUTS[name]
    assert read(section) == expected
