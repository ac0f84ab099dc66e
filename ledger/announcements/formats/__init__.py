"""Word, PDF, HTML, Markdown and text. A file is known by its content, not by its name."""

from ledger.announcements.formats.content import MAX_CHARACTERS, Content, Grid, too_long
from ledger.problems import refusal

_OTHER_FORMATS = (b"\xd0\xcf\x11\xe0", b"{\\rtf")  # Word 97, WPS, a locked .docx, and RTF
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8")


def read_content(data: bytes) -> Content:
    """Return the lines and tables of a file, in order."""
    if data.startswith(_OTHER_FORMATS):
        raise refusal("announcement_format")
    if data.startswith(_PICTURES):
        raise refusal("announcement_is_scan")
    if data.startswith(b"PK\x03\x04"):
        from ledger.announcements.formats.word import read_word

        content = read_word(data)
    elif b"%PDF-" in data[:1024]:
        from ledger.announcements.formats.pdf import read_pdf

        content = read_pdf(data)
    else:
        from ledger.announcements.formats.markup import read_markup

        content = read_markup(data)
    if sum(map(_length, content)) > MAX_CHARACTERS:
        raise too_long()
    return content


def _length(item: str | Grid) -> int:
    if isinstance(item, str):
        return len(item.strip())
    return sum(len(cell.text) for row in item for cell in row)
