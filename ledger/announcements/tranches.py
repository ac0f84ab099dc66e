"""Writing one schedule, from every table that speaks of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ledger.announcements.audiences import Cutoff
from ledger.announcements.figures import as_percent
from ledger.announcements.targets.reading import Targets
from ledger.announcements.windows import Window, Windows
from ledger.announcements.worksheet import Stated, Worksheet


@dataclass(frozen=True)
class Layout:
    windows: list[Windows]
    targets: list[Targets]
    side: str | None = None  # of a reserve: before or after
    cutoffs: Sequence[Cutoff] = ()


def put_schedule(
    sheet: Worksheet, path: str, layout: Layout, rounds: str | None, lock: Stated[str] | None
) -> None:
    sizes = {len(table.rows) for table in layout.windows}
    if len(sizes) != 1:
        passages = " … ".join(table.passage for table in layout.windows)
        sheet.ask(path, "unclear" if sizes else "unread", passages)
        return
    size, passage = sizes.pop(), layout.windows[0].passage
    if rounds:
        sheet.put(f"{path}.rounds", rounds, passage)
    if layout.side:
        _put_cutoff(sheet, f"{path}.granted_{layout.side}", layout.cutoffs, passage)
    starts = [
        Stated(_start(row, table, rounds), table.passage)
        for table in layout.windows
        for row in table.rows
    ]
    start = sheet.settle(f"{path}.from", [each for each in starts if each.value])
    if lock and start == "grant":
        sheet.put(f"{path}.lock_from", lock.value, lock.passage)
    targets = [table for table in layout.targets if not table.is_summary] or layout.targets
    fits = all(len(table.rows) == size for table in targets)
    if targets:
        sheet.check("targets", f"{path}.tranches", fits, count=size)
    for at in range(size):
        here = f"{path}.tranches[{at + 1}]"
        _put_window(sheet, here, at, layout.windows)
        if fits and targets:
            _put_target(
                sheet, here, at, targets, [t for t in layout.targets if len(t.rows) == size]
            )
        else:
            shown = "\n".join(row.passage for table in targets[:1] for row in table.rows)
            for name in ("year", "condition"):
                sheet.ask(f"{here}.{name}", "unclear" if targets else "unread", shown)
    _check_windows(sheet, f"{path}.tranches", passage)


def _start(row: Window, table: Windows, rounds: str | None) -> str | None:
    """首次授予日 is the round's own day, unless the table is the reserve's alone."""
    is_borrowed = rounds == "reserve" and not table.audience.is_for_first
    return "grant" if row.start == "first_grant" and not is_borrowed else row.start


def _put_cutoff(sheet: Worksheet, setting: str, cutoffs: Sequence[Cutoff], passage: str) -> None:
    days = sorted({cutoff.when for cutoff in cutoffs if cutoff.when})
    said = next((cutoff.passage for cutoff in cutoffs if cutoff.when), passage)
    marked = {cutoff.when for cutoff in cutoffs if cutoff.is_exact and cutoff.when}
    # Of 9月30日（含）前 and 9月30日后, the first says where the day itself belongs.
    stated = [Stated(day, said) for day in (sorted(marked) if len(days) == 2 and marked else days)]
    taking = [cutoff.passage for cutoff in cutoffs if cutoff.takes_day]
    if sheet.settle(setting, stated) and taking and not sheet.get("cutoff_day"):
        sheet.put("cutoff_day", "before", taking[0])


def _put_window(sheet: Worksheet, here: str, at: int, tables: list[Windows]) -> None:
    months, shares = [], []
    for table in tables:
        row, lines = table.rows[at], table.passage.split("\n")
        passage = lines[at] if len(lines) == len(table.rows) else table.passage
        if row.closes and row.opens < row.closes:
            months.append(Stated([row.opens, row.closes], passage))
        if row.share:
            shares.append(Stated(as_percent(row.share), passage))
    sheet.reserve(here)
    sheet.settle(f"{here}.months", months)
    sheet.settle(f"{here}.share", shares)


def _put_target(
    sheet: Worksheet, here: str, at: int, tables: list[Targets], with_summary: list[Targets]
) -> None:
    rows = [table.rows[at] for table in with_summary]
    years = [Stated(row.year, row.passage.split("\n")[0]) for row in rows if row.year]
    if not years:
        sheet.ask(f"{here}.year", "unclear", rows[0].passage)
    sheet.settle(f"{here}.year", years)
    chapters = [table.rows[at] for table in tables]
    setting = f"{here}.condition"
    if any(row.condition is None for row in chapters):
        sheet.ask(setting, "unclear", chapters[0].passage)
        return
    figures = {
        row.figures
        for row in rows
        if row.condition and len(row.figures) == len(chapters[0].figures)
    }
    agrees = len(figures) == 1 and all(row.condition == chapters[0].condition for row in chapters)
    if len(rows) > 1:
        values = " / ".join(sorted(", ".join(each) for each in figures))
        sheet.check("repeats_agree", setting, agrees, values=values)
    if agrees:
        sheet.put(setting, chapters[0].condition, chapters[0].passage)
    else:
        sheet.ask(setting, "unclear", " … ".join(dict.fromkeys(row.passage for row in rows)))


def _check_windows(sheet: Worksheet, path: str, passage: str) -> None:
    tranches = sheet.get(path)
    shares = [tranche.get("share") for tranche in tranches]
    if all(shares):
        total = sum(
            (Fraction(s[:-1]) / 100 if s.endswith("%") else Fraction(s) for s in shares),
            Fraction(0),
        )
        if not sheet.check("shares", path, total == 1, total=as_percent(total)):
            for place in range(1, len(tranches) + 1):
                sheet.doubt(f"{path}[{place}].share", passage)
    months = [(place, t["months"]) for place, t in enumerate(tranches, 1) if "months" in t]
    for (_, earlier), (place, later) in pairwise(months):
        if later[0] <= earlier[0]:
            sheet.doubt(f"{path}[{place}].months", passage)
    if months and (life := sheet.get("life_months")):
        end = months[-1][1][1]
        sheet.check("life", path, end <= life, end=end, life=life)
