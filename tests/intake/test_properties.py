"""However a roster is dressed it reads the same, and no input escapes as a traceback."""

import io
import json
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ledger import Refused
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.intake.flat import flat_fields
from ledger.intake.submission import Submission
from ledger.intake.tables.files import submit_tables
from ledger.intake.tables.fitting import ROW_TYPES
from tests.intake.support import FILL, ROSTER, WORKBOOKS, Shown, save

quick = settings(
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
people = st.dictionaries(
    st.from_regex(r"E?[0-9]{5}", fullmatch=True),
    st.tuples(
        st.text("张王李赵谢伟芳娜", min_size=2, max_size=3),
        st.integers(1, 10**9),
        st.dates(date(1990, 1, 1), date(2099, 12, 31)),
    ),
    min_size=1,
    max_size=5,
)
TRICKY = [
    "",
    "-",
    "合计",
    "预留",
    "小计",
    "注：",
    "一、",
    "0",
    "1",
    "000",
    "1万",
    "1e99",
    "1/3",
    "5%",
    "E1",
    "P",
    "main",
    "是",
    "[",
    "{a: b}",
    "a=1",
    "期权",
    "2024",
    "45464",
    "2024-06-21",
    "grant",
    "（万股）",
    "９" * 39,
    "²",
    "\u200b",
    "10派1",
]
scraps = st.sampled_from(TRICKY) | st.text(max_size=6)


def reads_or_refuses(read):
    try:
        read()
    except Refused as refused:
        assert refused.problems  # noqa: PT017
        for problem in refused.problems:
            assert problem.describe("en") != problem.describe("zh")


@quick
@given(people, st.sampled_from(["csv", "tsv", *WORKBOOKS]), st.data())
def test_a_roster_reads_the_same_however_it_is_dressed(tmp_path, roster, kind, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    def amount(shares):
        figure = Decimal(shares) / scale
        return pick(float(figure), f"{figure:,f}", f"{figure:f}".translate(WIDE), f"{shares}股")

    def day(when):
        dotted = f"{when.year}.{when.month}.{when.day}"
        return pick(when, dotted, f"{when:%Y%m%d}", f"{when.year}年{when.month}月{when.day}日")

    def code(person):
        padded = [Shown(int(person), "00000")] if kind in WORKBOOKS and person.isdigit() else []
        return pick(person, f" {person} ", person.translate(WIDE), *padded)

    heading, scale = pick(
        ("Quantity", 1), ("获授数量（万股）", 10**4), ("获授的股票期权数量(份)", 1)
    )
    table = [
        [
            pick("工号", "participant", "Employee ID"),
            pick("姓名", "NAME"),
            heading,
            "入职日期",
            "部门",
        ]
    ]
    for person, (name, shares, hired) in roster.items():
        table += pick([], [[""] * 5], [["一、董事、高级管理人员", "", "", "", ""]])
        table.append([code(person), pick(name, " ".join(name)), amount(shares), day(hired), "研发"])
    total = amount(sum(shares for _, shares, _ in roster.values()))
    table += pick([], [["合计", "", total, "", ""]])
    order = data.draw(st.permutations(range(5)))
    rows = pick([], [["激励对象名单"], []]) + [[row[i] for i in order] for row in table]
    rows += pick([], [[], ["注：以上为模拟数据。"]])
    path = save(
        tmp_path / f"roster.{kind}", rows, encoding=pick("utf-8", "utf-8-sig", "gbk", "utf-16")
    )

    submit_tables(submission := Submission(), [path], [], "grant", FILL, None)
    assert submission.problems == []
    entries = [item.entry for item in submission.entries]
    assert {e.participant: (e.name, e.quantity, e.hired) for e in entries} == roster


@quick
@given(st.sampled_from(ROW_TYPES), st.data())
def test_any_cells_under_real_headings_are_read_or_refused(desk, entry_type, data):
    fields = flat_fields(entry_type)
    extra = st.lists(
        st.sampled_from([*fields, "姓名", "type", "人数", "期权", "2024年", "权益类型"]), max_size=4
    )
    header = list(
        dict.fromkeys([name for name in fields if fields[name].required] + data.draw(extra))
    )
    usual = {
        "date": "2024-06-21",
        "plan": "P",
        "part": "main",
        "participant": "E1",
        "quantity": "1",
    }
    row = st.tuples(
        *(st.just(usual[name]) | scraps if name in usual else scraps for name in header)
    )
    path = desk.save([header, *data.draw(st.lists(row, max_size=4))])
    reads_or_refuses(lambda: desk.ledger.record_files(path, type=entry_type, dry_run=True))
    reads_or_refuses(lambda: desk.ledger.reconcile(path))


@quick
@given(st.sampled_from(list(ENTRY_TYPES)), st.sampled_from(["json", "yaml"]), st.data())
def test_any_values_in_real_fields_are_read_or_refused(desk, entry_type, kind, data):
    keys = st.sampled_from(["main", "schedules", "tranches", "months", "all", "keep"]) | scraps
    values = st.recursive(
        scraps | st.integers() | st.floats() | st.booleans() | st.none(),
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
        max_leaves=6,
    )
    content = data.draw(
        st.dictionaries(st.sampled_from(list(flat_fields(entry_type))), values, max_size=5)
    )
    path = desk.save(json.dumps([{"type": entry_type, "date": "2024-06-21"} | content]), kind)
    reads_or_refuses(lambda: desk.ledger.record_files(path, dry_run=True))


@pytest.mark.parametrize("kind", ["csv", "yaml", "json", "jsonl", "xml", *WORKBOOKS])
@quick
@given(
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 4), st.binary(max_size=4)), min_size=1, max_size=3
    )
)
def test_a_damaged_file_is_read_or_refused(desk, kind, edits):
    def damaged(content):
        for where, length, patch in edits:
            at = int(where * len(content))
            content = (
                content[:at] + patch + content[at + (len(patch) if kind == "xls" else length) :]
            )
        return content

    rows = [["工号", "姓名", "数量", "入职日期"], ["E1", "张三", 5, date(2020, 1, 2)]]
    options = ROSTER
    if kind == "xml":  # a sound archive round a damaged sheet
        with (
            zipfile.ZipFile(desk.save(rows, "xlsx")) as old,
            zipfile.ZipFile(content := io.BytesIO(), "w") as new,
        ):
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name)) if "sheet1" in name else old.read(name))
        path = desk.save(content.getvalue(), "xlsx")
    elif kind in ("csv", *WORKBOOKS):
        path = desk.save(damaged(desk.save(rows, kind).read_bytes()), kind)
    else:
        grant = {"type": "grant", "participant": "E1", "quantity": 5, "roles": ["staff"]} | FILL
        path, options = desk.save(damaged(json.dumps(grant).encode()), kind), {}
    reads_or_refuses(lambda: desk.ledger.record_files(path, dry_run=True, **options))
