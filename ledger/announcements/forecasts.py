"""The table of expense by year (对各期会计成本的影响), and the month of grant that it assumes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.announcements.audiences import lead_of
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import NUMBER, UNITS, last_place, number
from ledger.announcements.formats.content import Cell
from ledger.announcements.instruments import Instruments, is_accounting

_YEAR = re.compile(r"(20\d\d)(?:年度?)?(?:\([^()]*\)|摊销.*)?")
_ASSUMED = re.compile(
    r"(?:假[设定]|预计)[^。;]{0,40}?(20\d\d)年(\d{1,2})月(?:(\d{1,2})日)?(?![^，。]{0,8}收盘价)"
)


@dataclass(frozen=True)
class Forecast:
    """Sums are in yuan."""

    years: dict[int, Fraction]
    step: Fraction  # what the last printed digit is worth
    shares: int | None
    assumed: tuple[int, int, int | None] | None  # the year, month and day of the grant
    passage: str


def forecasts(document: Document, instruments: Instruments) -> dict[str, Forecast]:
    """Return the first table, or line of a table, that is about each part alone."""
    found: dict[str, Forecast] = {}
    for block in document.tables:
        if not is_accounting(block):
            continue
        lead = lead_of(document, block)
        for head, row in _lines(block):
            own = "".join(cell.text for cell in row)
            heads = "".join(cell.text for cell in head)
            named = [instruments.named_in(text) for text in (own, heads, lead)]
            parts = next(filter(None, named), instruments.heading_of(block))
            if len(parts) == 1 and not re.search("(?<!不含)预留|第.[批期个]", own):
                unit = re.search(
                    "([万亿]?)元", heads + own + lead[-12:] + _unit_line(document, block)
                )
                forecast = _forecast(
                    head, row, unit[1] if unit else "万", _assumed(document, block)
                )
                if forecast:
                    found.setdefault(parts[0], forecast)
    return found


def _unit_line(document: Document, block: Block) -> str:
    return "".join(b.text for b in document.before(block, 2) if b.text.startswith("单位"))


def _lines(block: Block) -> Iterator[tuple[list[Cell], list[Cell]]]:
    grid = block.grid or []
    for lines in (grid, [list(column) for column in zip(*grid, strict=True)]):
        for at, head in enumerate(lines[:3]):
            if sum(bool(_YEAR.fullmatch(cell.text)) for cell in head) > 1:
                yield from ((head, row) for row in lines[at + 1 :])
                return


def _forecast(
    head: list[Cell], row: list[Cell], unit: str, assumed: tuple[int, int, int | None] | None
) -> Forecast | None:
    years, steps, shares = {}, [], None
    for title, cell in zip(head, row, strict=True):
        if not re.fullmatch(NUMBER, cell.text):
            continue
        if year := _YEAR.fullmatch(title.text):
            years[int(year[1])] = number(cell.text, unit)
            steps.append(last_place(cell.text) * UNITS[unit])
        elif counted := re.search(r"\((万?)[股份]", title.text):
            shares = int(number(cell.text, counted[1]))
    if not 1 < len(years) < 12 or not sum(years.values()):
        return None
    if assumed and not 0 <= min(years) - assumed[0] <= 1:
        assumed = None
    passage = "\n".join(" | ".join(cell.text for cell in line) for line in (head, row))
    return Forecast(years, min(steps), shares, assumed, passage)


def _assumed(document: Document, block: Block) -> tuple[int, int, int | None] | None:
    for near in [*document.before(block, 14), *document.after(block, 3)]:
        for found in _ASSUMED.finditer(near.text):
            if re.search("授[予权]", near.text) and 1 <= int(found[2]) <= 12:
                return int(found[1]), int(found[2]), int(found[3]) if found[3] else None
    return None
