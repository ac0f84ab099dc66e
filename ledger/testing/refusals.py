"""Entries that go without `override`: the model says whether they are refused, and why."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping

from ledger import Finding, Ledger, Refused
from ledger.testing.comparison import expect
from ledger.testing.entry_types import rule_of
from ledger.testing.model.breaches import Breaches, any_of
from ledger.testing.model.state import Data
from ledger.testing.reading import calendar_only
from ledger.testing.replay import Model, moment
from ledger.testing.second_look import breaches

_FREE_IN_A_CLOSED_PERIOD = (
    "period_close",
    "share_price",
    "tax_",
    "outside_income",
    "account_code",
    "filed_figure",
    "acknowledgement",
)
_LIMITS = ("over_pool", "over_reserve", "over_person_cap")


def without_override(entries: list[Data]) -> list[Data] | None:
    """Return the same entries with no `override`, if the model knows all the rules for them."""
    if any(not rule_of(e["type"]).breaches or "corrects" in e for e in entries):
        return None
    return [{name: entry[name] for name in entry if name != "override"} for entry in entries]


def foreseen(before: Model, entries: list[Data]) -> Breaches:
    """Return the codes with which a possible batch is refused. None marks one that it may be."""
    was, now = breaches(before), breaches(before.record(entries))
    found = [broken for event, broken in now.items() if event.batch == before.batches]
    for event in was.keys() & now.keys():
        for code in was[event].keys() & _LIMITS:
            if not was[event][code] and now[event][code] is not False:
                found.append({"later_grant_over_limit": now[event][code]})
    if any(one.entry["type"] == "opening_balance" for one in before.events):
        found.append({"later_grant_over_limit": None})  # the model does not infer their pool
    closes = [one.entry["date"] for one in before.events if one.entry["type"] == "period_close"]
    for entry in entries:
        if closes and not entry["type"].startswith(_FREE_IN_A_CLOSED_PERIOD):
            # A later entry is refused if it moves the period's expense, which the model lacks.
            found.append({"period_closed": entry["date"] <= max(closes) or None})
    return any_of(found)


def codes_agree(codes: set[str], wanted: Breaches, what: str) -> None:
    certain = {code for code, broken in wanted.items() if broken}
    possible = {code for code, broken in wanted.items() if broken is not False}
    expect(certain <= codes <= possible, f"{what}: the ledger has {codes}, the model {certain}")


def check_lists_breaches(
    rows: Iterable[Finding], model: Model, ids: Mapping[str | None, str]
) -> None:
    """`check` lists each breach, whether it was overridden or a later entry revealed it."""
    listed = {(row.event, row.code) for row in rows}
    for event, wanted in breaches(model).items():
        ref = event.entry.get("ref", "")
        codes = {code for code in wanted if (ids.get(ref, ref), code) in listed}
        codes_agree(codes, wanted, f"the breaches of {ref} in `check`")


def only_breaches_need_override(entries: list[Data]) -> Counter[str]:
    """Hold a new ledger to a whole history's breaches, and count those that it refused.

    With no `override` it must name them all and write nothing. With one on just those, it records.
    Entries of one day and rank are judged together, since only their content orders them.
    """
    model, wanted = calendar_only().record(entries), defaultdict(list)
    for event, broken in breaches(model).items():
        wanted[event.moment].append(broken)
    judged = {when: any_of(several) for when, several in wanted.items()}
    # With no `override`, what has expired is not there to be taken at all.
    judged = {when: broken for when, broken in judged.items() if "after_window" not in broken}
    clean = {when for when, broken in judged.items() if set(broken.values()) <= {False}}

    def bare(moments: Container[tuple[str, int]]) -> list[Data]:
        return [((moment(e) in moments and without_override([e])) or [e])[0] for e in entries]

    found = defaultdict(set)
    with Ledger.in_memory() as ledger:
        head = ledger.head
        try:
            ledger.record(bare(judged))
        except Refused as refused:
            expect(ledger.head == head, "a refusal moved the head")
            for problem in refused.problems:
                expect(problem.entry, f"{problem} names no entry")
                found[moment(entries[(problem.entry or 0) - 1])].add(problem.code)
            ledger.record(bare(clean))
    for when in judged.keys() | found.keys():
        codes_agree(found[when], judged.get(when, {}), f"the refusals at {when}")
    return Counter(code for codes in found.values() for code in codes)
