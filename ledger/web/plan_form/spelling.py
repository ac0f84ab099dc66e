"""How a box writes a value: 40% for 0.4, 12.5亿 for a large amount, and lists on one line."""

import re
from typing import Any

from ledger.api.internal.plan_forms import Setting, number_in, plain

_ITEM = re.compile(r"\s*“([^”]*)”|([^,，、;；\n]+)")
_RANGE = re.compile(r"\s*(?:[~～至—–]|(?<=[\d%％ ])-)\s*")
_RATES = ("volatility", "put_volatility", "zero_below", "cap")
_UNITS = (("亿", 10**8), ("万", 10**4))


def written(setting: Setting, value: Any, *, rate: bool = False) -> str:
    """Write a value exactly. `rate` says that a bare number here is a percentage."""
    if isinstance(value, list | tuple):
        items = [written(setting, item, rate=rate) for item in value]
        return joined(items) if setting.kind == "values" else "~".join(items)
    if isinstance(value, bool):
        return str(value).lower()
    text = str(value)
    number = number_in(text) if re.fullmatch(r"-?[\d./]+", text) else None
    if number is None or "/" in plain(number):
        return text
    is_number = setting.form == "number"
    if "ratio" in setting.form or (is_number and (rate or setting.name in _RATES)):
        return f"{plain(number * 100)}%"
    for unit, size in _UNITS if is_number else ():
        if abs(number) >= size and number % (size // 10**4 * 100) == 0:
            return plain(number / size) + unit
    return f"{int(number):,}" if setting.form == "shares" and number.denominator == 1 else text


def joined(items: list[str]) -> str:
    return "、".join(item if split(item) == [item] else f"“{item}”" for item in items)


def split(text: str) -> list[str]:
    """Part a list. An item that holds a separator stands in quotation marks."""
    return [item for quoted, bare in _ITEM.findall(text) if (item := quoted or bare.strip())]


def value_of(setting: Setting, text: str) -> str | list[str]:
    """Turn a box's text into what an entry takes, leaving its checking to the entry."""
    if setting.kind == "values":
        items = split(text)
        return items[0] if setting.one_for_all and len(items) == 1 else items
    ends = _RANGE.split(text) if setting.form.startswith("range") else [text]
    return ends if len(ends) > 1 else text
