"""Events to stored rows and back.

A topic is a short name and a version, never a class path, so classes can move freely.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from sys import intern
from typing import Any, NamedTuple, NotRequired

from pydantic import ConfigDict, TypeAdapter, ValidationError, with_config
from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

from ledger.domain.conditions.evidence import Evidence
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Event, Explained, Outcome, Payment, Verdict
from ledger.domain.history import History
from ledger.domain.regulations import Regulations
from ledger.domain.restatement import Restatement
from ledger.problems import StoreError, problem
from ledger.progress import tracked
from ledger.store.chain import UNREADABLE
from ledger.store.halves import Reader, reader_of, stored_shape

COMPANY_STREAM = "company"
_PARTICIPANT = "participant:"
_OUTCOME, _WITHDRAWAL = "outcome.1", "withdrawal.1"
_ENDINGS = 4096


class NewRow(NamedTuple):
    """A row that has no id or version yet."""

    stream: str
    topic: str
    state: bytes


@with_config(ConfigDict(extra="forbid"))
class _PersonsOutcome(TypedDict):
    """One person's share of an entry that covers many."""

    of: int
    payments: NotRequired[tuple[Payment, ...]]
    verdict: NotRequired[Verdict]


@with_config(ConfigDict(extra="forbid"))
class _Withdrawal(TypedDict):
    """A void or correction, noted in the withdrawn event's stream so that both are read."""

    event: int
    by: int


_TOPICS = {name: f"{name}.1" for name in ENTRY_TYPES}
_ENTRY_TOPICS = {_TOPICS[name]: declared for name, declared in ENTRY_TYPES.items()}
_DECISION_TOPICS = {topic for topic, declared in _ENTRY_TOPICS.items() if declared.decide}


def stream_of(participant: str | None) -> str:
    return COMPANY_STREAM if participant is None else _PARTICIPANT + participant


def participant_of(stream: str) -> str | None:
    return stream[len(_PARTICIPANT) :] if stream.startswith(_PARTICIPANT) else None


@cache
def _adapter(topic: str) -> TypeAdapter[Any]:
    """Return the reader and writer of a topic's rows, or raise KeyError if it is unknown."""
    shape: Any = {_OUTCOME: _PersonsOutcome, _WITHDRAWAL: _Withdrawal}.get(topic)
    if shape is None:
        fields: dict[str, Any] = {"entry": _ENTRY_TOPICS[topic].model}
        fields |= {"restates": NotRequired[Restatement]}
        if _ENTRY_TOPICS[topic].keeps_regulations:
            fields |= {"regulations": NotRequired[Regulations]}
        if _ENTRY_TOPICS[topic].explains_findings:
            fields |= {"explains": tuple[Explained, ...]}
        if topic == "vesting_check.1":
            fields |= {"verdict": NotRequired[Verdict], "evidence": NotRequired[Evidence]}
        elif topic in _DECISION_TOPICS:
            fields |= {"payments": NotRequired[tuple[Payment, ...]]}
        shape = stored_shape(fields)
    return TypeAdapter(shape)


@cache
def _quick_reader(topic: str) -> Reader | None:
    """Return the reader of a topic's usual rows, if they name a person and hold little else."""
    declared = _ENTRY_TOPICS.get(topic)
    if declared is None or "participant" not in declared.model.model_fields:
        return None
    if declared.keeps_regulations or declared.explains_findings or topic == "vesting_check.1":
        return None
    return reader_of(declared.model, decides=topic in _DECISION_TOPICS)


def _row(participant: str | None, topic: str, content: dict[str, Any]) -> NewRow:
    # Defaults are written out, so a stored plan does not depend on a later release's.
    state = _adapter(topic).serializer.to_json(content, exclude_none=True, by_alias=True)
    _check_readable(topic, state)
    # A large batch repeats each name many times, and holds every row until it is written.
    return NewRow(intern(stream_of(participant)), topic, state)


def _check_readable(topic: str, state: bytes) -> None:
    """Decode a new row. Once committed, one that cannot be read would stop every query for good."""
    try:
        if topic == _OUTCOME:
            _outcome_row(state)
        elif not ((reader := _quick_reader(topic)) and reader.can_read(state)):
            _adapter(topic).validator.validate_json(state)
    except UNREADABLE as error:
        first = error.errors()[0] if isinstance(error, ValidationError) else None
        detail = ".".join(map(str, first["loc"])) if first else repr(error)
        found = problem("unreadable_entry", type=topic.partition(".")[0], detail=detail)
        raise StoreError([found]) from None


def _stored_outcome(outcome: Outcome) -> dict[str, Any]:
    return {"verdict": outcome.verdict} if outcome.verdict else {"payments": outcome.payments}


def _content(history: History, event: Event) -> dict[str, Any]:
    owner = history.owner(event)
    content: dict[str, Any] = {"entry": event.entry}
    if event.outcomes and owner in event.outcomes:
        content |= _stored_outcome(event.outcomes[owner])
    if event.evidence:
        content["evidence"] = event.evidence
    if event.regulations:
        content["regulations"] = event.regulations
    if moved := history.restatements.get(event.id):
        content["restates"] = moved
    if event.explains:
        content["explains"] = event.explains
    return content


def _persons_row(event: Event, owner: str, topic: str, endings: dict[int, bytes]) -> NewRow:
    """Return a row that has only an entry and its payments, which many rows have in common.

    `endings` holds what follows the entry, by the address of the outcome.
    """
    entry, ending = event.entry, b"}"
    if event.outcomes and (outcome := event.outcomes.get(owner)):
        if id(outcome) not in endings:
            if len(endings) == _ENDINGS:
                endings.clear()
            write = _adapter(topic).serializer.to_json
            paid = write({"payments": outcome.payments}, exclude_none=True, by_alias=True)
            endings[id(outcome)] = b"," + paid[1:]
        ending = endings[id(outcome)]
    written = entry.__pydantic_serializer__.to_json(entry, exclude_none=True, by_alias=True)
    state = b'{"entry":%b%b' % (written, ending)
    _check_readable(topic, state)
    return NewRow(intern(_PARTICIPANT + owner), topic, state)


def encode(history: History, new: list[Event]) -> Iterator[NewRow]:
    """Yield a batch's rows. Entries come first, so their ids do not depend on their outcomes."""
    endings: dict[int, bytes] = {}
    of_many = []
    for event in tracked(new, "sealing", len(new)):
        topic, owner = _TOPICS[event.entry.type], event.entry.owner
        if owner and _quick_reader(topic) and event.id not in history.restatements:
            yield _persons_row(event, owner, topic, endings)
            continue
        yield _row(history.owner(event), topic, _content(history, event))
        if event.outcomes and owner is None:
            of_many.append(event)
    for event in of_many:
        states: dict[int, bytes] = {}  # by address, as many people share one verdict
        for participant, outcome in sorted((event.outcomes or {}).items()):
            if (address := id(outcome.verdict or outcome)) not in states:
                content = {"of": event.id} | _stored_outcome(outcome)
                states[address] = _row(participant, _OUTCOME, content).state
            yield NewRow(intern(stream_of(participant)), _OUTCOME, states[address])
    for target, by in sorted(history.withdrawn.items()):
        if by >= new[0].id:
            yield _row(
                history.owner(history.events[target]), _WITHDRAWAL, {"event": target, "by": by}
            )


@lru_cache(4096)  # ten years of daily closes, and the rest
def _company_row(topic: str, state: bytes) -> Any:
    """Decode a company row once: every query reads it again, and none changes the result."""
    return _adapter(topic).validator.validate_json(state)


@lru_cache(256)
def _outcome_row(state: bytes) -> tuple[int, Outcome]:
    """Decode an outcome once: most people's verdicts at one check are the same few."""
    stored = _adapter(_OUTCOME).validator.validate_json(state)
    return stored["of"], Outcome(stored.get("payments", ()), stored.get("verdict"))


def decode_into(history: History, number: int, stream: str, topic: str, state: bytes) -> None:
    """Add a row to a history. Rows must come in the order of their ids."""
    if topic == _OUTCOME:
        parent, outcome = _outcome_row(state)
        outcomes, participant = history.events[parent].outcomes, participant_of(stream)
        if outcomes is None or participant is None:
            raise ValueError("an outcome is out of place")
        outcomes[intern(participant)] = outcome
        return
    if stream == COMPANY_STREAM:
        stored = _company_row(topic, state)
    elif (reader := _quick_reader(topic)) and (event := reader.read(number, state)):
        history.events[number] = event
        return
    else:
        stored = _adapter(topic).validator.validate_json(state)
    if topic == _WITHDRAWAL:
        history.withdrawn[stored["event"]] = stored["by"]
        return
    entry = stored["entry"]
    entry.slim()
    if "restates" in stored:
        history.restatements[number] = stored["restates"]
    if topic not in _DECISION_TOPICS:
        history.events[number] = Event(
            number, entry, None, None, stored.get("regulations"), stored.get("explains")
        )
        if topic == "void.1" and (participant := participant_of(stream)):
            history.void_owners[number] = participant
    elif "payments" in stored or "verdict" in stored:
        own = {entry.participant: Outcome(stored.get("payments", ()), stored.get("verdict"))}
        history.events[number] = Event(number, entry, own, stored.get("evidence"))
    else:
        history.events[number] = Event(number, entry, {}, stored.get("evidence"))


def is_from_a_later_release(topic: str, error: Exception) -> bool:
    """Say whether a row failed to decode only for a topic, field or choice not known yet."""
    if isinstance(error, ValidationError):
        unknown = ("extra_forbidden", "unexpected_keyword_argument", "literal_error")
        return all(item["type"] in unknown for item in error.errors())
    return topic not in _ENTRY_TOPICS and topic not in (_OUTCOME, _WITHDRAWAL)
