"""Forms, built from the entries' own fields, so that a new field or type needs no work here."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from ledger.api.internal.entry_forms import FlatField, fields_of
from ledger.api.internal.names import KnownNames
from ledger.language import catalogue, label, term
from ledger.output.usual_names import named, with_keys_named
from ledger.problems import Problem, Refused
from ledger.web.access.proposals import Typed
from ledger.web.request import PageRequest
from ledger.web.spoken import BY_METRIC, in_words, spoken_names, to_keys, unit_of
from ledger.web.wording import in_own_words, word_for

Widget = Literal["text", "select", "checkboxes", "textarea", "file", "files"]
_NEW_AWARDS = ("grant", "opening_balance")
_REPLACED = ("old_plan", "old_part", "old_round")
_NAMED = ("part", "round", "schedule")
_PERCENTAGES = ("volatility", "rate", "dividend_yield", "ratio", "company_ratio", "cut")
_PLAN_IN_BRIEF = ("plan", "name", "ref", "note")
_SPOKEN = ("round", "reason", "cause", "benchmark")
_BALANCES = ("unvested", "vested", "lapsed", "cause", "settled", "cancelled", "repurchased")
# The methods of valuation that use each box. The style sheet hides it under any other.
_FOR_METHODS = {
    "spot": "intrinsic black_scholes",
    **dict.fromkeys(("volatility", "rate", "term_years", "dividend_yield"), "black_scholes"),
    "unit_values": "given",
}
# The optional boxes that a routine entry needs. A type that is not here shows all of its own.
_USUAL = {
    "grant": ("name", "title", "roles"),
    "participant": ("name", "title", "roles"),
    "distribution": ("per", "cash", "bonus", "wording"),
    "valuation": tuple(_FOR_METHODS),
    "opening_balance": ("name", "title", "roles", "registered_on", *_BALANCES),
    "results": (),
    "waiver": ("quantity",),
    **dict.fromkeys(("registration", "vesting_check", "release", "exercise", "status_change"), ()),
    **dict.fromkeys(("resolution", "repurchase", "cancellation"), ()),
}
_FIGURE = re.compile(r"-?[\d,.]+[万亿]?")
_ONE_LINE = 40
NO_ITEMS = "[]"  # a list stated to be empty, as against one left out


@dataclass
class Field:
    name: str
    label: str
    values: Sequence[str]
    widget: Widget = "text"
    options: dict[str, str] = field(default_factory=dict)  # for a text box, only suggestions
    required: bool = False
    hint: str | None = None
    placeholder: str = ""
    problems: Sequence[Problem] = ()
    is_usual: bool = True
    methods: str | None = None

    @property
    def is_shown(self) -> bool:
        """Whether it stands in plain view, and not among the less usual boxes."""
        return self.is_usual or bool(self.values or self.problems)

    @property
    def value(self) -> str:
        return self.values[0] if self.values else ""


def field_of(problem: Problem) -> str:
    """Name the box that a problem belongs beside: `figures` for `figures.revenue`."""
    return re.split(r"[.\[]", problem.field or "")[0]


def _wording(request: PageRequest, *keys: str) -> str | None:
    return next((request.say(key) for key in keys if key in catalogue("web")), None)


def _label(request: PageRequest, entry_type: str, name: str) -> str:
    own = _wording(request, f"field_{entry_type}_{name}", f"field_{name}")
    return own or label(name, request.language)


def choice(request: PageRequest, name: str, value: str) -> str:
    own = _wording(request, f"choice_{name}_{value}", f"choice_{value}")
    words = own or term(value, request.language)
    return word_for(value, request.language) if words == value else words


def plain_field(
    request: PageRequest, topic: str, name: str, typed: Typed, problems: Iterable[Problem] = ()
) -> Field:
    return Field(
        name,
        _label(request, topic, name),
        typed.get(name, []),
        hint=_wording(request, f"hint_{topic}_{name}", f"hint_{name}"),
        problems=[item for item in problems if field_of(item) == name],
    )


def as_select(box: Field, options: Mapping[str, str]) -> None:
    # Whatever was given stays on offer, or showing the form again would silently change it.
    box.widget = "select"
    box.options = dict(options) | {value: value for value in box.values if value not in options}


def entry_title(request: PageRequest, entry_type: str, typed: Typed) -> str:
    """Name a type of entry, in its instrument's own word where the plan and part are known."""
    return in_own_words(entry_type, _instrument(request, typed), request.language)


def _instrument(request: PageRequest, typed: Typed) -> str | None:
    return request.instrument_of(*(typed.get(name, [""])[0] for name in ("plan", "part")))


def entry_fields(
    request: PageRequest, entry_type: str, typed: Typed, problems: Sequence[Problem]
) -> list[Field]:
    known, fields = request.known_names(), []
    for name, flat in fields_of(entry_type).items():
        box = plain_field(request, entry_type, name, typed, problems)
        box.required = flat.required
        if instrument := _instrument(request, typed):
            box.label = _wording(request, f"field_{instrument}_{entry_type}_{name}") or box.label
        _shape(request, box, flat)
        if flat.shape == "text" and (name, entry_type) != ("plan", "plan"):
            closed = name in ("plan", "part", "schedule", "grade", *_REPLACED) or (
                name == "round" and entry_type not in _NEW_AWARDS and "round" in known
            )
            add_known_names(
                request,
                box,
                known,
                closed=closed or (name, entry_type) == ("reason", "status_change"),
            )
        if name == "participant" and not flat.required:
            box.hint = request.say("hint_everyone")
        if name == "participant" and entry_type not in _NEW_AWARDS:
            box.placeholder = request.say("shape_participant")
            box.problems = box.problems and (_shared_name(request, box.value) or box.problems)
        if name in BY_METRIC:
            box.values = [in_words(request, value) for value in box.values]
        box.is_usual = flat.required or name in _USUAL.get(entry_type, [name])
        if entry_type == "valuation" and not (box.values or box.problems):
            box.methods = _FOR_METHODS.get(name)
        if (entry_type, name) == ("resolution", "market_price"):
            box.is_usual = "at_market" in known
        fields.append(box)
    return fields


def _shared_name(request: PageRequest, typed: str) -> Sequence[Problem]:
    """Explain a name that was not found because more than one person has it."""
    try:
        request.people.id_of(typed)
    except Refused as refused:
        return refused.problems
    return ()


def _shape(request: PageRequest, box: Field, flat: FlatField) -> None:
    choices = {value: choice(request, box.name, value) for value in flat.choices}
    if flat.shape == "flag":
        as_select(box, {value: choice(request, box.name, value) for value in ("true", "false")})
    elif flat.shape == "choice":
        as_select(box, choices)
    elif flat.shape == "list" and choices:
        box.widget, box.options = "checkboxes", choices | {NO_ITEMS: request.say("none_of_these")}
    elif flat.shape in ("list", "mapping"):
        box.widget, box.hint = "textarea", box.hint or request.say(f"shape_{flat.shape}")
    elif "\n" in box.value or len(box.value) > _ONE_LINE:  # one line would drop or hide some
        box.widget = "textarea"
    elif flat.shape == "date":
        box.placeholder = request.say("shape_date")


def add_known_names(request: PageRequest, box: Field, known: KnownNames, *, closed: bool) -> None:
    """Give a box the names that the ledger knows: as a list if `closed`, else as suggestions."""
    kind = box.name.removeprefix("old_")
    values = known.get(kind, {})
    if box.name == "reason":
        values = {value: term(value, request.language) for value in values}
    elif request.language == "zh" and (spoken := spoken_names(kind, known)):
        values = {value: spoken[value] for value in values} if closed else spoken
    if not (closed and values):
        box.options = values
        if request.language == "zh" and box.name in _SPOKEN:  # `posted_fields` turns them back
            spoken = spoken_names(box.name, known)
            box.options = dict.fromkeys(spoken.values(), "")
            box.values = [spoken.get(value, value) for value in box.values]
        return
    # A plan's key is the user's own, and is shown. Any other is said in words alone.
    as_select(box, {v: words or v for v, words in values.items()})
    if kind == "plan" or (box.name == "reason" and request.language == "en"):
        box.options |= {v: f"{v} · {words}" for v, words in values.items() if words not in ("", v)}
    if box.required and len(values) == 1 and not box.values:
        box.values = list(values)


def posted_fields(request: PageRequest, names: Iterable[str]) -> Typed:
    """Return what was typed into these boxes, leaving out the empty ones."""
    given = {
        name: [
            value.replace("\r\n", "\n")
            for value in request.form.getlist(name)
            if isinstance(value, str) and value.strip()
        ]
        for name in names
    }
    return {name: to_keys(request, name, values) for name, values in given.items() if values}


def typed_from(entry_type: str, entry: Mapping[str, Any]) -> Typed:
    """Turn a logged entry into what would be typed into its form."""
    fields = fields_of(entry_type)
    return {name: _typed(entry[name], fields[name]) for name in fields if name in entry}


def _typed(value: Any, flat: FlatField) -> list[str]:
    if isinstance(value, str):
        return [value]
    if isinstance(value, list) and flat.choices:
        return value or [NO_ITEMS]
    if isinstance(value, list) and value and all(map(_is_plain, value)):
        return ["\n".join(value)]
    if isinstance(value, dict) and value and all(map(_is_plain, [*value, *value.values()])):
        return ["\n".join(f"{key} = {item}" for key, item in value.items())]
    return [json.dumps(value, ensure_ascii=False, indent=2)]


def _is_plain(value: object) -> bool:
    return isinstance(value, str) and not re.search(r"[,，、;；=\[{]", value)


def stated(request: PageRequest, entry_type: str, typed: Typed) -> list[tuple[str, str]]:
    """Pair each field's label with its value, in the reader's language."""
    fields = fields_of(entry_type)

    def shown(name: str, value: str) -> str:
        if value == NO_ITEMS:
            return request.say("none_of_these")
        flat = fields.get(name)
        worded = name in ("reason", "type", "cause", "reserve") or (
            flat and (flat.choices or flat.shape == "flag")
        )
        if name == "participant":
            return request.people.with_name(value)
        if name in (*BY_METRIC, "benchmark"):
            return _with_separators(with_keys_named(value, request.language))
        if name in _PERCENTAGES:
            return re.sub(r"(?m)^0\.\d{1,12}$", _as_percentage, value)
        if flat and (flat.counts or name in ("amount", "cash", "value")):
            return _with_separators(value, 4)
        if name.removeprefix("old_") in _NAMED:
            return named(name.removeprefix("old_"), value, request.language)
        return choice(request, name, value) if worded else value

    def pair(name: str, values: Sequence[str]) -> tuple[str, str]:
        words, is_chinese = _label(request, entry_type, name), request.language == "zh"
        text = ("、" if is_chinese else ", ").join(shown(name, value) for value in values)
        if (
            is_chinese
            and "（元）" not in words
            and "（股）" not in words
            and _FIGURE.fullmatch(text)
        ):
            text = f"{text} {unit_of(name, _instrument(request, typed))}".strip()
        return words, text

    return [
        pair(name, values)
        for name, values in typed.items()
        if (entry_type, name, request.language) != ("acknowledgement", "code", "zh")
    ]


def _as_percentage(fraction: re.Match[str]) -> str:
    return f"{Decimal(fraction[0]):%}"


def _with_separators(text: str, digits: int = 5) -> str:
    """Group a whole number's digits, so that a missing zero shows. Four may be a year."""
    number = rf"(?:^|(?<== ))-?[1-9]\d{{{digits - 1},17}}(?=[.\n]|$)"
    return re.sub(number, lambda n: f"{int(n[0]):,}", text)


def summary(
    request: PageRequest, entry_type: str, entry: Mapping[str, Any], *without: str
) -> list[tuple[str, str]]:
    """Do as `stated` for a logged entry, less the date and the person, which have own columns."""
    rest = {k: v for k, v in entry.items() if k not in ("date", "participant", *without)}
    if entry_type in ("plan", "amendment"):  # whose terms are put into sentences elsewhere
        rest = {name: value for name, value in rest.items() if name in _PLAN_IN_BRIEF}
    pairs = stated(request, entry_type, typed_from(entry_type, rest))
    # A box's label asks a question, and a line reads better as 每 10 股.
    return [("每" if name == label("per", "zh") else name, value) for name, value in pairs]
