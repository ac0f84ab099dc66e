"""A cell's words as the ledger's own: 是 as true, 董事、高管 as two roles, `a` as the grade A."""

import re
from collections.abc import Collection, Mapping

from ledger.intake.flat import LIST_SEPARATORS, flat_fields
from ledger.intake.tables.known import Known, key_named, meant


def spelled(known: Known, name: str, text: str, fields: Mapping[str, str]) -> str:
    """Return the value of field `name` as the ledger spells it, given the row's other fields."""
    plan = fields.get("plan")
    if name in ("grade", "reason"):
        scales = known.grades if name == "grade" else known.reasons
        return meant(
            text, {key for own, keys in scales.items() if plan in (None, own) for key in keys}
        )
    names: dict[str, Collection[str]] = {
        "plan": known.parts,
        "part": known.parts.get(plan or "", {}),
    }
    if name in ("round", "schedule"):
        return key_named(name, text, known.rounds if name == "round" else known.schedules)
    if name in names:
        return meant(text, names[name])
    kind = flat_fields(fields["type"]).get(name) if "type" in fields else None
    if kind and kind.shape == "flag":
        return meant(text, ("true", "false"))
    if kind and kind.choices and not text.startswith("["):
        items = re.split(f"{LIST_SEPARATORS}|/|兼", text) if kind.shape == "list" else [text]
        return ",".join(meant(item.strip(), kind.choices) for item in items)
    return text
