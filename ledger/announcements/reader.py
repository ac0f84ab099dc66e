"""From an announcement's bytes to a draft."""

import re
from typing import Any

from ledger.announcements.company import read_company
from ledger.announcements.document import Document
from ledger.announcements.draft import Draft
from ledger.announcements.formats import read_content
from ledger.announcements.instruments import instruments_of, is_plan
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
        for name in ("price", "quantity", "schedules"):
            sheet.ask(f"parts.{key}.{name}")
    sheet.ask("company.shares")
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
