"""Open boxes on a Chinese page hold words such as 首次授予, where the ledger keeps a key."""

import re
from contextlib import suppress

from ledger.api.internal.names import KnownNames
from ledger.language import term
from ledger.output.usual_names import named
from ledger.problems import Refused
from ledger.web.request import PageRequest

BY_METRIC = ("figures", "answers")  # boxes with a line for each metric
_ROUNDS = ("first", "reserve", "deferred")
_CAUSES = ("company_target", "rating", "expired", "service", "company_cut", "withdrew")
_FIGURE_NAME = re.compile(r"^[^=＝\n]+?(?= *[=＝])", re.MULTILINE)


_YUAN = re.compile(r"(?<=[\d万亿]) ?元(/[股份])?\s*$", re.MULTILINE)
_SHARES = re.compile(r"(?<=[\d万亿]) ?[股份]\s*$")
_IN_YUAN = (
    "price",
    "cash",
    "diluted_cash",
    "spot",
    "close",
    "market_price",
    "amount",
    "paid",
    "par",
)
_IN_SHARES = ("quantity", "shares", "per", "bonus", "diluted_bonus", "rights")


def without_unit(box: str, typed: str) -> str:
    """Drop the unit that a box is in anyway: 元 from 11.8亿元, and 股 from 5万股."""
    if box in _IN_YUAN or box == "figures":
        return _YUAN.sub("", typed)
    return _SHARES.sub("", typed) if box in _IN_SHARES else typed


def unit_of(box: str, instrument: str | None) -> str:
    """Return the Chinese unit of a box's figure, or nothing where that is not certain."""
    if box == "quantity":
        return term(f"{instrument}_units", "zh") if instrument else ""
    return "元" if box in _IN_YUAN else "股" if box in _IN_SHARES else ""


def spoken_names(box: str, known: KnownNames) -> dict[str, str]:
    """Return the Chinese for each key that a box may hold. A user's own name is left alone."""
    kind = (
        "metric" if box in BY_METRIC else {"benchmark": "metric", "cause": "reason"}.get(box, box)
    )
    if kind == "reason":
        words = {key: term(key, "zh") for key in (*known.get(kind, ()), *_CAUSES)}
    elif kind in ("part", "round", "schedule", "metric"):
        keys = (*known.get(kind, ()), *_ROUNDS * (kind == "round"))
        words = {key: named(kind, key, "zh") for key in keys}
    else:
        return {}
    # Where a user has chosen those very words as a name, they must go on meaning that.
    return {key: key if text in words else text for key, text in words.items()}


def in_words(request: PageRequest, figures: str) -> str:
    """Name the metrics in lines of `metric = figure`."""
    spoken = spoken_names("figures", request.known_names(company_only=True))
    names = spoken if request.language == "zh" else {}
    return _FIGURE_NAME.sub(lambda found: names.get(found[0], found[0]), figures)


def to_keys(request: PageRequest, box: str, values: list[str]) -> list[str]:
    """Turn what was typed back into the ledger's keys, and a person's name into their id."""
    values = [without_unit(box, value) for value in values]
    if box == "participant":
        with suppress(Refused):  # the form then says that the name is shared
            return [request.people.id_of(value) for value in values]
    if box not in ("round", "reason", "cause", "benchmark", *BY_METRIC):
        return values
    known = request.known_names()
    keys = {text: key for key, text in spoken_names(box, known).items()}
    if box in BY_METRIC:
        return [_FIGURE_NAME.sub(lambda name: keys.get(name[0], name[0]), v) for v in values]
    return [keys.get(value.strip(), value) for value in values]
