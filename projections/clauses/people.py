"""Sentences on how a person's quantity is reached, and on what is lost and how it is paid for."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from ledger.domain.arithmetic import approximately, percent
from ledger.domain.bands import Range, bands_in_words, ratio_in_words
from ledger.domain.interest import Interest
from ledger.domain.ratings import Scale
from ledger.domain.ratios import Weights
from ledger.domain.terms import Leaver
from projections.clauses.awards import Clause, PartWording


def assessment_clauses(words: PartWording) -> Iterator[Clause]:
    plan, part, language = words.plan, words.part, words.language
    if not all(schedule.has_own_scale for schedule in part.schedules.values()):
        yield from scale_clauses(words, plan.scale_for(part))
    if any(schedule.has_own_scale for schedule in part.schedules.values()):
        yield "rating", words.say("scale_by_schedule")
    if rule := plan.failed_ratings:
        yield "rating", words.say("failed_board" if rule.board_decides else "failed", n=rule.years)
    if plan.rates_units(part):
        yield "unit", words.say("units")
        if steps := plan.unit_steps_for(part):
            yield "unit", words.say("unit_steps", bands=bands_in_words(steps, percent, language))
        if grades := plan.unit_grades_for(part):
            yield "unit", words.say("unit_grades", grades=_grades(words, grades))
    yield from (("quantity", sentence) for sentence in _quantity(words))


def scale_clauses(words: PartWording, scale: Scale) -> Iterator[Clause]:
    if scale.grades:
        yield "rating", words.say("grades", grades=_grades(words, scale.grades))
    if scale.bands:
        bands = bands_in_words(scale.bands, approximately, words.language)
        yield "rating", words.say("scores", bands=bands)
    if not scale:
        yield "rating", words.say("unrated")


def _grades(words: PartWording, grades: Mapping[str, Fraction | Range | str]) -> str:
    each = (f"{name} {ratio_in_words(rule, words.language)}" for name, rule in grades.items())
    return words.say("semicolon").join(each)


def _quantity(words: PartWording) -> Iterator[str]:
    plan, part = words.plan, words.part
    if rounding := plan.ratio_rounding:
        yield words.say(f"ratio_{rounding.mode}", unit=percent(rounding.unit))
    if blend := plan.blend_for(part):
        yield words.say("blend", total=_weighted(words, blend.weights))
        if blend.without_unit:
            yield words.say("blend_without_unit", total=_weighted(words, blend.without_unit))
        if blend.steps:
            bands = bands_in_words(blend.steps, percent, words.language)
            yield words.say("blend_steps", bands=bands)
        factors = ["blended"]
    else:
        rated = any(plan.scale_for(part, schedule) for schedule in part.schedules.values())
        factors = ["company", *["unit"] * plan.rates_units(part), *["individual"] * rated]
    product = " × ".join(words.say(f"level_{name}") for name in factors)
    yield words.say(f"quantity_{plan.quantity_rounding or 'down'}", product=product)


def _weighted(words: PartWording, weights: Weights) -> str:
    return " + ".join(f"{words.say(f'level_{name}')} × {percent(w)}" for name, w in weights if w)


def loss_clauses(words: PartWording) -> Iterator[Clause]:
    plan, part = words.plan, words.part
    leavers = plan.leavers_for(part)
    for reason, leaver in leavers.items():
        yield "leaver", "".join(_leaver(words, reason, leaver))
    if words.instrument.retired_by != "repurchase":
        return
    bases = {c: plan.basis_for(part, c) for c in (*plan.repurchase, *part.repurchase, *leavers)}
    earning = [cause for cause, basis in bases.items() if basis == "with_interest"]
    for cause, basis in bases.items():
        if leavers.get(cause) and leavers[cause].repurchase == "board":
            earning.append(cause)
            how = words.say("basis_board")
        else:
            how = words.say(f"basis_{basis}")
        if cause not in leavers or leavers[cause].keep != "everything":
            yield "repurchase", words.say("repurchase", cause=words.term(cause), basis=how)
    yield "repurchase", words.say("repurchase_otherwise")
    yield "repurchase", words.say(f"priced_at_{plan.repurchase_priced_at}")
    by_rule: dict[Interest, dict[str, None]] = {}
    for cause in earning:
        by_rule.setdefault(plan.interest_for(part, cause), {})[words.term(cause)] = None
    for interest, causes in by_rule.items():
        rates = (
            words.say("rate_under", rate=percent(step.rate), years=step.under_years)
            if step.under_years
            else percent(step.rate)
            for step in interest.rates
        )
        details = {"causes": words.say("semicolon").join(causes), "days": interest.days_in_year}
        yield "repurchase", words.say("interest", **details, rates="".join(rates))


def _leaver(words: PartWording, reason: str, leaver: Leaver) -> Iterator[str]:
    yield words.say("leaver", reason=words.term(reason), keeps=words.say(f"keep_{leaver.keep}"))
    if leaver.keep == "months_served":
        yield words.say(f"part_month_{leaver.part_month or 'counted'}")
    if leaver.grace_months is not None:
        yield words.say("grace_months", months=leaver.grace_months)
    if leaver.grace_days is not None:
        yield words.say("grace_days", days=leaver.grace_days)
    if leaver.grace_from == "window":
        yield words.say("grace_from_window")
    if leaver.waive_rating:
        yield words.say("waived_by_board" if leaver.waive_rating == "board" else "waived")
    if leaver.clawback:
        yield words.say("clawback")
