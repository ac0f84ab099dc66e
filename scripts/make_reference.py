"""Writes the reference pages and the JSON Schema from the models and the message catalogues.

    python scripts/make_reference.py

A test fails when the files in docs/ differ from what this would write.
"""

import dataclasses
import inspect
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic.json_schema import models_json_schema

import ledger
from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.language import catalogue, label, say, sections, term

DOCS = Path(__file__).parent.parent / "docs"
_NOTICE = "<!-- Written by scripts/make_reference.py. Change its sources, not this file. -->\n"
_FORMS = """
| Form | Written as |
|---|---|
| number, yuan, shares | `21.07`, `"1,000"`, `12.5万`, `1.94亿`; always read exactly |
| ratio | `40%`, `0.4` or `1/3`, from 0 to 100% |
| date | `2024-03-01`, `2024/3/1`, `2024.3.1`, `20240301`, `2024年3月1日` |
| period | `2024` (annual), `2024Q1`, `2024H1` or `2024Q3` |
| range | The lowest and the highest ratio: `[70%, 89%]` |
| flag | `true` or `false`; also `是` or `否` |
| key | A short name of your choice. Full-width characters become half-width |
"""
Schema = dict[str, Any]
MODELS = {name: declared.model for name, declared in ENTRY_TYPES.items()}


def schema() -> Schema:
    notes = catalogue("notes") | {
        "Amendment": catalogue("notes")["Plan"] | catalogue("notes")["Amendment"]
    }
    _, found = models_json_schema([(model, "validation") for model in MODELS.values()])
    for name, model in found["$defs"].items():
        model.pop("description", None)
        for field, details in model["properties"].items():
            details["description"] = (notes["any"] | notes.get(name, {}))[field]
            details.pop("title", None)
            if details.get("default", ...) is None:
                del details["default"]
    entries = [
        {
            "if": {"properties": {"type": {"const": name}}},
            "then": {"$ref": f"#/$defs/{model.__name__}"},
        }
        for name, model in MODELS.items()
    ]
    item = {
        "type": "object",
        "required": ["type"],
        "properties": {"type": {"enum": list(ENTRY_TYPES)}},
        "allOf": entries,
    }
    draft = "https://json-schema.org/draft/2020-12/schema"
    return {
        "$schema": draft,
        "title": "Equity Ledger entries",
        "type": "array",
        "items": item,
        **found,
    }


def _form(details: Schema) -> str:
    if "$ref" in details:
        name = details["$ref"].rpartition("/")[2]
        return f"[{name}](plan-settings.md#{name.lower()})"
    if "anyOf" in details:
        return ", ".join(_form(item) for item in details["anyOf"] if item.get("type") != "null")
    if choices := details.get("enum") or ("const" in details and [details["const"]]):
        return ", ".join(f"`{choice}`" for choice in choices)
    if "prefixItems" in details:
        return "pair of " + _form(details["prefixItems"][0])
    if "items" in details:
        return "list of " + _form(details["items"])
    if "additionalProperties" in details:
        return "key: " + _form(details["additionalProperties"])
    return str(details["x-form"])


def _fields(model: Schema, skipped: set[str], *, labelled: bool) -> Iterator[str]:
    required = model.get("required", [])
    names = sorted(model["properties"].keys() - skipped, key=list(model["properties"]).index)
    if names:
        yield "| Field | Form | Default | Meaning |\n|---|---|---|---|"
    for name in sorted(names, key=lambda name: name not in required):
        details = model["properties"][name]
        default = details.get("default")
        shown = "" if default in (None, [], {}) else f"`{json.dumps(default).replace(chr(34), '')}`"
        heading = f"`{name}` {label(name, 'zh')}" if labelled else f"`{name}`"
        shown = "required" if name in required else shown
        yield f"| {heading} | {_form(details)} | {shown} | {details['description']} |"


def entries_page(models: Schema) -> Iterator[str]:
    common = set(Entry.model_fields)
    yield "# Entries\n"
    yield "A file is a YAML or JSON list, or JSON Lines, in any order."
    yield "[Tables](importing.md) work too."
    yield "For hints in an editor, point it at [entries.schema.json](entries.schema.json)."
    yield _FORMS
    yield "Every entry has `type` and these:\n"
    yield from _fields(models["PeriodClose"], {"type"}, labelled=True)
    yield "\nThe types follow in the order in which they take effect within one day."
    for name, model in MODELS.items():
        yield f"\n## `{name}` {term(name, 'zh')}\n\n{say(f'help.entry_{name}', 'en')}\n"
        if name in ("plan", "amendment"):
            yield "See [plan settings](plan-settings.md).\n"
            yield from _fields(
                models[model.__name__], set(models["Plan"]["properties"]), labelled=True
            )
        else:
            yield from _fields(models[model.__name__], common, labelled=True)


def settings_page(models: Schema) -> Iterator[str]:
    yield "# Plan settings\n"
    yield "The fields of a `plan` or an `amendment`."
    yield "[Entries](entries.md) says how each form is written,"
    yield "[the rules](rules.md) what the settings do,"
    yield "and [the five plans](plans.md) how real clauses map to them."
    pending = ["Plan"]
    for name in pending:
        yield f"\n## {name}\n"
        yield from _fields(
            models[name], set(Entry.model_fields) if name == "Plan" else set(), labelled=False
        )
        pending += [
            n
            for n in dict.fromkeys(re.findall(r"\$defs/(\w+)", json.dumps(models[name])))
            if n not in pending
        ]
    entry_models = {model.__name__ for model in MODELS.values()}
    for name in sorted(models.keys() - entry_models - set(pending)):
        yield f"\n## {name}\n\nA setting within an entry other than the plan.\n"
        yield from _fields(models[name], set(), labelled=False)


def errors_page() -> Iterator[str]:
    yield "# Error codes\n"
    yield "A code never changes its meaning; its wording may. Each message also exists in Chinese."
    for source, problems in sections("problems"):
        title = source.name.removesuffix(".toml").replace("_", " ").capitalize()
        summary = source.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        yield f"\n## {title}\n\n{summary}\n"
        yield "| Code | Message | Remedy |\n|---|---|---|"
        for code, item in problems.items():
            cells = (
                item[key].replace("{{", "{").replace("}}", "}").replace("|", "\\|")
                for key in ("en", "en_remedy")
            )
            yield f"| `{code}` | {' | '.join(cells)} |"


def _call(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    bare = [
        item.replace(annotation=item.empty)
        for item in signature.parameters.values()
        if item.name != "self"
    ]
    returned = re.sub(
        r"(\w+\.)+|typing\.|'", "", inspect.formatannotation(signature.return_annotation)
    )
    return f"{name}{inspect.Signature(bare)} -> {returned}"


def api_page() -> Iterator[str]:
    yield "# API reference\n"
    yield "All that `from ledger import ...` offers. [The Python API](api.md) shows it in use."
    for name in sorted(ledger.__all__, key=lambda name: name != "Ledger"):
        public = getattr(ledger, name)
        summary = inspect.getdoc(public) or ""
        yield f"\n## {name}\n" + ("" if summary.startswith(name + "(") else f"\n{summary}\n")
        if dataclasses.is_dataclass(public):
            yield (
                "Fields: "
                + ", ".join(f"`{field.name}`" for field in dataclasses.fields(public))
                + "."
            )
        for member, value in inspect.getmembers(public):
            if member.startswith("_") or hasattr(Exception, member):
                continue
            meaning = inspect.getdoc(value) or ""
            if isinstance(value, property):
                yield f"\n### `{member}`\n\n{meaning}"
            elif inspect.isfunction(value) or inspect.ismethod(value):
                yield f"\n### `{member}`\n\n`{_call(member, value)}`\n\n{meaning}"


def pages() -> dict[str, str]:
    whole = schema()
    models = whole["$defs"]
    written = {
        "entries.md": entries_page(models),
        "plan-settings.md": settings_page(models),
        "errors.md": errors_page(),
        "api-reference.md": api_page(),
    }
    made = {
        name: _NOTICE + re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).rstrip() + "\n"
        for name, lines in written.items()
    }
    # One model a line keeps the file short, and a change to it easy to find.
    lines = [
        f"{json.dumps(name)}: {json.dumps(model, ensure_ascii=False)}"
        for name, model in models.items()
    ]
    outer = json.dumps({key: value for key, value in whole.items() if key != "$defs"})
    return made | {
        "entries.schema.json": outer[:-1] + ', "$defs": {\n' + ",\n".join(lines) + "\n}}\n"
    }


if __name__ == "__main__":
    for page, content in pages().items():
        (DOCS / page).write_text(content, encoding="utf-8", newline="\n")
