"""An announcement as sentences and tables, each under its numbered headings."""

import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from ledger.announcements.figures import count
from ledger.announcements.formats.content import MAX_SECONDS, Content, Grid, too_long
from ledger.announcements.pages import without_page_breaks
from ledger.announcements.spelling import plain

_HAN = "[一二三四五六七八九十]{1,3}"
_LABELS = (
    rf"第({_HAN}|\d{{1,2}})(?:章|部分)",
    rf"第({_HAN})节",
    rf"第({_HAN})条(?!规定|的|所|第)",
    rf"({_HAN})[、.]",
    rf"\(({_HAN})\)",
    r"(?:注:?)?(\d{1,2})(?:、|\.(?!\d)|\.(?=20\d\d年))",
    r"(?:注:?)?\((\d{1,2})\)",
    r"(\d{1,2})\)",
    r"(?:注:?)?([①-⑳⑴-⒇])",
)
_LABEL = re.compile("|".join(_LABELS))
_BREAK = re.compile(rf"(?<=。)(?![)”])|(?<=[;:])(?<!注:)(?={_LABEL.pattern})")
_FULL_LINE = 24  # characters; a shorter line ended because its paragraph did
_LONGEST_SENTENCE = 1000  # which bounds what any one pattern can cost
_MOST_BLOCKS = 10_000
_DEEPEST = 12


@dataclass(eq=False)
class Block:
    """A sentence or a table. `text` is for patterns, and `shown` is the same for people."""

    index: int
    shown: str
    text: str
    grid: Grid | None = None
    parents: tuple["Block", ...] = field(default=(), repr=False)
    label: tuple[int, int] | None = None  # the style of its number, and the number

    @cached_property
    def body(self) -> str:
        """The text without its number."""
        found = _LABEL.match(self.text) if self.label else None
        return self.text[found.end() :] if found else self.text

    @property
    def is_heading(self) -> bool:
        return bool(self.label) and len(self.text) < 50 and not self.text.endswith(("。", ";"))

    def under(self, pattern: str) -> bool:
        return any(up.is_heading and re.search(pattern, up.text) for up in self.parents)


class Document:
    def __init__(self, content: Content) -> None:
        self._deadline = time.thread_time() + MAX_SECONDS
        self.blocks = _outlined(_units(without_page_breaks(content)))
        self.sentences = [block for block in self.blocks if block.grid is None]
        self.tables = [block for block in self.blocks if block.grid is not None]
        self.text = "\n".join(block.text for block in self.blocks)

    def find(self, pattern: str) -> Iterator[tuple[Block, re.Match[str]]]:
        """Yield every match in every sentence."""
        compiled = re.compile(pattern)
        for block in self.sentences:
            for found in compiled.finditer(block.text):
                self.check_time()
                yield block, found

    def clauses(self, word: str) -> Iterator[tuple[Block, str]]:
        """Yield every stretch between semicolons that holds a word."""
        for block in self.sentences:
            for clause in re.split(";|，(?=若对)", block.text) if word in block.text else ():
                if word in clause:
                    self.check_time()
                    yield block, clause

    def check_time(self) -> None:
        """Refuse a text that is built to be slow. A real one needs a hundredth of the time."""
        if time.thread_time() > self._deadline:
            raise too_long()

    def before(self, block: Block, reach: int) -> list[Block]:
        """Return the blocks before one, the nearest first."""
        return self.blocks[max(block.index - reach, 0) : block.index][::-1]

    def after(self, block: Block, reach: int) -> list[Block]:
        return self.blocks[block.index + 1 : block.index + 1 + reach]


def _units(content: Content) -> Iterator[str | Grid]:
    """Join the lines that a margin or a page has broken, and part the sentences."""
    lines: list[str] = []
    for item in [*content, []]:
        if lines and not (
            isinstance(item, str)
            and _runs_on(lines[-1] if len(lines) < 2 else lines[-2] + lines[-1], item)
        ):
            yield from _sentences("".join(lines))
            lines = []
        if isinstance(item, str):
            lines.append(item)
        elif item:
            yield item


def _runs_on(line: str, following: str) -> bool:
    if line.endswith(("第", "上述")) or re.match(r"[(（]?.[)）][条项款]", following):
        return True
    if _LABEL.match(plain(following[:12])) or line.endswith("。"):
        return False
    if re.match(r"第.{1,3}章|[^，。、《]{0,60}[(（]草案.{0,6}$", line):
        return False
    if line.endswith((":", "：")) and following[0].isdigit():
        return True
    return len(line) >= _FULL_LINE or line.endswith(("，", ",", "、"))


def _sentences(paragraph: str) -> Iterator[str]:
    start = 0
    for end in [*(found.start() for found in _BREAK.finditer(plain(paragraph))), len(paragraph)]:
        for at in range(start, end, _LONGEST_SENTENCE):
            yield paragraph[at : min(at + _LONGEST_SENTENCE, end)]
        start = end


def _outlined(units: Iterator[str | Grid]) -> list[Block]:
    blocks: list[Block] = []
    open_: list[Block] = []
    for index, unit in enumerate(units):
        if index >= _MOST_BLOCKS:
            raise too_long()
        if isinstance(unit, str):
            block = Block(index, unit, plain(unit))
            block.label = _label(block.text)
        else:
            cells = {cell for row in unit for cell in row}
            for cell in cells:  # what is cut short must not pass for whole
                cell.text = cell.text[:_LONGEST_SENTENCE] + "…" * (
                    len(cell.text) > _LONGEST_SENTENCE
                )
            shown = "\n".join(" | ".join(c.text for c in dict.fromkeys(row)) for row in unit)
            for cell in cells:
                cell.text = plain(cell.text)
            block = Block(index, shown, plain(shown), unit)
        if block.label:
            del open_[_depth(block.label, [up.label or (0, 0) for up in open_]) :]
        block.parents = tuple(open_)
        if block.label:
            open_.append(block)
        blocks.append(block)
    return blocks


def _label(text: str) -> tuple[int, int] | None:
    found = _LABEL.match(text)
    if not found or not found.lastindex:
        return None
    written = found[found.lastindex]
    circled = "①" <= written <= "⒇"
    return found.lastindex, (ord(written) - ord("①")) % 20 + 1 if circled else count(written)


def _depth(label: tuple[int, int], open_: list[tuple[int, int]]) -> int:
    """Find how many of the open headings stand above a new one."""
    style, number = label
    if style > 4:
        if number == 1:
            return min(len(open_), _DEEPEST)
        for wanted in ([number - 1], range(number + 1)):
            for depth in reversed(range(len(open_))):
                if open_[depth][0] == style and open_[depth][1] in wanted:
                    return depth
    return next((depth for depth, up in enumerate(open_) if up[0] >= style), len(open_))
