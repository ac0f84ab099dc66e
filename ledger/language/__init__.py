"""Chinese and English text. Each catalogue is a TOML file that holds both side by side."""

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
    """One catalogue, or all those in a folder of that name, merged."""
    home = files(__name__)
    folder = home / name
    sources = list(folder.iterdir()) if folder.is_dir() else [home / f"{name}.toml"]
    merged: dict[str, Any] = {}
    for source in sources:
        merged |= tomllib.loads(source.read_text(encoding="utf-8"))
    return merged


def say(key: str, language: Language, /, **details: object) -> str:
    """The text under `key`, which is written `catalogue.name`."""
    name, _, item = key.partition(".")
    return str(catalogue(name)[item][language]).format_map(details)


def label(key: str, language: Language) -> str:
    """The heading for a field, a column or a fixed value. Users' own words stay as they are."""
    entry = catalogue("labels").get(key)
    return str(entry[language]) if entry else key
