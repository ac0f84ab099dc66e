"""What the company pays for a lapsed lot of Type I (回购价格)."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.adjustment import adjustment_for, reprice
from ledger.domain.arithmetic import fen, rounded, yuan
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.dates import add_months
from ledger.domain.events import Payment
from ledger.domain.interest import Interest
from ledger.domain.steps.lapsed import Held, unpriced
from ledger.domain.terms import Basis
from ledger.domain.tranche import Resolved
from ledger.problems import refusal


def basis_of(held: Held) -> Basis:
    pool = held.award.pool
    return held.lot.basis or pool.plan.terms.basis_for(pool.terms, held.lot.cause)


def priced(book: Book, held: Held, resolved: date, market_price: Decimal | None) -> Payment:
    """Return the lot's repurchase today. Its own resolution, if any, outranks the arguments."""
    award, terms, basis = held.award, held.award.pool.plan.terms, basis_of(held)
    resolution = held.lot.resolution or _implied(award, resolved)
    price = award.price
    if terms.repurchase_priced_at == "resolution":
        price = followed(book, award, resolution.price, resolution.priced_on)
    payment = replace(unpriced(held), basis=basis, price=price, adjusted_price=price)
    exact = Fraction(price)
    if basis == "lower_of_market":
        market = _market(book, held, resolution, market_price)
        payment.market_price = None if market == market_price else market
        if market < price:
            padded = rounded(market, terms.price_decimals)
            payment.price, exact = padded if padded == market else market, Fraction(market)
    elif basis == "with_interest":
        assert award.registered_on is not None  # unregistered Type I never lies lapsed
        interest = terms.interest_for(award.pool.terms, held.lot.cause)
        payment.rate = _deposit_rate(interest, award.registered_on, resolution.date)
        payment.days = max((resolution.date - award.registered_on).days, 0)
        payment.days_in_year = interest.days_in_year
        exact *= 1 + payment.rate * payment.days / interest.days_in_year
        # Where the plan does not round, the stored price is for reading and the cash is exact.
        payment.price = rounded(exact, terms.price_decimals if interest.round_price else 8)
        payment.unrounded = not interest.round_price or None
        exact = Fraction(payment.price) if interest.round_price else exact
    return less_dividends(payment, fen(exact, held.quantity), received_on(held))


def received_on(held: Held) -> int:
    """Return the dividends paid on these shares that a repurchase deducts, in fen."""
    return held.lot.share_of(held.lot.received, held.quantity)


def less_dividends(payment: Payment, gross: int, received: int) -> Payment:
    """Return the payment with its cash: the gross less the dividends, and never under zero."""
    deducted = min(received, gross)
    return replace(payment, cash=yuan(gross - deducted), deducted=yuan(deducted) or None)


def _implied(award: Award, day: date) -> Resolved:
    """Return a resolution of that day. Before an award's first day, that day's price stands."""
    priced_on = max(day, award.prices[0][0])
    price = next(price for since, price in reversed(award.prices) if since <= priced_on)
    return Resolved(priced_on, day, price, None)


def _market(book: Book, held: Held, resolution: Resolved, given: Decimal | None) -> Decimal:
    fixed = resolution.market_price
    if fixed is not None:
        if given not in (None, fixed):
            raise refusal("market_price_fixed", "market_price", price=fixed, date=resolution.date)
        return followed(book, held.award, fixed, resolution.priced_on)
    if given is None:
        raise refusal("market_price_needed", "market_price", cause=held.lot.cause)
    return followed(book, held.award, given, resolution.date)


def followed(book: Book, award: Award, price: Decimal, since: date) -> Decimal:
    """Return a price fixed on one day, adjusted for the changes in shares since but no dividend."""
    part, decimals = award.pool.terms, award.pool.plan.terms.price_decimals
    for entry in book.capital_events:
        if entry.date > since:
            adjustment = adjustment_for(entry, part, holds_shares=True)
            if adjustment.factor != 1:
                adjustment = replace(adjustment, dividend=Fraction(0))
                price = reprice(price, adjustment, part, book.par, decimals).price
    return price


def _deposit_rate(interest: Interest, since: date, until: date) -> Fraction:
    return next(
        step.rate
        for step in interest.rates
        if step.under_years is None or until < add_months(since, 12 * step.under_years)
    )
