"""Laying out one step: its settings as sections, lines and boxes."""

from fractions import Fraction

from ledger.api.internal.plan_forms import (
    Setting,
    condition_shapes,
    entry_setting,
    is_issued_up_front,
    number_in,
    plain,
)
from ledger.language import term
from ledger.output.usual_names import named
from ledger.web.plan_form import layout
from ledger.web.plan_form.boxes import Boxes
from ledger.web.plan_form.items import Button, Item, drop_repeats
from ledger.web.plan_form.reading import condition_boxes, key_of, shapes_at
from ledger.web.plan_form.wording import Words
from ledger.web.plan_form.work import (
    EMPTY,
    NONE,
    PARTS,
    REASON,
    RECORDED,
    REWORK,
    SUBJECT,
    TERMS,
    TEST,
    is_within,
)

_OF_TYPE_ONE = {"Part": ("dividends", "rights_issue")}
_ONLY_REPURCHASED = ("repurchase",)
_CUTOFFS = ("granted_before", "granted_after")
_OTHER_CHANGES = ("compound_growth_over", "increase_over", "loss_narrowed_from")
_MAY_OPT_OUT = ("ratings", "scores")


class Step:
    def __init__(self, name: str, boxes: Boxes) -> None:
        self.name, self.boxes, self.work = name, boxes, boxes.work
        self._instruments = [self.work.get(p, "instrument") for p in self.work.rows_of(PARTS)]
        self._said: list[tuple[str, object]] = []  # each tranche's year and condition

    @property
    def words(self) -> Words:
        return self.boxes.words

    def sections(self) -> list[Item]:
        """Return the step's whole content."""
        sections = self._sections()
        drop_repeats(sections)
        return sections

    def _sections(self) -> list[Item]:
        if self.name == "valuation":
            return [self._valuations()]
        plan = self._section(entry_setting(self.work.type), "plan", "")
        if self.name == layout.REVIEW:
            reason = self.boxes.noted(self.boxes.plain(REASON, self.words.say("label_reason")))
            reason.required, reason.style = bool(self.work.corrects), "named"
            (plan.items if reason.required or reason.needs_seeing else plan.more).append(reason)
            rework = self.boxes.tick(REWORK, self.words.say("rework"))
            (plan.items if self.work.corrects or rework.value else plan.more).append(rework)
            self.boxes.noted(plan)
        if self.name != "basics" or not self.boxes.reading.with_company:
            return [plan]
        company = self._section(entry_setting("company"), "company", self.words.say("company"))
        company.style, plan.style, plan.label = "card", "card", self.words.say("the_plan")
        return [self.boxes.noted(company), plan]

    def _shows(self, setting: Setting) -> bool:
        if setting.name in layout.SPINE and layout.step_of(setting):
            return any(map(self._shows, setting.row.fields.values()))
        return layout.step_of(setting) in (None, self.name)

    def _is_usual(self, setting: Setting) -> bool:
        repurchased = any(map(is_issued_up_front, self._instruments))
        if setting.name in _OF_TYPE_ONE.get(setting.owner, ()):
            return repurchased
        return layout.is_usual(setting) and (repurchased or setting.name not in _ONLY_REPURCHASED)

    def _section(self, group: Setting, path: str, label: str) -> Item:
        section = Item("section", path, label)
        for name, setting in layout.in_order(group.fields):
            if not self._shows(setting) or (name, setting.owner) == ("plan", "Valuation"):
                continue
            here = f"{path}.{name}"
            if name in layout.SPINE and layout.SPINE[name] != self.name:
                for item in self._passing_through(setting, here):
                    is_seen = self.name in ("schedules", "conditions") or item.needs_seeing
                    (section.items if is_seen else section.more).append(item)
                continue
            for item in self._items(setting, here):
                is_seen = self._is_usual(setting) or item.needs_seeing
                # These tell a later schedule from the first.
                is_seen |= (
                    name in _CUTOFFS and self.work.rows_of(path.rpartition(".")[0])[0] != path
                )
                (section.items if is_seen else section.more).append(item)
        if self.name in ("ratings", "leavers"):  # the plan's own come before any part's
            for items in (section.items, section.more):
                items.sort(key=lambda item: item.style == "through")
        return section

    def _items(self, setting: Setting, path: str) -> list[Item]:
        if setting.has_rows:
            return [self._table(setting, path)]
        if setting.kind == "condition":
            return [self._whole_condition(setting, path)]
        if setting.kind == "group":
            section = self._section(setting, path, self.words.label(setting))
            section.hint = self.words.of("hint", setting)
            return [self.boxes.noted(section, required=setting.required)]
        if setting.kind == "pair":
            return self.boxes.pair(setting, path)
        return [self.boxes.box(setting, path)]

    def _passing_through(self, table: Setting, path: str) -> list[Item]:
        """Show each part, schedule or tranche, for the settings of this step that it holds."""
        sections = [self._titled(table, row) for row in self.work.rows_of(path)]
        for section in sections:
            section.style = "tranche" if table.name == "tranches" else "through"
            if self.name in ("ratings", "leavers", "rules"):
                section.label = self.words.say("only_for", name=section.label)
        if table.name == "tranches" and sections:
            self._arrange_conditions(path, sections)
        return sections

    def _arrange_conditions(self, tranches: str, sections: list[Item]) -> None:
        """Offer to copy conditions into blank tranches, and fold away those that only repeat."""
        work, words, filled = self.work, self.words, self.boxes.reading.filled
        blank = [row for row in work.tranches() if work.is_blank(f"{row}.condition")]
        if any(section.path in blank for section in sections[1:]):
            sections[0].buttons.append(Button(words.say("copy_down"), "copy_down", tranches))
        elsewhere = [row for row in blank if not is_within(row, tranches)]
        if sections[0].path == work.tranches()[0] and elsewhere:
            sections[-1].buttons.append(Button(words.say("by_year"), "by_year", tranches))
        for section in sections:
            section.items[0].more += section.more
            section.more = []
            said = (work.get(section.path, "year"), filled.get(f"{section.path}.condition"))
            is_quiet = not any(i.problems or i.question or i.doubts for i in section.walk())
            scored = f"{section.path}.company_score" in filled
            if is_quiet and said[1] and said in self._said and not scored:
                section.folded = words.say("same_as_above")
            self._said.append(said)

    def _titled(self, table: Setting, row: str) -> Item:
        work, whole = self.work, (self.boxes.words, self._instruments)
        if table.name == "parts":
            self._instruments = [work.get(row, "instrument")]
            self.boxes.words = Words(self.words.language, self._instruments)
        section = self._section(table.row, row, self._title(table, row))
        self.boxes.words, self._instruments = whole
        return section

    def _title(self, table: Setting, row: str) -> str:
        work, language = self.work, self.words.language
        if table.name == "tranches":
            number = work.rows_of(row.rpartition(".")[0]).index(row) + 1
            year = work.get(row, "year") if self.name != layout.SPINE["tranches"] else ""
            return self.words.say("tranche_of_year" if year else "tranche", n=number, year=year)
        key = key_of(work, row)
        if table.name != "parts":
            return named("schedule", key, language) if table.name == "schedules" else key
        instrument = work.get(row, "instrument")
        title = term(instrument, language) if instrument else self.words.say("new_part")
        return title if key in self.words.keys(table) else f"{title} · {key}"

    def _table(self, table: Setting, path: str) -> Item:
        words, rows = self.words, self.work.rows_of(path)
        section = Item("section", path, words.label(table), words.of("hint", table), "table")
        self.boxes.noted(section, required=table.required)
        has_cards = table.name in ("parts", "schedules", "interest_by_cause")
        for row in rows:
            item = self._card(table, row) if has_cards else self._line(table, row)
            if len(rows) > 1 or not table.required:
                item.buttons.append(Button(words.say("remove"), "remove", row))
            section.items.append(item)
        if table.name in layout.SPINE and has_cards:
            section.label, section.style = "", ""
        elif table.row.kind == "condition":
            section.label, section.style = "", "terms"
        section.buttons.append(Button(words.of("add", table) or words.say("add"), "add", path))
        if table.name == "leavers":
            section.buttons.append(Button(words.say("usual_leavers"), "usual", path))
        if table.name == "tranches":
            section.label, section.hint = "", self._total(rows)
        empty = self.boxes.tick(f"{path}.{EMPTY}", words.say("stated_empty"))
        overrides = table.name in _MAY_OPT_OUT and table.owner in ("Part", "Schedule")
        if empty.value or (overrides and not rows):
            section.items.append(empty)
        return section

    def _total(self, tranches: list[str]) -> str:
        shares = [number_in(self.work.get(row, "share")) for row in tranches]
        total = sum(filter(None, shares), Fraction(0))
        return self.words.say("shares_total", total=plain(total * 100)) if total else ""

    def _card(self, table: Setting, row: str) -> Item:
        card = self.boxes.noted(self._titled(table, row))
        key = self.boxes.key(table, row)
        (card.more if table.name in layout.SPINE else card.items).insert(0, key)
        card.style = "card"
        return card

    def _line(self, table: Setting, row: str) -> Item:
        if table.row.kind == "condition":
            return self._condition(table.row, row, weighed=table.name == "weighted")
        line = self.boxes.noted(Item("line", row))
        if table.kind == "table":
            line.cells.append(self.boxes.key(table, row))
        elif table.name == "tranches":
            line.label = self._title(table, row)
        if table.row.kind == "value":
            box = self.boxes.box(table.row, row)
            box.label = self.words.of("value", table) or box.label
            box.problems, box.doubts, box.question = [], [], None  # the line has them
            line.cells.append(box)
        for name, setting in layout.in_order(table.row.fields):
            if self._shows(setting):
                self._put(line, setting, f"{row}.{name}", usual=self._is_usual(setting))
        return line

    def _put(self, line: Item, setting: Setting, path: str, *, usual: bool) -> None:
        for item in self._items(setting, path):
            if not usual and not item.needs_seeing:
                line.more.append(item)
            elif item.kind == "box":
                line.cells.append(item)
            elif setting.kind == "group":  # such as a trigger and a target
                line.cells += item.items
                line.more += item.more
                line.problems += item.problems
            else:
                line.items.append(item)

    def _whole_condition(self, setting: Setting, path: str) -> Item:
        line = self._condition(setting, path, outermost=True)
        if setting.name == "condition":
            return line
        return Item("section", f"{path}._", self.words.label(setting), items=[line])

    def _condition(
        self, setting: Setting, path: str, *, weighed: bool = False, outermost: bool = False
    ) -> Item:
        line = self.boxes.noted(Item("line", path, style="condition"))
        subject, test = shapes_at(self.work, path)
        subjects = sorted(condition_shapes("subject"), key=lambda key: key != "metric")
        line.cells.append(self._shape(path, SUBJECT, subject, subjects + [NONE] * outermost))
        boxes = condition_boxes(self.work, setting, path)
        has_no_growth = test == "answer" or any(self.work.get(path, n) for n in _OTHER_CHANGES)
        for step, inner in boxes.items():
            if inner.name != test:
                usual = step == TERMS or layout.is_usual(inner) or inner.name == subject
                usual |= weighed and step in ("weight", "target")
                usual &= step != "growth_over" or not has_no_growth
                self._put(line, inner, f"{path}.{step}", usual=usual)
        if subject != NONE and condition_shapes("subject")[subject].is_measure:
            line.cells.append(self._shape(path, TEST, test, [*condition_shapes("test"), NONE]))
        line.hint = self.words.find(f"hint_test_{test}")
        if test in boxes:
            self._put(line, boxes[test], f"{path}.{test}", usual=True)
        return line

    def _shape(self, path: str, name: str, chosen: str, keys: list[str]) -> Item:
        options = {key: self.words.choice(name[1:], key) for key in keys}
        label = self.words.say(f"label{name}")
        return Item("box", f"{path}.{name}", label, widget="shape", value=chosen, options=options)

    def _valuations(self) -> Item:
        words, section = self.words, self.boxes.noted(Item("section", "valuation"))
        for row in self.work.rows_of("valuation"):
            title = named("part", self.work.get(row, "part"), words.language)
            card = self._section(entry_setting("valuation"), row, title or words.say("new_part"))
            card.items.insert(
                0, self.boxes.tick(f"{row}.{RECORDED}", words.say("record_valuation"))
            )
            card.style, card.buttons = "card", [Button(words.say("remove"), "remove", row)]
            section.items.append(self.boxes.noted(card, required=True))
        section.buttons.append(Button(words.say("add_valuation"), "add", "valuation"))
        return section
