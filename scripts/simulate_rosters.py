"""Writes each example's roster.jsonl: placeholder people at the plan's real head count and totals.

Run it with no arguments. Nothing is random, so the files change only when this script does.
The history.yaml beside each roster names some of these people, and says what is published fact.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import cycle, islice
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "ledger" / "examples"
LOT = 100
WEIGHTS = (6, 9, 4, 5, 12, 3, 7, 5, 4, 8, 3)

Entry = dict[str, object]


def spread(total: int, count: int) -> list[int]:
    """Uneven holdings in whole lots that add up to the total."""
    weights = list(islice(cycle(WEIGHTS), count))
    holdings = [total * weight // sum(weights) // LOT * LOT for weight in weights]
    holdings[-1] += total - sum(holdings)
    return holdings


def grant(day: str, plan: str, part: str, number: int, quantity: int, **more: object) -> Entry:
    who = {"participant": f"E{number:03}", "name": f"激励对象{number:03}"}
    where = {"type": "grant", "date": day, "plan": plan, "part": part}
    return where | who | {"quantity": quantity} | more


def ratings(
    day: str, year: int, numbers: Iterable[int], usual: tuple[str, ...], others: Mapping[int, str]
) -> Iterator[Entry]:
    for number in numbers:
        grade = others.get(number, usual[number % len(usual)])
        who = f"E{number:03}"
        yield {"type": "rating", "date": day, "participant": who, "year": year, "grade": grade}


def office(title: str, *roles: str, **more: object) -> Entry:
    return {"title": title, "roles": roles, **more}


def jiufeng() -> Iterator[Entry]:
    # Two leavers and one C rating, of 16,500 shares each, give the published first check.
    holdings = spread(2_348_500 - 3 * 16_500, 131) + [16_500] * 3
    for number, quantity in enumerate(holdings, 1):
        for part in ("stock", "options"):
            yield grant("2024-06-21", "JF2024", part, number, quantity)
    yield from ratings("2025-04-18", 2024, range(1, 133), ("B", "A", "B"), {132: "C"})
    serving = [number for number in range(1, 133) if number not in (10, 20)]
    yield from ratings("2026-04-17", 2025, serving, ("A", "B"), {45: "C", 77: "C", 101: "D"})


def milkyway() -> Iterator[Entry]:
    officers = {1: office("副总经理", "officer"), 2: office("财务总监", "officer")}
    for number, quantity in enumerate([200_000, 100_000, *spread(3_220_500, 79)], 1):
        schedule = "class1" if number <= 40 else "class2" if number <= 60 else "class3"
        more = {"schedule": schedule} | officers.get(number, {})
        yield grant("2024-05-06", "MW2024", "options", number, quantity, **more)
    yield grant("2024-05-06", "MW2024", "stock", 82, 100_000)
    assessed = [*range(1, 41), *range(61, 78), 82]  # the second class starts with 2025
    yield from ratings("2025-04-15", 2024, assessed, ("良好", "优秀"), {25: "合格", 70: "不合格"})


def dajia() -> Iterator[Entry]:
    officers = {
        1: office("董事长", "director", "controller"),
        2: office("董事、总经理、财务总监", "director", "officer"),
        3: office("董事会秘书", "officer"),
        4: office("董事、副总经理", "director", "officer"),
        5: office("副总经理", "officer"),
    }
    # The allocation tables give seven options for every three shares.
    units = [35_000, 30_000, 25_000, 20_000, 10_000, *spread(300_000, 28)]
    for number, unit in enumerate(units, 1):
        profile = {"hired": f"{2012 + number % 11}-07-01"} | officers.get(number, {})
        yield grant("2024-01-22", "DJ2023", "stock", number, 3 * unit, **profile)
        yield grant("2024-01-22", "DJ2023", "options", number, 7 * unit)
    for number, quantity in enumerate(spread(500_000, 4), 6):
        yield grant("2024-11-18", "DJ2023", "options", number, quantity, reserve=True)
    serving = [number for number in range(1, 33) if number != 30]
    yield from ratings("2025-04-22", 2024, serving, ("A", "B+"), {8: "B", 19: "B", 27: "C"})


def zhongmi() -> Iterator[Entry]:
    officer = office("副总经理", "officer", term_ends="2027-06-30")
    yield grant("2024-12-09", "ZM2024", "stock", 1, 100_000, **officer)
    for number, quantity in enumerate(spread(4_503_000, 226), 2):
        yield grant("2024-12-09", "ZM2024", "stock", number, quantity)
    lower = dict.fromkeys(range(30, 228, 30), "达标") | {111: "不合格"}
    yield from ratings("2025-04-25", 2024, range(1, 228), ("良好", "优秀", "良好"), lower)


def dongyuan() -> Iterator[Entry]:
    term = "2026-05-31"
    allocation = [
        (175_000, office("总经理", "officer", term_ends=term)),
        (110_000, office("副总经理", "officer", term_ends=term)),
        (24_000, office("财务负责人", "officer", term_ends=term)),
        (15_000, office("核心员工", "staff")),
        (54_000, office("董事", "director", term_ends=term)),
        (81_000, office("董事", "director", term_ends=term)),
        (81_000, office("董事", "director", term_ends=term)),
    ]
    for number, (quantity, profile) in enumerate(allocation, 1):
        yield grant("2021-07-30", "DY2021", "stock", number, quantity, **profile)
    yield from ratings("2022-04-26", 2021, range(1, 8), ("合格",), {})
    yield from ratings("2023-04-25", 2022, (1, 2, 3, 5, 6, 7), ("合格",), {})


ROSTERS: dict[str, Callable[[], Iterator[Entry]]] = {
    roster.__name__: roster for roster in (jiufeng, milkyway, dajia, zhongmi, dongyuan)
}


def roster_bytes(name: str) -> bytes:
    lines = (json.dumps(entry, ensure_ascii=False) + "\n" for entry in ROSTERS[name]())
    return "".join(lines).encode("utf-8")


if __name__ == "__main__":
    for example in ROSTERS:
        (EXAMPLES / example / "roster.jsonl").write_bytes(roster_bytes(example))
