"""Shorthand for the engine's tests.

The usual award is 10,000 at 10.00, granted on 2024-06-21 in tranches of 4,000, 3,000 and 3,000.
Its first window runs from 2025-06-23 to 2026-06-18, and its second opens on 2026-06-22.
"""

from tests.support import (
    award,
    entry,
    findings,
    flat,
    grant,
    in_part,
    ledger_with,
    part,
    plan,
    refused,
)

TYPE1, TYPE2 = "restricted_type1", "restricted_type2"
REGISTERED, OPENS, CLOSES = "2024-07-25", "2025-06-23", "2026-06-18"
STATES = ("unvested", "vested", "lapsed", "settled", "cancelled", "repurchased")


def registration(date=REGISTERED, **fields):
    return in_part("registration", date, **fields)


def check(date=OPENS, tranche=1, **fields):
    return in_part("vesting_check", date, tranche=tranche, **fields)


def exercise(quantity=1000, date="2025-07-01", participant="E1", **fields):
    return in_part("exercise", date, participant=participant, quantity=quantity, **fields)


def release(date="2025-07-01", tranche=1, **fields):
    return in_part("release", date, tranche=tranche, **fields)


def repurchase(date="2025-09-22", **fields):
    return in_part("repurchase", date, **fields)


def forfeiture(quantity, date="2025-03-03", reason="misconduct", **fields):
    return in_part("forfeiture", date, participant="E1", quantity=quantity, reason=reason, **fields)


def distribution(date="2025-05-20", **fields):
    return entry("distribution", date, per=10, **fields)


def results(year=2024, date="2025-04-18", **figures):
    return entry("results", date, year=year, figures=figures)


def rating(grade, year=2024, participant="E1", date="2025-04-18", **fields):
    return entry("rating", date, participant=participant, year=year, grade=grade, **fields)


def leaves(date="2025-03-03", reason="left", participant="E1", **fields):
    return entry("status_change", date, participant=participant, reason=reason, **fields)


def sale(quantity, date, **fields):
    return entry("share_sale", date, participant="E1", quantity=quantity, **fields)


def terms(main=None, **settings):
    """A plan without its approval."""
    return plan(main, **settings)[0]


def amendment(main=None, date="2025-01-06", **settings):
    return terms(main, **settings) | {"type": "amendment", "date": date}


def single(instrument="option", months=(12, 24), schedule=None, **tranche):
    """A part with one tranche."""
    only = {"months": list(months), "share": 1, "year": 2024} | tranche
    return part(instrument, schedules={"standard": {"tranches": [only]} | (schedule or {})})


def held(*entries, main=None, person=None, **settings):
    """A ledger in which E1 holds the usual award, registered if it is of a kind that is."""
    main = main or part()
    registered = [] if main["instrument"] == TYPE2 else [registration(ref="registration")]
    first, approval = plan(main, **settings)
    granted = grant(ref="grant", **person or {})
    return ledger_with(first | {"ref": "plan"}, approval, granted, registered, *entries)


def states(ledger, as_of, participant="E1", **options):
    """The award's quantities, leaving out those that are nil."""
    row = award(ledger, as_of, participant, **options)
    return {name: getattr(row, name) for name in STATES if getattr(row, name)}


def shown(ledger, as_of, *names, **options):
    row = award(ledger, as_of, **options)
    return " ".join(str(getattr(row, name)) for name in names)


def by_tranche(ledger, as_of, name="unvested"):
    return [getattr(tranche, name) for tranche in award(ledger, as_of).tranches]


def window(ledger, as_of, tranche=1, **options):
    row = award(ledger, as_of, **options).tranches[tranche - 1]
    return f"{row.opens} {row.closes}" + " provisional" * row.provisional


def accepted(ledger, *entries):
    receipt = ledger.record(flat(entries), dry_run=True)
    return receipt.recorded == len(flat(entries)) and not receipt.overridden


def finding(ledger, as_of, code):
    """The one row with this code, which must read in both languages."""
    (english,), (chinese,) = (
        [row for row in ledger.check(as_of=as_of, lang=lang).rows if row.code == code]
        for lang in ("en", "zh")
    )
    assert english.message != chinese.message
    assert english.remedy != chinese.remedy
    return english


def assert_boundary(ledger, code, allowed, breach):
    """One entry passes. The other is refused, and with `override` is one row of `check`."""
    assert accepted(ledger, allowed)
    assert refused(ledger, breach) == [code]
    receipt = ledger.record(breach | {"override": "it happened"})
    assert [problem.code for problem in receipt.overridden] == [code]
    row = finding(ledger, breach["date"], code)
    assert (row.kind, row.event, row.override) == ("breach", receipt.events[0], "it happened")


def assert_appears(ledger, code, eve, day):
    assert code not in findings(ledger, eve)
    assert str(finding(ledger, day, code).date) == day
