"""A filing as a file. Each format's library is imported only when it is asked for."""

from ledger.api.arguments import one_of
from ledger.language import say
from projections.filings.document import Filing
from projections.filings.words import Words

FORMATS = ("docx", "xlsx")


def filing_bytes(filing: Filing, format: str = "docx") -> bytes:
    """Return a filing as a Word (`docx`) or Excel (`xlsx`) file."""
    if one_of("format", format, FORMATS) == "xlsx":
        from ledger.output.filing_workbook import workbook_of_filing

        return workbook_of_filing(filing, frame_of(filing))
    from ledger.output.filing_word import word_file_of

    return word_file_of(filing, frame_of(filing))


def frame_of(filing: Filing) -> dict[str, str]:
    """Return the fixed lines around a filing's sections. Those that do not apply are empty."""
    words, known_at = Words(filing.language), filing.known_at
    footer = "footer_draft" if filing.draft else "footer"
    return {
        "company": filing.company or words.blank,
        "code": words("code", code=filing.code) if filing.code else "",
        "dated": words("dated", day=filing.date),
        "draft": words("draft_notice") if filing.draft else "",
        "footer": words(footer, batch=str(known_at.batch), head=known_at.head),
        "internal": words("internal"),
        "remarks": words("remarks"),
        "note": words("note", text=""),
        "blank": words.blank,
        "pages": say("output.page_of", filing.language, page="{PAGE}", pages="{NUMPAGES}"),
    }
