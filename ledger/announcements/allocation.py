"""The table that shares a part out among its people (分配情况), read for its totals alone."""

import re
from dataclasses import dataclass

from ledger.announcements.document import Block, Document
from ledger.announcements.figures import NUMBER, UNITS, last_place, number
from ledger.announcements.instruments import Instruments


@dataclass(frozen=True)
class Allocation:
    total: int
    reserve: int
    step: int  # the shares that its last printed digit stands for
    passage: str


def allocations(document: Document, instruments: Instruments) -> dict[str, Allocation]:
    """Return the table of each part that has exactly one."""
    found: dict[str, list[Allocation]] = {}
    for block in document.tables:
        grid = block.grid or []
        if not re.search("姓名|职务", "".join(cell.text for cell in grid[0])):
            continue
        for column, cell in enumerate(grid[0]):
            unit = re.search(r"\((万?)[股份]", cell.text)
            if unit and "比例" not in cell.text:
                parts = instruments.named_in(cell.text) or instruments.heading_of(block)
                if len(parts) == 1 and (table := _totals(block, column, unit[1])):
                    found.setdefault(parts[0], []).append(table)
    return {key: tables[0] for key, tables in found.items() if len(tables) == 1}


def _totals(block: Block, column: int, unit: str) -> Allocation | None:
    total, reserve, lines = None, "0", []
    for row in block.grid or []:
        name, figure = "".join(cell.text for cell in row[:column]), row[column].text
        is_total = bool(re.search("[合总]计", name)) and not re.search("首次|预留", name)
        if not is_total and "预留" not in name:
            continue
        if not re.fullmatch(NUMBER, figure):
            return None
        total, reserve = (figure, reserve) if is_total else (total, figure)
        lines.append(" | ".join(cell.text for cell in dict.fromkeys(row)))  # no one's name
    # The reserve's line may follow the first grant's total.
    is_last = bool(lines) and bool(re.search("[合总]计", lines[-1]))
    if total is None or not is_last or (reserve == "0" and "首次" in block.text):
        return None
    step = int(last_place(total) * UNITS[unit])
    return Allocation(int(number(total, unit)), int(number(reserve, unit)), step, "\n".join(lines))
