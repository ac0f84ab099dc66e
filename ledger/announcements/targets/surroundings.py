"""The rest of a table's section, where its figures are defined and turned into a ratio."""

import re
from dataclasses import dataclass

from ledger.announcements.audiences import lead_of
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import YEAR
from ledger.announcements.targets.tables import TargetTable

_NEXT_SUBJECT = "个人|部门|业务单元|组织|条线|板块|子公司层面|科学性|合理性"
_REACH = 30
_MOST_ROWS, _LONGEST_SECTION = 100, 8000


@dataclass(frozen=True)
class Surroundings:
    lead: str
    notes: list[Block]
    rows: list[list[str]]  # of the tables that hold no tranche
    shown: str
    is_read: bool = True

    @property
    def text(self) -> str:
        return "".join(block.text for block in self.notes)


def surroundings_of(document: Document, table: TargetTable, holders: set[Block]) -> Surroundings:
    """Gather the section. `holders` are all the tables that hold targets."""
    block = table.rows[0].block
    earlier = []
    for before in document.before(block, 12):
        earlier.append(before)
        if before.is_heading and re.search("考核|业绩|条件", before.text):
            break
    later = []
    for after in document.after(block, _REACH):
        opening = after.body[:14] if after.label or after.is_heading else after.text[:8]
        has_left = after.label and after.is_heading and len(after.parents) < len(block.parents) - 1
        if not after.grid and (
            re.search(_NEXT_SUBJECT, opening) or has_left or "章" in opening[:4]
        ):
            break
        later.append(after)
    is_section = bool(earlier) and earlier[-1].is_heading
    section = [*(earlier[::-1] if is_section else earlier[:1]), *later]
    # A payout table that shares a grid with the first grant's targets also serves the reserve's.
    rows = table.others + [
        [cell.text for cell in dict.fromkeys(row)]
        for each in section
        if each.grid and not re.search("证券代码|股票代码|个人", each.text)
        for row in each.grid
        if each not in holders
        or not re.search(rf"第.{{1,2}}[个批次期]|{YEAR}", "".join(c.text for c in row))
    ]
    notes = [each for each in section if not each.grid]
    if len(rows) > _MOST_ROWS or sum(len(each.text) for each in section) > _LONGEST_SECTION:
        return Surroundings("", [], [], "", is_read=False)
    scales = [" | ".join(row) for row in rows if re.search("[≥≤]", "".join(row))]
    meanings = [each.shown for each in notes if re.search("”[^。]{0,20}[指以]", each.text)]
    lead = "".join(each.text for each in earlier[1::-1] if not each.grid) or lead_of(
        document, block
    )
    return Surroundings(lead, notes, rows, "\n".join(dict.fromkeys([*scales, *meanings[:2]])))
