"""Sentences on a schedule: which grants take it, its windows, and each tranche's condition."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ledger.domain.arithmetic import percent
from ledger.domain.conditions.evaluation import Evaluation, Results
from ledger.domain.conditions.wording import Wording
from ledger.domain.terms import Schedule, TrancheTerms
from projections.clauses.awards import Clause, PartWording
from projections.clauses.people import scale_clauses


def schedule_clauses(words: PartWording, schedule: Schedule) -> Iterator[Clause]:
    yield "schedule", words.say(f"rounds_{schedule.rounds}")
    for side, cutoff in (("before", schedule.granted_before), ("after", schedule.granted_after)):
        if cutoff:
            day = "included" if side == (words.plan.cutoff_day or "after") else "excluded"
            details = {"cutoff": _cutoff(words, cutoff), "day": words.say(f"day_{day}")}
            yield "schedule", words.say(f"granted_{side}", **details)
    if schedule.lock_from:
        yield "schedule", words.say("lock_from", start=words.say(f"from_{schedule.lock_from}"))
    if words.plan.windows_a_day_later:
        yield "schedule", words.say("a_day_later")
    if schedule.hold_months:
        spared = words.say("hold_spares_officers") * schedule.hold_exempts_officers
        yield "schedule", words.say("hold_months", months=schedule.hold_months) + spared
    if schedule.has_own_scale:
        yield from scale_clauses(words, words.plan.scale_for(words.part, schedule))


def _cutoff(words: PartWording, cutoff: str) -> str:
    if "-" in cutoff:
        return cutoff
    return words.say(f"report_{cutoff[4:].lower() or 'annual'}", year=cutoff[:4])


def tranche_clauses(
    words: PartWording, schedule: Schedule, tranche: TrancheTerms, results: Results
) -> Iterator[tuple[str | None, str, str]]:
    """Yield each sentence with its subject, after the number of its test if it has one."""
    window = words.say(
        "window",
        share=percent(tranche.share),
        window=words.instrument.word("window", words.language),
        start=words.say(f"from_{schedule.start}"),
        opens=tranche.months[0],
        closes=tranche.months[1],
    )
    yield None, "window", window + (words.say("year", year=tranche.year) if tranche.year else "")
    wording = Wording(words.language, Evaluation(results, tranche.year or 0, words.plan.peers))
    if tranche.condition is None:
        yield None, "condition", words.say("no_condition")
    else:
        rounding = words.plan.ratio_rounding
        rounded = replace(wording, round_ratio=rounding.apply if rounding else Fraction)
        for step, sentence in tranche.condition.sentences(rounded):
            yield step, "condition", sentence
    if tranche.company_score:
        yield None, "company_score", words.say("company_score")
        for step, sentence in tranche.company_score.sentences(wording, "2"):
            yield step, "company_score", sentence
