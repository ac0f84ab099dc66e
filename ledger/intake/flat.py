"""Entries given as flat text, one value a field, as flags and form fields are."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.parsing import quoted
from ledger.problems import Problem, Refused, problem

Shape = Literal["text", "number", "date", "flag", "choice", "list", "mapping"]
_COMMON = ("ref", "corrects", "note", "override")
COUNTS = {
    "quantity",
    "shares",
    "granted",
    "unvested",
    "vested",
    "lapsed",
    "settled",
    "cancelled",
    "repurchased",
}
LIST_SEPARATORS = "[,，、;；\n]"
_HINTS = {"list": "A,B,...", "mapping": "KEY=VALUE", "flag": "[true|false]"}


@dataclass(frozen=True)
class FlatField:
    shape: Shape
    required: bool
    choices: tuple[str, ...] = ()
    counts: bool = False  # a number of shares or options

    @property
    def hint(self) -> str:
        if self.shape == "choice":
            return "|".join(self.choices)
        return _HINTS.get(self.shape, self.shape.upper())


@cache
def flat_fields(entry_type: str) -> dict[str, FlatField]:
    """An entry's fields but `type`: the required ones first, and those common to all last."""
    fields = {
        name: _field(info.annotation, info.is_required())
        for name, info in ENTRY_TYPES[entry_type].model.model_fields.items()
        if name != "type"
    }
    for name in fields.keys() & COUNTS:
        fields[name] = replace(fields[name], counts=True)
    if entry_type == "distribution":  # the announcement's words may stand for the figures
        fields |= {"per": FlatField("number", False), "wording": FlatField("text", False)}
    order = sorted(fields, key=lambda name: (not fields[name].required, name in _COMMON))
    return {name: fields[name] for name in order}


def _field(annotation: Any, required: bool) -> FlatField:
    origin, members = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):
        return _field(members[0], required)
    if origin is Literal:
        return FlatField("choice", required, members)
    if origin is tuple:
        return replace(_field(members[0], required), shape="list")
    if origin is dict or issubclass(annotation, BaseModel):
        return FlatField("mapping", required)
    shapes: dict[type, Shape] = {bool: "flag", date: "date", str: "text"}
    shapes |= dict.fromkeys((int, Decimal, Fraction), "number")
    return FlatField(shapes[annotation], required)


def unflatten(entry_type: str, given: Mapping[str, Sequence[str]]) -> dict[str, object]:
    """A list is `a,b`; a mapping is `key=value`, repeated. Either may instead be inline YAML."""
    content: dict[str, object] = {"type": entry_type}
    problems: list[Problem] = []
    fields = flat_fields(entry_type)
    for name, values in given.items():
        # Validation reports a field that is unknown, with a suggestion.
        shape = fields[name].shape if name in fields else "text"
        try:
            content[name] = _value(shape, values)
        except Refused as refused:
            problems += [replace(item, field=name, line=None) for item in refused.problems]
    if problems:
        raise Refused(problems)
    return content


@cache
def single_fields(entry_type: str) -> frozenset[str]:
    """The fields whose text is their value, and which `unflatten` so leaves as they are."""
    fields = flat_fields(entry_type).items()
    return frozenset(name for name, kind in fields if kind.shape not in ("list", "mapping"))


def _value(shape: Shape, values: Sequence[str]) -> object:
    if shape not in ("list", "mapping"):
        if len(values) > 1:
            raise Refused([problem("listed_twice")])
        return values[0]
    if len(values) == 1 and values[0].lstrip().startswith(("[", "{")):
        return _inline(values[0])
    if shape == "list":
        return [
            item.strip()
            for value in values
            for item in re.split(LIST_SEPARATORS, value)
            if item.strip()
        ]
    # A comma parts two pairs only before another key, so thousands separators survive.
    return pairs(
        p
        for value in values
        for p in re.split("[;；\n]|[,，](?=[^,，;；\n=＝]*[=＝])", value)
        if p.strip()
    )


def pairs(written: Iterable[str]) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for pair in written:
        key, equals, value = (
            piece.strip() for piece in re.sub("[=＝]", "=", pair, count=1).partition("=")
        )
        if not equals:
            raise Refused([problem("not_a_mapping", value=quoted(pair))])
        if key in mapping:
            raise Refused([problem("duplicate_key", key=quoted(key))])
        mapping[key] = value
    return mapping


def _inline(text: str) -> object:
    from ledger.intake.yaml_reader import YamlReader

    problems: list[Problem] = []
    documents = list(YamlReader(text, problems).documents())
    if problems:
        raise Refused(problems)
    return documents[0][0]
