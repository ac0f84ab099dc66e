"""The benchmark's seeded workload, and the peer's. All of it is simulated."""

import csv
import json
import random
import sys
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter
from chinese_calendar import is_workday

Entry = dict[str, object]
SEED = 20240621
AS_OF = "2025-05-30"
_PART = {"plan": "P2021", "part": "options"}
_YEARS = (2021, 2022, 2023)
_CAPITAL_EVENTS: list[tuple[str, str, Entry]] = [
    ("2021-09-15", "distribution", {"per": 10, "cash": "1.5"}),
    ("2022-05-18", "distribution", {"per": 10, "cash": "4", "bonus": 3}),
    ("2022-09-14", "distribution", {"per": 10, "cash": "1.2"}),
    ("2022-11-16", "rights_issue", {"per": 10, "rights": 2, "price": "12", "close": "24"}),
    ("2023-05-17", "distribution", {"per": 10, "cash": "3", "bonus": 2}),
    ("2023-09-13", "distribution", {"per": 10, "cash": "1.1"}),
    ("2024-01-17", "split", {"old": 1, "new": 2}),
    ("2024-05-15", "distribution", {"per": 10, "cash": "2", "bonus": 1}),
    ("2024-09-11", "distribution", {"per": 10, "cash": "0.8"}),
    ("2025-05-14", "distribution", {"per": 10, "cash": "1.6", "bonus": 4}),
]
_WHO = {"date": "日期", "participant": "工号"}
_WHERE = {"plan": "计划", "part": "部分"}
_HEADINGS = {
    "grant": _WHO | _WHERE | {"quantity": "授予数量"},
    "rating": _WHO | {"year": "考核年度", "grade": "考核结果"},
    "exercise": _WHO | _WHERE | {"quantity": "行权数量"},
}
_ROWS_A_FILE = 100_000  # within the limit on one sheet


def participant(number: int) -> str:
    return f"E{number:06}"


def exercise(number: int, day: str, quantity: int) -> Entry:
    return {
        "type": "exercise",
        "date": day,
        **_PART,
        "participant": participant(number),
        "quantity": quantity,
    }


def _company(people: int) -> Iterator[Entry]:
    yield {
        "type": "company",
        "date": "2021-01-04",
        "name": "示例股份",
        "code": "000000",
        "board": "sse_main",
        "shares": people * 10**6,
    }
    condition = {"metric": "net_profit", "growth_over": [2020], "at_least": "10%"}
    tranches = [
        {"months": [12 * n, 12 * n + 12], "share": share, "year": 2020 + n, "condition": condition}
        for n, share in enumerate(("40%", "30%", "30%"), 1)
    ]
    options = {
        "instrument": "option",
        "price": "45.60",
        "quantity": people * 50_000,
        "schedules": {"standard": {"tranches": tranches}},
    }
    ratings = {"A": "100%", "B": "90%", "C": "60%"}
    yield {
        "type": "plan",
        "date": "2021-06-07",
        "plan": "P2021",
        "ratings": ratings,
        "parts": {"options": options},
    }
    yield {"type": "plan_approved", "date": "2021-06-21", "plan": "P2021"}
    for year in (2020, *_YEARS):
        figures = {"net_profit": 10**9 + (year - 2020) * 2 * 10**8}
        yield {"type": "results", "date": f"{year + 1}-04-15", "year": year, "figures": figures}
    for day, kind, fields in _CAPITAL_EVENTS:
        yield {"type": kind, "date": day, **fields}
    for number, year in enumerate(_YEARS, 1):
        yield {"type": "vesting_check", "date": f"{year + 1}-06-20", **_PART, "tranche": number}


def entries(people: int) -> list[Entry]:
    """Each person has a grant, three ratings and six exercises. In order of date."""
    chance = random.Random(SEED)
    windows = {}
    for year in _YEARS:
        days = (date(year + 1, 7, 1) + timedelta(offset) for offset in range(200))
        windows[year] = [day.isoformat() for day in days if day.weekday() < 5 and is_workday(day)]
    made = list(_company(people))
    for number in range(1, people + 1):
        who, quantity = {"participant": participant(number)}, chance.randrange(10_000, 50_000)
        made.append({"type": "grant", "date": "2021-06-21", **_PART, **who, "quantity": quantity})
        for year in _YEARS:
            grade = chance.choice("AAABC")
            made.append(
                {"type": "rating", "date": f"{year + 1}-04-20", **who, "year": year, "grade": grade}
            )
            made += [
                exercise(number, day, chance.randrange(100, 800))
                for day in chance.sample(windows[year], 2)
            ]
    return sorted(made, key=lambda entry: str(entry["date"]))


def _closes() -> Iterator[Entry]:
    """A close for each trading day: a random walk that drifts up, and drops at each bonus."""
    chance, close = random.Random(SEED), 46.0
    growth = {
        day: float(str(fields.get("new", 1))) + float(str(fields.get("bonus", 0))) / 10
        for day, _, fields in _CAPITAL_EVENTS
    }
    day = date(2021, 6, 21)
    while day <= date.fromisoformat(AS_OF):
        # The exchanges closed on one working day, the eve of the 2024 Spring Festival.
        if day.weekday() < 5 and is_workday(day) and day != date(2024, 2, 9):
            close *= chance.uniform(0.99, 1.012) / growth.get(day.isoformat(), 1)
            yield {"type": "share_price", "date": day.isoformat(), "close": f"{close:.2f}"}
        day += timedelta(1)


def finance_entries(people: int) -> list[Entry]:
    """What gives the tax, journal and expense reports their work. Record it after `entries`.

    Ten people are officers. One in ten works for a subsidiary, and one in a hundred moves to it.
    """
    model = {
        "method": "black_scholes",
        "spot": "46",
        "volatility": ["25%", "27%", "28%"],
        "rate": ["1.5%", "2.1%", "2.75%"],
    }
    made: list[Entry] = [
        {"type": "valuation", "date": "2021-06-21", **_PART, **model},
        {"type": "estimate", "date": "2021-12-31", **_PART, "ratio": "90%"},
        {"type": "estimate", "date": "2022-12-31", **_PART, "ratio": "88%"},
        {"type": "tax_policy", "date": "2024-01-02", "paid_through": "2023-12-31"},
        *_closes(),
    ]
    subsidiary = {"type": "employment", "entity": "示例科技", "category": "research"}
    for number in range(1, people + 1):
        who = {"participant": participant(number)}
        if number <= 10:
            made.append({"type": "participant", "date": "2021-06-21", **who, "roles": ["officer"]})
        if number % 10 == 0:
            made.append({**subsidiary, "date": "2021-06-21", **who})
        elif number % 100 == 1:
            made.append({**subsidiary, "date": f"2022-{number // 100 % 12 + 1:02}-01", **who})
    return sorted(made, key=lambda entry: str(entry["date"]))


def count(people: int) -> int:
    return len(list(_company(people))) + 10 * people


def write_entries(path: Path, people: int) -> None:
    _write_lines(path, entries(people))


def _write_lines(path: Path, some: Iterable[Entry]) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(json.dumps(entry, ensure_ascii=False) + "\n" for entry in some)


def write_tables(folder: Path, people: int, suffix: str) -> list[str]:
    """Write the same entries as ".csv" or ".xlsx" tables, with the company's as JSON Lines.

    Return the arguments of the one command that imports them, all but `--db`.
    """
    write = {".csv": _write_csv, ".xlsx": _write_xlsx}[suffix]
    made, paths = entries(people), [folder / "company.jsonl"]
    _write_lines(paths[0], (entry for entry in made if entry["type"] not in _HEADINGS))
    for kind, headings in _HEADINGS.items():
        rows = [[entry[name] for name in headings] for entry in made if entry["type"] == kind]
        top: list[list[object]] = [[f"[type={kind}]"], [*headings.values()]]  # as in a template
        for number, start in enumerate(range(0, len(rows), _ROWS_A_FILE), 1):
            paths.append(folder / f"{kind}-{number}{suffix}")
            write(paths[-1], top, rows[start : start + _ROWS_A_FILE])
    return ["record", *map(str, paths)]


def _write_csv(path: Path, top: list[list[object]], rows: list[list[object]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(top + rows)


def _write_xlsx(path: Path, top: list[list[object]], rows: list[list[object]]) -> None:
    """As Excel saves one: with shared strings, and each date as a formatted number."""
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        dated = [[date.fromisoformat(str(day)), *rest] for day, *rest in rows]
        for number, row in enumerate(top + dated):
            sheet.write_row(number, 0, row)


def write_peer(path: Path, people: int, transactions: int) -> None:
    """As many two-posting transactions, over an account for each person."""
    chance = random.Random(SEED)
    with path.open("w", encoding="utf-8") as file:
        file.write("2021-01-01 open Equity:Pool\n")
        file.writelines(f"2021-01-01 open Assets:{participant(n)}\n" for n in range(1, people + 1))
        for number in range(transactions):
            day = date(2021, 6, 21) + timedelta(number * 1400 // transactions)
            account, quantity = participant(number % people + 1), chance.randrange(100, 800)
            file.write(
                f'{day} * "move"\n'
                f"  Assets:{account}  {quantity} OPT\n  Equity:Pool  -{quantity} OPT\n"
            )


if __name__ == "__main__":
    # FILE PEOPLE writes JSON Lines. FOLDER PEOPLE SUFFIX writes tables, and prints the arguments.
    if len(sys.argv) > 3:
        print(json.dumps(write_tables(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3])))
    else:
        write_entries(Path(sys.argv[1]), int(sys.argv[2]))
