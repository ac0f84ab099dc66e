"""Closing prices, typed or as market terminals export them. The prices are made up."""

from datetime import date

import pytest

from tests.engine.cases import held
from tests.finance.support import close
from tests.intake.support import Desk
from tests.reports.support import picked
from tests.support import ledger_with, refused

EXPORTS = {
    "tongdaxin": (
        "txt",
        "gbk",
        "000000 示例股份 日线 不复权\r\n"
        "      日期\t    开盘\t    最高\t    最低\t    收盘\t    成交量\t    成交额\r\n"
        "2025/06/30\t12.10\t12.60\t12.00\t12.50\t1200300\t14900000.00\r\n"
        "2025/07/01\t12.50\t12.90\t12.30\t12.81\t1100200\t13900000.00\r\n"
        "数据来源:通达信\r\n",
    ),
    "wind": (
        "xlsx",
        "utf-8",
        [
            ["代码", "简称", "日期", "前收盘价(元)", "开盘价(元)", "收盘价(元)", "成交量(股)"],
            ["000000.SZ", "示例股份", date(2025, 6, 30), 12.05, 12.1, 12.5, 1200300],
            ["000000.SZ", "示例股份", date(2025, 7, 1), 12.5, 12.5, 12.81, 1100200],
            [],
            ["数据来源：Wind"],
        ],
    ),
    "choice": (
        "xls",
        "utf-8",
        [
            ["证券代码", "证券名称", "交易时间", "开盘价", "收盘价", "涨跌幅%"],
            ["000000", "示例股份", "2025-06-30", 12.1, 12.5, 3.73],
            ["000000", "示例股份", "2025-07-01", 12.5, 12.81, 2.48],
        ],
    ),
    "newest first": (
        "csv",
        "utf-8",
        "ts_code,trade_date,open,close,pre_close\n"
        "000000.SZ,20250701,12.5,12.81,12.5\n000000.SZ,20250630,12.1,12.5,12.05\n",
    ),
    "with an adjusted column": (
        "csv",
        "utf-8",
        "Date,Open,Close,Adj Close\n2025-06-30,12.1,12.50,11.93\n2025-07-01,12.5,12.81,12.23\n",
    ),
}


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path, ledger_with())


@pytest.mark.parametrize("terminal", EXPORTS)
def test_a_terminals_export_gives_each_days_close(desk, terminal):
    kind, encoding, content = EXPORTS[terminal]
    entries = desk.record(content, kind, encoding=encoding, type="share_price")
    assert [(item["date"], item["close"]) for item in entries] == [
        ("2025-06-30", "12.5"),
        ("2025-07-01", "12.81"),
    ]


@pytest.mark.parametrize("heading", ["收盘价(前复权)", "后复权收盘价", "前收盘价", "Adj Close"])
def test_an_adjusted_or_previous_close_is_not_taken_for_the_close(desk, heading):
    assert desk.problems(f"日期,{heading}\n2025-06-30,11.93\n", type="share_price")


def test_an_overlapping_export_adds_only_the_new_days(desk):
    desk.record("日期,收盘价\n2025-06-30,12.50\n", type="share_price")
    added = desk.record("日期,收盘价\n2025-06-30,12.5\n2025-07-01,12.81\n", type="share_price")
    assert [item["date"] for item in added] == ["2025-07-01"]


def test_a_second_close_for_one_day_must_be_a_correction():
    ledger = ledger_with(close("2025-06-30", "12.50", ref="june"))
    assert refused(ledger, close("2025-06-30", "11.93")) == ["close_stated_twice"]
    assert ledger.record(close("2025-06-30", "11.93", corrects="june")).recorded == 1


@pytest.mark.parametrize(
    ("entry", "code"),
    [
        (close("2025-06-29", "12.50"), "close_without_trading"),
        (close("2025-06-30", "11.9347"), "close_looks_adjusted"),
    ],
)
def test_a_doubtful_close_is_recorded_with_a_notice(entry, code):
    assert [notice.code for notice in ledger_with().record(entry).notices] == [code]


def test_the_officers_table_takes_the_close_at_the_periods_end():
    ledger = held(close("2025-09-30", "12.5"), person={"roles": ["director"]})

    def shown(as_of, **options):
        return picked(ledger.report("officer-options", as_of=as_of, **options), "market_price")

    assert shown("2025-09-30") == shown("2025-10-08") == [("12.50",)]  # the October holiday
    assert shown("2025-10-09") == [(None,)]  # a trading day, whose close is not recorded
    assert shown("2025-09-30", market_price="13") == [("13.00",)]
