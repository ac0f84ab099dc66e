"""Which field a column's heading names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache

from ledger.intake.flat import FlatField, flat_fields
from ledger.language import LANGUAGES, catalogue, label

MAX_HEADING = 200
SCALES = {"": 1, "千": 10**3, "万": 10**4, "百万": 10**6, "千万": 10**7, "亿": 10**8}
UNIT = r"(百万|千万|千|万|亿)?(元/[股份]|股/份|份/股|股/万份|份/万股|股|份|元)?"
_UNIT = re.compile(f"(?:单位:?|unit:?|in)?(?:人民币)?{UNIT}")
_ENGLISH_UNITS = {
    **dict.fromkeys(("shares", "options", "units", "yuan", "rmb", "cny"), 1),
    **dict.fromkeys(("thousands", "'000", "000s"), 10**3),
    **dict.fromkeys(("10k", "10000", "10,000", "0'000"), 10**4),
    "millions": 10**6,
}
_REMARK = re.compile(r"必填|选填|可选|required|optional|注\d*|含税|税前|\d")
_BRACKET = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_YEAR = re.compile(r"(?:fy)?((?:199|2[01]\d)\d)(?:年度?)?")


@dataclass(frozen=True)
class Column:
    heading: str
    field: str
    weak: bool = False  # used only if no other column names the field
    scale: Fraction | None = None
    instruments: tuple[str, ...] = ()
    year: str | None = None
    key: str | None = None  # within a mapping, as in `figures.net_profit`

    @property
    def spreads(self) -> bool:
        """Several such columns may stand side by side, and each makes an entry."""
        return bool(self.instruments or self.year)


def folded(written: str) -> str:
    """Without what people vary freely: width, case, spaces and joining marks."""
    return re.sub(
        r"[\s_*\u200b-\u200f\u2060]", "", unicodedata.normalize("NFKC", written)
    ).casefold()


def instruments_in(written: str) -> tuple[tuple[str, ...], str]:
    """The instruments that folded text names, and the text without them."""
    named: list[tuple[str, ...]] = []
    for word, instruments in _instrument_words():
        if word in written:
            named.append(instruments)
            written = written.replace(word, "")
    return (named[0] if len(set(named)) == 1 else ()), written


@cache
def _instrument_words() -> list[tuple[str, tuple[str, ...]]]:
    words: dict[str, tuple[str, ...]] = {}
    for instrument, spellings in catalogue("headings")["instruments"].items():
        for word in map(folded, spellings):
            words[word] = (*words.get(word, ()), instrument)
    return sorted(words.items(), key=lambda pair: -len(pair[0]))


def scale_of(unit: str) -> Fraction | None:
    if unit == "%":
        return Fraction(1, 100)
    if english := _ENGLISH_UNITS.get(re.sub("^in|(?<=.)(shares|options|yuan)$", "", unit)):
        return Fraction(english)
    match = _UNIT.fullmatch(unit)
    return Fraction(SCALES[match[1] or ""]) if match and any(match.groups()) else None


@dataclass
class Vocabulary:
    """The fields that a table may have, and every heading for them."""

    fields: dict[str, FlatField]
    words: dict[str, tuple[str, bool]] = field(default_factory=dict)

    @classmethod
    def of(cls, fields: dict[str, FlatField], section: str | None) -> "Vocabulary":
        known, synonyms = cls(fields), catalogue("headings")
        for name in fields:
            known._learn(name, synonyms["weak"].get(name, ()), weak=True)
        for name in fields:
            known._learn(name, synonyms["common"].get(name, ()))
            known._learn(name, [name, *(label(name, language) for language in LANGUAGES)])
        for name, words in synonyms.get(section or "", {}).items():
            known._learn(name, words)
        return known

    def _learn(self, name: str, words: Iterable[str], *, weak: bool = False) -> None:
        self.words |= {folded(word).replace("-", ""): (name, weak) for word in words}

    def column(self, heading: str, above: str = "") -> Column | None:
        """`above` is the heading that spans this one, in a header of two rows."""
        shown = " ".join(f"{above} {heading}".split())
        if len(shown) > MAX_HEADING:
            return None
        found = self._keyed(shown) or self._read(folded(shown))
        if found is None and above and (found := self._read(folded(heading))):
            # A 数量 under 已行权 is not the quantity.
            found = None if self.fields[found.field].shape == "number" else found
        return found and replace(found, heading=shown)

    def _keyed(self, heading: str) -> Column | None:
        match = re.fullmatch(r"(.+?)[.:：] ?(.+?)(?: ?[(（](.*)[)）])?", heading)
        name, _ = self.words.get(folded(match[1]), ("", False)) if match else ("", False)
        if not match or not name or self.fields[name].shape != "mapping":
            return None
        scale = scale_of(folded(match[3] or ""))
        return Column("", name, scale=scale, key=match[2]) if scale or not match[3] else None

    def _read(self, written: str) -> Column | None:
        written = written.rstrip(":.").replace("-", "")
        if written in self.words:
            return Column("", *self.words[written])
        scale, qualified, kept = None, False, ""
        not_shares = bool(re.search("元|%|yuan|rmb|cny", written))
        for remark in _BRACKET.findall(written):
            if unit := scale_of(remark):
                scale = unit
            elif instruments_in(remark)[0] or _YEAR.fullmatch(remark):
                kept += remark
            elif not _REMARK.fullmatch(remark):
                qualified = True
        written = _BRACKET.sub("", written)
        if suffix := re.search(r"[/,]?((?:百万|千|万|亿)[股份元]|(?<=[/,])[股份元%])$", written):
            scale, written = scale_of(suffix[1]), written[: suffix.start()]
        found = self._named(written + kept)
        if found is None or (qualified and self.fields[found.field].shape == "number"):
            return None  # 数量（手） and 数量（调整前） are not the quantity
        return (
            None if not_shares and self.fields[found.field].counts else replace(found, scale=scale)
        )

    def _named(self, written: str) -> Column | None:
        if written in self.words:
            return Column("", *self.words[written])
        if (year := _YEAR.search(written)) and "grade" in self.fields:
            rest = _YEAR.sub("", written)
            if not rest or self.words.get(rest, ("",))[0] == "grade":
                return Column("", "grade", year=year[1])
        instruments, rest = instruments_in(written)
        rest = re.sub("本次|本期|的|^numberof", "", rest)
        name, weak = self.words.get(rest or ("quantity" if instruments else ""), ("", False))
        if not name:
            return None
        return Column("", name, weak, instruments=instruments if self.fields[name].counts else ())


@cache
def vocabulary(*entry_types: str) -> Vocabulary:
    """For several types at once, a heading that means different things to each is not known."""
    fields = {"type": FlatField("text", required=False)}
    for entry_type in entry_types:
        fields |= flat_fields(entry_type)
    # Not fields of the entries, but ways to say whose they are and in which part.
    if "participant" in fields:
        fields.setdefault("name", FlatField("text", required=False))
        fields["holders"] = FlatField("number", required=False)
    if "part" in fields:
        fields["instrument"] = FlatField("text", required=False)
    return Vocabulary.of(fields, entry_types[0] if len(entry_types) == 1 else None)
