"""Single boxes, and the passages, questions and problems that stand beside them."""

from collections import defaultdict
from collections.abc import Iterable

from ledger.api.internal.plan_forms import Setting
from ledger.output.usual_names import named
from ledger.web.plan_form.items import Asked, Item, Widget
from ledger.web.plan_form.reading import Placed, Reading, key_of
from ledger.web.plan_form.spelling import joined, split, written
from ledger.web.plan_form.wording import Words
from ledger.web.plan_form.work import ANSWERED, KEY, PARTS, Work

_FITS_A_CELL = 21  # bytes: seven Chinese characters
_NAME_A_PART = ("part", "reserve_from")


class Boxes:
    """`words` are those of the part being shown, or of the whole plan."""

    def __init__(self, reading: Reading, words: Words, problems: Iterable[Placed]) -> None:
        self.reading, self.words = reading, words
        self.work: Work = reading.work
        self._problems = defaultdict(list)
        for path, item in problems:
            self._problems[path].append(item)

    def noted(self, item: Item, *, required: bool = False) -> Item:
        """Add what is said about the item's path."""
        work, path, language = self.work, item.anchor, self.words.language
        item.passages = work.passages.get(path, [])
        item.problems = [self.words.problem(found) for found in self._problems[path]]
        failed = (check for check in work.checks if check["path"] == path and not check["passed"])
        item.doubts = [check["text"][language] for check in failed]
        if asked := work.questions.get(path):
            text = self.words.say("checked_by_hand" if asked["by_tick"] else "left_unstated")
            tick = self.tick(f"{path}.{ANSWERED}", text)
            offered = tick if asked["by_tick"] or not required else None
            is_open = self.reading.is_open(path)
            status = "to_answer" if is_open else "answered"
            status = self.words.say(status if self.reading.is_recorded(path) else "if_recorded")
            text = asked["text"][language]
            item.question = Asked(text, asked["passage"], status, is_open, offered)
        return item

    def plain(self, path: str, label: str, widget: Widget = "text") -> Item:
        value = self.work.get(path)
        return Item("box", path, label, widget=widget, value=value, is_stated=bool(value))

    def tick(self, path: str, label: str) -> Item:
        return self.plain(path, label, "tick")

    def key(self, table: Setting, row: str) -> Item:
        box = self.plain(f"{row}.{KEY}", self.words.of("key", table) or self.words.say("key"))
        box.options, box.style = self.words.keys(table), "named"
        box.value = box.options.get(box.value, box.value)
        usual = key_of(self.work, row)
        box.placeholder = box.options.get(usual, usual) or self.words.of("key_example", table)
        return box

    def box(self, setting: Setting, path: str) -> Item:
        words = self.words
        box = self.noted(self.plain(path, words.label(setting)), required=setting.required)
        box.hint = words.of("hint", setting)
        box.required = setting.required and path != "company.date"  # by default, the plan's
        box.is_list = setting.kind == "values"
        default = "" if setting.default is None else written(setting, setting.default)
        if setting.choices:
            box.options = {value: words.choice(setting.name, value) for value in setting.choices}
            box.widget = "ticks" if box.is_list else "select"
            box.style = "brief" if setting.form.startswith("flag") else ""
            if box.is_list and path not in self.work.text and not box.question:
                box.value = default
            elif default and not box.is_list:
                box.placeholder = words.say("by_default", value=box.options[default])
        elif setting.name in _NAME_A_PART:
            keys = [key_of(self.work, part) for part in self.work.rows_of(PARTS)]
            box.options = {key: named("part", key, words.language) for key in keys}
            box.widget = "select"
        else:
            self._as_text(box, setting, default)
        if box.widget == "select" and box.value not in ("", *box.options):
            box.options[box.value] = box.value
        if box.question and box.question.is_open:
            box.placeholder = ""
        return box

    def _as_text(self, box: Item, setting: Setting, default: str) -> None:
        words, box.options = self.words, self.words.values(setting)
        if box.is_list and box.options:
            box.value = joined([box.options.get(item, item) for item in split(box.value)])
        box.value = box.options.get(box.value, box.value)
        if default:
            box.placeholder = words.say("by_default", value=box.options.get(default, default))
        else:
            by_form = words.find(f"example_form_{setting.form.split()[0]}")
            box.placeholder = words.of("example", setting) or by_form
        if setting.name in ("note", "peers") or "\n" in box.value:
            box.widget = "lines"
        if setting.name == "plan" and self.work.type == "amendment":
            box.widget = "fixed"
        is_long = setting.form in ("key", "text") or box.is_list
        box.style = "named" if is_long and setting.name != "growth_over" else ""
        if len(box.value.encode()) > _FITS_A_CELL:
            box.style = "long"

    def pair(self, setting: Setting, path: str) -> list[Item]:
        """Return the two ends. What is said about the pair stands with the first."""
        labels = [self.words.find(f"label_{setting.name}_{end}") for end in "12"]
        first, second = (self.plain(f"{path}.{n}", text) for n, text in enumerate(labels, 1))
        first.stands_for = path
        return [self.noted(first, required=True), second]
