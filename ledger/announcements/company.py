"""The company, and the plan's name and date."""

import re
from contextlib import suppress
from datetime import date

from ledger.announcements.document import Document
from ledger.announcements.figures import NUMBER, as_price, count, number
from ledger.announcements.worksheet import Stated, Worksheet

_NAME = r"[\u4e00-\u9fffA-Za-z()]{2,30}?(?:股份有限公司|股份公司)"
_DIGIT = r"[\d零O一二三四五六七八九十]"
_DAY = rf"([2二]{_DIGIT}{{3}})年({_DIGIT}{{1,2}})月({_DIGIT}{{1,3}})日"
_TITLE = (
    r"(?:20\d\d年|第.{1,2}期|首期)[^，。“]{0,30}?计划"
    "|(?:限制性股票|股票期权|股权)[^，。“]{0,20}?激励计划"
)
_CODES = (("688|689", "star"), ("60", "sse_main"), ("30", "chinext"), ("00", "szse_main"))
_BOARDS = (
    ("北京证券交易所(股票上市规则|上市公司)", "bse"),
    ("非上市公众公司|全国中小企业股份转让系统", "neeq"),
    ("科创板(股票上市规则|上市公司)", "star"),
    ("创业板(股票上市规则|上市公司)", "chinext"),
)


def read_company(document: Document, sheet: Worksheet) -> None:
    _read_names(document, sheet)
    codes = [
        Stated(found[1], block.shown)
        for block in document.blocks[:25]
        for found in re.finditer(r"(?:证券|股票|公司|A股)代码[:| ]{0,3}(\d{6})(?!\d)", block.text)
    ]
    _read_board(document, sheet, sheet.settle("company.code", codes[:1]))
    pars = document.find(rf"(?:面值|票面金额)[为(即，]{{0,3}}(?:每股)?(?:人民币)?({NUMBER})元")
    stated = [Stated(as_price(number(found[1])), block.shown) for block, found in pars]
    sheet.settle("company.par", stated, ask=False)
    _read_date(document, sheet)


def _read_names(document: Document, sheet: Worksheet) -> None:
    cover = [block for block in document.blocks[:25] if len(block.text) < 120 and not block.grid]
    names = [
        Stated(block.shown[found.start(1) : found.end(1)], block.shown)
        for block in cover
        if (found := re.search(rf"(?:^|\d)({_NAME})(?:$|20\d\d|第|关于|股|限制)", block.text))
    ]
    signed = [
        block for block in document.sentences[-4:] if re.fullmatch(f"{_NAME}(董事会)?", block.text)
    ]
    names += [Stated(block.shown.removesuffix("董事会"), block.shown) for block in signed]
    sheet.settle("company.name", names[:1])
    for block in cover:
        if found := re.search(_TITLE, block.text):
            sheet.put("name", block.shown[found.start() : found.end()], block.shown)
            return


def _read_board(document: Document, sheet: Worksheet, code: str | None) -> None:
    for start, board in _CODES:
        if code and re.match(start, code):
            sheet.put("company.board", board, sheet.passage("company.code"))
            return
    for pattern, board in _BOARDS:
        for block, _ in document.find(pattern):
            sheet.put("company.board", board, block.shown)
            return
    # The main boards cap all plans at 10%, and the others higher.
    capped = re.search(r"(累计|总数)[^。]{0,50}(股本总额|总股本)的10(\.0+)?%", document.text)
    exchanges = [
        Stated(board, name)
        for name, board in (("上海证券交易所", "sse_main"), ("深圳证券交易所", "szse_main"))
        if name in document.text
    ]
    sure = capped and len(exchanges) == 1 and not re.search("创业板|科创板", document.text)
    sheet.settle("company.board", exchanges if sure else [])


def _read_date(document: Document, sheet: Worksheet) -> None:
    """Read the day under the signature, or else the day on the cover."""
    for block in [*document.blocks[:-8:-1], *document.blocks[:12]]:
        if found := re.search(rf"(?:^|公司|董事会){_DAY}$", block.text):
            with suppress(ValueError):
                day = date(*(count(piece) for piece in found.groups()))
                sheet.put("date", day.isoformat(), block.shown)
                return
    sheet.ask("date")
