"""A plan's settings, described from their models, so that a form cannot leave one out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from ledger.api.internal.preview import EntriesRead, entries_read
from ledger.domain import parsing
from ledger.domain.arithmetic import plain
from ledger.domain.conditions import SHAPES, Condition
from ledger.domain.conditions.shape import Measure, Subject, Threshold
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.fields import Flag, Read
from ledger.domain.instruments import INSTRUMENTS, Word
from ledger.domain.one_or_each import OneOrEach
from ledger.domain.rules.causes import BUILT_IN as CAUSES
from ledger.intake.entries import submit_all
from ledger.intake.submission import Submission
from ledger.language import Language
from ledger.problems import Problem

__all__ = [
    "CAUSES",
    "ConditionShape",
    "Setting",
    "condition_shapes",
    "entry_setting",
    "instrument_words",
    "is_issued_up_front",
    "number_in",
    "parse_entries",
    "plain",
]

Kind = Literal["value", "values", "pair", "group", "condition", "list", "table"]


@dataclass(frozen=True)
class Setting:
    """One field of a model.

    `values` is a list of plain values, and `form` says how each is written. A `list` or a `table`
    has rows, each an `item`. A `group` or a `condition` has the `fields` of its `model`.
    """

    name: str
    owner: str
    kind: Kind
    form: str = ""
    choices: tuple[str, ...] = ()
    item: "Setting | None" = None
    model: type[BaseModel] | None = None
    required: bool = False
    default: Any = None
    one_for_all: bool = False  # a single value stands for every tranche

    @property
    def fields(self) -> dict[str, "Setting"]:
        return _fields(self.model) if self.model else {}

    @property
    def row(self) -> "Setting":
        assert self.item is not None
        return self.item

    @property
    def has_rows(self) -> bool:
        return self.item is not None


def entry_setting(entry_type: str) -> Setting:
    """Describe a whole entry as a group of settings."""
    return Setting(entry_type, "", "group", model=ENTRY_TYPES[entry_type].model)


@cache
def _fields(model: type[BaseModel]) -> dict[str, Setting]:
    found = {}
    for name, info in model.model_fields.items():
        if name not in ("type", "corrects"):
            blank = Setting(info.alias or name, model.__name__, "value")
            setting = _described(blank, info.rebuild_annotation())
            default = None if info.is_required() else info.get_default(call_default_factory=True)
            found[blank.name] = replace(setting, required=info.is_required(), default=default)
    return found


def _described(blank: Setting, hint: Any) -> Setting:
    origin, members = get_origin(hint), get_args(hint)
    if origin is Annotated and isinstance(members[1], Read):
        flags = ("true", "false") if hint == Flag or members[1].form == "flag or board" else ()
        board = ("board",) if members[1].form == "flag or board" else ()
        return replace(blank, form=members[1].form, choices=flags + board)
    if origin is Annotated:
        one_for_all = isinstance(members[1], OneOrEach)
        return replace(_described(blank, members[0]), one_for_all=one_for_all)
    if origin in (Union, UnionType):
        ways = [_described(blank, member) for member in members if member is not NoneType]
        if len(ways) > 1 and not all(way.choices for way in ways):
            raise TypeError(f"{blank.owner}.{blank.name} has no kind of box")
        return replace(ways[0], choices=tuple(c for way in ways for c in way.choices))
    if origin is Literal:
        return replace(blank, form="choice", choices=members)
    if origin is dict:
        return replace(blank, kind="table", item=_described(blank, members[1]))
    if origin is tuple:
        item = _described(blank, members[0])
        if item.kind != "value":
            return replace(blank, kind="list", item=item)
        return replace(item, kind="values" if members[1] is ... else "pair")
    if isinstance(hint, type) and issubclass(hint, BaseModel):
        return replace(blank, kind="condition" if hint is Condition else "group", model=hint)
    raise TypeError(f"{blank.owner}.{blank.name} has no kind of box")


@dataclass(frozen=True)
class ConditionShape:
    """A subject of a condition, or a test of it. The first of its `names` chooses it."""

    names: tuple[str, ...]
    is_measure: bool  # so it takes a test
    is_bare_choice: bool  # choosing it says all, as with the industry's mean


@cache
def condition_shapes(family: Literal["subject", "test"]) -> dict[str, ConditionShape]:
    """List one family of shapes by key."""
    flags = {name for name, item in _fields(Condition).items() if item.form == "flag"}
    return {
        shape.key(): ConditionShape(
            shape.names(),
            issubclass(shape, Measure),
            shape.key() in flags and not shape.is_chosen_by(False),
        )
        for shape in SHAPES
        if issubclass(shape, Subject if family == "subject" else Threshold)
    }


def instrument_words(instruments: Iterable[str], language: Language) -> dict[str, str]:
    """Return the words of these instruments, or of them all if none is known yet."""
    known = [INSTRUMENTS[name] for name in instruments if name in INSTRUMENTS]
    return {
        word: "/".join(dict.fromkeys(i.word(word, language) for i in known or INSTRUMENTS.values()))
        for word in get_args(Word)
    }


def is_issued_up_front(instrument: str) -> bool:
    """Tell whether an instrument's holders own its shares while they wait."""
    return instrument in INSTRUMENTS and INSTRUMENTS[instrument].issued_up_front


def number_in(written: str) -> Fraction | None:
    """Read a number as an entry would, or return None if it is not one."""
    try:
        return parsing.number(written)
    except parsing.BadValue:
        return None


def parse_entries(entries: Iterable[Mapping[str, Any]]) -> tuple[EntriesRead, list[Problem]]:
    """Parse entries with no ledger at hand. Each problem has its entry's number, from 1."""
    submit_all(submission := Submission(), entries)
    return entries_read(submission), list(submission.problems)
