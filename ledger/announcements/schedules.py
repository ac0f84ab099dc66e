"""Putting windows and targets together as each part's schedules, for classes and reserves too."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ledger.announcements.audiences import Cutoff, cutoff_in
from ledger.announcements.document import Document
from ledger.announcements.figures import ratio
from ledger.announcements.instruments import TYPE2, Instruments
from ledger.announcements.targets.reading import Targets, read_targets
from ledger.announcements.tranches import Layout, put_schedule
from ledger.announcements.windows import Windows, read_windows
from ledger.announcements.worksheet import Stated, Worksheet

Table = TypeVar("Table", Windows, Targets)
_NAMES = {None: "reserve", "before": "reserve_early", "after": "reserve_late"}


@dataclass(frozen=True)
class _Sameness:
    """A statement that the reserve follows the first grant, or only that it has a last day."""

    parts: list[str]
    cutoff: Cutoff | None
    of_windows: bool
    of_targets: bool


def read_schedules(document: Document, instruments: Instruments, sheet: Worksheet) -> None:
    named = re.search(r"20\d\d", f"{sheet.get('date')} {sheet.get('name')}")
    year = int(named[0]) if named else None
    all_windows = read_windows(document, instruments, year)
    all_targets = read_targets(document, instruments, year)
    all_same = list(_samenesses(document, instruments, year))
    for kind, key in instruments.keys.items():
        windows = [table for table in all_windows if key in table.audience.parts]
        targets = [table for table in all_targets if key in table.audience.parts]
        same = [each for each in all_same if key in each.parts]
        firsts = _first_layouts(windows, targets)
        reserves = {}
        if sheet.get(f"parts.{key}.reserve") != 0 and len(firsts) == 1:
            reserves = _reserve_layouts(windows, targets, same)
        if not any(layout.windows for layout in firsts.values()):
            sheet.ask(f"parts.{key}.schedules")
            continue
        has_own = bool(reserves) or (len(firsts) > 1 and sheet.get(f"parts.{key}.reserve") != 0)
        lock = None if kind == TYPE2 else _lock(document, instruments, key)
        for name, layout in (firsts | reserves).items():
            rounds = "reserve" if name in reserves else "first" if has_own else None
            put_schedule(sheet, f"parts.{key}.schedules.{name}", layout, rounds, lock)
        _check_summary(document, instruments, sheet, key)
        if has_own and not reserves:
            sheet.ask(f"parts.{key}.schedules.reserve")
    for block, _ in document.find("(公司层面[^。;]{0,8}(比例|系数)|X)[^。;]{0,20}(四舍五入|取整)"):
        sheet.ask("ratio_rounding", "unclear", block.shown)


def _check_summary(
    document: Document, instruments: Instruments, sheet: Worksheet, key: str
) -> None:
    """Compare the first grant's table with any sentence that lists its shares."""
    path = f"parts.{key}.schedules.standard.tranches"
    shares = [ratio(tranche.get("share", "")) for tranche in sheet.get(path) or []]
    for block, clause in document.clauses("比例") if shares and all(shares) else ():
        found = re.search(r"比例(?:分别|依次)为:?((?:[\d./]+%?[、，和]){1,9}[\d./]+%?)", clause)
        if not found or re.search(
            "预留|类激励对象|考核", block.text[: block.text.index(clause)] + clause
        ):
            continue
        if (instruments.named_in(clause) or instruments.heading_of(block)) == [key]:
            listed = list(map(ratio, re.split("[、，和]", found[1])))
            tabled = "、".join(tranche["share"] for tranche in sheet.get(path))
            if not sheet.check(
                "repeats_agree",
                f"{path}[1].share",
                listed == shares,
                values=f"{found[1]} / {tabled}",
            ):
                for place in range(1, len(shares) + 1):
                    sheet.doubt(f"{path}[{place}].share", block.shown)
                return


def _first_layouts(windows: list[Windows], targets: list[Targets]) -> dict[str, Layout]:
    windows = [table for table in windows if table.audience.is_for_first]
    targets = [table for table in targets if table.audience.is_for_first]
    tables: list[Windows | Targets] = [*windows, *targets]
    classes = sorted({each for table in tables for each in table.audience.classes})
    if len(classes) < 2:
        return {"standard": Layout(windows, targets)}
    return {
        f"class{each}": Layout(_of_class(windows, each), _of_class(targets, each))
        for each in classes
    }


def _of_class(tables: list[Table], number: int) -> list[Table]:
    own = [table for table in tables if table.audience.classes == (number,)]
    shared = [table for table in tables if number in table.audience.classes]
    return own or shared or [table for table in tables if not table.audience.classes]


def _reserve_layouts(
    windows: list[Windows], targets: list[Targets], same: list[_Sameness]
) -> dict[str, Layout]:
    """Return the reserve's own schedules, or none if it has the first grant's in every case."""
    tables: list[Windows | Targets] = [*windows, *targets]
    stated = [table.audience.cutoff for table in tables] + [each.cutoff for each in same]
    cutoffs = [cutoff for cutoff in stated if cutoff]
    layouts = {}
    for side in ("before", "after") if cutoffs else (None,):
        layouts[_NAMES[side]] = Layout(
            _of_reserve(windows, side, [each.cutoff for each in same if each.of_windows]),
            _of_reserve(targets, side, [each.cutoff for each in same if each.of_targets]),
            side,
            cutoffs,
        )
    lapses = any(re.search("作废|失效", cutoff.passage) for cutoff in cutoffs)
    if lapses and not any(t.audience.cutoff and t.audience.cutoff.side == "after" for t in tables):
        layouts.pop("reserve_late", None)  # a reserve that is not granted in time is lost
    is_first = all(t.audience.is_for_first for t in tables) and not cutoffs
    return {} if is_first and all(layout.windows for layout in layouts.values()) else layouts


def _of_reserve(
    tables: list[Table], side: str | None, same: Sequence[Cutoff | None]
) -> list[Table]:
    def applies(cutoff: Cutoff | None) -> bool:
        return cutoff is None or cutoff.side == side

    own = [t for t in tables if t.audience.reserve and applies(t.audience.cutoff)]
    exact = [table for table in own if table.audience.cutoff]
    firsts = [table for table in tables if table.audience.is_for_first]
    if exact:
        return exact
    if any(cutoff and cutoff.side == side for cutoff in same):
        return firsts
    apart = [table for table in own if not table.audience.first]
    if apart or own:
        return apart or own
    if any(map(applies, same)):
        return firsts
    return [table for table in firsts if not table.audience.first]


def _samenesses(
    document: Document, instruments: Instruments, year: int | None
) -> Iterator[_Sameness]:
    for block, clause in document.clauses("预留"):
        deadline = re.search("未能?在[^，]*前[^，]*，预留[^，]{0,8}(?:失效|作废)", clause)
        if deadline and (cutoff := cutoff_in(deadline[0], year)):
            yield _Sameness(instruments.of(block), cutoff, of_windows=False, of_targets=False)
        if not (same := re.search("[与和同]首次[^:]{0,60}?(?:一致|相同)|同首次|参照首次", clause)):
            continue
        words = clause[: same.end()]
        if "预留" in words and not re.search("价格|会计处理|激励对象的|标准|依据", words):
            of_targets = bool(re.search("考核|业绩", words))
            of_windows = bool(
                re.search("时间|比例|等待期|(行权|限售|解锁|归属)期?(安排|期)", words)
            )
            cutoff = cutoff_in(words, year)
            of_windows = of_windows and (not of_targets or "时间" in words)
            if not of_windows and not of_targets:  # its heading says what is meant
                of_targets = block.under("考核")
                of_windows = not of_targets
            yield _Sameness(instruments.of(block), cutoff, of_windows, of_targets)


def _lock(document: Document, instruments: Instruments, key: str) -> Stated[str] | None:
    """Find a wait that counts from registration, whatever the windows count from."""
    for block, _ in document.find(r"(?:限售期|等待期|锁定期)[^。;]{0,60}?登记"):
        if key in instruments.of(block):
            return Stated("registration", block.shown)
    return None
