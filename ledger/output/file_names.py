"""The names under which workbooks and filings are saved."""

import re
from typing import Any

from ledger.language import Language, say, term
from ledger.output import text
from projections.filings.document import Filing
from projections.view import View

_LONGEST_COMPANY = 40  # at three bytes a character, a name still fits any file system


def view_stem(view: View[Any], name: str, language: Language, company: str | None) -> str:
    """Return a view's file name without its suffix. Scripts rely on the English one."""
    day = max(view.stands_at, default=view.as_of)
    if language != "zh":
        return f"{name}-{day}"
    return _joined(company, text.title(name, language), str(day))


def filing_stem(filing: Filing) -> str:
    language = filing.language
    draft = say("output.filing_draft", language) if filing.draft else None
    if language != "zh":
        return _joined(None, filing.kind, str(filing.date), draft and draft.lower())
    # A release goes by the name on its link, which suits both kinds of stock.
    kind = term("filing_listing" if filing.kind == "release" else f"filing_{filing.kind}", language)
    return _joined(filing.company, kind, str(filing.date), draft)


def _joined(company: str | None, *pieces: str | None) -> str:
    name = "-".join(filter(None, ((company or "")[:_LONGEST_COMPANY], *pieces)))
    return re.sub(r'[<>:"/\\|?*\x00-\x1f.]', "_", name)
