"""Long files take shorter ways through the readers, which must miss nothing."""

import json

import pytest

from ledger import Refused
from tests.intake.support import FILL, ROSTER
from tests.intake.test_limits import with_sheet
from tests.support import grant

HEADER = (
    '<row r="1"><c r="A1" t="inlineStr"><is><t>工号</t></is></c>'
    '<c r="B1" t="inlineStr"><is><t>数量</t></is></c></row>'
)


def row(number, quantity="<v>5</v>", looks=""):
    cells = f'<c r="A{number}"><v>{number}</v></c><c r="B{number}">{quantity}</c>'
    return f'<row r="{number}"{looks}>{cells}</row>'


def workbook(desk, *rows):
    sheet = f"<worksheet><sheetData>{HEADER}{''.join(rows)}</sheetData></worksheet>"
    return with_sheet(desk, sheet.encode())


def test_plain_rows_and_others_are_all_read_across_a_long_sheet(desk):
    odd = {700: "<f>2+5</f><v>7</v>", 2900: "<v> 9</v>"}
    rows = [row(n, odd.get(n, "<v>5</v>"), ' hidden="1"' * (n == 1800)) for n in range(2, 4000)]
    expected = {str(n): 5 for n in range(2, 4000)} | {"700": 7, "2900": 9}
    assert desk.grants(workbook(desk, *rows), "xlsx") == expected
    assert "1800" in desk.notices["hidden_rows"]


@pytest.mark.parametrize("wrapping", ["<!--{}-->", "<![CDATA[{}]]>", "<?note {}?>"])
def test_what_only_looks_like_rows_is_not_read(desk, wrapping):
    hidden = wrapping.format(row(8) + row(9))
    sheet = f"<worksheet><sheetData>{hidden}{HEADER}{row(2)}{hidden}</sheetData></worksheet>"
    assert desk.grants(with_sheet(desk, sheet.encode()), "xlsx") == {"2": 5}


@pytest.mark.parametrize("last", [row(2), row(3, "<v>5</v><v>"), row(3, "<v>--</v>")])
def test_a_spoilt_row_after_plain_ones_is_refused(desk, last):
    content = workbook(desk, row(2), last)
    assert desk.refused(content, "xlsx", **ROSTER) == [("bad_workbook", None)]


def test_a_row_with_no_number_follows_the_plain_one_before_it(desk):
    content = workbook(desk, row(7), "<row><c><v>1</v></c><c><v>1.5</v></c></row>")
    assert desk.refused(content, "xlsx", **ROSTER) == [("not_whole", 8)]


def test_a_figure_seen_before_is_read_again_under_its_own_rows_unit(desk):
    rows = [["工号", "数量", "单位"], ["E1", 2, "股"], ["E2", 2, "万股"]]
    assert desk.grants(rows) == {"E1": 2, "E2": 20_000}


def test_a_repeated_key_is_found_on_its_line_of_a_long_file(desk):
    lines = [json.dumps(grant(f"E{n}") | FILL, default=str) for n in range(1500)]
    lines[1400] = lines[1400][:-1] + ', "quantity": 1}'
    (path := desk.folder / "long.jsonl").write_text("\n".join(lines), encoding="utf-8")
    with pytest.raises(Refused) as raised:
        desk.ledger.record_files(path)
    found = [(p.code, p.line) for p in raised.value.problems if p.code != "over_pool"]
    assert found == [("duplicate_key", 1401)]
