"""The instruments (激励工具). Code asks one of these records, and never compares names."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ledger.language import Language, term

InstrumentName = Literal["option", "restricted_type1", "restricted_type2"]
Word = Literal["settle", "window", "price", "retire", "units"]


@dataclass(frozen=True, kw_only=True)
class Instrument:
    """The steps of an award's life are named by the entry types that record them."""

    name: InstrumentName
    registered: bool  # with the registrar, after its grant
    paid_at: Literal["registration", "exercise", "release"]
    settled_by: Literal["exercise", "release"]
    retired_by: Literal["repurchase", "cancellation"]
    # The lowest price for a new plan, as a share of the highest reference price.
    price_floor: Fraction
    disclosed_in: Literal["officer-options", "officer-stock"]

    @cached_property
    def issued_up_front(self) -> bool:
        """Whether the holder buys the shares at the start, and is a shareholder while waiting."""
        return self.paid_at == "registration"

    @property
    def payments(self) -> tuple[str, ...]:
        """The entry types that register, settle and retire it."""
        return (*["registration"] * self.registered, self.settled_by, self.retired_by)

    def word(self, word: Word, language: Language) -> str:
        """Return its own word for something, such as 行权, 解除限售 or 归属 for `settle`."""
        return term(f"{self.name}_{word}", language)


INSTRUMENTS: dict[str, Instrument] = {
    instrument.name: instrument
    for instrument in (
        Instrument(
            name="option",
            registered=True,
            paid_at="exercise",
            settled_by="exercise",
            retired_by="cancellation",
            price_floor=Fraction(1),
            disclosed_in="officer-options",
        ),
        Instrument(
            name="restricted_type1",
            registered=True,
            paid_at="registration",
            settled_by="release",
            retired_by="repurchase",
            price_floor=Fraction(1, 2),
            disclosed_in="officer-stock",
        ),
        Instrument(
            name="restricted_type2",
            registered=False,
            paid_at="release",
            settled_by="release",
            retired_by="cancellation",
            price_floor=Fraction(1, 2),
            disclosed_in="officer-stock",
        ),
    )
}
