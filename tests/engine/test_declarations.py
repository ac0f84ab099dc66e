"""Each entry type, instrument and report is whole. A failure here names the piece that it lacks."""

from copy import deepcopy
from importlib import import_module
from typing import get_args

import pytest

from ledger.api.internal.reports import report_options
from ledger.domain.declaration import FormGroup
from ledger.domain.entries.awards import Decision
from ledger.domain.entries.base import Entry
from ledger.domain.entry_types import _DECLARED, ENTRY_TYPES
from ledger.domain.events import Event
from ledger.domain.fold import replay
from ledger.domain.instruments import INSTRUMENTS, InstrumentName, Word
from ledger.language import LANGUAGES, catalogue
from projections import reports
from projections.view import field_names
from tests.support import company, flat, grant, in_part, plan

# The order of a day in format 1. Types joined by commas rank equally.
RELEASED_ORDER = """
    calendar,material_event,report_date,void company plan amendment plan_approved
    blackout_rule,grant_conditions_met distribution split rights_issue new_issue share_capital
    participant opening_balance grant price_decision valuation waiver registration
    peer_change,peer_results,rating,results,unit_result vesting_check exercise,release share_sale
    forfeiture status_change tranche_cancellation change_of_control termination
    cancellation,repurchase clawback clawback_repayment estimate period_close
"""


def lacking(**wanted):
    return [
        f"[{kind}] {key} in ledger/language/topics"
        for kind, keys in wanted.items()
        for key in keys
        if key not in catalogue(kind)
    ]


@pytest.mark.parametrize("name", ENTRY_TYPES)
def test_an_entry_type_has_every_piece(name):
    declared, notes = ENTRY_TYPES[name], catalogue("notes")
    model, fields = declared.model, declared.model.model_fields
    missing = lacking(terms=[name], help=[f"entry_{name}"], labels=fields)
    noted = (
        notes["any"]
        | notes.get(model.__name__, {})
        | (notes["Plan"] if name == "amendment" else {})
    )
    missing += [f"[notes.{model.__name__}] {field}" for field in fields if field not in noted]
    missing += [
        f"the code {code}" for code in declared.prevents if code not in catalogue("problems")
    ]
    if issubclass(model, Decision) != bool(declared.decide):
        missing.append("`decide`, which a Decision has and no other")
    has_rules = declared.rules_before or declared.rules_after or declared.soft_rules
    if (has_rules or declared.decide) and (declared.timeless or not declared.step):
        missing.append("a `step`, without which its rules are never asked")
    if declared.group not in get_args(FormGroup) and name != "void":
        missing.append("a `group` in the page's menu")
    assert not missing, f"`{name}` lacks {'; '.join(missing)}"


def test_every_model_with_a_type_is_declared_once():
    def descendants(model):
        for child in model.__subclasses__():
            yield child
            yield from descendants(child)

    typed = {
        model for model in descendants(Entry) if get_args(model.model_fields["type"].annotation)
    }
    undeclared = [model.__name__ for model in typed - {item.model for item in _DECLARED}]
    assert not undeclared, f"{undeclared} lack an EntryType in their module's TYPES"
    assert sorted(item.name for item in _DECLARED) == sorted(ENTRY_TYPES)


def test_no_released_type_has_moved_in_the_day():
    places = [
        {ENTRY_TYPES[name].place for name in row.split(",")} for row in RELEASED_ORDER.split()
    ]
    assert all(len(equal) == 1 for equal in places)
    assert [min(equal) for equal in places] == sorted(set().union(*places))


@pytest.mark.parametrize("name", reports.NAMES)
def test_a_report_has_every_piece(name):
    key = name.replace("-", "_")
    assert hasattr(import_module(f"projections.reports.{key}"), "REPORT"), f"`{name}` lacks REPORT"
    report = reports.report_named(name)
    missing = lacking(
        help=[f"report_{key}"], output=[f"title_{key}"], labels=field_names(report.row_type)
    )
    unshared = [one for one in report_options(name) if f"option_{one}" not in catalogue("help")]
    missing += lacking(help=[f"option_report_{key}_{one}" for one in unshared])
    assert not missing, f"`{name}` lacks {'; '.join(missing)}"


@pytest.mark.parametrize("name", get_args(InstrumentName))
def test_an_instrument_has_its_record_and_its_words(name):
    instrument = INSTRUMENTS[name]
    assert not lacking(terms=[name, *(f"{name}_{word}" for word in get_args(Word))])
    assert instrument.paid_at in instrument.payments
    assert instrument.disclosed_in in reports.NAMES
    assert len({instrument.word("settle", language) for language in LANGUAGES}) == 2


def test_a_replay_returns_its_decisions_and_leaves_its_input_alone():
    stated = flat([company(), plan(), grant(), in_part("registration", "2024-07-01")])
    events = [
        Event(number, ENTRY_TYPES[item["type"]].model.model_validate(item))
        for number, item in enumerate(stated)
    ]
    before = repr(deepcopy(events))
    book = replay(events)
    assert repr(events) == before
    (payment,) = book.decided[4].outcomes["E1"].payments
    assert payment.quantity == 10_000
