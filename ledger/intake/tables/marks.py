"""Questioning a row where a title, or a column that is not used, says something else of it."""

import re
from collections.abc import Mapping
from functools import lru_cache

from ledger.domain import parsing
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.flat import flat_fields
from ledger.intake.tables.headings import folded
from ledger.intake.tables.known import Known
from ledger.intake.tables.row_kinds import is_wording
from ledger.intake.tables.table import Row, Table
from ledger.intake.tables.titles import Titles
from ledger.problems import Problem, Refused, problem, refusal

# What a broker's or HR's list says of a row that did not happen.
_UNDONE = re.compile(
    r"已?(撤单|撤销|撤回|废单|作废|取消|放弃|全部放弃|放弃认购|未成交|失败|行权失败|无效|删除|不予授予|暂缓授予)"
    r"|cancell?ed|rejected|failed|void|withdrawn"
)
_UNDONE_SECTION = re.compile("(?<![含括除])(?<![含括除]已)(放弃|暂缓授予|作废|取消|不予|撤销)")
_REMARK = re.compile(r"^(\w{2,6})$|[(（](\w{2,6})[)）]$")
_HAPPENINGS = ("grant", "exercise", "release", "registration", "share_sale")


class Marks:
    """`questions` and `notices` gather what a title raises, once for all its rows."""

    def __init__(self, table: Table, stated: Mapping[str, str], known: Known) -> None:
        self._table, self._stated, self._known = table, stated, known
        self._titles, self._confirmed = Titles(table), table.choices.confirm
        self._looked_at = table.columns.keys() | table.sources.keys()
        self.questions: dict[object, Problem] = {}
        self.notices: dict[object, Problem] = {}

    def check(self, row: Row, kind: str, fields: Mapping[str, str], reserve: object) -> None:
        """Refuse a row that is marked otherwise, unless the user has confirmed it."""
        has_words = row.sections or "note" in fields or "name" in fields
        if not (has_words or self._titles.claims(())) and self._looked_at.issuperset(row.cells):
            return
        table = self._table
        own = {table.columns[index].field for index in row.cells.keys() & table.columns.keys()}
        own.update("year" for column in table.columns.values() if column.year)
        asked = {name: fields[name] for name in self._stated.keys() & fields.keys() - own}
        plan_name = self._known.plan_names.get(fields.get("plan", ""))
        for question in self._titles.against(row, asked, plan_name):
            self._ask(question)
        self._note_instrument(row, fields)
        # A column that the user chose to ignore has been looked at.
        passed_over = row.cells.keys() - self._looked_at
        texts = (row.cells[index].text for index in passed_over)
        unused = {folded(text): text for text in texts if is_wording(text) or "预留" in text[:2]}
        for name in ("note", "name"):  # as in 张三（预留）
            if remark := _REMARK.search(fields.get(name, "")):
                unused[folded(remark[1] or remark[2])] = fields[name]
        if "reserve" in flat_fields(kind):
            says_itself = not own.isdisjoint(("reserve", "round"))
            self._check_round(row, unused, _is_set(str(reserve)), says_itself)
        if kind in _HAPPENINGS and "row_marked" not in self._confirmed:
            for title in filter(_UNDONE_SECTION.search, row.sections):
                raise refusal("row_marked", value=quoted(title))
            for key, text in unused.items():
                if _UNDONE.fullmatch(key) or (kind, key) == ("share_sale", "买入"):
                    raise refusal("row_marked", value=quoted(text))

    def _check_round(
        self, row: Row, unused: Mapping[str, str], is_reserve: bool, says_itself: bool
    ) -> None:
        question = self._titles.round_against(row, is_reserve=is_reserve)
        if question and says_itself and (is_reserve or not row.sections):
            question = None  # a title over the whole table gives way to the row's own column
        for key, text in unused.items():
            if key.startswith("预留") and "首次" not in key and not is_reserve:
                question = problem("under_reserve", "reserve", value=quoted(text))
        if question and question.code == "title_differs":
            self._ask(question)
        elif question and question.code not in self._confirmed:
            raise Refused([question])

    def _ask(self, question: Problem) -> None:
        if question.code not in self._confirmed:
            key = (question.field, question.details["title"])
            self.questions[key] = self._table.place().locate(question)

    def _note_instrument(self, row: Row, fields: Mapping[str, str]) -> None:
        """A plan's name often has only one of its instruments, so a title is only a hint."""
        claim, part = self._titles.claims(row.sections).get("instrument"), fields.get("part", "")
        own = self._known.parts.get(fields.get("plan", ""), {}).get(part)
        if claim and own and own not in claim.values:
            notice = problem("title_instrument", title=quoted(claim.title), part=part)
            self.notices[claim.title, part] = notice


@lru_cache(16)
def _is_set(flag: str) -> bool:
    try:
        return parsing.flag(flag)
    except BadValue:
        return False
