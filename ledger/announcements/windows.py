"""Tables of windows: when each tranche opens and closes, and its share."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ledger.announcements.audiences import ORDINAL, Audience, audience_of, ordinal_of
from ledger.announcements.document import Block, Document
from ledger.announcements.figures import COUNT, NUMBER, count, ratio
from ledger.announcements.instruments import Instruments, is_history

_OPENS = rf"([^|，;。]{{0,45}}?)({COUNT})个月(?:\([^()]*\))?(?:之?后|届满|期满|的次日|起)"
_WINDOW = re.compile(rf"{_OPENS}(?:([^|;。]{{0,70}}?)({COUNT})个月)?")
_SHARE = rf"{NUMBER}%|(?<![\d/])\d/\d{{1,2}}(?![\d/])"
_LONGEST_RUN = 20


@dataclass(frozen=True)
class Window:
    opens: int
    closes: int | None
    share: Fraction | None
    start: str | None  # grant, registration or first_grant


@dataclass(frozen=True)
class Windows:
    audience: Audience
    rows: tuple[Window, ...]
    passage: str


@dataclass(frozen=True)
class _Row:
    block: Block
    ordinal: int | None
    window: Window
    words: str
    shown: str


def read_windows(document: Document, instruments: Instruments, year: int | None) -> list[Windows]:
    found = []
    for run in _runs(list(_table_rows(document))) or _runs(list(_running_rows(document))):
        words = "|".join(row.words for row in run)
        audience = audience_of(document, instruments, run[0].block, words, year)
        passage = "\n".join(dict.fromkeys(row.shown for row in run))
        found.append(Windows(audience, tuple(row.window for row in run), passage))
    return found


def _runs(rows: list[_Row]) -> list[list[_Row]]:
    """Part the rows where the numbering, or else the months, begin again."""
    runs: list[list[_Row]] = []
    for row in rows:
        last = runs[-1][-1] if runs else None
        if (
            last is None
            or row.ordinal == 1
            or row.block.index - last.block.index > 4
            or (row.ordinal is None and row.window.opens <= last.window.opens)
        ):
            runs.append([])
        runs[-1].append(row)
    return [run for run in runs if len(run) <= _LONGEST_RUN]


def _table_rows(document: Document) -> Iterator[_Row]:
    for block in document.tables:
        if is_history(block) or "个月" not in block.text:
            continue
        for row, shown in zip(block.grid or [], block.shown.split("\n"), strict=True):
            texts = [cell.text for cell in dict.fromkeys(row)]
            spans = [(text, found) for text in texts if (found := _WINDOW.search(text))]
            shares = [
                share for text in texts if re.fullmatch(_SHARE, text) and (share := ratio(text))
            ]
            ordinal = next(filter(None, map(ordinal_of, texts)), None)
            if len(spans) != 1 or not (ordinal or shares):
                continue
            text, found = spans[0]
            labels = "|".join(texts[: texts.index(text)])
            window = _window(found, shares[0] if len(set(shares)) == 1 else None)
            yield _Row(block, ordinal, window, _words(labels, found[1]), shown)


def _words(labels: str, start: str) -> str:
    """Return what a row says of its audience. A reserve may count from the first grant."""
    is_telling = "预留" in start and "预留" not in labels
    return f"{labels}|{start if is_telling else start.replace('首次', '')}"


def _running_rows(document: Document) -> Iterator[_Row]:
    """Read windows that are written as sentences, or whose table has lost its columns."""
    numbered = [b for b in document.blocks if ORDINAL.search(b.text) or _WINDOW.search(b.text)]
    groups: list[list[Block]] = []
    for block in numbered:
        if not groups or block.index - groups[-1][-1].index > 3:
            groups.append([])
        groups[-1].append(block)
    for group in groups:
        blocks = document.blocks[group[0].index : group[-1].index + 3]
        text = "".join(block.text for block in blocks).replace("\n", "")
        ordinals = [count(found[1]) for found in ORDINAL.finditer(text)]
        label = r"第.{1,2}个(?:行权|解除限售|解锁|解限售|归属)期"
        bare = re.sub(rf"{_SHARE}|{label}|[| ]", "", text)
        spans = [found for found in _WINDOW.finditer(bare) if found[4] and "交易日" in found[3]]
        start = text.find("个月后")
        shares = re.findall(_SHARE, text[max(start - 60, 0) :])[: len(spans)]
        if spans and len(spans) == len(ordinals) == len(shares) and not is_history(group[0]):
            shown = "\n".join(block.shown for block in group)
            words = "".join(re.findall(label, text)[:1])
            for ordinal, found, share in zip(ordinals, spans, shares, strict=True):
                own = _words(words, found[1].rpartition("自")[2])
                yield _Row(group[0], ordinal, _window(found, ratio(share)), own, shown)


def _window(found: re.Match[str], share: Fraction | None) -> Window:
    origin = found[1].rpartition("自")[2]
    start = None
    if re.search("登记|过户|上市", origin):
        # 登记完成/授予之日 gives each of two instruments its own start.
        start = (
            None if re.search("[/或]授[予权]之?日|授[予权]之?日[/或]", origin) else "registration"
        )
    elif re.search("授[予权]", origin):
        start = "first_grant" if "首次" in origin and "预留" not in origin else "grant"
    return Window(count(found[2]), count(found[4]) if found[4] else None, share, start)
