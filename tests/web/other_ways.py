"""The guide's reserve, deferred grant and moving in, done as it says. They use the year's plan."""

import yaml

from ledger import Ledger
from tests.support import Clock
from tests.web.year import PLAN

FIRST = "工号,姓名,职务,获授数量\nE002,激励对象乙,核心技术人员,30000"
DEFERRED = "工号,姓名,职务,获授数量\nE001,激励对象甲,董事、总经理,50000"
RESERVE = "工号,姓名,职务,获授数量\nE004,激励对象丁,核心技术人员,13000"
BALANCES = """工号,姓名,授予日,登记日,价格,期次,获授数量,待考核,已解除限售
E001,激励对象甲,2024-06-21,2024-07-25,10.00,1,4000,0,5200
E001,激励对象甲,2024-06-21,2024-07-25,10.00,2,3000,3900,0
E001,激励对象甲,2024-06-21,2024-07-25,10.00,3,3000,3900,0"""
BONUS = {"除权除息日": "2025-05-20", "每多少股": "10", "派息": "4", "送股及转增": "3"}


def approved(day):
    """A ledger as the guide leaves it before the first roster."""
    ledger = Ledger.in_memory(clock=Clock(f"{day}T09:00"), actor="经办人乙")
    company = {"name": "示例股份", "code": "000000", "board": "sse_main", "shares": "6亿"}
    ledger.record(
        [
            {"type": "company", "date": "2024-06-07", **company},
            yaml.load(PLAN, yaml.BaseLoader),
            {"type": "plan_approved", "date": "2024-06-21", "plan": "2024计划"},
        ]
    )
    return ledger


def _grants_first(clerk):
    _opens(clerk, "首次授予")
    clerk.record("录入名单", {"或直接粘贴表格": FIRST, "授予日": "2024-06-21"})
    clerk.record("录入授予登记", {"登记完成日": "2024-07-25"})


def _opens(clerk, round_):
    clerk.go("办理")
    clerk.click("授予")
    clerk.click(round_, ".tabs")


def grants_the_reserve(clerk):
    _grants_first(clerk)
    clerk.go("总览")
    clerk.click("权益分派")
    clerk.record("录入权益分派", BONUS)
    _opens(clerk, "预留授予")
    clerk.seen("reserve")
    clerk.click("录入名单")
    clerk.preview({"或直接粘贴表格": RESERVE, "授予日": "2025-06-10"})
    # 25,000 × 1.3 = 32,500, less 13,000. The price is (13.40 − 0.4) ÷ 1.3.
    clerk.reads("预留 32,500 19,500", "预留授予 10.00 1")
    clerk.confirm()
    clerk.record("录入授予登记", {"登记完成日": "2025-06-18"})
    clerk.record("录入公允价值", {"授予日收盘价": "20"})
    clerk.reads("必办的步骤均已完成")


def defers_a_directors_grant(clerk):
    _grants_first(clerk)
    _opens(clerk, "暂缓授予")
    clerk.seen("deferred")
    clerk.record("录入减持", {"日期": "2024-05-10", "激励对象": "E001", "数量": "1万"})
    clerk.click("录入名单")
    clerk.preview({"或直接粘贴表格": DEFERRED, "授予日": "2024-11-12"})
    clerk.reads("未授予 70,000 20,000")  # of the first grant's 100,000, and not of the reserve
    clerk.confirm()
    clerk.record("录入授予登记", {"登记完成日": "2024-11-20"})
    clerk.go("激励对象")
    clerk.click("E001")
    clerk.reads("暂缓授予", "1 2025-11-20")  # twelve months from their own registration
    clerk.go("检查事项")
    clerk.reads("未发现违规")


def moves_in(clerk):
    clerk.go("办理")
    clerk.click("建立台账")
    clerk.click("计划已在实施，从期初余额开始")
    clerk.record("录入权益分派", BONUS)
    clerk.is_at_step("期初余额")
    clerk.seen("moving-in")
    clerk.click("上传期初余额")
    clerk.preview({"或直接粘贴表格": BALANCES, "建账日": "2025-12-31"})
    clerk.seen("balances")
    clerk.confirm()
    clerk.go("激励对象")
    clerk.reads("首次授予 10.00 10,000 3,000 7,800 0 0 5,200")


OTHER_WAYS = (
    ("2025-06-19", grants_the_reserve),
    ("2024-11-21", defers_a_directors_grant),
    ("2026-01-05", moves_in),
)
