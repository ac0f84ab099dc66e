"""From an announcement's bytes to a draft."""

import re
from typing import Any

from ledger.announcements.adjustments import read_adjustments
from ledger.announcements.company import read_company
from ledger.announcements.document import Document
from ledger.announcements.draft import Draft
from ledger.announcements.formats import read_content
from ledger.announcements.instruments import TYPE1, instruments_of, is_plan
from ledger.announcements.leavers import read_leavers
from ledger.announcements.limits import read_blackout, read_life, read_limits
from ledger.announcements.peers import read_peers
from ledger.announcements.pools import read_pools
from ledger.announcements.prices import read_prices
from ledger.announcements.ratings import read_ratings
from ledger.announcements.repurchases import read_repurchases, usual_basis
from ledger.announcements.schedules import read_schedules
from ledger.announcements.screening import screen
from ledger.announcements.valuations import read_valuations
from ledger.announcements.worksheet import Worksheet
from ledger.language import Language
from ledger.problems import refusal


def read_announcement(data: bytes, language: Language) -> Draft:
    document, sheet = Document(read_content(data)), Worksheet(language)
    instruments = instruments_of(document)
    if not instruments.keys or not is_plan(document):
        raise refusal("not_an_announcement")
    read_company(document, sheet)
    for instrument, key in instruments.keys.items():
        sheet.put(f"parts.{key}.instrument", instrument, instruments.passages[instrument])
    read_life(document, instruments, sheet)
    read_prices(document, instruments, sheet)
    read_pools(document, instruments, sheet)
    read_limits(document, sheet)
    read_blackout(document, sheet)
    read_ratings(document, instruments, sheet)
    read_schedules(document, instruments, sheet)
    read_peers(document, sheet)
    read_adjustments(document, instruments, sheet)
    usual = usual_basis(document)
    if TYPE1 in instruments.keys:
        read_repurchases(document, sheet, usual)
    read_leavers(document, instruments, sheet, usual.value if usual else None)
    read_valuations(document, instruments, sheet)
    screen(sheet, lambda: _entries(sheet))
    return Draft(_entries(sheet), tuple(sheet.sources), tuple(sheet.questions), tuple(sheet.checks))


def _entries(sheet: Worksheet) -> tuple[dict[str, Any], ...]:
    terms = dict(sheet.settings)
    company, valuations = terms.pop("company", {}), terms.pop("valuation", {})
    dated = {"date": terms.pop("date")} if "date" in terms else {}
    # The key is the user's to choose. No announcement has one.
    year = re.search(r"20\d\d", f"{terms.get('name')} {dated}")
    plan = {"plan": f"P{year[0] if year else 1}"}
    parts = {"parts": terms.pop("parts")}
    return (
        {"type": "company"} | dated | company,
        {"type": "plan"} | dated | plan | terms | parts,
        *({"type": "valuation"} | dated | plan | {"part": k} | v for k, v in valuations.items()),
    )
