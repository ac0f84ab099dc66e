"""Core technical staff are named in the tables, and bound by none of an officer's rules."""

import pytest

from tests.reports.support import picked
from tests.reports.test_filings import LEAVERS, lines, resigns
from tests.support import (
    company,
    entry,
    findings,
    grant,
    in_part,
    ledger_with,
    part,
    plan,
    refused,
)

CORE = {"name": "丙三", "title": "研究员", "roles": ["core_technical"]}


def delivered(*entries):
    """Of 10,000 and 5,000 at 10.00, 40% is delivered."""
    return ledger_with(
        company(board="star"),
        plan(part("restricted_type2"), leavers=LEAVERS),
        grant("E1", 10_000, **CORE),
        grant("E2", 5_000, name="丁四", title="核心技术人员", roles=["staff"]),
        in_part("vesting_check", "2025-06-23", tranche=1),
        in_part("release", "2025-07-01", tranche=1),
        *entries,
    )


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        ("grant", "丙三 研究员 1.00 "),
        ("vesting", "丙三 研究员 1.00 0.40 40.00% 0.60"),
        ("release", "丙三 研究员 1.00 0.40 40.00% 0.60"),
        ("annual", "丙三 研究员 10,000 4,000 0 10.00 6,000"),
    ],
)
def test_the_role_gives_a_line_and_a_title_alone_does_not(kind, line):
    shown = "\n".join(lines(delivered().filing(kind, lang="zh")))
    assert line in shown
    assert "丁四 核心技术人员" not in shown


@pytest.mark.parametrize(
    ("lang", "heading", "column"),
    [("zh", "和核心技术人员", "报告期内已归属数量"), ("en", "core technical staff", "Delivered")],
)
def test_the_annual_table_has_the_words_of_type_two(lang, heading, column):
    section = delivered().filing("annual", lang=lang).sections[0]
    assert heading in section.heading
    assert section.blocks[0].headings[3] == column
    assert "解锁" not in repr(section)


@pytest.mark.parametrize(
    "change",
    [resigns("E1", "2025-09-01"), entry("participant", "2025-09-01", participant="E1", roles=[])],
)
def test_one_who_stops_is_listed_for_that_year_alone(change):
    ledger = delivered(change)
    listed = [ledger.report("officer-stock", as_of=f"{year}-12-31") for year in (2025, 2026)]
    assert [picked(view, "name") for view in listed] == [[("丙三",)], []]


@pytest.mark.parametrize(("role", "is_bound"), [("core_technical", False), ("officer", True)])
def test_no_officers_rule_binds_them(role, is_bound):
    promoted = entry("participant", "2024-07-01", participant="E2", roles=[role])
    ledger = delivered(promoted)
    suggested = dict(ledger.filing("release", other_restricted=0).suggestions)
    assert suggested.get("officers_locked") == (1_500 if is_bound else None)  # 2,000 × 75%
    # All of 2,000, two months after buying them.
    ledger.record(entry("share_sale", "2025-09-01", participant="E2", quantity=2_000, override="x"))
    assert ("short_swing_sale" in findings(ledger, "2025-09-02")) == is_bound


@pytest.mark.parametrize(("role", "is_bound"), [("core_technical", False), ("officer", True)])
def test_a_sale_defers_no_grant_to_them(role, is_bound):
    ledger = ledger_with(
        company(board="star"),
        plan(part("restricted_type1", sale_deferral_months=6)),
        entry("participant", "2024-01-02", participant="E1", roles=[role]),
        entry("share_sale", "2024-05-06", participant="E1", quantity=100),
    )
    if is_bound:
        assert refused(ledger, grant("E1")) == ["sale_defers"]
    else:
        assert ledger.record(grant("E1")).recorded == 1


def test_the_role_can_be_added_to_a_roster_that_stated_none():
    ledger = ledger_with(company(board="star"), plan(), grant("E1"), grant("E2"))
    ledger.record(entry("participant", "2024-06-21", participant="E1", **CORE))
    assert picked(ledger.report("allocation"), "kind name")[:2] == [
        ("person", "丙三"),
        ("others", None),
    ]
