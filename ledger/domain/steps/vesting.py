"""The vesting check: reaching each person's ratios once, and applying them on every replay."""

from dataclasses import replace
from fractions import Fraction

from ledger.domain import workings
from ledger.domain.arithmetic import scaled
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.book import Book, one_schedule
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.dates import add_months
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.events import Event, Outcome, Verdict
from ledger.problems import Problem, Refused, problem, refusal


def decide(book: Book, event: Event, entry: VestingCheck) -> Event:
    """Return the event with its evidence and each person's ratios."""
    book.running_plan(entry.plan)
    awards = book.awards_under(entry)
    where = {"plan": entry.plan, "part": entry.part, "date": entry.date}
    if not awards:
        raise refusal("nothing_live", "part", **where)
    one_schedule(awards)
    tranches = [award.tranche(entry.tranche) for award in awards]
    due = [award for award, tranche in zip(awards, tranches, strict=True) if tranche.unvested]
    if not due and any(tranche.checked for tranche in tranches):
        raise refusal("already_checked", "tranche", tranche=entry.tranche)
    closes = tranches[0].window.closes
    if not due and closes and closes < entry.date:
        raise refusal("window_closed", "date", tranche=entry.tranche, closes=closes)

    evidence, problems = company_evidence(book.assessments, awards[0], entry)
    # With the company's ratio unknown, ratings may yet be needed: list the missing ones too.
    company = Fraction(1) if problems else evidence.ratio
    outcomes = {}
    shared: dict[Verdict, Outcome] = {}
    for award in due:
        try:
            verdict = verdict_for(book, book.assessments, award, entry, company)
            outcomes[award.key.participant] = shared.setdefault(verdict, Outcome(verdict=verdict))
        except Refused as refused:
            problems += [item for item in refused.problems if item not in problems[:50]]
    if problems:
        raise Refused(problems)
    return replace(event, evidence=evidence, outcomes=outcomes)


def company_evidence(
    assessments: Assessments, award: Award, entry: VestingCheck
) -> tuple[Evidence, list[Problem]]:
    if entry.company_ratio is not None:
        return Evidence.model_construct(kind="board", ratio=entry.company_ratio), []
    terms = award.schedule.tranches[entry.tranche - 1]
    if terms.condition is None:
        return Evidence.model_construct(kind="none", ratio=Fraction(1)), []
    year = terms.year or 0
    evaluation = Evaluation(assessments, year, award.pool.plan.peers(year))
    return terms.condition.evidence(evaluation), evaluation.problems


def verdict_for(
    book: Book, assessments: Assessments, award: Award, entry: VestingCheck, company: Fraction
) -> Verdict:
    terms, person = award.pool.plan.terms, book.person(award.key.participant)
    year = award.schedule.tranches[entry.tranche - 1].year or 0
    scale = terms.ratings_for(award.pool.terms)
    unit = individual = grade = None
    problems = []
    if company and terms.unit_ratios and person.unit is not None:
        unit = assessments.unit_ratio(person.unit, year)
        if unit is None:
            problems.append(problem("missing_unit_result", unit=person.unit, year=year))
    if company and scale and not award.rating_waived:
        grade = assessments.grade(person.id, year, award.key.plan)
        if grade is None:
            problems.append(problem("missing_rating", participant=person.id, year=year))
        elif (individual := scale.get(grade)) is None:
            known = list(scale)
            problems.append(
                problem("unknown_grade", participant=person.id, grade=grade, known=known)
            )
    if problems:
        raise Refused(problems)
    rule = terms.failed_ratings
    ends = rule and not rule.board_decides and keeps_failing(assessments, award, year)
    return Verdict(
        round=award.key.round,
        company=company,
        unit=unit,
        individual=individual,
        grade=grade,
        waived=bool(scale and award.rating_waived) or None,
        short_service=_is_short_of_service(book, award, entry) or None,
        ends_award=ends or None,
    )


def keeps_failing(assessments: Assessments, award: Award, year: int) -> bool:
    """Whether so many ratings running, up to `year`, earned nothing."""
    terms = award.pool.plan.terms
    if terms.failed_ratings is None or award.rating_waived:
        return False
    scale = terms.ratings_for(award.pool.terms)
    years = range(year - terms.failed_ratings.years + 1, year + 1)
    grades = [assessments.grade(award.key.participant, each, award.key.plan) for each in years]
    return all(grade is not None and scale.get(grade) == 0 for grade in grades)


def _is_short_of_service(book: Book, award: Award, entry: VestingCheck) -> bool:
    months, hired = award.pool.terms.min_service_months, book.person(award.key.participant).hired
    if not months or hired is None:
        return False
    # A check may come early; service counts up to the first day on which shares could vest.
    opens = award.tranche(entry.tranche).window.opens or entry.date
    return add_months(hired, months) > max(opens, entry.date)


def apply(book: Book, event: Event, entry: VestingCheck, award: Award, verdict: Verdict) -> None:
    tranche = award.tranche(entry.tranche)
    if tranche.checked:
        raise refusal("already_checked", "tranche", tranche=entry.tranche)
    quantity = tranche.live.quantity
    after_company, vested = scaled(quantity, verdict.company), scaled(quantity, verdict.ratio)
    written = iter(book.trail.written(workings.checked, quantity, verdict))
    cause = "service" if verdict.short_service else "rating"
    award.lapse(tranche, quantity - after_company, "company_target", None, next(written))
    award.lapse(tranche, after_company - vested, cause, None, next(written))
    award.vest(tranche, entry.type, next(written))
    if verdict.ends_award:
        for other in award.tranches:
            award.lapse(other, other.live.quantity, "failed_ratings")
