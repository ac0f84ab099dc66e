"""A known table in random dress is read as that table or refused, and never as another."""

import random
from decimal import Decimal

import pytest

from ledger import Refused
from tests.intake.support import ROSTER

UNITS = {"股": 1, "千股": 1000, "万股": 10_000, "萬份": 10_000}
HEADINGS = [
    "获授数量",
    "数量",
    "獲授數量",
    "Quantity",
    "本次获授的股票期权数量",
    "授予额度",
    "获授股数",
    "配给数",
]
TITLES = [
    ["激励对象名单"],
    ["公司总股本（万股）", 16429.36],
    ["股本（亿股）：1.6"],
    ["本次共授予 120 万股"],
    ["编制单位：示例公司", None, "2024年6月21日"],
    ["金额单位：万元"],
    ["首次授予部分"],
    [],
]
OTHER_FIGURES = [
    "持股数量（万股）",
    "调整前数量",
    "第一期",
    "剩余额度",
    "认购金额（万元）",
    "年龄",
    "占比",
]
FOOTERS = [
    ["注：总股本为 16,429 万股。"],
    ["制表人：王五", "复核人：赵六"],
    [None, "示例股份有限公司董事会"],
    [None, None, "2024年6月21日"],
    ["董事长签字："],
    ["第1页"],
]
LABELS = ["其他员工", "核心骨干（12人）", "预留", "待分配", "研发团队", "市场部"]


def dressed(roster, pick):
    """Return rows and merges. Each piece of dress is true of the roster."""
    unit, heading = pick.choice(list(UNITS)), pick.choice(HEADINGS)
    where = pick.choice(["heading", "title", "note", "column", "cell", "phrase", "under"])
    split = where != "under" and pick.choice(
        [None, None, ["第一期", "第二期", "合计"], ["一期", "二期"]]
    )
    others = pick.sample(OTHER_FIGURES, pick.randint(0, 2))

    def figures(shares):
        parts = [shares // 2, shares - shares // 2, shares][: len(split)] if split else [shares]
        amounts = (Decimal(part) / UNITS[unit] for part in parts)
        return [f"{amount}{unit}" if where == "cell" else float(amount) for amount in amounts]

    def row(name, shares):
        beside = [unit] * (where == "column")
        return [name, *figures(shares), *beside, *(pick.randint(1, 99) for _ in others)]

    rows = pick.sample(TITLES, pick.randint(0, 3))
    rows += {"title": [[f"单位：{unit}"]], "phrase": [[f"下表按{unit}填列"]]}.get(where, [])
    top, wide = len(rows) + 1, len(split or [1])
    heading += f"（{unit}）" * (where == "heading")
    rows.append(["姓名", heading, *[None] * (wide - 1), *["单位"] * (where == "column"), *others])
    rows += [[None, *split]] if split else [[None, f"（{unit}）"]] * (where == "under")
    body = dict(roster) | dict.fromkeys(pick.sample(LABELS, pick.choice([0, 0, 0, 1])), 1000)
    rows += [row(name, shares) for name, shares in body.items()]
    rows += [row("合计", sum(body.values()))] * pick.randint(0, 1)
    rows += [[f"注：单位为{unit}。"]] * (where == "note") + pick.sample(FOOTERS, pick.randint(0, 3))
    return rows, [f"A{top}:A{top + 1}", f"B{top}:{'ABCD'[wide]}{top}"] if split else []


@pytest.mark.parametrize("kind", ["csv", "xlsx", "xls"])
def test_a_dressed_table_is_that_table_or_a_refusal(desk, kind):
    read = 0
    for seed in range(rounds := 150 if kind == "csv" else 30):
        pick = random.Random(f"{kind}{seed}")
        names = pick.sample(["张三", "李四", "王五", "欧阳六"], pick.randint(1, 4))
        roster = {name: pick.randint(2, 9000) for name in names}
        rows, merges = dressed(roster, pick)
        try:
            path = desk.save(rows, kind, merges=merges)
            receipt = desk.ledger.record_files(path, dry_run=True, **ROSTER)
        except Refused:
            continue
        granted = {c.participant: int(c.after) for c in receipt.changes if c.field == "granted"}
        assert granted == roster, rows
        read += 1
    assert read > rounds / 5  # or refusing everything would pass
