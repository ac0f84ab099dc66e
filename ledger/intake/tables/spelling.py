"""A cell's words as the ledger's own: 是 as true, 董事、高管 as two roles, `a` as the grade A."""

import re
from collections.abc import Mapping
from functools import cache

from ledger.intake.flat import LIST_SEPARATORS, flat_fields
from ledger.intake.tables.known import Known, key_named, meant

_NAMED = ("plan", "part", "grade", "reason", "round", "schedule")


@cache
def loosely_spelled(entry_type: str) -> tuple[str, ...]:
    """Return the fields that `spelled` may change. The plan is first, as others depend on it."""
    fields = flat_fields(entry_type).items()
    chosen = (name for name, kind in fields if kind.choices or kind.shape == "flag")
    return tuple(dict.fromkeys((*_NAMED, *chosen)))


def spelled(known: Known, name: str, text: str, fields: Mapping[str, str]) -> str:
    """Return the value of field `name` as the ledger spells it, given the row's other fields."""
    if name == "plan":
        return meant(text, known.parts)
    plan = fields.get("plan")
    if name == "part":
        return meant(text, known.parts.get(plan or "", ()))
    if name in ("grade", "reason"):
        scales = known.grades if name == "grade" else known.reasons
        return meant(
            text, {key for own, keys in scales.items() if plan in (None, own) for key in keys}
        )
    if name in ("round", "schedule"):
        return key_named(name, text, known.rounds if name == "round" else known.schedules)
    kind = flat_fields(fields["type"]).get(name) if "type" in fields else None
    if kind and kind.shape == "flag":
        return meant(text, ("true", "false"))
    if kind and kind.choices and not text.startswith("["):
        items = re.split(f"{LIST_SEPARATORS}|/|兼", text) if kind.shape == "list" else [text]
        return ",".join(meant(item.strip(), kind.choices) for item in items)
    return text
