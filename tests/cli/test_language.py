import ast
import locale
import re
from collections import Counter
from string import Formatter

import pytest

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.language import catalogue, sections, system_language
from projections import reports
from projections.view import field_names
from tests.release.surface import commands
from tests.support import ROOT

CATALOGUES = sorted(path.name for path in (ROOT / "ledger" / "language").glob("[a-z]*/"))
CATALOGUES.remove("headings")  # synonyms to be read, not text to be shown
CATALOGUES.remove("topics")  # these add to the others
SOURCES = [path for package in ("ledger", "projections") for path in (ROOT / package).rglob("*.py")]


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


@pytest.mark.parametrize("name", CATALOGUES)
def test_each_text_is_given_once_in_both_languages_with_the_same_placeholders(name):
    keys = Counter(key for _, texts in sections(name) for key in texts)
    assert [key for key, count in keys.items() if count > 1] == []
    for key, texts in catalogue(name).items():
        for suffix in ("", "_remedy") if name == "problems" else ("",):
            lacking = {"en" + suffix, "zh" + suffix} - texts.keys()
            assert not lacking, f"[{name}] {key} lacks {sorted(lacking)}"
            assert placeholders(texts["en" + suffix]) == placeholders(texts["zh" + suffix]), key


def test_every_problem_that_the_code_raises_has_its_text_and_none_is_unused():
    raised, mentioned = set(), set()
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant):
                mentioned.add(node.value)
            if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
                called = getattr(node.func, "id", None)
                if called in ("problem", "refusal", "Problem", "BadValue"):
                    raised.add(node.args[0].value)
    assert raised - catalogue("problems").keys() == set()
    assert catalogue("problems").keys() - mentioned == set()


def test_every_field_and_column_has_a_heading():
    fields = {name for kind in ENTRY_TYPES.values() for name in kind.model.model_fields}
    columns = {
        name
        for report in reports.NAMES
        for name in field_names(reports.report_named(report).row_type)
    }
    assert (fields | columns) - catalogue("labels").keys() == set()
    assert ENTRY_TYPES.keys() - catalogue("terms").keys() == set()


def test_every_commands_help_is_in_chinese_throughout(cli):
    for path, _ in commands():
        done = cli(*path, "--help", "--lang", "zh")
        lines = [line for line in done.stdout.splitlines() if line.strip()]
        assert (done.returncode, lines[0][:2]) == (0, "用法")
        assert [
            line for line in lines if line.startswith("  -") and not re.search("[一-鿿]", line)
        ] == []
        assert cli(*path, "--help").stdout.startswith("Usage")


@pytest.mark.parametrize(
    ("setting", "language"),
    [("Chinese (Simplified)_China", "zh"), ("English_United States", "en"), (None, "en")],
)
def test_windows_gives_its_language_through_the_locale_alone(monkeypatch, setting, language):
    for name in ("EQUITY_LEDGER_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(locale, "getlocale", lambda: (setting, "936"))
    assert system_language() == language
