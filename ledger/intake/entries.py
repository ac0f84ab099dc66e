"""Turning a mapping into an entry, or into every reason why it is not one."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import event_id
from ledger.domain.parsing import BadValue, narrow, quoted
from ledger.intake.flat import flat_fields
from ledger.intake.plain_entries import plain_entry
from ledger.intake.submission import MAX_DEPTH, Gap, Place, Submission
from ledger.intake.wording import with_wording_read
from ledger.problems import Problem, Refused, problem

_NESTED = (dict, list, tuple)
_ONLY_TEXT = frozenset({str})
_SHAPES = {
    "missing": "missing_field",
    "tuple_type": "not_a_list",
    "dict_type": "not_a_mapping",
    "model_type": "not_a_mapping",
}


def submit(submission: Submission, content: object, place: Place) -> Entry | None:
    """Add an entry to the submission and return it, or else add its problems."""
    if not (type(content) is dict or isinstance(content, Mapping)):
        submission.problems.append(place.locate(problem("not_an_entry", value=quoted(content))))
        submission.gaps.add(Gap())
        return None
    entry, problems = _read(submission, content, place)
    if problems and any(found.code in ("unknown_type", "not_a_choice") for found in problems):
        content = _respelled(content)
        entry, problems = _read(submission, content, place)
    if entry is not None and not problems:
        submission.entries.add(entry, place)
        return entry
    submission.problems += map(place.locate, problems)
    gap = Gap.of(content)
    submission.gaps.add(gap if gap.type in ENTRY_TYPES else Gap(None, gap.plan, gap.participant))
    return None


def _read(
    submission: Submission, content: Mapping[Any, object], place: Place
) -> tuple[Entry | None, list[Problem]]:
    try:
        if content.get("type") == "distribution" and "wording" in content:
            content, notices = with_wording_read(content)
            submission.notices += map(place.locate, notices)
    except Refused as refused:
        return None, list(refused.problems)
    return _parse(content)


def _respelled(content: Mapping[Any, object]) -> dict[Any, object]:
    """With the type and the fields of fixed choices freed of letter case, width and spaces."""

    def choice(value: object, choices: Collection[str]) -> object:
        if isinstance(value, list):
            return [choice(item, choices) if isinstance(item, str) else item for item in value]
        plain = narrow(value).lower() if isinstance(value, str) else None
        return plain if plain in choices else value

    kind = choice(content.get("type"), ENTRY_TYPES)
    fields = flat_fields(kind) if isinstance(kind, str) and kind in ENTRY_TYPES else {}
    return {
        name: choice(value, fields[name].choices)
        if name in fields and fields[name].choices
        else value
        for name, value in content.items()
    } | {"type": kind}


def submit_all(submission: Submission, contents: Iterable[object]) -> None:
    for number, content in enumerate(contents, 1):
        submit(submission, content, Place(entry=number))


def entry_model(name: object) -> type[Entry] | Problem:
    if name is None:
        return problem("missing_field", "type")
    if isinstance(name, str) and name in ENTRY_TYPES:
        return ENTRY_TYPES[name].model
    return problem("unknown_type", "type", value=quoted(name), closest=closest(name, ENTRY_TYPES))


def _parse(content: Mapping[Any, object]) -> tuple[Entry | None, list[Problem]]:
    model = entry_model(content.get("type"))
    if isinstance(model, Problem):
        return None, [model]
    entry = None
    if type(content) is dict and _ONLY_TEXT.issuperset(map(type, content.values())):
        entry = plain_entry(str(content["type"]), content)
    if entry is None:
        if fault := _fault_of_shape(content, MAX_DEPTH):
            return None, [fault]
        # An empty cell, or a YAML key with no value, states nothing.
        stated = {name: value for name, value in content.items() if value is not None}
        try:
            entry = model.model_validate(stated)
        except ValidationError as error:
            return None, list(_explain(model, error.errors(include_url=False)))
        entry.compact()
    problems = list(entry.problems())
    if entry.ref and event_id(entry.ref) is not None:
        problems.append(problem("ref_like_an_id", "ref", ref=entry.ref))
    return entry, problems


def _fault_of_shape(node: Mapping[Any, object] | Sequence[object], room: int) -> Problem | None:
    for child in node.values() if isinstance(node, Mapping) else node:
        if not isinstance(child, _NESTED):
            continue
        if not room:
            return problem("too_deep", limit=MAX_DEPTH)
        if isinstance(child, dict):
            # `A` and `Ａ` become one key, and the second would replace the first unseen.
            keys = Counter(narrow(key) for key in child if isinstance(key, str))
            if twice := [key for key, count in keys.items() if count > 1]:
                return problem("duplicate_key", key=quoted(twice[0]))
        if fault := _fault_of_shape(child, room - 1):
            return fault
    return None


def _explain(model: type[Entry], errors: list[ErrorDetails]) -> Iterator[Problem]:
    choices: dict[str, tuple[object, list[str]]] = {}
    for error in errors:
        steps = [step for step in error["loc"] if step != "[key]"]
        value, kind, context = error["input"], error["type"], error.get("ctx", {})
        if kind == "literal_error":
            # A union of literals fails once for each, and names the branch in the path.
            steps = [step for step in steps if not str(step).startswith("literal[")]
            choices.setdefault(_path(steps), (value, []))[1].extend(
                context["expected"].split("'")[1::2]
            )
        elif isinstance(cause := context.get("error"), BadValue):
            yield cause.at(_path(steps))
        elif kind in ("extra_forbidden", "invalid_key"):
            suggestion = closest(steps[-1], _fields_at(model, steps[:-1]))
            yield problem("unknown_field", _path([*steps[:-1], str(steps[-1])]), closest=suggestion)
        else:
            yield problem(_SHAPES.get(kind, "bad_value"), _path(steps), value=quoted(value))
    for path, (value, options) in choices.items():
        yield problem("not_a_choice", path, value=quoted(value), choices=options)


def _path(steps: Iterable[str | int]) -> str:
    """Lists count from 1, as tranches do."""
    pieces = (f"[{s + 1}]" if isinstance(s, int) else f".{quoted(s)[1:-1]}" for s in steps)
    return "".join(pieces).removeprefix(".")


def closest(name: object, known: Iterable[str]) -> list[str]:
    """The likeliest intended names, or all of them if none is near."""
    names = sorted(known)
    return get_close_matches(quoted(name).strip('"').lower(), names, n=2) or names


def field_names(model: type[BaseModel]) -> dict[str, Any]:
    """Each field as users write it, with its annotation."""
    return {info.alias or name: info.annotation for name, info in model.model_fields.items()}


def _fields_at(model: type[BaseModel], steps: Sequence[str | int]) -> list[str]:
    annotation: Any = model
    for step in steps:
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            annotation = _present(field_names(annotation)[str(step)])
        else:  # an item of a tuple, or a value of a mapping
            annotation = next(item for item in reversed(get_args(annotation)) if item is not ...)
    return list(field_names(annotation))


def _present(annotation: Any) -> Any:
    members = get_args(annotation)
    return members[0] if type(None) in members else annotation
