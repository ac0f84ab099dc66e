"""Results, peers and ratings, and the vesting check that rests on them."""

from collections.abc import Iterator

from ledger.domain.arithmetic import percent
from ledger.domain.assessments import Assessment
from ledger.domain.book import Book
from ledger.domain.declaration import NO_QUANTITY, EntryType, Replayed
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.entries.company import PeerResults, Results, UnitResult
from ledger.domain.entries.people import Rating
from ledger.domain.entries.plans import PeerChange
from ledger.domain.events import Event
from ledger.domain.ratings import Scale
from ledger.domain.rules import measures
from ledger.domain.rules.missed_targets import leaves_failed_tranche_charged
from ledger.domain.steps import decisions, vesting
from ledger.problems import Problem, Refused, problem, refusal


def assess(book: Book, event: Event, entry: Assessment) -> None:
    """Note the company's, its peers' or a unit's results."""
    if isinstance(entry, UnitResult) and entry.plan is not None:
        book.plan(entry.plan)
    book.assessments.add(entry)


def rate(book: Book, event: Event, entry: Rating) -> None:
    """Note a person's rating, or refuse one that fits none of their plans' scales."""
    scales = _scales_for(book, entry)
    if in_use := list(filter(None, scales)):
        _suits_one_of(in_use, entry)
    elif scales and (entry.grade is None or entry.ratio is not None):  # everything would vest
        raise refusal("plan_rates_no_one", "participant", participant=entry.participant)
    book.assessments.rate(entry)


def _scales_for(book: Book, entry: Rating) -> list[Scale]:
    """Return the scales on which a rating may have been made."""
    awards = book.person(entry.participant).awards
    if entry.plan is None:
        return [award.pool.scale(award.schedule_name) for award in awards]
    terms = book.plan(entry.plan).terms
    held = {award.key.part for award in awards if award.key.plan == entry.plan}
    return [
        terms.scale_for(part, schedule)
        for name, part in terms.parts.items()
        for schedule in part.schedules.values()
        if name not in held or schedule in (a.schedule for a in awards)
    ]


def _suits_one_of(scales: list[Scale], entry: Rating) -> None:
    refusals = []
    for scale in scales:
        try:
            scale.ratio(entry.appraisal, entry.participant)
        except Refused as refused:
            refusals.append(refused)
        else:
            return
    known = list(dict.fromkeys(grade for scale in scales for grade in scale.grades))
    details = {"participant": entry.participant, "grade": entry.grade, "known": known}
    others = (item for item in refusals if item.problems[0].code != "unknown_grade")
    raise next(others, refusal("unknown_grade", "grade", **details))


def change_peers(book: Book, event: Event, entry: PeerChange) -> None:
    plan = book.plan(entry.plan)
    known = {*plan.terms.peers, *(code for change in plan.peer_changes for code in change.add)}
    if strangers := [code for code in entry.remove if code not in known]:
        raise refusal("unknown_peer", "remove", peers=strangers, plan=plan.id)
    plan.peer_changes.append(entry)


def _target_missed(replayed: Replayed, event: Event, entry: VestingCheck) -> Iterator[Problem]:
    verdicts = (outcome.verdict for outcome in (event.outcomes or {}).values())
    for ratio in sorted({v.company for v in verdicts if v and v.company < 1}):
        check = {"plan": entry.plan, "part": entry.part, "tranche": entry.tranche}
        yield problem("company_target_missed", **check, ratio=percent(ratio))


TYPES = (
    EntryType(
        model=Results,
        place=190,
        group="assessing",
        step=assess,
        notices=(leaves_failed_tranche_charged, measures.are_asked_for),
        prevents=("missing_figure", "missing_rating"),
        moves_awards=False,
    ),
    EntryType(
        model=PeerResults,
        place=190,
        group="assessing",
        step=assess,
        notices=(leaves_failed_tranche_charged, measures.are_asked_for),
        prevents=("missing_industry_mean", "missing_peers"),
        moves_awards=False,
    ),
    EntryType(
        model=UnitResult,
        place=190,
        group="assessing",
        step=assess,
        notices=(measures.unit_has_people,),
        prevents=("missing_unit_result", "unit_grade_needed", "unit_ratio_needed"),
        moves_awards=False,
    ),
    EntryType(
        model=PeerChange,
        place=190,
        group="assessing",
        step=change_peers,
        prevents=("missing_peers",),
        moves_awards=False,
    ),
    EntryType(model=Rating, place=190, group="assessing", step=rate, prevents=("missing_rating",)),
    EntryType(
        model=VestingCheck,
        place=200,
        group="assessing",
        step=decisions.apply,
        decide=vesting.decide,
        notices=(_target_missed,),
        prevents=NO_QUANTITY,
    ),
)
