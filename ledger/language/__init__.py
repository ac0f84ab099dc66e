"""Chinese and English text. Each catalogue is a folder of TOML files with both side by side."""

import locale
import os
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, Literal

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")


def system_language() -> Language:
    """The language that the environment asks for; English unless it asks for Chinese."""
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
    """All the files in the folder of that name, merged."""
    merged: dict[str, Any] = {}
    for source in (files(__name__) / name).iterdir():
        merged |= tomllib.loads(source.read_text(encoding="utf-8"))
    return merged


def say(key: str, language: Language, /, **details: object) -> str:
    """The text under `key`, which is written `catalogue.name`."""
    name, _, item = key.partition(".")
    return str(catalogue(name)[item][language]).format_map(details)


def label(key: str, language: Language) -> str:
    """The heading of a field or a column."""
    return _word("labels", key, language)


def term(value: str, language: Language) -> str:
    """The name of a fixed value, such as an instrument or a cause. Users' own words are kept."""
    return _word("terms", value, language)


def _word(name: str, key: str, language: Language) -> str:
    entry = catalogue(name).get(key)
    return str(entry[language]) if entry else key
