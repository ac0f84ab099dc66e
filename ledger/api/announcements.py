"""Drafting a plan from its announcement, which needs no ledger."""

import os
from dataclasses import replace
from pathlib import Path

from ledger.announcements.draft import Draft
from ledger.announcements.formats.content import MAX_MEGABYTES
from ledger.domain.parsing import printable
from ledger.intake.files import MEGABYTE, FilePath, read_bytes
from ledger.language import LANGUAGES, Language
from ledger.problems import Refused, refusal


def draft_plan(announcement: FilePath | bytes, *, language: Language = "en") -> Draft:
    """Read a plan's terms from a Word, PDF, HTML, Markdown or text file, or from its bytes.

    What cannot be read with confidence is left out, and has a question in `language`.
    A scan, or a document that is no plan, is refused.
    """
    from ledger.announcements.reader import read_announcement

    if language not in LANGUAGES:
        raise refusal("not_a_choice", "language", value=language, choices=list(LANGUAGES))
    name = None if isinstance(announcement, bytes) else printable(os.fspath(announcement))
    try:
        return read_announcement(_bytes_of(announcement), language)
    except Refused as refused:
        raise Refused(replace(item, file=name) for item in refused.problems) from None


def _bytes_of(announcement: FilePath | bytes) -> bytes:
    if isinstance(announcement, bytes):
        if len(announcement) <= MAX_MEGABYTES * MEGABYTE:
            return announcement
    else:
        path = Path(announcement)
        try:
            return read_bytes(path, {path.suffix.lower(): MAX_MEGABYTES})
        except Refused as refused:
            if refused.problems[0].code != "file_too_large":
                raise
    raise refusal("announcement_too_large", limit=MAX_MEGABYTES)
