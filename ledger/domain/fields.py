"""The field types of entries and events.

Each type has two readers. What a user gives (pydantic's Python mode) is parsed leniently and held
to limits. What the store gives back (JSON mode) is canonical and held to none, so a limit that a
later release tightens cannot make stored history unreadable.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from sys import intern
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler
from pydantic_core import CoreSchema
from pydantic_core import core_schema as core

from ledger.domain import parsing
from ledger.domain.arithmetic import plain
from ledger.domain.parsing import BadValue

LARGEST = 10**15


class Model(BaseModel):
    # Schemas are built on first use, since most commands meet few of the types.
    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, serialize_by_alias=True
    )

    def slim(self) -> None:
        """Drop pydantic's note of which fields were given, which outweighs the fields."""
        _SET_FIELDS_GIVEN(self, _NOT_KEPT)

    def compact(self) -> None:
        """Do as `slim`, and share the table of field names with others of the model."""
        fields = blank_of(type(self)).copy()
        fields.update(self.__dict__)
        _SET_FIELDS(self, fields)
        _SET_FIELDS_GIVEN(self, _NOT_KEPT)


_SET_FIELDS, _SET_FIELDS_GIVEN, _SET_EXTRA, _SET_PRIVATE = (
    BaseModel.__dict__[slot].__set__
    for slot in (
        "__dict__",
        "__pydantic_fields_set__",
        "__pydantic_extra__",
        "__pydantic_private__",
    )
)
_NOT_KEPT: set[str] = set()
M = TypeVar("M", bound=Model)


def assembled(model: type[M], fields: dict[str, Any]) -> M:
    """Make a slim model of all its fields, already validated. `model_construct` is far slower."""
    made = object.__new__(model)
    _SET_FIELDS(made, fields)
    _SET_FIELDS_GIVEN(made, _NOT_KEPT)
    _SET_EXTRA(made, None)
    _SET_PRIVATE(made, None)
    return made


@cache
def blank_of(model: type[Model]) -> dict[str, Any]:
    """Return the model's defaults, in a dictionary whose copies share one table of keys.

    Only an instance's dictionary does that (PEP 412), and it is then under half the size.
    """
    holder = type("Fields", (), {})
    for _ in range(32):  # CPython leaves spare room in a class's first instances
        instance = holder()
        for name, field in model.model_fields.items():
            setattr(instance, name, field.get_default(call_default_factory=True))
    blank: dict[str, Any] = vars(instance)
    return blank


@dataclass(frozen=True, eq=False)
class Read:
    form: str  # its name in the reference, and in an editor's hints
    parse: Callable[[object], object]
    stored: CoreSchema
    dump: Callable[[Any], object] | None = None

    def __get_pydantic_core_schema__(self, _: object, __: GetCoreSchemaHandler) -> CoreSchema:
        dumped: Any = self.stored
        if self.dump:
            dumped = core.plain_serializer_function_ser_schema(self.dump, when_used="json")
        return core.json_or_python_schema(
            json_schema=self.stored,
            python_schema=core.no_info_plain_validator_function(self.parse),
            serialization=dumped,
        )

    def __get_pydantic_json_schema__(self, _: object, __: object) -> dict[str, Any]:
        kinds = {"dates": ["array"], "flag": ["boolean", "string"]}
        kinds |= {"range": ["array", "string", "number"]}
        return {"x-form": self.form, "type": kinds.get(self.form.split()[0], ["string", "number"])}


def _remembered(parse: Callable[[object], object]) -> Callable[[object], object]:
    """Cache a reader, since a large file repeats the same few keys and dates."""
    cached = lru_cache(4096)(parse)
    return lambda value: cached(value) if type(value) is str and len(value) < 64 else parse(value)


_other_key = _remembered(parsing.key)


def _key(value: object) -> object:
    # There are too many people to remember, but most ids need no tidying.
    if type(value) is str and value.isalnum() and value.isascii() and len(value) < 64:
        return intern(value)
    return _other_key(value)


def _whole(low: int, high: int) -> Read:
    def parse(value: object) -> int:
        parsed = parsing.whole(value)
        if not low <= parsed <= high:
            raise BadValue("out_of_range", value, low=low, high=high)
        return parsed

    return Read(
        "shares" if high == LARGEST else f"{low} to {high}", _remembered(parse), core.int_schema()
    )


def _within(value: object, low: int, high: int, *, positive: bool = False) -> Fraction:
    parsed = parsing.number(value)
    if positive and parsed <= 0:
        raise BadValue("not_positive", value)
    if not low <= parsed <= high:
        code = "not_a_ratio" if high == 1 else "out_of_range"
        raise BadValue(code, value, low=low, high=high)
    return parsed


_STORED_FRACTION = core.no_info_after_validator_function(
    lru_cache(512)(Fraction), core.str_schema()
)


def _fraction(low: int, high: int, *, positive: bool = False) -> Read:
    return Read(
        "ratio" if high == 1 else "number",
        lambda value: _within(value, low, high, positive=positive),
        _STORED_FRACTION,
        plain,
    )


def _money(decimals: int, *, positive: bool) -> Read:
    def parse(value: object) -> Decimal:
        if isinstance(value, str) and value.strip().endswith(("%", "％")):
            raise BadValue("not_a_number", value)
        parsed = _within(value, 0, LARGEST, positive=positive)
        if (parsed * 10**decimals).denominator != 1:
            raise BadValue("too_many_decimals", value, decimals=decimals)
        return Decimal(plain(parsed))

    return Read("yuan", parse, core.decimal_schema(), "{:f}".format)


def _floor(value: object) -> object:
    return "par" if value == "par" else _within(value, 0, LARGEST)


def _flag_or_board(value: object) -> object:
    return "board" if value == "board" else parsing.flag(value)


def _period(value: object) -> str:
    written = parsing.key(value).upper()
    if not re.fullmatch(r"(199\d|2[01]\d\d)(Q1|H1|Q3)?", written, re.ASCII):
        raise BadValue("not_a_period", value)
    return written


def _cutoff(value: object) -> str:
    try:
        return parsing.day(value).isoformat()
    except BadValue as no_date:
        if no_date.problem.code != "not_a_date":
            raise
    return _period(value)


Key = Annotated[str, Read("key", _key, core.str_schema())]
Text = Annotated[str, Read("text", parsing.text, core.str_schema())]
Flag = Annotated[bool, Read("flag", parsing.flag, core.bool_schema())]
Day = Annotated[date, Read("date", _remembered(parsing.day), core.date_schema())]
HiringDay = Annotated[date, Read("date", parsing.hiring_day, core.date_schema())]
Days = Annotated[
    tuple[date, ...],
    Read(
        "dates",
        parsing.days,
        core.tuple_variable_schema(core.date_schema()),
        lambda days: [day.isoformat() for day in days],
    ),
]
Period = Annotated[
    str, Read("period", _period, core.str_schema())
]  # 2024 (annual), 2024Q1, 2024H1, 2024Q3

Cutoff = Annotated[str, Read("period or date", _cutoff, core.str_schema())]

Year = Annotated[int, _whole(parsing.FIRST_YEAR, parsing.LAST_YEAR)]
Months = Annotated[int, _whole(0, 600)]
DayCount = Annotated[int, _whole(0, 3660)]
Ordinal = Annotated[int, _whole(1, 400)]
Decimals = Annotated[int, _whole(0, 8)]
PriceDecimals = Annotated[int, _whole(2, 5)]
Quantity = Annotated[int, _whole(1, LARGEST)]
Signed = Annotated[int, _whole(-LARGEST, LARGEST)]
Balance = Annotated[int, _whole(0, LARGEST)]

Number = Annotated[Fraction, _fraction(-(LARGEST * 1000), LARGEST * 1000)]
Positive = Annotated[Fraction, _fraction(0, LARGEST, positive=True)]
NonNegative = Annotated[Fraction, _fraction(0, LARGEST)]
Ratio = Annotated[Fraction, _fraction(0, 1)]
Share = Annotated[Fraction, _fraction(0, 1, positive=True)]

Price = Annotated[Decimal, _money(8, positive=True)]
Cash = Annotated[Decimal, _money(2, positive=False)]

Floor = Annotated[
    Fraction | Literal["par"],
    Read(
        "yuan, or par",
        _floor,
        core.no_info_plain_validator_function(_floor),
        lambda floor: floor if floor == "par" else plain(floor),
    ),
]
FlagOrBoard = Annotated[
    bool | Literal["board"], Read("flag or board", _flag_or_board, core.any_schema())
]
