"""Who may take part (激励对象资格), which holds for an award's whole life."""

from collections.abc import Iterator

from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.declaration import Replayed
from ledger.domain.entries.awards import Exercise, Grant, Release
from ledger.domain.entries.people import Participant
from ledger.domain.events import Event
from ledger.domain.person import Person
from ledger.domain.steps.decisions import covered
from ledger.problems import Problem, problem


def has_not_left(book: Book, event: Event, entry: Grant) -> Iterator[Problem]:
    if left := book.people[entry.participant].left:
        yield problem(
            "granted_after_leaving",
            "participant",
            participant=entry.participant,
            left=left.entry.date,
        )


def may_still_settle(book: Book, event: Event, entry: Exercise | Release) -> Iterator[Problem]:
    """Question an exercise or release for someone who may no longer take part."""
    for name in event.outcomes or ():
        if (person := book.people[name]).roles_changed or person.left:
            break
    else:  # few have either
        return
    for award in covered(book, event, entry):
        if bar := bar_on(book.people[award.key.participant], award):
            yield problem(
                "settled_while_ineligible", participant=award.key.participant, because=bar[1]
            )


def bar_on(person: Person, award: Award) -> tuple[Event, Problem] | None:
    """Return what has barred the holder since the grant, if the award has not been dealt with."""
    where, left, changed = (
        {"participant": person.id, "plan": award.key.plan},
        person.left,
        person.roles_changed,
    )
    if left and award.granted_on <= (day := left.entry.date):
        if left.entry.type == "opening_balance":
            return None  # the balances already show what they kept
        if award.last_change and (award.last_change.date >= day or award.in_grace):
            return None  # the plan's own rule for leavers says what they keep
        return left, problem("holds_after_leaving", **where, since=day)
    excluded = award.pool.plan.terms.limits.excluded_roles
    roles = [role for role in person.roles if role in excluded]
    if roles and changed and award.granted_on < changed.entry.date:
        return changed, problem("holds_in_excluded_role", **where, roles=roles)
    return None


def role_is_allowed(replayed: Replayed, event: Event, entry: Participant) -> Iterator[Problem]:
    """Point out a new role that a plan in which the person holds an award excludes."""
    person = replayed.book.people[entry.participant]
    bars = (bar_on(person, award) for award in person.awards if award.live)
    yield from (bar[1] for bar in bars if bar and bar[0] is event)
