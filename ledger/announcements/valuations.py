"""Each part's valuation, as the announcement estimates it, checked against its table of expense."""

import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ledger.announcements.conventions import Award, fit
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import NUMBER, as_percent, as_price, number, ratio
from ledger.announcements.forecasts import Forecast, forecasts
from ledger.announcements.instruments import OPTION, TYPE1, Instruments, is_accounting
from ledger.announcements.worksheet import Stated, Worksheet
from ledger.domain.arithmetic import plain, rounded
from ledger.language import say

_NAMES = {
    "spot": "标的股票?的?(?:价格?|现价)|股票?市?价格?(?=:)|市场价格|收盘价格?",
    "volatility": "波动率",
    "rate": "无风险(?:收益率|利率)",
    "dividend_yield": "股息率|分红(?:收益)?率|股息收益率|股利率",
    "term_years": "有效期|(?:预期|剩余|期权)(?:期限|年限|寿命)",
}
_UNITS = {"spot": "元", "term_years": "(?:年|个月)"}
_UNIT_VALUE = rf"每[股份][^，。]{{0,14}}?(?:公允价值|股份支付|成本)[^，。\d]{{0,30}}({NUMBER})元"
_Values = dict[str, Stated[Any]]
_Inputs = dict[str, list[Stated[Any]]]


def read_valuations(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    inputs: dict[str, _Inputs] = defaultdict(lambda: defaultdict(list))
    for block, keys in _passages(document, instruments):
        for name, stated in _inputs_in(block):
            for key in keys:
                inputs[key][name].append(stated)
    tables = forecasts(document, instruments)
    for kind, key in instruments.keys.items():
        path, award = f"valuation.{key}", _award(sheet, key, tables.get(key))
        own = inputs[key]
        differing = {name for name, each in own.items() if len({str(s.value) for s in each}) > 1}
        if not award or (differing and "volatility" in own):
            passage = "".join(dict.fromkeys(s.passage for each in own.values() for s in each))
            sheet.ask(path, "unclear" if passage else "unread", passage)
            continue
        table = tables.get(key)
        read = {name: each[0] for name, each in own.items()}
        _put_best(sheet, path, list(_candidates(kind, read, award, table)), award, table)


def _passages(document: Document, instruments: Instruments) -> Iterator[tuple[Block, list[str]]]:
    """Yield what is said of the expense, each with the parts that were last named."""
    keys = list(instruments.keys.values())
    for block in document.blocks:
        if not is_accounting(block):
            continue
        section = instruments.heading_of(block)
        is_input = any(re.match(f".{{0,4}}(?:{words})", block.body) for words in _NAMES.values())
        if not is_input and not block.grid:
            names = re.sub("行权|归属|解除限售", "", block.text)
            keys = instruments.named_in(names) or keys
        yield block, section if len(section) == 1 else keys


def _inputs_in(block: Block) -> Iterator[tuple[str, Stated[Any]]]:
    for line, shown in zip(block.text.split("\n"), block.shown.split("\n"), strict=True):
        bare = re.sub(r"\((?:[^()]|\([^()]*\))*\)| ", "", line)
        for name, words in _NAMES.items():
            unit = _UNITS.get(name, "%")
            item = rf"{NUMBER}{unit}?"
            lead = r"(?:分别|均|取值?|约|人民币|每股|[为是:=|]|(?:" + words + "))*"
            source = (
                line if name == "spot" and not re.search(rf"(?:{words}){lead}\d", bare) else bare
            )
            found = re.search(
                rf"(?:{words}){lead}\(?((?:{item}[、，/和及]){{0,9}}{NUMBER}{unit}|0(?![\d.]))",
                source,
            )
            if found and (value := _value(name, found[1])):
                yield name, Stated(value, shown)
        if re.search("认沽|看跌|限制成本|折[价扣]", line):
            yield "put", Stated(True, shown)
        if found := re.search(_UNIT_VALUE, bare):
            yield "unit_values", Stated(as_price(number(found[1])), shown)


def _value(name: str, written: str) -> Any:
    figures = [number(each) for each in re.findall(NUMBER, written)]
    if name == "spot":
        return as_price(figures[0]) if len(figures) == 1 and figures[0] else None
    if name == "term_years":
        return [plain(figure / 12 if written.endswith("月") else figure) for figure in figures]
    return [as_percent(figure / 100) for figure in figures]


def _award(sheet: Worksheet, key: str, forecast: Forecast | None) -> Award | None:
    part = sheet.get(f"parts.{key}")
    tranches = sheet.get(f"parts.{key}.schedules.standard.tranches") or []
    if (
        not tranches
        or "price" not in part
        or not all(t.keys() >= {"months", "share"} for t in tranches)
    ):
        return None
    shares = (forecast and forecast.shares) or part.get("quantity", 0) - part.get("reserve", 0)
    waits = [(t["months"][0], shares * (ratio(t["share"]) or Fraction(0))) for t in tranches]
    return Award(number(part["price"]), waits) if shares > 0 and waits[0][0] else None


def _candidates(
    kind: str, read: _Values, award: Award, forecast: Forecast | None
) -> Iterator[_Values]:
    """Yield the valuations that the text allows, the likeliest first."""
    size = len(award.tranches)
    if "volatility" in read:
        # Stock that is valued less a put, for some holders or for all, is left to the user.
        if kind != TYPE1 and "put" not in read and (model := _model(read, size)):
            yield model
        return
    units = [read["unit_values"]] if "unit_values" in read else []
    if kind == OPTION:
        for unit in units:
            listed = Stated([unit.value] * size, unit.passage)
            yield {"method": Stated("given", unit.passage), "unit_values": listed}
        return
    spots = [read["spot"]] if "spot" in read else []
    if forecast:
        # The table's total over its shares is the value of one, if that comes to whole fen.
        shares, total = sum(shares for _, shares in award.tranches), sum(forecast.years.values())
        each = Fraction(rounded(Fraction(total) / shares, 2))
        if abs(each * shares - total) <= forecast.step * 2 < shares / 400:
            units.append(Stated(as_price(each), forecast.passage))
    spots += [Stated(as_price(award.price + number(each.value)), each.passage) for each in units]
    for spot in spots:
        yield {"method": Stated("intrinsic", spot.passage), "spot": spot}


def _model(read: _Values, size: int) -> _Values:
    """Give each of Black-Scholes's lists one value for each tranche."""
    if not read.keys() >= {"spot", "rate"}:
        return {}
    values = {"method": Stated("black_scholes", read["volatility"].passage), "spot": read["spot"]}
    for name in ("volatility", "rate", "term_years", "dividend_yield"):
        if stated := read.get(name):
            if len(stated.value) not in (1, size):
                return {}
            is_one = name == "dividend_yield" and len(set(stated.value)) == 1
            listed = stated.value * (size // len(stated.value))
            values[name] = Stated(listed[0] if is_one else listed, stated.passage)
    return values


def _put_best(
    sheet: Worksheet, path: str, candidates: list[_Values], award: Award, table: Forecast | None
) -> None:
    """Put a valuation that gives the table. Failing that, only a model's inputs are sure."""
    for values in candidates:
        inputs = {name: stated.value for name, stated in values.items()}
        if table and (found := fit(inputs, award, table)):
            conventions = ", ".join(f"{name}: {value}" for name, value in found.settings.items())
            details = {"day": found.granted, "difference": rounded(found.difference, 0)}
            sheet.check("expense", path, True, conventions=conventions, **details)
            # A forecast may count from the start of the month in which the plan is announced.
            day = max(found.granted.isoformat(), sheet.get("date") or "")
            settings = found.settings | {"date": day}
            _put(sheet, path, values | {k: Stated(v, table.passage) for k, v in settings.items()})
            return
    if table and candidates:
        sheet.check("expense", path, False)
    why, passage = ("unclear", table.passage) if table else ("unread", "")
    if candidates and "volatility" in candidates[0]:
        _put(sheet, path, candidates[0])
        sheet.ask(f"{path}.first_month", why, passage)
    else:
        sheet.ask(path, why, passage)


def _put(sheet: Worksheet, path: str, values: _Values) -> None:
    for name, stated in values.items():
        sheet.put(f"{path}.{name}", stated.value, stated.passage)
    sheet.get(path)["note"] = say("output.draft_estimate", sheet.language)
