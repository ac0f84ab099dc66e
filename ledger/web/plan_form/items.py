"""What a step's page is made of."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ledger.web.wording import Said

_GRID_COLUMNS = 4
Widget = Literal["text", "fixed", "lines", "select", "shape", "tick", "ticks"]


@dataclass(frozen=True)
class Button:
    text: str
    verb: str
    path: str

    @property
    def value(self) -> str:
        return f"{self.verb}:{self.path}"


@dataclass(frozen=True)
class Asked:
    text: str
    passage: str | None
    status: str
    is_open: bool
    tick: "Item | None"  # none where the setting is required, so that only a value will do


@dataclass
class Item:
    """A `box`, a `line` of boxes side by side, or a `section` of other items.

    A line has its boxes as `cells`, and any tables beneath it as `items`. `more` is folded away.
    """

    kind: Literal["box", "line", "section"]
    path: str
    label: str = ""
    hint: str = ""
    style: str = ""
    cells: list["Item"] = field(default_factory=list)
    items: list["Item"] = field(default_factory=list)
    more: list["Item"] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    passages: list[str] = field(default_factory=list)
    problems: list[Said] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # the draft's checks that failed here
    question: Asked | None = None
    widget: Widget = "text"
    value: str = ""
    placeholder: str = ""
    options: dict[str, str] = field(default_factory=dict)  # the words for each stored value
    required: bool = False
    is_list: bool = False
    is_stated: bool = False
    folded: str = ""  # why a whole section is folded away
    repeats_source: bool = False  # its passages are those just above
    repeats_labels: bool = False  # its cells are headed as the line above's are
    stands_for: str = ""  # the pair that this box begins

    @property
    def anchor(self) -> str:
        """The path of the setting, at which its problems and questions are found."""
        return self.stands_for or self.path

    @property
    def fits_a_grid(self) -> bool:
        return self.style != "condition" and len(self.cells) <= _GRID_COLUMNS

    def walk(self) -> Iterator["Item"]:
        yield self
        if self.question and self.question.tick:
            yield self.question.tick
        for inner in (*self.cells, *self.items, *self.more):
            yield from inner.walk()

    @property
    def needs_seeing(self) -> bool:
        """Whether it says something, so that it must not be folded away."""
        return any(i.is_stated or i.problems or i.question or i.doubts for i in self.walk())

    @property
    def all_passages(self) -> list[str]:
        """The passages to show beside it, with those of its cells and its questions."""
        items = (self, *self.cells)
        asked = [item.question.passage for item in items if item.question]
        read = [passage for item in items for passage in item.passages]
        return list(dict.fromkeys(filter(None, (*asked, *read))))


def drop_repeats(items: list[Item]) -> None:
    """Mark what would only repeat the item above, so that lines read as a grid."""
    for above, item in pairwise(items):
        item.repeats_source = bool(item.all_passages) and item.all_passages == above.all_passages
        labels = [[cell.label for cell in line.cells] for line in (above, item)]
        item.repeats_labels = labels[0] == labels[1] and item.fits_a_grid
    for item in items:
        drop_repeats(item.items)
