"""The plan's life, its caps and deadlines, and its blackouts."""

import re
from collections import defaultdict

from ledger.announcements.document import Block, Document
from ledger.announcements.figures import COUNT, NUMBER, as_percent, count, number
from ledger.announcements.instruments import Instruments, is_accounting, is_history
from ledger.announcements.worksheet import Stated, Worksheet

_LIFE = (
    rf"有效期(?!内)限?([^;。]{{0,160}}?(?:不得?超过|最长为?|不长于|共计?)|为|:)({COUNT})(个月|年)(?!度)"
    rf"|有效期(?!内)为?(自[^，;。]{{2,30}}?起)计?算?的?({COUNT})(个月|年)(?![度后内])"
)
_AT_MOST = "[不未]得?超过[^，。]{0,30}(?:股本总额|总股本|股份总数)的?"
_CAPS = {
    "all_plans": "(?:全部|所有)[^，。]{0,12}有效[^，。]{0,50}" + _AT_MOST,
    "person": "(?:任何一名|任一|单个|单一)(?:(?!超过)[^。;]){0,70}" + _AT_MOST,
}
_REPORTS = {
    "annual": "(?<!半)年度报告|(?<!半)年报|定期报告",
    "half_year": "半年度?报|中期报告|定期报告",
    "quarterly": "季度报告|季报|定期报告",
    "forecast": "业绩预告",
    "flash": "业绩快报",
}
_EXCLUDED = r"(?:不包[括含]|不含)((?:\([^()]*\)|(?!但|包[括含])[^。;()，])*)"
_ROLES = {
    "director": "(?<![立部])董事(?!会)",
    "officer": "高级管理人员",
    "independent_director": "独立董事",
    "outside_director": "外部董事",
    "supervisor": "监事",
    "major_holder": "5%以上",
    "controller": "实际控制人",
    "foreigner": "外籍",
}


def read_life(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    """Read the life of the plan, and of any part whose own is shorter or starts elsewhere."""
    lives: dict[str, dict[str | None, list[Stated[int | str]]]] = {
        name: defaultdict(list) for name in ("life_months", "life_from")
    }
    for block, found in document.find(_LIFE):
        if is_accounting(block) or is_history(block) or _is_model_term(block, found):
            continue
        clause = block.text[: found.end()].rpartition(";")[2]
        parts = instruments.named_in(clause) or instruments.heading_of(block)
        key = parts[0] if len(parts) < len(instruments.keys) else None
        months = count(found[2] or found[5]) * (12 if (found[3] or found[6]) == "年" else 1)
        lives["life_months"][key].append(Stated(months, block.shown))
        starts = re.findall(
            "[自从为]([^，]*?(?:登记|授[予权])[^，]*?)(?:起|至)", block.text[found.start() :]
        )
        if starts and not re.search(
            "登记.*[和或].*授[予权]之?日|授[予权]之?日.*[和或].*登记", starts[0]
        ):
            start = "registration" if "登记" in starts[0] else "grant"
            lives["life_from"][key].append(Stated(start, block.shown))
    for name, by_part in lives.items():
        whole = by_part.pop(None, [])
        longest = max(by_part.values(), key=lambda own: own[0].value, default=[])
        if not whole and name == "life_months" and len(by_part) < len(instruments.keys):
            longest = []
        value = sheet.settle(name, whole or longest)
        for key, own in by_part.items():
            if any(each.value != value for each in own):
                sheet.settle(f"parts.{key}.{name}", own)


def _is_model_term(block: Block, found: re.Match[str]) -> bool:
    return bool(
        re.search(
            "(决议|授权)的?$|行权期?$" if "最长" not in found[0] else "决议的?$",
            block.text[: found.start()],
        )
    ) or (block.text[found.end() : found.end() + 1] == "、")


def read_limits(document: Document, sheet: Worksheet) -> None:
    """Read what the plan states. Where it is silent, the regulations' limits apply."""
    for name, pattern in _CAPS.items():
        caps = [
            Stated(as_percent(number(found[1]) / 100), block.shown)
            for block, found in document.find(rf"{pattern}({NUMBER})%")
            if name == "person" or not re.search("任何|任一|单[个一]|每", block.text[: found.end()])
        ]
        sheet.settle(f"limits.{name}", caps, ask=False)
    days = document.find(rf"(?:审议通过|条件成就)[^，。]{{0,25}}?({COUNT})日内[^。]{{0,30}}授予")
    sheet.settle(
        "limits.grant_days", [Stated(count(f[1]), b.shown) for b, f in days][:1], ask=False
    )
    months = document.find(rf"预留[^。;]{{0,40}}审议通过[^，。]{{0,12}}?({COUNT})个月内")
    stated = [Stated(count(found[1]), block.shown) for block, found in months]
    sheet.settle("limits.reserve_months", stated, ask=False)
    _read_excluded(document, sheet)
    for block, _ in document.find("(尚在|尚处于|正在|仍在)(实施|有效期)"):
        sheet.ask("limits.other_plans", "other_plans", block.shown)


def _read_excluded(document: Document, sheet: Worksheet) -> None:
    roles: set[str] = set()
    passages = []
    for block, found in document.find(_EXCLUDED):
        named = {role for role, word in _ROLES.items() if re.search(word, found[1])}
        if "激励对象" in block.text and named - roles:
            roles |= named
            passages.append(block.shown)
    if re.search("(?<!不)包括[^。;不]{0,60}高级管理人员", document.text):
        roles -= {"director", "officer"}  # only one round or class leaves them out
    if "independent_director" in roles:
        # The law bars supervisors, whether or not the company still has any.
        roles |= {"supervisor", "outside_director"} if "director" in roles else {"supervisor"}
        listed = [role for role in _ROLES if role in roles]
        sheet.put("limits.excluded_roles", listed, "".join(passages))


def read_blackout(document: Document, sheet: Worksheet) -> None:
    days: dict[str, list[Stated[int]]] = defaultdict(list)
    through, passages = set(), []
    rest = "[^;。]*(?:;因特殊原因[^;。]*)?"
    for block, found in document.find(rf"([^，;。:]{{2,40}}?)前({COUNT})[日天](?=({rest}))"):
        kinds = [kind for kind, name in _REPORTS.items() if re.search(name, found[1])]
        for kind in kinds if not re.search("推迟|至|原预约", found[1]) else ():
            days[kind].append(Stated(count(found[2]), block.shown))
            if re.search(r"至公告日(?!前)|公告日日终|含.{0,6}公告日|至公告当日", found[3]):
                through.add(kind)
                passages.append(block.shown)
    if not days:
        sheet.ask("blackout")
        return
    for kind in _REPORTS:
        sheet.settle(f"blackout.{kind}", days[kind])
    if through:
        listed = [kind for kind in _REPORTS if kind in through]
        sheet.put("blackout.through_publication", listed, passages[0])
    after = document.find(rf"重大(?:事件|事项)[^。;]*披露[^，。;]{{0,3}}后的?({COUNT})个交易日")
    stated = [Stated(count(found[1]), block.shown) for block, found in after]
    sheet.settle("blackout.trading_days_after_disclosure", stated, ask=False)
