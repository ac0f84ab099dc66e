"""Which field a column's heading names, and in what unit."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, lru_cache

from ledger.intake.chinese import simplified
from ledger.intake.flat import FlatField, flat_fields
from ledger.intake.tables.unit_words import MULTIPLE, scale_of
from ledger.language import LANGUAGES, catalogue, label

MAX_HEADING = 200
_REMARK = re.compile(r"必填|选填|可选|required|optional|注\d*|含税|税前|\^?\d")
_FREE = re.compile(r"[\s_*\u200b-\u200f\u2060]")
_BRACKET = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_YEAR = re.compile(r"(?:fy)?((?:199|2[01]\d)\d)(?:年度?)?")
_SUFFIX = re.compile(rf"[/,]?((?:{MULTIPLE})[股份元]|(?<=[/,])[股份元%万])$")
_FILLER = re.compile("本次|本期|本年度?|当日|当期|的|^numberof")
# Words that make a figure one of another time, stage or person than the one being recorded.
_ANOTHER = re.compile(
    r"剩余|累计|尚|可(?!选)|已|未|持[有仓股]|余额|期初|年初|历史|往[年期]|[上去前]一?[年期次]|调整前|变更前|原"
    r"|半年|季度|月度|\d月|[hq][1-4]|第.{1,2}(?:个.{2,4})?[期批]|自评|初评|初步|建议|部门|公司|组织|单元"
    r"|申请|申报|委托|预计|计划(?:授予|行权|解除|归属|日)|股本|出生|入[职司]|到期|截止|起始|制表|打印"
    r"|last|previous|prior|remaining|cumulative|before|original|birth|self|interim|balance|requested"
)
_FORMAT_HINT = re.compile(
    r"[/、]|yy|年月日|格式|如|填|本年|全年|年度|满分|分制|^分$|最终|个人|等级|实际|final"
)
_GRADED = ("grade", "score", "ratio")  # what a rating may have a column of for each year


@dataclass(frozen=True)
class Column:
    heading: str
    field: str
    weak: bool = False  # used only if no other column names the field
    scale: Fraction | None = None
    instruments: tuple[str, ...] = ()
    year: str | None = None
    key: str | None = None  # within a mapping, as in `figures.net_profit`
    specific: bool = False  # named in this type's own words: 行权数量, and not just 数量
    doubtful: bool = False  # qualified in a way that may make it another figure: 考核结果（上年）

    @property
    def spread(self) -> tuple[tuple[str, ...], str | None]:
        return self.instruments, self.year

    @property
    def spreads(self) -> bool:
        """Several such columns may stand side by side, and each makes an entry."""
        return bool(self.instruments or self.year)


def folded_name(written: str) -> str:
    """Drop what people vary freely: width, case, spaces and joining marks."""
    if written.isascii() and written.isalnum():  # as most ids are
        return written.lower()
    return _FREE.sub("", unicodedata.normalize("NFKC", written)).casefold()


def folded(written: str) -> str:
    """Fold words for matching. Unlike names, they are the same in Traditional characters."""
    return _folded_again(written) if len(written) <= MAX_HEADING else _folded(written)


def _folded(written: str) -> str:
    return simplified(folded_name(written)).replace("帐", "账")


_folded_again = lru_cache(4096)(_folded)  # each cell of a row is asked several questions


def is_another_figure(words: str) -> bool:
    """Tell whether folded words mark a figure as a balance, an earlier one or someone else's."""
    return bool(_ANOTHER.search(words))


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


@dataclass
class Vocabulary:
    """The fields that a table may have, and every heading for them."""

    fields: dict[str, FlatField]
    purpose: str  # the entries' type, `holdings`, or nothing for several types
    words: dict[str, tuple[str, bool]] = field(default_factory=dict)
    specific: set[str] = field(default_factory=set)
    on_request: set[str] = field(default_factory=set)  # fields that a heading alone does not fill

    @classmethod
    def of(cls, fields: dict[str, FlatField], section: str | None) -> "Vocabulary":
        known, synonyms = cls(fields, section or ""), catalogue("headings")
        for name in fields:
            known._learn(name, synonyms["weak"].get(name, ()), weak=True)
        for name in fields:
            known._learn(name, synonyms["common"].get(name, ()))
            known._learn(name, [name, *(label(name, language) for language in LANGUAGES)])
        for name, words in synonyms.get(section or "", {}).items():
            if name in fields:
                known._learn(name, words)
                known.specific.update(map(folded, words))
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
            upper = self._read(folded(above))
            if upper and upper.field == found.field:  # as in a second language
                found = replace(upper, scale=found.scale or upper.scale)
            elif self.fields[found.field].shape == "number" and found.field not in _GRADED:
                found = None  # a 数量 under 已行权 is not the quantity
            elif is_another_figure(folded(above)):
                found = replace(found, doubtful=True)
        return found and replace(found, heading=shown)

    def chosen(self, name: str, heading: str) -> Column | None:
        """Return the column that the user calls `name`, with what its heading says besides."""
        named = Column("", name) if name in self.fields else self.column(name)
        if named is None:
            return None
        written, counts = folded(heading[:MAX_HEADING]), self.fields[named.field].counts
        units = map(scale_of, [*_BRACKET.findall(written), *_SUFFIX.findall(written)])
        year = _YEAR.search(written) if named.field in _GRADED and "grade" in self.fields else None
        return Column(
            heading,
            named.field,
            weak=named.field == "participant" and self.words.get(written, ("", False))[1],
            scale=named.scale or next(filter(None, units), None),
            instruments=named.instruments or (instruments_in(written)[0] if counts else ()),
            year=named.year or (year[1] if year else None),
            key=named.key,
        )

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
            return self._word(written)
        scale, qualifiers, kept = None, "", ""
        not_shares = bool(re.search("元|%|yuan|rmb|cny", written))
        for remark in _BRACKET.findall(written):
            if unit := scale_of(remark):
                scale = unit
            elif instruments_in(remark)[0] or _YEAR.fullmatch(remark):
                kept += remark
            elif not _REMARK.fullmatch(remark):
                qualifiers += remark
        written = _BRACKET.sub("", written)
        if suffix := _SUFFIX.search(written):
            scale, written = scale_of(suffix[1]), written[: suffix.start()]
        found = self._named(written + kept)
        if found is None or (not_shares and self.fields[found.field].counts):
            return None
        if qualifiers and self.fields[found.field].shape == "number" and found.field != "score":
            return None  # 数量（手） and 数量（调整前） are not the quantity
        is_hint = _FORMAT_HINT.search(qualifiers) and not is_another_figure(qualifiers)
        return replace(found, scale=scale, doubtful=bool(qualifiers) and not is_hint)

    def _word(self, written: str) -> Column:
        name, weak = self.words[written]
        specific = written in self.specific or name not in ("quantity", "date")
        return Column("", name, weak, specific=specific)

    def _named(self, written: str) -> Column | None:
        if written in self.words:
            return self._word(written)
        if (year := _YEAR.search(written)) and "grade" in self.fields:
            rest = _YEAR.sub("", written) or "grade"
            if self.words.get(rest, ("",))[0] in _GRADED:
                return replace(self._word(rest), year=year[1])
        instruments, rest = instruments_in(written)
        rest = _FILLER.sub("", rest) or ("quantity" if instruments else "")
        if rest not in self.words:
            return None
        found = self._word(rest)
        return replace(found, instruments=instruments if self.fields[found.field].counts else ())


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
    words = Vocabulary.of(fields, entry_types[0] if len(entry_types) == 1 else None)
    listed = catalogue("headings")["on_request"]
    freely = {n for kind in entry_types for n in flat_fields(kind) if n not in listed.get(kind, ())}
    words.on_request = {n for kind in entry_types for n in listed.get(kind, ())} - freely
    return words
