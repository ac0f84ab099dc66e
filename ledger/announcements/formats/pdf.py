"""PDF with a text layer."""

from ledger.announcements.formats.content import Content
from ledger.problems import refusal


def read_pdf(data: bytes) -> Content:
    raise refusal("announcement_format")
