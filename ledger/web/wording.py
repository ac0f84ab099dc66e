"""Messages and names in the page's own words.

The catalogue's messages serve the command and the API too, so they name fields, entry types and
commands as those are typed. A page shows each key as the label of its form, and links to the form.
Where that is not enough, `web.message_<code>` or `web.remedy_<code>` is said in its place.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from string import Formatter

from ledger import Finding
from ledger.api.internal.entry_forms import typed_entry_types
from ledger.language import Language, catalogue, label, say, term
from ledger.output.cells import text_of
from ledger.output.usual_names import named
from ledger.problems import Problem, without_passwords
from ledger.web.addresses import address
from ledger.web.plan_settings import BEHIND, form_label

# A key, perhaps with its value, unless it is a placeholder or part of a file's name.
_KEY = re.compile(
    r" ?(?<![\w.{-])`?([a-z][a-z0-9_]+)(?:: ([a-z][a-z0-9_]+))?`?(?![\w}-]) ?", re.ASCII
)
_PARSER_TEXT = re.compile(r"[（(]\{detail\}[）)]")
_FLAGS = re.compile(r" ?[（(]--[^）)]*[）)]")
_RECORDS = re.compile(r"(录入|补录|记录|用|改为)$")
_NAMED = {"part": "part", "parts": "part", "round": "round", "schedule": "schedule"}
_NAMED |= {"metric": "metric", "benchmark": "metric", "subject": "metric"}
_KEYS = {"choices", "closest", "others", "other", "needed", "roles", "kind", "kinds", "known"}
_KEYS |= {"reason", "cause", "type", "instrument", "fitting", "field", "earlier", "later"}
_COUNTS = {"quantity", "stored", "derived", "surplus", "wanted", "held", "short"}
_COUNTS |= {"amount", "paid", "due", "owed"}
OWN_WORDS = {"release": "settle", "settled": "settle", "cancellation": "retire"}
OWN_WORDS |= {"resolution": "retire", "cancelled": "retire"}
_KNOWN_FIELDS = ("plan", "part", "round", "participant", "year", "unit", "benchmark")


@dataclass(frozen=True)
class Said:
    code: str
    message: str
    remedy: str
    links: list[tuple[str, str]]  # the words and the address of each form that would mend it
    settings: tuple[str, ...] = ()  # of the plan, which may be the cause
    about: Mapping[str, str] = field(default_factory=dict)  # the plan, part and date, if known


def cell_text(column: str, value: object, language: Language) -> str:
    """Write a value for a page, with thousands separators."""
    text = text_of(column, value, language, grouped=True)
    if (column, language) == ("measure", "zh"):
        return re.sub(r"(\w+)\[(\d{4})\]", r"\2 年\1", text)
    return text


def state_label(state: str, instrument: str, language: Language) -> str:
    """Return the label of a quantity in one instrument's words, such as 已归属 for `settled`."""
    own = catalogue("terms").get(f"{instrument}_state_{state}") if language == "zh" else None
    return str(own[language]) if own else label(state, language)


def in_own_words(value: str, instrument: str | None, language: Language) -> str:
    """Name a type of entry or a movement in one instrument's words, such as 归属 for `release`."""
    if language != "zh" or instrument is None or value not in OWN_WORDS:
        return term(value, language)
    if (value, instrument) == ("cancelled", "restricted_type1"):  # before registration, unpaid
        return state_label(value, instrument, language)
    words = term(f"{instrument}_{OWN_WORDS[value]}", language)
    return say("web.resolution_to", language, what=words) if value == "resolution" else words


def word_for(key: str, language: Language) -> str:
    """Return what the forms call a field, a setting or a fixed value. Users' own words are kept."""
    if language != "zh":
        return key
    places = [("web", f"word_{key}"), ("labels", key), ("terms", key), ("web", f"choice_{key}")]
    places += [("terms", f"{kind}_named_{key}") for kind in dict.fromkeys(_NAMED.values())]
    found = (catalogue(name).get(item) for name, item in places)
    return next((str(entry[language]) for entry in found if entry), key)


def field_path(path: str, language: Language) -> str:
    """Word a path such as `parts.stock.price`."""
    if language != "zh":
        return label(path, language)
    pieces = re.findall(r"[^.\[\]]+", path)
    return " › ".join(f"第 {p} 项" if p.isdecimal() else word_for(p, language) for p in pieces)


def templates_of(code: str, language: Language) -> tuple[str, str, list[str]]:
    """Return a problem's message and remedy for a page, and the entry types that they name."""
    types: list[str] = []

    def relabel(found: re.Match[str]) -> str:
        key, value = found.groups()
        is_field = key in catalogue("labels") and not _RECORDS.search(found.string[: found.start()])
        is_type = key in typed_entry_types() and not is_field
        words = term(key, language) if is_type else word_for(key, language)
        if key in BEHIND.get(code, ()) and not value:
            words = form_label(key, language) or words
        if words == key:
            return found[0]
        types.extend([key] * is_type)
        return f"“{words}：{_value(value, language)}”" if value else f"“{words}”"

    texts = []
    for kind, suffix in (("message", ""), ("remedy", "_remedy")):
        own = catalogue("web").get(f"{kind}_{code}")
        text = own[language] if own else catalogue("problems")[code][language + suffix]
        text = _FLAGS.sub("", text)
        chinese = _KEY.sub(relabel, _PARSER_TEXT.sub("", text)) if language == "zh" else None
        for name in BEHIND.get(code, ()) if language == "en" else ():
            text = text.replace(f"`{name}`", f"“{form_label(name, language)}”")
        texts.append(chinese or text.replace("`", ""))
    if language != "zh":
        types = templates_of(code, "zh")[2]
    return texts[0], texts[1], list(dict.fromkeys(types))


def say_problem(item: Problem | Finding, language: Language, person: Callable[[str], str]) -> Said:
    """Word a problem or a finding. `person` puts a name beside an id."""
    details = item.details if isinstance(item, Problem) else _details_of(item, language)

    def show(name: str, value: object) -> str:
        if isinstance(value, Problem):
            return say_problem(value, language, person).message
        if isinstance(value, list | tuple):
            return ("、" if language == "zh" else ", ").join(show(name, v) for v in value) or "-"
        text = "-" if value is None else without_passwords(str(value))
        if name in _COUNTS and re.fullmatch(r"-?\d{4,}(\.\d+)?", text):
            return f"{Decimal(text):,}"
        if name in ("participant", "participants"):
            return person(text)
        if name == "known" and (kind := next((k for k in _NAMED if k in item.code), None)):
            name = kind  # `unknown_round` lists rounds
        if name in _NAMED:
            return " ".join(named(_NAMED[name], word, language) for word in text.split(" "))
        if name == "choices" and getattr(item, "field", None) == "keep" and language == "zh":
            own = catalogue("web").get(f"choice_{text}")  # `part` is no field here
            return str(own[language]) if own else _value(text, language)
        if name in ("choices", "closest", "others", "needed", "earlier", "later", "what"):
            return word_for(text, language)
        return _value(text, language) if name in _KEYS else text

    message, remedy, types = templates_of(item.code, language)
    shown = {name: show(name, value) for name, value in details.items()}
    given = {name: details[name] for name in _KNOWN_FIELDS if name in details}
    if item.code == "close_missing" and "day" in details:
        types, given = ["share_price"], {"date": details["day"]}
    elif item.code == "taxes_late":
        types = list(dict.fromkeys(["tax_payment", *types]))
    links = [(term(name, language), address(f"/record/{name}", **given)) for name in types]
    events = {str(details[name]) for name in ("event", "other", "by") if name in details}
    links += [(name, f"/log/{name}") for name in sorted(events) if re.fullmatch(r"ev-\d+", name)]
    causes = [value for value in details.values() if isinstance(value, Problem)]
    codes = [item.code, *(cause.code for cause in causes)]
    settings = tuple(dict.fromkeys(name for code in codes for name in BEHIND.get(code, ())))
    known = {"date": item.date} if isinstance(item, Finding) else {}
    sources = (known, details, *(cause.details for cause in causes))
    about = {n: str(s[n]) for s in sources for n in ("plan", "part", "date") if s.get(n)}
    try:
        message, remedy = message.format_map(shown), remedy.format_map(shown)
    except KeyError:  # a finding that is not in this catalogue's words
        assert isinstance(item, Finding)
        message, remedy = item.message, item.remedy
    return Said(item.code, message, remedy, links, settings, about)


def _value(text: str, language: Language) -> str:
    """A value is more often a term than a field of the same name."""
    if language != "zh":
        return text
    return term(text, language) if text in catalogue("terms") else word_for(text, language)


def _details_of(finding: Finding, language: Language) -> Mapping[str, object]:
    """Read the details back from a finding, which keeps only its finished sentences."""
    texts = catalogue("problems")[finding.code]
    details: dict[str, str] = {}
    for key, sentence in ((language, finding.message), (f"{language}_remedy", finding.remedy)):
        pieces = list(Formatter().parse(texts[key]))
        pattern = "".join(re.escape(text) + "(.*?)" * bool(name) for text, name, _, _ in pieces)
        if found := re.fullmatch(pattern, sentence, re.DOTALL):
            details |= dict(zip([p[1] for p in pieces if p[1]], found.groups(), strict=True))
    return details
