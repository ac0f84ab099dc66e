"""One company's year, as a clerk does it in the browser. The company and its people are invented.

Every figure is worked out by hand, beside the place where it is read.
"""

import docx

PLAN = """
type: plan
date: 2024-06-07
plan: 2024计划
name: 2024年限制性股票激励计划
ratings: {优秀: 100%, 合格: 60%, 不合格: 0%}
blackout: {annual: 15, half_year: 15, quarterly: 5, forecast: 5, flash: 5}
leavers: {resigned: {keep: nothing}, retired: {keep: everything, waive_rating: true}}
parts:
  stock:
    instrument: restricted_type1
    price: 13.40
    quantity: 125000
    reserve: 25000
    schedules:
      standard:
        from: registration
        tranches:
          - {months: [12, 24], share: 40%, year: 2024, condition: {metric: net_profit, growth_over: [2023], at_least: 15%}}
          - {months: [24, 36], share: 30%, year: 2025, condition: {metric: net_profit, growth_over: [2023], at_least: 30%}}
          - {months: [36, 48], share: 30%, year: 2026, condition: {metric: net_profit, growth_over: [2023], at_least: 45%}}
"""  # noqa: E501
ROSTER = """工号\t姓名\t职务\t获授数量（万股）
E001\t激励对象甲\t董事、总经理\t5.00
E002\t激励对象乙\t核心技术人员\t3.00
E003\t激励对象丙\t核心业务人员\t2.00
合计\t\t\t10.00"""


def sets_up(clerk):
    clerk.seen("start")
    clerk.fill({"台账名称": "示例股份", "经办人姓名": "经办人乙"})
    clerk.click("新建台账")
    clerk.is_at_step("公司信息")
    company = {"公司名称": "示例股份", "证券代码": "000000", "上市板块": "上交所主板"}
    clerk.record("录入公司信息", {"日期": "2024-06-07", "股本总额": "6亿", **company})
    clerk.is_at_step("激励计划")
    clerk.click("上传已有的计划文件")
    file = {"name": "计划.yaml", "mimeType": "text/yaml", "buffer": PLAN.encode()}
    clerk.page.set_input_files("#f-files", file)
    clerk.preview({})
    clerk.confirm()
    clerk.record("录入股东会通过", {"股东会召开日": "2024-06-21"})
    clerk.is_at_step("授予名单")
    clerk.seen("set-up")


def grants(clerk):
    clerk.click("录入名单")
    clerk.fill({"或直接粘贴表格": ROSTER, "授予日": "2024-06-21"})
    clerk.seen("roster")
    clerk.preview({})
    clerk.reads("首次授予 获授数量 3 100,000", "激励对象甲 · 董事、总经理")
    clerk.seen("roster-preview")
    clerk.confirm()
    clerk.reads("3 人（其中董事、高管 1 人），100,000 股")
    clerk.click("录入授予登记")
    clerk.preview({"登记完成日": "2024-07-25"})
    clerk.reads("已缴款 3 1,340,000.00")  # 100,000 × 13.40
    clerk.confirm()
    clerk.record("录入公允价值", {"授予日收盘价": "25.40"})
    clerk.reads("必办的步骤均已完成")


def records_a_leaver(clerk):
    clerk.go("总览")
    clerk.click("离职等人员异动")
    leaver = {"异动生效日": "2025-03-31", "激励对象": "激励对象丙", "异动情形": "辞职"}
    clerk.record("录入个人异动", leaver)
    clerk.reads("E003 激励对象丙 2024计划 限制性股票 首次授予 0 0 20,000")


def mistypes_a_dividend_and_mends_it(clerk):
    clerk.go("总览")
    clerk.click("权益分派")
    figures = {"除权除息日": "2025-05-20", "每多少股": "10", "派息": "40", "送股及转增": "3"}
    clerk.click("录入权益分派")
    clerk.preview(figures)
    clerk.reads("每股派 4 元", "29.9%", "异常偏高", "(13.40 − 4) ÷ 1.3 = 7.23")  # 4 ÷ 13.40
    clerk.seen("dividend")
    clerk.confirm()
    clerk.reads("7.23")  # (13.40 − 4) ÷ 1.3 = 7.2308
    clerk.click("更正")
    clerk.preview({"派息": "4", "录入原因": "每10股派4元误录为40元"})
    clerk.reads("首次授予 7.23 10.00 3")  # (13.40 − 0.4) ÷ 1.3
    clerk.seen("correction")
    clerk.confirm()


def delivers_a_tranche(clerk):
    clerk.go("总览")
    # (50,000 + 30,000) × 40% × 1.3
    clerk.reads("首次授予第 1 个解除限售期：考核", "41,600 股待考核")
    clerk.seen("overview")
    clerk.click("首次授予第 1 个解除限售期：考核")
    clerk.click("录入公司业绩")
    figures = {"2023 年净利润": "11.8亿元", "2024 年净利润": "140,000万元"}
    clerk.fill({"年报披露日": "2025-04-18", **figures})
    clerk.click("试算增长率和比例")
    clerk.reads("18.64", "公司层面比例：100%")  # 14 ÷ 11.8 − 1
    clerk.seen("results")
    clerk.preview({})
    clerk.reads("公司层面比例：100%")
    clerk.confirm()
    clerk.is_at_step("2024 年度个人考核")
    clerk.click("录入考核结果")
    clerk.fill({"考核结果确定日": "2025-04-18", "未单独选择": "优秀", "激励对象乙": "合格"})
    clerk.seen("ratings")
    clerk.preview({})
    clerk.confirm()
    clerk.click("录入董事会审议")
    clerk.preview({"董事会审议日": "2025-07-28"})
    clerk.reads("可解除限售 2 35,360")  # 26,000 + 15,600 × 60%
    clerk.confirm()
    clerk.seen("tranche")
    clerk.record("录入解除限售", {"上市流通日": "2025-08-05"})
    clerk.reads("已解除限售 35,360 股")


def mends_a_rating_after_delivery(clerk):
    clerk.go("总览")
    clerk.click("更正错误")
    clerk.click("个人考核")
    clerk.click("更正", "tr:has-text('激励对象乙')")
    clerk.page.select_option("#f-grade", "优秀")
    clerk.preview({"录入原因": "考核等级误录，实际已全部解除限售"})
    clerk.seen("late-correction")
    clerk.click("一并重新计算")
    clerk.reads("已解除限售 1 6,240")  # 15,600 × 40%, which the registrar did unlock
    clerk.confirm()
    clerk.seen("mending")


def repurchases(clerk):
    clerk.go("总览")
    clerk.reads("26,000 股已失效，尚无董事会决议")  # only the leaver's 20,000 × 1.3
    clerk.click("回购注销：提交董事会审议")
    clerk.click("录入董事会决议")
    clerk.preview({"董事会决议日": "2025-08-20"})
    clerk.reads("E003 激励对象丙", "合计 26,000 0.00 260,000.00")
    clerk.seen("resolution")
    clerk.confirm()
    clerk.is_at_step("完成回购注销")
    clerk.seen("repurchase")
    clerk.click("录入回购注销完成")
    clerk.preview({"注销完成日": "2025-10-20"})
    clerk.reads("回购款 1 260,000.00")  # 26,000 × 10.00
    clerk.confirm()
    clerk.click("回购注销公告用表 · 已实施完成")
    clerk.reads("2025年5月20日权益分派，(13.40 − 0.4) ÷ 1.3 = 10.00元/股")
    clerk.seen("filing")


def closes_the_year(clerk):
    clerk.go("总览")
    clerk.click("2025 年度年终结账")
    clerk.seen("year-end")
    clerk.record("录入结账", {})
    clerk.click("年报披露表")
    clerk.seen("annual")
    with clerk.page.expect_download() as sent:
        clerk.page.get_by_role("link", name="对外披露稿").click()
    assert sent.value.suggested_filename.startswith("示例股份")
    document = docx.Document(sent.value.path())
    assert not any("内部使用" in paragraph.text for paragraph in document.paragraphs)
    tables = document.tables
    rows = [[cell.text for cell in row.cells] for table in tables for row in table.rows]
    officer, changes = (row for row in rows if "激励对象甲" in row)
    # 50,000 at the start, 15,000 from the bonus issue, and 26,000 unlocked.
    assert {"50,000", "26,000", "39,000"} <= set(officer), officer
    assert "15,000" in changes


YEAR = (
    ("2024-08-01", sets_up),
    ("2024-08-01", grants),
    ("2025-04-01", records_a_leaver),
    ("2025-05-21", mistypes_a_dividend_and_mends_it),
    ("2025-08-06", delivers_a_tranche),
    ("2025-08-12", mends_a_rating_after_delivery),
    ("2025-10-21", repurchases),
    ("2026-01-15", closes_the_year),
)


def live_the_year(clerk, served, clock):
    for day, job in YEAR:
        if clock().date().isoformat() != day:  # the last sign-in has long ended
            clock.set(f"{day}T09:00")
            clerk.page.goto(served.link())
        job(clerk)
