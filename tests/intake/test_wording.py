"""A distribution in its announcement's words."""

import pytest

from tests.support import entry, grant, refused


def worded(wording, **fields):
    return entry("distribution", "2025-05-20", wording=wording, **fields)


@pytest.mark.parametrize(
    ("wording", "per", "cash", "bonus"),
    [
        ("10派3.5元转增4股", "10", "3.5", "4"),
        ("10送3转4派1.5", "10", "1.5", "7"),
        ("１０ 转 ４ 股 派 ３．５ 元（含税）", "10", "3.5", "4"),
        ("10派3.5元(含税,扣税后3.15元)", "10", "3.5", "0"),
        ("10派3 10转4", "10", "3", "4"),
        ("每10股派叁元，转增4股", "10", "3", "4"),
        ("每10股派發現金紅利（含稅）3.5元", "10", "3.5", "0"),
        ("每10股派现金2元，以资本公积转增5股（以股权登记日总股本为基数）", "10", "2", "5"),
        (
            "每10股转增3股（其中以股票发行溢价所形成的资本公积每10股转增2股，无需纳税；"
            "以其他资本公积每10股转增1股，需要纳税）",
            "10",
            "0",
            "3",
        ),
        (
            "每股派发现金红利0.2元（含税），每股转增0.3股，共计派发现金红利2,000,000元，"
            "转增3,000,000股，本次分配后总股本为13,000,000股",
            "1",
            "0.2",
            "0.3",
        ),
        ("每十股送三股", "10", "0", "3"),
        ("每股派发现金红利0.35元", "1", "0.35", "0"),
        ("A股每股现金红利0.35元，每股转增股份0.4股", "1", "0.35", "0.4"),
        ("每股派0.35元，每10股转增4股", "1", "0.35", "0.4"),
        ("每10股派送红股2股，派1.999986元", "10", "1.999986", "2"),
        (
            "向全体股东每10股派4.000000元人民币现金（含税），不送红股，不以公积金转增股本。",
            "10",
            "4",
            "0",
        ),
        (
            "2024年度：以总股本600,000,000股为基数，每10股派发现金股利人民币4元（含税），"
            "合计派发现金红利2.4亿元；送红股0股，以资本公积金向全体股东每10股转增3股",
            "10",
            "4",
            "3",
        ),
    ],
)
def test_wording_gives_its_figures(desk, wording, per, cash, bonus):
    (notice,) = desk.ledger.record(worded(wording)).notices
    assert notice.message().endswith(
        f"every {per} shares, {cash} yuan in cash and {bonus} bonus shares."
    )
    figures = entry("distribution", "2025-05-20", per=per, cash=cash, bonus=bonus)
    assert desk.ledger.record(figures).skipped == 1


@pytest.mark.parametrize(
    "wording",
    [
        "派3.5元",
        "10派3元派4元",
        "10配3股",
        "10派3元并送红股",
        "10转4股，另派特别股息",
        "10派叁元伍角转4股",
        "10派1 000元",
        "10派3元（含税，另转增4股）又送",
        "10派3元，每10股",
        "每10股转增3股（其中以其他资本公积每10股转增4股）",
        "10派3元，共计派发300万元，每股送",
        "10派3.15元（税后）",
        "10派3元5角",
        "10派5分",
        "10派3港元",
        "10派3股",
        "10转4元",
        "0派3元",
        "每10股送十五股派1元",
        "10派1元转四点五股",
        "10派1,5元",
        "10派-3元",
        "不分配不转增",
        "10送转3股派1元又2",
    ],
)
def test_wording_with_anything_left_unread_is_refused(desk, wording):
    assert refused(desk.ledger, worded(wording)) == ["bad_wording"]


def test_wording_and_figures_are_not_mixed(desk):
    assert refused(desk.ledger, worded("10派3元", cash=4)) == ["does_not_apply"]


def test_a_diluted_dividend_may_go_with_the_wording(desk):
    desk.ledger.record([grant(), worded("10派4元", diluted_cash="3.9")])
    assert str(desk.ledger.position(as_of="2025-05-20").rows[0].price) == "9.61"  # 10 - 0.39


@pytest.mark.parametrize(
    "words", [["10派3.5元转增4股"], ["10派3.5元", "转增4股"], ["--wording", "10派3.5元转增4股"]]
)
def test_the_command_echoes_how_it_read_the_wording(cli, words):
    cli("init")
    done = cli("add", "distribution", *words, "--date", "2025-05-20", "--lang", "zh")
    assert done.returncode == 0
    assert "每 10 股派现金 3.5 元，送股及转增 4 股" in done.stdout
