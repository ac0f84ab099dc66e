"""The figures that the regulations supply where a plan is silent.

Each plan is stored with those in force when it was recorded, so a later change to them alters no
answer about it.
"""

from fractions import Fraction

from ledger.domain.fields import Balance, Key, Model, Months, Ratio
from ledger.domain.instruments import INSTRUMENTS
from ledger.domain.terms import Blackout


class Regulations(Model):
    """A default here serves the plans that were stored without that field. Never change one."""

    blackout: Blackout = Blackout.model_construct(
        annual=30,
        half_year=30,
        quarterly=10,
        forecast=10,
        flash=10,
        through_publication=(),
        trading_days_after_disclosure=0,
    )
    # Caps as shares of the capital, by board. NEEQ has none for one person.
    all_plans: dict[Key, Ratio] = {
        **dict.fromkeys(("sse_main", "szse_main"), Fraction(10, 100)),
        **dict.fromkeys(("chinext", "star"), Fraction(20, 100)),
        **dict.fromkeys(("bse", "neeq"), Fraction(30, 100)),
    }
    person: dict[Key, Ratio] = dict.fromkeys(
        ("sse_main", "szse_main", "chinext", "star", "bse"), Fraction(1, 100)
    )
    price_floors: dict[Key, Ratio] = {
        "option": Fraction(1),
        "restricted_type1": Fraction(1, 2),
        "restricted_type2": Fraction(1, 2),
    }
    longest_life_months: Months = 120
    max_tranche: Ratio = Fraction(1, 2)
    min_period_months: Months = 12
    months_to_next_plan: Months = 3  # after this one is terminated, or runs out of time
    # Sales by directors and officers.
    yearly_sale: Ratio = Fraction(1, 4)
    small_holding: Balance = 1000  # so few may all be sold at once
    months_after_office: Months = 6


FORMAT_1 = Regulations.model_construct()
# What a new plan gets. When a regulation changes, state the new figure here.
IN_FORCE = Regulations.model_construct(
    blackout=Blackout.model_construct(),
    price_floors={name: instrument.price_floor for name, instrument in INSTRUMENTS.items()},
)
