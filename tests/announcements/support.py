"""Announcements of two invented companies, and ways of saving them in other formats."""

import io
import textwrap
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

from ledger import draft_plan
from ledger.announcements.formats import read_content
from ledger.announcements.worksheet import steps_of

MIXED = (Path(__file__).parent / "stock_and_options.md").read_text(encoding="utf-8")
TYPE2 = (Path(__file__).parent / "type2.html").read_text(encoding="utf-8")


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


def between(text, start, end, new):
    """Replace what lies between two pieces of a text."""
    at = text.index(start) + len(start)
    return text[:at] + new + text[text.index(end, at) :]


def drafted(text):
    return draft_plan(text.encode())


def setting(draft, path):
    """Return the value at a setting's path, or None."""
    company, plan, *valuations = draft.entries
    value = plan | {"company": company, "valuation": {each["part"]: each for each in valuations}}
    for step in steps_of(path):
        value = value[step] if isinstance(step, int) else value.get(step)
        if value is None:
            break
    return value


def asked(draft):
    return {question.setting for question in draft.questions}


def failed(draft):
    return {check.code for check in draft.checks if not check.passed}


def table(*rows):
    """Write rows as an HTML table. Cells are parted by bars, and `*2` makes one twice as wide."""

    def cell(text):
        text, _, span = text.partition("*")
        return f'<td colspan="{span or 1}">{escape(text)}</td>'

    cells = ("".join(map(cell, row.split("|"))) for row in rows)
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


def as_text(source, width=32):
    """Return plain text, with tabs between cells and long lines broken at the margin."""
    lines = []
    for item in read_content(source.encode()):
        if isinstance(item, str):
            lines += textwrap.wrap(item.replace(" ", ""), width, break_on_hyphens=False)
            continue
        seen = set()
        for row in item:
            lines.append("\t".join("" if c in seen else seen.add(c) or c.text.strip() for c in row))
        lines.append("")
    return "\n".join(lines)


def word_file(body, **parts):
    buffer = io.BytesIO()
    namespace = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in (parts | {"document": f"<w:body>{body}</w:body>"}).items():
            archive.writestr(f"word/{name}.xml", f"<w:{name} {namespace}>{xml}</w:{name}>")
    return buffer.getvalue()


def paragraph(text):
    return f"<w:p><w:r><w:t>{escape(text)}</w:t></w:r></w:p>"


def word_body(source):
    pieces = []
    for item in read_content(source.encode()):
        if isinstance(item, str):
            pieces.append(paragraph(item))
            continue
        pieces.append("<w:tbl>")
        for above, row in zip([[], *item], item, strict=False):
            pieces.append("<w:tr>")
            for cell in dict.fromkeys(row):
                merge = "<w:vMerge/>" if cell in above else '<w:vMerge w:val="restart"/>'
                text = paragraph("" if cell in above else cell.text)
                span = f'<w:gridSpan w:val="{row.count(cell)}"/>'
                pieces.append(f"<w:tc><w:tcPr>{span}{merge}</w:tcPr>{text}</w:tc>")
            pieces.append("</w:tr>")
        pieces.append("</w:tbl>")
    return "".join(pieces)


def as_word(source):
    return word_file(word_body(source))


def pdf_file(streams, extra=b""):
    """Return a PDF with a page for each content stream, in a standard Chinese font."""
    font = (
        b"<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H/DescendantFonts"
        b"[<</Type/Font/Subtype/CIDFontType0/BaseFont/STSong-Light/DW 1000/CIDSystemInfo"
        b"<</Registry(Adobe)/Ordering(GB1)/Supplement 4>>/FontDescriptor<</Type/FontDescriptor"
        b"/FontName/STSong-Light/Flags 6/Ascent 880/Descent -120>>>>]>>"
    )
    kids = b" ".join(b"%d 0 R" % (4 + 2 * at) for at in range(len(streams)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(streams), kids),
        font,
    ]
    for stream in streams:
        page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 840]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(page + b"/Contents %d 0 R>>" % (len(objects) + 2))
        objects.append(b"<</Length %d%s>>stream\n%s\nendstream" % (len(stream), extra, stream))
    numbered = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    return b"%PDF-1.4\n" + numbered + b"trailer<</Root 1 0 R>>\n%%EOF"


def as_pdf(source, lines_on_a_page):
    """Return a PDF with a header and a number on each page, and rows cut wherever a page ends."""
    strips = []  # each one line high: its boxes, as left, right, text, and whether ruled above

    for item in read_content(source.encode()):
        if isinstance(item, str):
            strips += [
                [(50, None, line, False)] for line in textwrap.wrap(item.replace(" ", ""), 40)
            ]
            continue
        width = 500 // len(item[0])
        for above, row in zip([[], *item], item, strict=False):
            boxes = []
            for cell in dict.fromkeys(row):
                left, span = 50 + width * row.index(cell), width * row.count(cell)
                lines = (
                    []
                    if cell in above
                    else textwrap.wrap(cell.text.replace(" ", ""), span // 10 - 1)
                )
                boxes.append((left, left + span, lines, cell not in above))
            for at in range(max(len(lines) for _, _, lines, _ in boxes)):
                strips.append(
                    [
                        (a, b, "".join(lines[at : at + 1]), new and not at)
                        for a, b, lines, new in boxes
                    ]
                )
        strips.append([(50, 50 + width * len(item[0]), None, True)])

    def show(x, y, text):
        return f"BT /F 10 Tf {x} {y} Td <{text.encode('utf-16-be').hex()}> Tj ET"

    pages = []
    for start in range(0, len(strips), lines_on_a_page):
        drawn = [show(50, 810, "示例股份有限公司激励计划"), show(290, 30, f"-{len(pages) + 1}-")]
        for at, strip in enumerate(strips[start : start + lines_on_a_page]):
            top = 780 - 16 * at
            for left, right, text, is_ruled in strip:
                drawn += [f"{left} {top} m {right} {top} l S"] * is_ruled
                if text is not None:
                    drawn.append(show(left + 3, top - 12, text))
                    drawn += [f"{x} {top} m {x} {top - 16} l S" for x in (left, right) if right]
        pages.append("\n".join(drawn).encode())
    return pdf_file(pages)
