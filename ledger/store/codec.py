"""Events to stored rows and back.

A topic is a short name and a version, never a class path, so classes can move freely.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from pydantic import create_model

from ledger.domain.entries import ENTRY_TYPES
from ledger.domain.entries.awards import Decision
from ledger.domain.events import Event, Evidence, Outcome, Payment, Verdict
from ledger.domain.fields import Model
from ledger.domain.history import History

COMPANY_STREAM = "company"
_PARTICIPANT = "participant:"
_OUTCOME, _WITHDRAWAL = "outcome.1", "withdrawal.1"


class Unplaced(NamedTuple):
    """A row that has no id or version yet."""

    stream: str
    topic: str
    state: bytes


class _PersonsOutcome(Model):
    """One person's share of an entry that covers many."""

    of: int
    payments: tuple[Payment, ...] | None = None
    verdict: Verdict | None = None


class _Withdrawal(Model):
    """Lies in the stream of the event withdrawn, so that whoever reads one reads the other."""

    event: int
    by: int


def stream_of(participant: str | None) -> str:
    return COMPANY_STREAM if participant is None else _PARTICIPANT + participant


@cache
def _envelope(topic: str) -> Any:
    """The model of an entry's row. Raises KeyError for a topic that this version lacks."""
    model = {f"{name}.1": model for name, model in ENTRY_TYPES.items()}[topic]
    fields: dict[str, Any] = {"entry": model}
    if issubclass(model, Decision):
        fields |= {
            "payments": (tuple[Payment, ...] | None, None),
            "verdict": (Verdict | None, None),
            "evidence": (Evidence | None, None),
        }
    envelope = create_model(f"Stored{model.__name__}", __base__=Model, **fields)
    envelope.model_rebuild()
    return envelope


def _dump(model: Model) -> bytes:
    # Defaults are written out, so a stored plan does not depend on a later release's.
    return model.model_dump_json(exclude_none=True).encode()


def _particulars(outcome: Outcome) -> dict[str, Any]:
    return {"payments": outcome.payments or None, "verdict": outcome.verdict}


def encode(history: History, new: list[Event]) -> Iterator[Unplaced]:
    """A batch's rows. Entries come first, so their ids are known before they are worked out."""
    for event in new:
        owner, topic = history.owner(event), f"{event.entry.type}.1"
        content: dict[str, Any] = {"entry": event.entry}
        if event.outcomes is not None:
            content["evidence"] = event.evidence
            if owner in event.outcomes:
                content |= _particulars(event.outcomes[owner])
        yield Unplaced(stream_of(owner), topic, _dump(_envelope(topic).model_construct(**content)))
    for event in new:
        if event.outcomes and event.entry.owner is None:
            for participant, outcome in sorted(event.outcomes.items()):
                share = _PersonsOutcome.model_construct(of=event.id, **_particulars(outcome))
                yield Unplaced(stream_of(participant), _OUTCOME, _dump(share))
    for target, by in sorted(history.withdrawn.items()):
        if by >= new[0].id:
            stream = stream_of(history.owner(history.events[target]))
            yield Unplaced(stream, _WITHDRAWAL, _dump(_Withdrawal(event=target, by=by)))


def decode_into(history: History, number: int, stream: str, topic: str, state: bytes) -> None:
    """Rows must come in the order of their ids."""
    if topic == _OUTCOME:
        share = _PersonsOutcome.model_validate_json(state)
        outcomes = history.events[share.of].outcomes
        if outcomes is None:
            raise ValueError("an outcome of an entry that decides nothing")
        outcomes[stream.removeprefix(_PARTICIPANT)] = Outcome(share.payments or (), share.verdict)
        return
    if topic == _WITHDRAWAL:
        withdrawal = _Withdrawal.model_validate_json(state)
        history.withdrawn[withdrawal.event] = withdrawal.by
        return
    stored = _envelope(topic).__pydantic_validator__.validate_json(state).__dict__
    event = history.events[number] = Event(number, stored["entry"])
    if "payments" in stored:
        event.outcomes, event.evidence = {}, stored["evidence"]
        if stored["payments"] or stored["verdict"]:
            outcome = Outcome(stored["payments"] or (), stored["verdict"])
            event.outcomes[stream.removeprefix(_PARTICIPANT)] = outcome
    elif topic == "void.1" and stream != COMPANY_STREAM:
        history.void_owners[number] = stream.removeprefix(_PARTICIPANT)


def is_known(topic: str) -> bool:
    name, _, version = topic.rpartition(".")
    return topic in (_OUTCOME, _WITHDRAWAL) or (name in ENTRY_TYPES and version == "1")
