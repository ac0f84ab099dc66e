"""Decoding a person's row in two halves: what comes before their id, and what comes after.

A large ledger says the same few things of many people: one day and part, one grade, one quantity
at one price. So each half is validated once, and the entries that have it share its values.
"""

from collections.abc import Callable
from functools import lru_cache
from sys import intern
from typing import Annotated, Any, Literal, NamedTuple, NotRequired, cast

from pydantic import ConfigDict, TypeAdapter, ValidationError, with_config
from pydantic_core import from_json
from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

from ledger.domain.entries.base import Entry
from ledger.domain.events import Event, Outcome, Payment
from ledger.domain.fields import assembled, blank_of

_REMEMBERED = 16_384  # halves of each kind, for each type of entry
_Fields = dict[str, Any]


def stored_shape(fields: dict[str, Any]) -> Any:
    """Return the type of a JSON object that has these fields and no others.

    A field from a later release must stop the reading, not drop out of the answer.
    """
    return with_config(ConfigDict(extra="forbid"))(cast(Any, TypedDict)("Stored", fields))


class Reader(NamedTuple):
    read: Callable[[int, bytes], Event | None]
    can_read: Callable[[bytes], bool]  # quicker, as it makes no event. False means only "try"


def reader_of(model: type[Entry], *, decides: bool) -> Reader:
    """Return a reader of the usual rows of a model that has `participant`.

    It gives None for any other row, sound or not. That one must be read whole.
    """
    names, blank = list(model.model_fields), blank_of(model)
    cut = names.index("participant")
    before = _validator(model, names[:cut], {}, {})
    after = _validator(
        model,
        names[cut + 1 :],
        {"participant": Literal[0]},
        {"payments": tuple[Payment, ...]} if decides else {},
    )

    @lru_cache(_REMEMBERED)
    def first_half(text: bytes) -> _Fields | None:
        try:
            stated = before(text + b"}}")["entry"]
        except ValidationError:
            return None
        fields = blank.copy()
        fields.update(stated)
        return fields

    @lru_cache(_REMEMBERED)
    def second_half(text: bytes) -> tuple[_Fields, Outcome | None] | None:
        try:
            stored = after(b'{"entry":{"participant":0' + text)
        except ValidationError:
            return None
        return stored["entry"], Outcome(stored["payments"]) if decides else None

    def read(number: int, state: bytes) -> Event | None:
        head, _, rest = state.partition(b',"participant":"')
        name, _, tail = rest.partition(b'"')
        first, second = first_half(head), second_half(tail)
        if first is None or second is None:
            return None
        try:
            participant = intern(name.decode() if name.isalnum() else from_json(b'"%b"' % name))
        except ValueError:  # it was cut at an escaped quotation mark
            return None
        stated, outcome = second
        fields = first.copy()
        fields.update(stated)
        fields["participant"] = participant
        outcomes = None if outcome is None else {participant: outcome}
        return Event(number, assembled(model, fields), outcomes)

    def can_read(state: bytes) -> bool:
        head, _, rest = state.partition(b',"participant":"')
        name, _, tail = rest.partition(b'"')
        if not name.isalnum():
            return read(0, state) is not None
        return first_half(head) is not None and second_half(tail) is not None

    return Reader(read, can_read)


def _validator(
    model: type[Entry], names: list[str], inside: _Fields, beside: _Fields
) -> Callable[[bytes], Any]:
    """Return a reader of rows whose entry has only these of the model's fields."""
    for name in names:
        field = model.model_fields[name]
        kind: Any = field.annotation
        if field.metadata:
            kind = Annotated[kind, *field.metadata]
        inside = inside | {name: kind if field.is_required() else NotRequired[kind]}
    shape = stored_shape({"entry": stored_shape(inside), **beside})
    return TypeAdapter(shape).validator.validate_json
