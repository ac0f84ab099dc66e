"""The peer companies (对标企业) that a target is compared with."""

import re

from ledger.announcements.document import Document
from ledger.announcements.worksheet import Worksheet

_CODE = re.compile(r"\d{6}(?:\.[A-Z]{2})?|\d{4,5}\.HK")


def read_peers(document: Document, sheet: Worksheet) -> None:
    """List the peers, if a condition needs them and their count is the one announced."""
    if not re.search("peer_percentile|peer_mean", str(sheet.get("parts"))):
        return
    counts = {int(found[1]) for _, found in document.find(r"(\d{1,3})家[^，。]{0,25}对标")}
    for block in document.tables:
        grid = block.grid or []
        columns = [at for at, cell in enumerate(grid[0]) if "代码" in cell.text]
        listed = [
            row[at].text for at in columns for row in grid[1:] if re.search(r"\w", row[at].text)
        ]
        codes = list(dict.fromkeys(text for text in listed if "代码" not in text))
        if len(codes) > 2 and all(map(_CODE.fullmatch, codes)) and counts <= {len(codes)}:
            sheet.put("peers", codes, block.shown)
            return
    sheet.ask("peers")
