"""The names, dates and amounts of a filing, as an announcement writes them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from ledger.domain.arithmetic import rounded
from ledger.domain.plan import PlanState, Pool
from ledger.language import Language, catalogue, say, term
from projections.filings.document import Blank, Percent, Value, printed

_CHINESE_NUMBERS = "一二三四五六七八九十"
_BESIDE_CHINESE = re.compile(r"(?<=[^\x00-\x7f]) | (?=[^\x00-\x7f])")


@dataclass(frozen=True)
class Words:
    language: Language

    def __call__(self, key: str, pool: Pool | None = None, /, **details: Value) -> str:
        """Return a sentence, with any numbers and dates written out and the pool's own words."""
        written = {
            name: self.day(value) if isinstance(value, date) else printed(value)
            for name, value in details.items()
        }
        own = self._own(pool) if pool else {}
        return say(f"output.filing_{key}", self.language, **own | written)

    def _own(self, pool: Pool) -> dict[str, str]:
        word, language = pool.instrument.word, self.language
        name = pool.instrument.name
        return {
            "instrument": self.instrument(pool),
            "settle": word("settle", language),
            "window": word("window", language),
            "price_word": word("price", language),
            "retire": word("retire", language),
            "unit": self(f"unit_{name}"),
        }

    def head(self, key: str, pool: Pool | None = None, /, **details: Value) -> str:
        """Return a heading, which in English starts with a capital."""
        text = self(key, pool, **details)
        return text[:1].upper() + text[1:]

    def heads(self, keys: str, pool: Pool | None = None) -> tuple[str, ...]:
        return tuple(self.head(f"column_{key}", pool) for key in keys.split())

    def instrument(self, pool: Pool) -> str:
        """Type I is plain restricted stock, unless its plan has Type II as well."""
        instrument = pool.instrument
        kin = {
            p.instrument for p in pool.plan.pools.values() if p.instrument.settled_by == "release"
        }
        if instrument.issued_up_front and len(kin) == 1:
            return self("sole_stock")
        if instrument.settled_by == "exercise":
            return self("options")
        return term(instrument.name, self.language)

    def part(self, pool: Pool) -> str:
        """Name a part by its instrument, and by its own name too if that does not tell it apart."""
        alike = [p for p in pool.plan.pools.values() if p.instrument is pool.instrument]
        if len(alike) == 1:
            return self.instrument(pool)
        return self("aside", text=self.instrument(pool), aside=self.named("part", pool.name))

    def plan(self, plan: PlanState) -> str:
        return plan.terms.name or self("unnamed_plan", plan=plan.id)

    def round(self, pool: Pool, name: str) -> str:
        """Return 首次授予 for `first`. A key that a reader would not know gives its date."""
        if (named := self.named("round", name)) != name or not name.isascii():
            return named
        found = pool.rounds[name]
        return self("dated_reserve" if found.reserve else "dated_round", day=found.granted_on)

    def award(self, pool: Pool, round_name: str) -> str:
        return self("award", round=self.round(pool, round_name), part=self.part(pool))

    def named(self, kind: str, key: str) -> str:
        entry = catalogue("terms").get(f"{kind}_named_{key}")
        return str(entry[self.language]) if entry else key

    def with_metrics(self, text: str) -> str:
        """Name the usual metrics in a sentence of the plan's terms."""
        text = re.sub(r"[a-z][a-z0-9_]*", lambda found: self.named("metric", found[0]), text)
        return _BESIDE_CHINESE.sub("", text) if self.language == "zh" else text

    def cause(self, key: str | None, pool: Pool | None = None) -> str:
        if key == "expired" and pool:
            return self("cause_expired_unsettled", pool)
        own = f"filing_cause_{key}" in catalogue("output")
        return self(f"cause_{key}") if own else term(key or "other", self.language)

    def day(self, day: date) -> str:
        return f"{day.year}年{day.month}月{day.day}日" if self.language == "zh" else str(day)

    def number(self, number: int) -> str:
        """Return the number of a section or a tranche, which Chinese spells out."""
        if self.language != "zh" or not 0 < number < 100:
            return str(number)
        tens, ones = divmod(number, 10)
        lead = _CHINESE_NUMBERS[tens - 1] * (tens > 1) + "十" * (tens > 0)
        return lead + _CHINESE_NUMBERS[ones - 1] * (ones > 0)

    def listed(self, items: Iterable[str]) -> str:
        return self("comma").join(dict.fromkeys(items))

    def prices(self, prices: Iterable[Decimal | None]) -> Value:
        """Return the one price, or all of them side by side."""
        known = sorted({price for price in prices if price is not None})
        return known[0] if len(known) == 1 else " / ".join(map(printed, known)) or None

    @property
    def blank(self) -> Blank:
        return Blank(self("blank"))


def in_wan(quantities: Iterable[int]) -> list[Decimal]:
    """Return quantities in 万, all with the decimals that it takes to lose no share."""
    listed = list(quantities)
    decimals = 4 if any(quantity % 100 for quantity in listed) else 2
    return [rounded(Fraction(quantity, 10_000), decimals) for quantity in listed]


def share_of(part: int, whole: int | None) -> Percent | None:
    """Return a percentage to two decimals, or four if it would otherwise read as nothing."""
    if not whole:
        return None
    exact = Fraction(100 * part, whole)
    return Percent(rounded(exact, 2) or rounded(exact, 4 if part else 2))
