"""The vesting check: reaching each person's ratios once, and applying them on every replay."""

from dataclasses import replace
from fractions import Fraction

from ledger.domain import workings
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.book import Book, one_schedule
from ledger.domain.conditions.evaluation import Evaluation
from ledger.domain.conditions.evidence import Evidence
from ledger.domain.dates import add_months
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.events import Event, Outcome, Verdict
from ledger.domain.units import unit_ratio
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
    shared: dict[int, Outcome] = {}
    verdicts = Verdicts(book, book.assessments, entry, evidence.score)
    for award in due:
        try:
            verdict = verdicts.of(award, company)
            outcomes[award.key.participant] = shared.setdefault(id(verdict), Outcome((), verdict))
        except Refused as refused:
            problems += [item for item in refused.problems if item not in problems[:50]]
    if problems:
        raise Refused(problems)
    return replace(event, evidence=evidence, outcomes=outcomes)


def company_evidence(
    assessments: Assessments, award: Award, entry: VestingCheck
) -> tuple[Evidence, list[Problem]]:
    """Work out the company ratio, and list what the results lack for it."""
    if entry.company_ratio is not None:
        return Evidence.model_construct(kind="board", ratio=entry.company_ratio), []
    terms, plan = award.schedule.tranches[entry.tranche - 1], award.pool.plan
    evaluation = Evaluation(assessments, terms.year or 0, plan.peers(terms.year or 0))
    found = Evidence.model_construct(kind="none", ratio=Fraction(1))
    if terms.condition:
        found = terms.condition.evidence(evaluation)
        if rounding := plan.terms.ratio_rounding:
            found = Evidence.model_construct(
                kind="rounded", ratio=rounding.apply(found.ratio), value=found.ratio, parts=(found,)
            )
    if terms.company_score and (found.ratio or evaluation.problems):
        score = terms.company_score.evidence(evaluation)
        value = score.value if terms.company_score.is_bare else score.ratio
        found = Evidence.model_construct(
            kind="scored", ratio=found.ratio, value=value, parts=(found, score)
        )
    return found, evaluation.problems


class Verdicts:
    """The verdicts at one check. People whose circumstances are the same share one."""

    def __init__(
        self, book: Book, assessments: Assessments, entry: VestingCheck, score: Fraction | None
    ) -> None:
        self._book, self._assessments, self._entry, self._score = book, assessments, entry, score
        self._reached: dict[tuple[object, ...], Verdict] = {}

    def of(self, award: Award, company: Fraction) -> Verdict:
        """Return one person's ratios given the company's, or refuse."""
        book, assessments, entry, key = self._book, self._assessments, self._entry, award.key
        person, year = book.person(key.participant), _year(award, entry)
        # All that `_verdict_for` reads of a person.
        circumstances = (
            company.as_integer_ratio(),
            key.round,
            award.schedule_name,
            award.rating_waived,
            person.unit,
            assessments.appraisal(person.id, year, key.plan),
            keeps_failing(assessments, award, year),
            person.hired and _is_short_of_service(book, award, entry),
        )
        if (verdict := self._reached.get(circumstances)) is None:
            verdict = _verdict_for(book, assessments, award, entry, company, self._score)
            self._reached[circumstances] = verdict
        return verdict


def _year(award: Award, entry: VestingCheck) -> int:
    return award.schedule.tranches[entry.tranche - 1].year or 0


def _verdict_for(
    book: Book,
    assessments: Assessments,
    award: Award,
    entry: VestingCheck,
    company: Fraction,
    company_score: Fraction | None,
) -> Verdict:
    """Work out one person's ratios, given the company's."""
    terms, person = award.pool.plan.terms, book.person(award.key.participant)
    part, year = award.pool.terms, _year(award, entry)
    scale, blend = award.pool.scale(award.schedule_name), terms.blend_for(part)
    unit = individual = appraisal = None
    problems = []
    if company and terms.rates_units(part) and person.unit is not None:
        result = assessments.unit_result(person.unit, year, award.key.plan)
        if result is None:
            problems.append(problem("missing_unit_result", unit=person.unit, year=year))
        else:
            try:
                unit = unit_ratio(terms, part, person.unit, result)
            except Refused as refused:
                problems += refused.problems
    if company and scale and not award.rating_waived:
        appraisal = assessments.appraisal(person.id, year, award.key.plan)
        if appraisal is None:
            problems.append(problem("missing_rating", participant=person.id, year=year))
        else:
            try:
                individual = scale.ratio(appraisal, person.id)
            except Refused as refused:  # the field at fault is the rating's, not the check's
                problems += [replace(item, field=None) for item in refused.problems]
    if problems:
        raise Refused(problems)
    blended = None
    if blend and company:
        score = company if company_score is None else company_score
        blended = blend.ratio(score, unit, Fraction(1) if individual is None else individual)
    rule = terms.failed_ratings
    ends = rule and not rule.board_decides and keeps_failing(assessments, award, year)
    return Verdict(
        round=award.key.round,
        company=company,
        unit=unit,
        individual=individual,
        grade=appraisal.grade if appraisal else None,
        score=appraisal.score if appraisal else None,
        blended=blended,
        rounding=terms.quantity_rounding,
        waived=bool(scale and award.rating_waived) or None,
        short_service=_is_short_of_service(book, award, entry) or None,
        ends_award=ends or None,
    )


def keeps_failing(assessments: Assessments, award: Award, year: int) -> bool:
    """Tell whether the plan's number of ratings running, up to `year`, earned nothing."""
    terms, participant = award.pool.plan.terms, award.key.participant
    if terms.failed_ratings is None or award.rating_waived:
        return False
    scale = terms.scale_for(award.pool.terms, award.schedule)
    years = range(year - terms.failed_ratings.years + 1, year + 1)
    appraisals = [assessments.appraisal(participant, each, award.key.plan) for each in years]
    try:
        return all(item and scale.ratio(item, participant) == 0 for item in appraisals)
    except Refused:  # it was made on another plan's scale
        return False


def _is_short_of_service(book: Book, award: Award, entry: VestingCheck) -> bool:
    months, hired = award.pool.terms.min_service_months, book.person(award.key.participant).hired
    if not months or hired is None:
        return False
    # A check may come early; service counts up to the first day on which shares could vest.
    opens = award.tranche(entry.tranche).window.opens or entry.date
    return add_months(hired, months) > max(opens, entry.date)


def apply(book: Book, event: Event, entry: VestingCheck, award: Award, verdict: Verdict) -> None:
    """Lapse what a stored verdict loses, and vest the rest."""
    tranche = award.tranche(entry.tranche)
    if tranche.checked:
        raise refusal("already_checked", "tranche", tranche=entry.tranche)
    quantity = tranche.live.quantity
    after_company, vested = verdict.after_company(quantity), verdict.vests(quantity)
    written = workings.checked(quantity, verdict) if book.trail.writes_workings else (None,) * 3
    if vested != quantity or after_company != quantity:
        cause = "service" if verdict.short_service else "rating"
        award.lapse(tranche, quantity - after_company, "company_target", None, written[0])
        award.lapse(tranche, after_company - vested, cause, None, written[1])
    award.vest(tranche, "vesting_check", written[2])
    if verdict.ends_award:
        for other in award.tranches:
            award.lapse(other, other.live.quantity, "failed_ratings")
