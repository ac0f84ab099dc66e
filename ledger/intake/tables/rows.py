"""A table's rows as entries."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from ledger.domain import parsing
from ledger.domain.parsing import BadValue, quoted
from ledger.intake.entries import submit
from ledger.intake.flat import LIST_SEPARATORS, flat_fields, unflatten
from ledger.intake.submission import Gap, Submission
from ledger.intake.tables.body import Values, read_body
from ledger.intake.tables.fitting import ROW_TYPES, row_type
from ledger.intake.tables.headings import Column, folded, instruments_in
from ledger.intake.tables.known import Known, meant
from ledger.intake.tables.layout import Row, Table
from ledger.problems import Problem, Refused, problem, refusal

INTRODUCING = ("grant", "opening_balance", "participant")
Fields = dict[str, str]


class RowReader:
    """`stated` holds the values given for every row."""

    def __init__(self, table: Table, stated: Fields, known: Known, submission: Submission) -> None:
        self._table, self._stated, self._known, self._submission = table, stated, known, submission
        self._notices: list[Problem] = []
        self._body = read_body(table, self._notices)
        ids = table.having("participant")
        self._has_ids = any(index in values for _, values in self._body for index in ids)
        self._weak_ids = any(table.columns[index].weak for index in ids)
        self._named: dict[tuple[str | None, ...], int] = {}
        self._respelled: dict[str, str] = {}
        self._stated_faults: dict[str, Problem] = {}

    def submit(self) -> None:
        table, submission = self._table, self._submission
        self._check_stated()
        if not any(found.code == "column_twice" or not found.line for found in table.problems):
            # People are introduced first, so that other rows can name them.
            for row, values in sorted(self._body, key=lambda pair: not self._introduces(pair[1])):
                for fields, columns, spread in self._entries_in(values):
                    self._submit(row, fields, columns, spread)
        if not self._body and not table.problems:
            table.fault(problem("no_entries"))
        if table.problems:
            submission.gaps.add(Gap(self._stated.get("type")))
        if self._respelled:
            pairs = [f"{written} → {person}" for written, person in self._respelled.items()]
            self._notices.append(problem("ids_matched", count=len(pairs), pairs=pairs[:10]))
        if table.having("title") and not table.having("roles") and "roles" not in self._stated:
            self._notices.append(problem("roles_not_given"))
        submission.problems += [*self._stated_faults.values(), *table.problems]
        submission.notices += map(table.place().locate, self._notices)

    def _check_stated(self) -> None:
        """One mistyped plan must not be reported for each of a thousand rows."""
        choices = list(self._known.parts)
        for name in ("plan", "part"):
            if name not in self._stated or not choices or self._submission.gaps:
                return
            value = meant(self._stated[name], choices)
            if value not in choices and not (name == "part" and instruments_in(folded(value))[0]):
                self._table.fault(
                    problem("not_a_choice", name, value=quoted(value), choices=choices)
                )
                return
            choices = list(self._known.parts.get(value, ()))

    def _introduces(self, values: Values) -> bool:
        return any(
            meant(values.get(i, ""), ROW_TYPES) in INTRODUCING for i in self._table.having("type")
        )

    def _entries_in(self, values: Values) -> Iterator[tuple[Fields, dict[str, int], Column | None]]:
        """One entry, or one for each instrument's or year's column that has something."""
        columns = self._table.columns
        spread = [index for index, column in columns.items() if column.spreads]
        if len({columns[index].field for index in spread}) > 1:
            spread = []  # the balances of one award, each headed with its instrument
        filled = [
            i for i in spread if values.get(i, "0") != "0" or (columns[i].year and i in values)
        ]
        for chosen in filled or spread[:1] or [-1]:
            used = {i: c for i, c in columns.items() if i == chosen or i not in spread}
            fields = {c.field: values[i] for i, c in used.items() if i in values and not c.key}
            for index, column in used.items():
                if column.key and index in values:
                    pair = f"{column.key}={values[index]}"
                    fields[column.field] = f"{fields.get(column.field, '')};{pair}"
            yield (
                fields,
                {c.field: i for i, c in used.items()},
                next((c for c in used.values() if c.spreads), None),
            )

    def _submit(
        self, row: Row, fields: Fields, columns: dict[str, int], spread: Column | None
    ) -> None:
        table, submission = self._table, self._submission
        headings = {name: table.heading(index) for name, index in columns.items()}
        if "name" in headings and "participant" not in fields:
            headings["participant"] = headings["name"]
        place = table.place(row.number, headings)
        try:
            self._complete(fields, spread)
            kind = fields.pop("type")
            if "part" in flat_fields(kind) and not self._place_in_part(row, fields, spread):
                return
            self._identify(row, kind, fields)
            content = unflatten(
                kind, {name: [text] for name, text in self._own(kind, fields).items()}
            )
            self._check_reserve(row, kind, content)
        except Refused as refused:
            table.problems += map(place.locate, refused.problems)
            return
        before, faults = len(submission.entries), len(submission.problems)
        submit(submission, content, place)
        for found in submission.problems[faults:]:
            if found.field in self._stated and not found.column:  # the same for every row
                submission.problems.pop(submission.problems.index(found, faults))
                self._stated_faults[found.field] = replace(found, line=None)
        for item in submission.entries[before:]:
            self._known.learn(item.entry)

    def _complete(self, fields: Fields, spread: Column | None) -> None:
        if "type" in fields:
            fields["type"] = row_type(fields["type"])
        stated = [
            *self._stated.items(),
            *([("year", spread.year)] if spread and spread.year else []),
        ]
        for name, value in stated:
            if (
                fields.setdefault(name, value) != value
                and len({self._spelled(name, text, fields) for text in (value, fields[name])}) > 1
            ):
                raise refusal(
                    "differs_from_set", name, value=quoted(fields[name]), stated=quoted(value)
                )
        if "type" not in fields:
            raise refusal("missing_field", "type")
        for name in sorted(fields, key=lambda name: name != "plan"):
            fields[name] = self._spelled(name, fields[name], fields)

    def _spelled(self, name: str, text: str, fields: Fields) -> str:
        known, plan = self._known, fields.get("plan")
        if name in ("grade", "reason"):
            scales = known.grades if name == "grade" else known.reasons
            return meant(
                text, {key for own, keys in scales.items() if plan in (None, own) for key in keys}
            )
        names: dict[str, Collection[str]] = {
            "plan": known.parts,
            "part": known.parts.get(plan or "", {}),
            "round": known.rounds,
        }
        if name in names:
            return meant(text, names[name])
        kind = flat_fields(fields["type"]).get(name) if "type" in fields else None
        if kind and kind.shape == "flag":
            return meant(text, ("true", "false"))
        if kind and kind.choices and not text.startswith("["):
            items = re.split(f"{LIST_SEPARATORS}|/|兼", text) if kind.shape == "list" else [text]
            return ",".join(meant(item.strip(), kind.choices) for item in items)
        return text

    def _place_in_part(self, row: Row, fields: Fields, spread: Column | None) -> bool:
        """Finds or checks the part by the instrument named. False if this column is left out."""
        plan, part = fields.get("plan"), fields.get("part")
        parts = self._known.parts.get(plan or "", {})
        clues = [spread.instruments if spread else (), instruments_in(folded(row.section))[0]]
        if written := fields.pop("instrument", None):
            clues.append(instruments_in(folded(written))[0] or (written,))
        if (
            part
            and part not in parts
            and (named := instruments_in(folded(part)))[0]
            and not named[1]
        ):
            clues.append(named[0])
            part = None
        if not parts or not any(clues) or (part and part not in parts):
            return True
        fitting = self._known.parts_of(plan, set.intersection(*(set(c) for c in clues if c)))
        if part is None and len(fitting) == 1:
            fields["part"] = fitting[0]
        elif part is None:
            raise refusal("part_needed", "part", parts=fitting or list(parts))
        elif part not in fitting:
            others = (c for c in self._table.columns.values() if parts[part] in c.instruments)
            if not (spread and "part" in self._stated and any(c is not spread for c in others)):
                raise refusal("other_instrument", "part", part=part)
            if (
                notice := problem("other_part", heading=quoted(spread.heading), part=part)
            ) not in self._notices:
                self._notices.append(notice)
            return False
        return True

    def _identify(self, row: Row, kind: str, fields: Fields) -> None:
        if "participant" not in flat_fields(kind):
            return
        known, written, name = self._known, fields.get("participant"), fields.get("name")
        introduces = kind in INTRODUCING
        if written is None and name is None:
            # Left out, it would mean everyone; in a list of people, a blank is an oversight.
            if self._has_ids and "type" in self._stated:
                raise refusal("missing_field", "participant")
            return
        person = known.with_id(written) if written else None
        if person and written and name and not known.is_called(person, name):
            if not introduces:
                known.check_name(person, name)
            person = person if folded(person) == folded(written) else None
        if person is None and written and not introduces:
            person = known.with_name(name if name and self._weak_ids else written)
        if written is None and name:
            person = self._by_name(row, kind, fields, name)
        if person and written and person != written:
            self._respelled[written] = person
        fields["participant"] = person or written or ""

    def _by_name(self, row: Row, kind: str, fields: Fields, name: str) -> str:
        person = self._known.with_name(name)
        if kind not in INTRODUCING:
            if person is None:
                raise refusal("unknown_name", "name", value=quoted(name))
            return person
        award = (folded(name), kind, *map(fields.get, ("plan", "part", "round", "date", "tranche")))
        if (first := self._named.setdefault(award, row.number)) != row.number:
            raise refusal("name_twice", "name", value=quoted(name), other=first)
        if person is None and self._has_ids:
            raise refusal("missing_field", "participant")
        return person or name

    def _own(self, kind: str, fields: Fields) -> Fields:
        """Without what only served to find the person or the part."""
        own = flat_fields(kind)
        for name in fields.keys() - own.keys() - {"name", "holders", "instrument", *self._stated}:
            raise refusal("does_not_apply", name, other=kind)
        return {name: text for name, text in fields.items() if name in own}

    def _check_reserve(self, row: Row, kind: str, content: dict[str, object]) -> None:
        if "reserve" not in flat_fields(kind):
            return
        if content.get("round") == "reserve":
            content.setdefault("reserve", "true")
        # Reserve grants may be told by their section, or by a column that is not understood.
        unused = (cell.text for i, cell in row.cells.items() if i not in self._table.columns)
        marks = [text for text in unused if text.startswith("预留")] + [row.section]
        mark = next((text for text in marks if "预留" in text and "首次" not in text), None)
        if mark and not _is_set(content.get("reserve")):
            raise refusal("under_reserve", "reserve", value=quoted(mark))


def _is_set(flag: object) -> bool:
    try:
        return parsing.flag(flag)
    except BadValue:
        return False
