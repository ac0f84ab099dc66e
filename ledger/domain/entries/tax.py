"""Entries that bear only on tax."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from ledger.domain.entries.base import Entry, PartEntry, PlanEntry
from ledger.domain.fields import Cash, Day, Flag, Key, Months, Price, Ratio
from ledger.problems import Problem, problem

BonusShares = Literal["restated", "as_written", "left_out"]
Type2Price = Literal["release_close", "mean_with_grant"]


def states_nothing(entry: Entry, *names: str) -> Iterator[Problem]:
    """Yield a problem if an entry of settings has none of them."""
    if all(getattr(entry, name) is None for name in names):
        yield problem("at_least_one_of", names[0], choices=list(names))


class TaxRates(Entry):
    """A notice's figures, from its date. One that is left out stays as it was."""

    type: Literal["tax_rates"]
    through: Day
    ceilings: tuple[Cash, ...] | None = None
    rates: tuple[Ratio, ...] | None = None
    deferral_months: Months | None = None
    sale_rate: Ratio | None = None

    def problems(self) -> Iterator[Problem]:
        if self.through < self.date:
            yield problem("dates_out_of_order", "through", earlier="date", later="through")
        if self.ceilings is None and self.rates is None:
            return
        ceilings, rates = self.ceilings or (), self.rates or ()
        rising = all(a < b for a, b in pairwise(ceilings)) and list(rates) == sorted(rates)
        if len(rates) != len(ceilings) + 1 or not rising:
            yield problem("bad_tax_bands", "rates")


class TaxPolicy(Entry):
    """The company's choices where practice differs. One that is left out stays as it was."""

    type: Literal["tax_policy"]
    plan: Key | None = None
    bonus_shares: BonusShares | None = None
    type2_price: Type2Price | None = None
    company_rate: Ratio | None = None
    paid_through: Day | None = None

    def problems(self) -> Iterator[Problem]:
        return states_nothing(self, "bonus_shares", "type2_price", "company_rate", "paid_through")


class TaxBasis(PartEntry):
    """Type I figures for one share as held on its date, in place of those worked out."""

    type: Literal["tax_basis"]
    registration_close: Price | None = None
    price_paid: Price | None = None

    def problems(self) -> Iterator[Problem]:
        return states_nothing(self, "registration_close", "price_paid")


class TaxDeferral(PlanEntry):
    """A filing (备案) that puts tax off: for some months, or on NEEQ until the shares are sold."""

    type: Literal["tax_deferral"]
    participant: Key | None = None
    since: Day | None = None
    until: Day | None = None

    def problems(self) -> Iterator[Problem]:
        if self.since and self.until and self.until < self.since:
            yield problem("dates_out_of_order", "until", earlier="since", later="until")


class TaxResidence(Entry):
    """Whether a person is a resident, for the whole of that calendar year and those after it."""

    type: Literal["tax_residence"]
    participant: Key
    resident: Flag
    china_ratio: Ratio | None = None

    def problems(self) -> Iterator[Problem]:
        if self.resident and self.china_ratio is not None:
            yield problem("does_not_apply", "china_ratio", other="resident")
        if not self.resident and self.china_ratio is None:
            yield problem("missing_field", "china_ratio")


class OutsideIncome(Entry):
    """Income from awards that this ledger does not hold. It counts toward the year's total."""

    type: Literal["outside_income"]
    participant: Key
    amount: Cash

    def problems(self) -> Iterator[Problem]:
        if not self.amount:
            yield problem("not_positive", "amount", value=self.amount)


class TaxPayment(Entry):
    type: Literal["tax_payment"]
    participant: Key
    amount: Cash
    taxed_on: Day | None = None
    refund: Flag | None = None

    def problems(self) -> Iterator[Problem]:
        if not self.amount:
            yield problem("not_positive", "amount", value=self.amount)
