"""A person's row, read in halves, gives what pydantic gives for the whole of it."""

import json
import pickle
from datetime import date
from decimal import Decimal

import pytest
from pydantic import ValidationError

from ledger.domain.entries.awards import Exercise
from ledger.domain.entries.people import Rating
from ledger.domain.entry_types import ENTRY_TYPES
from ledger.domain.events import Outcome, Payment
from ledger.domain.history import History, KnownAt
from ledger.store import codec
from ledger.store.halves import reader_of

ENTRY = {"type": "exercise", "date": "2025-07-01", "plan": "P", "part": "main"}
PAYMENT = {"round": "first", "quantity": 3, "price": "9.50", "cash": "28.50"}


def row(participant="E1", before=(), after=(), beside=(), payment=()):
    entry = ENTRY | dict(before) | {"participant": participant, "quantity": 3} | dict(after)
    content = {"entry": entry, "payments": [PAYMENT | dict(payment)]} | dict(beside)
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode()


def decoded(*states):
    history = History(KnownAt(0, None, None), complete=True)
    for number, state in enumerate(states):
        codec.decode_into(history, number, "participant:E1", "exercise.1", state)
    return list(history.events.values())


@pytest.mark.parametrize("name", ["E1", "张三", "E-1", 'say "E"', "back\\", ',"participant":"'])
@pytest.mark.parametrize("note", [None, ',"participant":"E2"}}'])
def test_any_id_and_note_come_back_as_written(name, note):
    (event,) = decoded(row(name, before={"note": note} if note else {}))
    expected = Exercise.model_construct(
        **ENTRY | {"date": date(2025, 7, 1)}, participant=name, quantity=3, note=note
    )
    assert list(vars(event.entry).items()) == list(vars(expected).items())
    paid = Payment(round="first", quantity=3, price=Decimal("9.50"), cash=Decimal("28.50"))
    assert event.outcomes == {name: Outcome((paid,))}
    assert pickle.loads(pickle.dumps(event.entry)) == event.entry.model_copy() == event.entry


def test_rows_that_share_a_half_keep_their_own_fields():
    events = decoded(row("E1", after={"tranche": 2}), row("E2"), row("E3", before={"ref": "R"}))
    read = [(e.entry.participant, e.entry.tranche, e.entry.ref, *e.outcomes) for e in events]
    assert read == [("E1", 2, None, "E1"), ("E2", None, None, "E2"), ("E3", None, "R", "E3")]
    assert events[1].outcomes["E2"] is events[2].outcomes["E3"]


def test_fields_in_another_order_are_still_read():
    (event,) = decoded(row(before={"tranche": 2}, after={"ref": "R"}))
    assert (event.entry.tranche, event.entry.ref) == (2, "R")


@pytest.mark.parametrize(
    "state",
    [
        *(row(**{place: {"tax": 1}}) for place in ("before", "after", "beside", "payment")),
        row(before={"date": "2025-02-30"}),
        row(before={"type": "release"}),
        row(after={"quantity": "many"}),
        row().replace(b',"quantity":3}', b"}"),
        row().replace(b"E1", b"E\xff"),
        row().replace(b"E1", b"E\n"),
        row()[:-1],
    ],
)
def test_a_bad_row_is_refused_though_its_other_half_is_known(state):
    with pytest.raises(ValidationError):
        decoded(row(), state)


def test_a_rating_has_no_outcomes():
    state = b'{"entry":{"type":"rating","date":"2025-04-20","participant":"E1","year":2024}}'
    event = reader_of(Rating, decides=False).read(7, state)
    assert (event.id, event.entry.year, event.entry.grade, event.outcomes) == (7, 2024, None, None)


def test_no_persons_entry_has_what_halves_would_pass_over():
    models = [d.model for d in ENTRY_TYPES.values() if "participant" in d.model.model_fields]
    assert Exercise in models
    for model in models:
        decorators = model.__pydantic_decorators__
        assert not decorators.model_validators | decorators.field_validators, model
        assert not model.__pydantic_post_init__, model  # which private attributes also set
        assert not any(f.alias or f.default_factory for f in model.model_fields.values()), model
