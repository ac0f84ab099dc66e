import json
import re
import shlex
import shutil
from pathlib import Path

import jsonschema
import openpyxl
import pytest
import yaml

from ledger.examples import NAMES, files_of
from scripts.make_reference import pages
from tests.announcements.support import MIXED, as_word
from tests.support import DATA, ROOT

DOCS = ROOT / "docs"


def blocks(page):
    """Each fenced block's language, file name and text."""
    return re.findall(
        r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def test_the_references_are_up_to_date():
    stale = [
        name for name, text in pages().items() if (DOCS / name).read_text(encoding="utf-8") != text
    ]
    assert stale == [], "run scripts/make_reference.py"


def test_the_api_pages_examples_run(capsys):
    exec("\n".join(text for _, _, text in blocks(DOCS / "api.md")), {})
    assert "[not_enough_vested]" in capsys.readouterr().out


def follow(cli, page, language):
    """Saves the page's files and runs its commands. Returns how many promised texts were seen."""
    promised = 0
    for kind, name, text in blocks(DOCS / page):
        if kind != "sh":
            Path(name).write_text(text, encoding="utf-8")
            continue
        for line in text.splitlines():
            if line.startswith("equity-ledger "):
                done = cli(*shlex.split(line)[1:], "--lang", language)
                assert done.returncode == 0, (line, done.stdout, done.stderr)
            else:
                assert re.sub("^# (shows|可见) ", "", line) in done.stdout
                promised += 1
    return promised


def test_the_clerks_guide_gives_the_figures_that_it_promises(cli):
    assert follow(cli, "guide.zh.md", "zh") == 6


@pytest.mark.parametrize(("page", "promised"), [("audit.md", 7), ("operations.md", 1)])
def test_a_page_that_uses_the_demo_shows_what_it_promises(cli, page, promised):
    cli("demo")
    shutil.copy("equity-ledger-demo/jiufeng.db", "equity-ledger.db")
    assert follow(cli, page, "en") == promised


def test_the_readme_leads_from_an_announcement_to_a_position(cli):
    a_year_earlier = re.sub(r"202\d", lambda year: str(int(year[0]) - 1), MIXED)
    Path("草案.docx").write_bytes(as_word(a_year_earlier.replace("二〇二五年", "二〇二四年")))
    roster = openpyxl.Workbook()
    for row in (("工号", "姓名", "获授数量"), ("E001", "张三", 12_345)):
        roster.active.append(row)
    roster.save("roster.xlsx")
    shown = {}
    for _, _, text in blocks(ROOT / "README.md"):
        for line in re.findall(r"^equity-ledger (?!serve)(.*)", text, re.MULTILINE):
            done = cli(*(words := shlex.split(line, comments=True)))
            assert done.returncode == (1 if line == "check" else 0), (line, done.stderr)
            shown[words[0]] = done.stdout
    assert "12,345" in shown["position"]
    assert "[registration_overdue]" in shown["check"]


def test_the_commands_page_adds_a_calendar_year(cli):
    cli("init")
    ((_, _, line),) = blocks(DOCS / "commands.md")
    assert cli.json(*shlex.split(line)[1:])["recorded"] == 1


def test_every_link_leads_somewhere_and_every_page_is_linked():
    linked = set()
    for page in [ROOT / "README.md", *DOCS.glob("*.md")]:
        targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
        linked |= {(page.parent / target).resolve() for target in targets}
    assert [path for path in linked if not path.exists()] == []
    assert {path.resolve() for path in DOCS.glob("*.md")} - linked == set()


@pytest.fixture(scope="module")
def editor():
    schema = json.loads((DOCS / "entries.schema.json").read_text(encoding="utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def as_an_editor_reads(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_text(encoding="utf-8")), default=str))


def test_the_schema_accepts_the_examples(editor):
    paths = [path for name in NAMES for path in files_of(name) if path.suffix == ".yaml"]
    for path in [*paths, DATA / "walkthrough.yaml"]:
        assert [error.message for error in editor.iter_errors(as_an_editor_reads(path))] == []


def test_the_schema_flags_a_mistyped_setting(editor):
    entries = as_an_editor_reads(DATA / "walkthrough.yaml")
    entries[1]["parts"]["stock"]["dividend"] = "withheld"
    (error,) = editor.iter_errors(entries)
    assert "'dividend' was unexpected" in error.message
