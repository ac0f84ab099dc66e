"""Sentences on a part as a whole: what is granted, how it is adjusted, and its limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.domain.arithmetic import grouped, percent, price_text
from ledger.domain.instruments import INSTRUMENTS, Instrument
from ledger.domain.regulations import Regulations
from ledger.domain.terms import Part, Terms
from ledger.language import Language, say, term

Clause = tuple[str, str]  # what it is about, and the sentence


@dataclass(frozen=True)
class PartWording:
    """One part of a plan, and the language in which to describe it."""

    plan: Terms
    part: Part
    regulations: Regulations
    language: Language

    @property
    def instrument(self) -> Instrument:
        return INSTRUMENTS[self.part.instrument]

    def say(self, key: str, /, **details: object) -> str:
        return say(f"output.clause_{key}", self.language, **details)

    def term(self, value: str) -> str:
        return term(value, self.language)


def award_clauses(words: PartWording) -> Iterator[Clause]:
    plan, part = words.plan, words.part
    granted = {
        "instrument": words.term(part.instrument),
        "quantity": grouped(part.quantity),
        "unit": words.instrument.word("units", words.language),
        "price_name": words.instrument.word("price", words.language),
    }
    yield "pool", words.say("pool", **granted, price=price_text(part.price))
    if plan.reference_rounding == "half_up":
        yield "pool", words.say("reference_rounded", decimals=plan.price_decimals)
    yield from (("reserve", sentence) for sentence in _reserve(words))
    months, start = plan.life_for(part)
    if months is not None:
        yield "life", words.say("life", months=months, start=words.say(f"from_first_{start}"))
    yield from (("adjustment", sentence) for sentence in _adjustments(words))
    rule = plan.blackout or words.regulations.blackout
    days = {kind: getattr(rule, kind) for kind in type(rule).model_fields}
    yield "blackout", words.say("blackout", **days) + words.say("unstated") * (not plan.blackout)
    if part.min_service_months:
        yield "service", words.say("service", months=part.min_service_months)
    if plan.officer_term_hold:
        key = f"hold_{plan.officer_hold_bars or 'sale'}"
        audit = words.say("hold_audit") * plan.officer_hold_awaits_audit
        yield "officers", words.say(key, share=percent(plan.officer_term_hold)) + audit
    yield "change_of_control", words.say(f"control_{plan.change_of_control}")


def _reserve(words: PartWording) -> Iterator[str]:
    part, months = words.part, words.plan.limits.reserve_months
    if part.reserve:
        unit = words.instrument.word("units", words.language)
        yield words.say("reserve", quantity=grouped(part.reserve), unit=unit, months=months)
    if part.reserve_from:
        yield words.say("reserve_from", part=part.reserve_from)
    if part.reserve_price == "afresh":
        share = part.floor_share(words.regulations.price_floors[part.instrument], reserve=True)
        floor = words.say("reserve_floor", share=percent(share)) if share else ""
        yield words.say("reserve_afresh") + floor
    elif part.reserve or part.reserve_from:
        yield words.say("reserve_same")


def _adjustments(words: PartWording) -> Iterator[str]:
    part = words.part

    def floor(value: Fraction | str) -> str:
        return (
            words.say("par") if isinstance(value, str) else words.say("yuan", amount=grouped(value))
        )

    yield words.say(f"dividends_{part.dividends}", floor=floor(part.price_floor))
    yield words.say(f"rights_{part.rights_issue}")
    if part.min_price is not None:
        yield words.say("min_price", floor=floor(part.min_price))
    yield words.say("price_decimals", decimals=words.plan.price_decimals)
