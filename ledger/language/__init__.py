"""Chinese and English text, side by side in TOML files.

A catalogue holds one kind of text: problems, help, labels and so on. Its general text is in the
folder of its name. A file in `topics` holds all the text of one subject, with a table for each
catalogue that it adds to.
"""

import locale
import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, Literal

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")
_TABLE = re.compile(r"\n\[(?=(\w+)[].])")  # a header, and the catalogue that it names


def system_language() -> Language:
    """Return Chinese if the environment asks for it, and otherwise English."""
    names = ("EQUITY_LEDGER_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
    setting = next((os.environ[name] for name in names if os.environ.get(name)), None)
    if setting is None:
        try:
            # Windows sets none of those variables, and says "Chinese (Simplified)_China".
            setting = locale.getlocale()[0] or ""
        except ValueError:
            setting = ""
    return "zh" if setting.lower().startswith(("zh", "chinese")) else "en"


@cache
def catalogue(name: str) -> dict[str, Any]:
    """Return every text of one kind, by its key."""
    merged: dict[str, Any] = {}
    for _, texts in sections(name):
        for key, item in texts.items():
            merged[key] = merged.get(key, {}) | item  # two topics may add notes to one model
    return merged


def sections(name: str, holding: str = "") -> Iterator[tuple[Path, dict[str, Any]]]:
    """Yield each file that adds to a catalogue, with what it adds, if that holds some text."""
    for source, text in _folder(name):
        if holding in text:
            yield source, _parsed(text)
    for source, tables in _topics():
        if name in tables and holding in tables[name]:
            yield source, _parsed(tables[name])[name]


@cache
def wording(name: str, key: str) -> dict[str, Any]:
    """Return one of a catalogue's texts, or nothing. Only files that mention the key are parsed."""
    return next((texts[key] for _, texts in sections(name, key) if key in texts), {})


@cache
def _folder(name: str) -> list[tuple[Path, str]]:
    sources = sorted(Path(__file__).with_name(name).glob("*.toml"), key=lambda source: source.name)
    return [(source, source.read_text(encoding="utf-8")) for source in sources]


@cache
def _topics() -> list[tuple[Path, dict[str, str]]]:
    """Cut each topic's text by catalogue, since parsing it all would hold up every command."""
    topics = []
    for source, text in _folder("topics"):
        tables: dict[str, str] = {}
        _, *pieces = _TABLE.split(f"\n{text}")
        for name, piece in zip(pieces[::2], pieces[1::2], strict=True):
            tables[name] = f"{tables.get(name, '')}\n[{piece}"
        topics.append((source, tables))
    return topics


@cache
def _parsed(text: str) -> dict[str, Any]:
    import tomllib  # an answer in JSON has no words

    return tomllib.loads(text)


def say(key: str, language: Language, /, **details: object) -> str:
    """Return the text under `key`, which is written `catalogue.name`."""
    name, _, item = key.partition(".")
    if not (found := wording(name, item)):
        raise KeyError(key)
    return str(found[language]).format_map(details)


def label(key: str, language: Language) -> str:
    """Return the heading of a field or a column."""
    return _word("labels", key, language)


def term(value: str, language: Language) -> str:
    """Return the name of a fixed value, such as a cause. Users' own words are kept."""
    return _word("terms", value, language)


def _word(name: str, key: str, language: Language) -> str:
    entry = catalogue(name).get(key)
    return str(entry[language]) if entry else key
