"""Chinese and English text, side by side in TOML files.

A catalogue holds one kind of text: problems, help, labels and so on. Its general text is in the
folder of its name. A file in `topics` holds all the text of one subject, with a table for each
catalogue that it adds to.
"""

import locale
import os
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any, Literal

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")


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


def sections(name: str) -> Iterator[tuple[Traversable, dict[str, Any]]]:
    """Yield each file that adds to a catalogue, with what it adds."""
    yield from _folder(name)
    yield from ((source, tables[name]) for source, tables in _folder("topics") if name in tables)


@cache
def _folder(name: str) -> list[tuple[Traversable, dict[str, Any]]]:
    folder = files(__name__) / name
    sources = sorted(folder.iterdir(), key=lambda source: source.name) if folder.is_dir() else []
    return [(source, tomllib.loads(source.read_text(encoding="utf-8"))) for source in sources]


def say(key: str, language: Language, /, **details: object) -> str:
    """Return the text under `key`, which is written `catalogue.name`."""
    name, _, item = key.partition(".")
    return str(catalogue(name)[item][language]).format_map(details)


def label(key: str, language: Language) -> str:
    """Return the heading of a field or a column."""
    return _word("labels", key, language)


def term(value: str, language: Language) -> str:
    """Return the name of a fixed value, such as a cause. Users' own words are kept."""
    return _word("terms", value, language)


def _word(name: str, key: str, language: Language) -> str:
    entry = catalogue(name).get(key)
    return str(entry[language]) if entry else key
