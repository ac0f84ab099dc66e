"""Word's automatic numbers, such as 第一章 and （二）, which are not in a paragraph's text."""

import re
from collections import defaultdict

_DIGITS = "零一二三四五六七八九"
_CHINESE = ("chinese", "japanese", "taiwanese", "ideograph")


class Numbering:
    def __init__(self) -> None:
        self._levels: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)
        self._lists: dict[str, dict[str, str]] = defaultdict(dict)
        self._styles: dict[str, dict[str, str]] = defaultdict(dict)
        self._counts: dict[str, dict[int, int]] = defaultdict(dict)
        self._definition = ""
        self._open: dict[str, str] = {}

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        """Take in an element of numbering.xml or styles.xml."""
        if name == "abstractNum":
            self._definition, self._open = attributes.get("abstractNumId", ""), {}
        elif name == "lvl":
            self._open = self._levels[self._definition, int(attributes.get("ilvl", 0))]
        elif name == "num":
            self._definition, self._open = "", self._lists[attributes.get("numId", "")]
        elif name == "style":
            self._open = self._styles[attributes.get("styleId", "")]
        elif name in ("start", "numFmt", "lvlText", "abstractNumId", "numId", "ilvl"):
            self._open[name] = attributes.get("val", "")[:40]

    def label(self, properties: dict[str, str]) -> str:
        """Count a paragraph in its list, and return the number that Word would show."""
        stated = self._styles.get(properties.get("pStyle", ""), {}) | properties
        name, depth = stated.get("numId", ""), min(int(stated.get("ilvl") or 0), 8)
        definition = self._lists.get(name, {}).get("abstractNumId")
        if definition is None:
            return ""
        levels = [self._levels.get((definition, at), {}) for at in range(9)]
        if levels[depth].get("numFmt") in ("bullet", "none"):
            return ""
        counts = {at: count for at, count in self._counts[name].items() if at <= depth}
        counts[depth] = counts.get(depth, int(levels[depth].get("start") or 1) - 1) + 1
        self._counts[name] = counts

        def number(found: re.Match[str]) -> str:
            at = int(found[1]) - 1
            return _spell(counts.get(at, 1), levels[at].get("numFmt", ""))

        return re.sub(r"%([1-9])", number, levels[depth].get("lvlText", "")) + " "


def _spell(count: int, form: str) -> str:
    if form.startswith("decimalEnclosedCircle") and 0 < count <= 20:
        return chr(ord("①") + count - 1)
    if form.startswith(_CHINESE) and 0 < count < 100:
        tens, units = divmod(count, 10)
        return _DIGITS[tens] * (tens > 1) + "十" * (tens > 0) + _DIGITS[units] * (units > 0)
    return str(count)
