"""A draft as a YAML file, with each passage and question in a comment beside its setting."""

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import yaml

from ledger.language import Language, say

if TYPE_CHECKING:
    from ledger import Draft

_COMMENT_WIDTH = 56  # most of the characters are twice as wide as a letter
_LINE_WIDTH = 96


def draft_summary(draft: "Draft", language: Language) -> list[str]:
    """Return the counts, then every failed check and every question."""
    failed = [check for check in draft.checks if not check.passed]
    counts = {"questions": len(draft.questions), "failed": len(failed)}
    counts |= {"settings": len(draft.sources), "passed": len(draft.checks) - len(failed)}
    return [
        say("output.draft_counts", language, **counts),
        *(f"× {check.setting}: {check.message}" for check in failed),
        *(f"? {item.setting}: {item.question}" for item in draft.questions),
    ]


def draft_yaml(draft: "Draft", language: Language) -> str:
    head = [say("output.draft_heading", language), "", *draft_summary(draft, language), ""]
    head += [f"√ {check.setting}: {check.message}" for check in draft.checks if check.passed]
    lines = [f"# {_printable(line)}".rstrip() for line in head]
    writer = _Writer(draft)
    for entry in draft.entries:
        prefixes = {"company": "company.", "valuation": f"valuation.{entry.get('part')}."}
        lines += ["", *_as_item(writer.mapping(entry, prefixes.get(entry["type"], "")))]
    return "\n".join(lines) + "\n"


class _Writer:
    def __init__(self, draft: "Draft") -> None:
        self._passages = {source.setting: source.passage for source in draft.sources}
        self._questions = draft.questions
        self._quoted: set[str] = set()

    def mapping(self, values: dict[str, Any], prefix: str) -> list[str]:
        lines: list[str] = []
        for key, value in values.items():
            lines += self._source(prefix + key)
            name, inner = _flow(key), self._inner(value, prefix + key)
            lines += [f"{name}:", *_indented(inner)] if inner else [f"{name}: {_flow(value)}"]
        for item in self._questions:
            name = item.setting.removeprefix(prefix)
            if item.setting.startswith(prefix) and "." not in name and name not in values:
                lines.append(f"# ? {name}: {_printable(item.question)}")
                lines += self._quote(item.passage)
        return lines

    def _inner(self, value: object, setting: str) -> list[str]:
        """Return the lines under a key, or none if its value fits beside it."""
        inside = (f"{setting}.", f"{setting}[")
        settings = [*self._passages, *(item.setting for item in self._questions)]
        if not any(s.startswith(inside) for s in settings) and len(_flow(value)) < _LINE_WIDTH:
            return []
        if isinstance(value, dict) and value:
            return self.mapping(value, f"{setting}.")
        lines = []
        for place, item in enumerate(value if isinstance(value, list) else [], 1):
            lines += _as_item(self._inner(item, f"{setting}[{place}]") or [_flow(item)])
        return lines

    def _source(self, setting: str) -> Iterator[str]:
        passage = self._passages.get(setting)
        if passage and passage not in self._quoted:
            self._quoted.add(passage)
            yield from self._quote(passage)

    def _quote(self, passage: str | None) -> Iterator[str]:
        for row in (passage or "").splitlines():
            yield from (f"# > {line}" for line in textwrap.wrap(_printable(row), _COMMENT_WIDTH))


def _as_item(lines: list[str]) -> list[str]:
    first = next(at for at, line in enumerate(lines) if not line.startswith("#"))
    return [*lines[:first], f"- {lines[first]}", *_indented(lines[first + 1 :])]


def _indented(lines: list[str]) -> list[str]:
    return [f"  {line}" for line in lines]


def _flow(value: object) -> str:
    options: dict[str, Any] = {"allow_unicode": True, "sort_keys": False, "width": 2**20}
    return str(yaml.safe_dump([value], default_flow_style=True, **options)).strip()[1:-1]


def _printable(text: str) -> str:
    """Keep a document's text inside its comment, whatever line breaks it holds."""
    return "".join(character if character.isprintable() else " " for character in text)
