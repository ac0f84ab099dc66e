"""A cause of lapse is any word that the user likes, so a mistyped one would pass for a new one."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from ledger.domain.book import Book
from ledger.domain.declaration import Replayed
from ledger.domain.entries.awards import OfLapsed
from ledger.domain.entries.base import PlanEntry
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.events import Event
from ledger.domain.instruments import INSTRUMENTS
from ledger.domain.steps import lapsed
from ledger.domain.terms import Part, Terms
from ledger.problems import Problem, problem

# The causes that the ledger gives by itself, or to which it gives a meaning.
BUILT_IN = (
    *("company_target", "rating", "service", "failed_ratings", "expired", "tranche_cancelled"),
    *("terminated", "change_of_control", "at_fault", "false_disclosure", "company_barred"),
    *("waived", "withdrew", "company_cut"),
)


def meant(word: str, known: Iterable[str]) -> str | None:
    """Return the known word that this one is most likely a slip for, unless it is itself known."""
    folded = {name.casefold(): name for name in known}
    if word in folded.values():
        return None
    near = get_close_matches(word.casefold(), folded, n=1, cutoff=0.8)
    # `died_on_duty` is no slip for `died_off_duty`.
    differing = set(word.split("_")) ^ set(folded[near[0]].split("_")) if near else set()
    return folded[near[0]] if near and differing != {"on", "off"} else None


def _table(terms: Terms, part: Part) -> list[str]:
    return [*terms.repurchase, *part.repurchase, *(terms.interest_by_cause or ())]


def _strays(entry: Plan | Amendment) -> dict[str, str | None]:
    """Return the keys of the repurchase tables that name no known cause, with any near one."""
    known = {
        *BUILT_IN,
        *(name for part in entry.parts.values() for name in entry.leavers_for(part)),
    }
    keys = (key for part in entry.parts.values() for key in _table(entry, part))
    return {key: meant(key, sorted(known)) for key in keys if key not in known}


def table_is_well_spelt(book: Book, event: Event, entry: Plan | Amendment) -> Iterator[Problem]:
    """Question a key of a repurchase table that is nearly a known cause."""
    for key, near in _strays(entry).items():
        if near:
            yield problem("cause_misspelt", f"repurchase.{key}", cause=key, near=near)


def table_is_used(replayed: Replayed, event: Event, entry: Plan) -> Iterator[Problem]:
    """Point out the keys of a repurchase table that are like no known cause."""
    if unused := [key for key, near in _strays(entry).items() if not near]:
        yield problem("cause_unused", "repurchase", causes=unused, plan=entry.plan)


def _stated(book: Book, entry: PlanEntry) -> Iterator[tuple[str, str, Part, list[str]]]:
    """Yield each cause that the entry states, with its field, its part and the causes known."""
    plan, named = book.plan(entry.plan), getattr(entry, "part", None)
    for part in (part for name, part in plan.terms.parts.items() if named in (None, name)):
        known = [*BUILT_IN, *plan.terms.leavers_for(part), *_table(plan.terms, part)]
        for field in ("reason", "cause", "grace_cause"):
            if (cause := getattr(entry, field, None)) and cause not in known:
                yield field, cause, part, known


def is_well_spelt(book: Book, event: Event, entry: PlanEntry) -> Iterator[Problem]:
    """Question an entry's cause that is nearly a known one."""
    for field, cause, _, known in _stated(book, entry):
        if near := meant(cause, known):
            yield problem("cause_misspelt", field, cause=cause, near=near)


def is_priced(replayed: Replayed, event: Event, entry: PlanEntry) -> Iterator[Problem]:
    """Point out an unknown cause where the plan pays more, or less, for some that it knows."""
    terms = replayed.book.plan(entry.plan).terms
    for field, cause, part, known in _stated(replayed.book, entry):
        others = sorted({name for name in known if terms.basis_for(part, name) != "grant_price"})
        is_bought = INSTRUMENTS[part.instrument].issued_up_front
        if others and is_bought and not (meant(cause, known) or getattr(entry, "repurchase", None)):
            yield problem("cause_unknown", field, cause=cause, known=others)
            return


def basis_is_meant(book: Book, event: Event, entry: OfLapsed) -> Iterator[Problem]:
    """Stop a lot from being priced by default where a slip hides the plan's own basis for it."""
    pool = book.pool(entry.plan, entry.part)
    terms, part = pool.plan.terms, pool.terms
    stated = [*terms.leavers_for(part), *_table(terms, part)]
    lots = lapsed.covered_lots(book, entry) if pool.instrument.issued_up_front else []
    for cause in sorted({held.lot.cause for held in lots if held.lot.basis is None}):
        near = meant(cause, stated)
        both_real = cause in BUILT_IN and near in (*BUILT_IN, *terms.leavers_for(part))
        if near and not both_real and terms.basis_for(part, near) != "grant_price":
            yield problem("basis_by_default", cause=cause, near=near)
