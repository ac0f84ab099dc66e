"""YAML, JSON and JSON Lines."""

import pytest

from ledger import Refused

JSON = '{"type": "participant", "date": 20240301, "participant": "000039", "name": "张三"}'
PERSON = {
    "yaml": "- {type: participant, date: 2024-03-01, participant: 000039, name: 张三}\n",
    "json": f"[{JSON}]",
    "jsonl": JSON + "\r\n\r\n",
}
RESULTS = '{"type": "results", "date": "2025-04-01", "year": 2024, "figures": {"a": %s}}'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("kind", PERSON)
def test_any_encoding_is_read_and_a_code_keeps_its_zeros(desk, kind, encoding):
    (entry,) = desk.record(PERSON[kind], kind, encoding=encoding)
    assert (entry["participant"], entry["name"], entry["date"]) == ("000039", "张三", "2024-03-01")


@pytest.mark.parametrize("written", ["no", "0123", "1e3", "1_000", "12:30", "0x1F", "1.10"])
def test_yaml_does_not_reinterpret_an_id(desk, written):
    (entry,) = desk.record(PERSON["yaml"].replace("000039", written), "yaml")
    assert entry["participant"] == written


@pytest.mark.parametrize("kind", PERSON)
def test_numbers_meet_no_float(desk, kind):
    (entry,) = desk.record(RESULTS % "1234567890123456.789", kind)
    assert entry["figures"] == {"a": "1234567890123456.789"}


@pytest.mark.parametrize("kind", PERSON)
@pytest.mark.parametrize(
    ("figure", "code"),
    [
        ('1, "a": 2', "duplicate_key"),
        ('1, " ａ": 2', "duplicate_key"),
        ("NaN", "not_a_number"),
        ("1e999", "not_a_number"),
        ("9" * 5000, "too_many_digits"),
        ("[" * 40 + "]" * 40, "too_deep"),
        ("[" * 50_000 + "]" * 50_000, "too_deep"),
    ],
    ids=lambda value: value[:14],
)
def test_a_doubtful_or_endless_value_is_refused(desk, kind, figure, code):
    assert desk.refused(RESULTS % figure, kind) == [(code, 1)]


def test_every_problem_comes_at_once_with_file_line_field_code_and_remedy(desk):
    text = """\
- type: grant
  date: 03/04/2024
  plan: P
  part: main
  participant: E1
  quantty: 5
- type: grnat
- type: participant
  date: 2024-03-01
  participant: E2
  roles:
    - director
    - boss
- just words
"""
    found = desk.problems(text, "yaml")
    assert [(p.line, p.field, p.code) for p in found] == [
        (1, "quantity", "missing_field"),
        (2, "date", "not_a_date"),
        (6, "quantty", "unknown_field"),
        (7, "type", "unknown_type"),
        (13, "roles[2]", "not_a_choice"),
        (14, None, "not_an_entry"),
    ]
    assert {p.file for p in found} == {str(desk.folder / "list.yaml")}
    assert (found[2].remedy(), found[3].remedy()) == (
        "Did you mean: quantity?",
        "Did you mean: grant?",
    )


def test_a_broken_line_of_json_lines_does_not_hide_the_next(desk):
    text = "\n".join([RESULTS % 1, "{oops", "", RESULTS % '"x"'])
    assert desk.refused(text, "jsonl") == [("bad_json", 2), ("not_a_number", 4)]


@pytest.mark.parametrize(
    ("kind", "content", "code", "line"),
    [
        ("json", f"[\n{RESULTS % 1},\n{RESULTS % 'true'}\n]", "not_a_number", 3),
        ("json", f"[\n{RESULTS % 1},\n", "bad_json", 3),
        ("json", f"[{RESULTS % 1}]\n[]", "bad_json", 2),
        ("json", "[]", "no_entries", None),
        ("yaml", "# nothing\n", "no_entries", None),
        ("yaml", "- a: 1\n\tb: 2", "bad_yaml", 2),
        ("yaml", "- *nowhere", "bad_yaml", 1),
        ("yaml", "- a: 1\n- b: \x07", "bad_yaml", 2),
        ("yaml", b"a: 1\nb: \xff\xff", "bad_encoding", 2),
        ("docx", "", "unknown_file_kind", None),
    ],
)
def test_a_broken_file_is_refused_at_its_line(desk, kind, content, code, line):
    assert desk.refused(content, kind) == [(code, line)]


def test_yaml_may_merge_anchors_and_hold_several_documents(desk):
    text = "- &a {type: participant, date: 2024-03-01, participant: E1}\n"
    text += "- {<<: *a, participant: E2}\n---\n"
    entries = desk.record(text + PERSON["yaml"], "yaml")
    assert {entry["participant"] for entry in entries} == {"E1", "E2", "000039"}


def test_letter_case_and_width_do_not_matter_in_a_type_or_a_choice(desk):
    text = "{type: Participant, date: 2024-03-01, participant: e1, roles: [' ＳＴＡＦＦ']}"
    (entry,) = desk.record(text, "yaml")
    assert (entry["type"], entry["participant"], entry["roles"]) == ("participant", "e1", ["staff"])


def test_aliases_cannot_multiply_without_bound(desk):
    levels = [f"l{n}: &l{n} [{', '.join([f'*l{n - 1}'] * 10)}]" for n in range(1, 12)]
    ((code, _),) = desk.refused("\n".join(["l0: &l0 x", *levels]), "yaml")
    assert code == "too_many_aliases"


@pytest.mark.parametrize("name", ["absent.yaml", "absent.csv", "."])
def test_a_path_that_is_no_file_is_refused(desk, name):
    with pytest.raises(Refused, match="cannot_read"):
        desk.ledger.record_files(desk.folder / name)
