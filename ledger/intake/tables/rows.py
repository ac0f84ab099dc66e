"""A table's rows as entries."""

from collections.abc import Iterator
from dataclasses import replace

from ledger.domain.parsing import quoted
from ledger.intake.entries import submit
from ledger.intake.flat import flat_fields, unflatten
from ledger.intake.submission import Gap, Submission
from ledger.intake.tables.body import Values, read_body
from ledger.intake.tables.fitting import ROW_TYPES, row_type
from ledger.intake.tables.headings import Column, folded, instruments_in
from ledger.intake.tables.known import Known, meant
from ledger.intake.tables.marks import Marks
from ledger.intake.tables.people import INTRODUCING, Fields, People
from ledger.intake.tables.prices import traded_days
from ledger.intake.tables.report import reading_of
from ledger.intake.tables.spelling import spelled
from ledger.intake.tables.table import Row, Table
from ledger.problems import Problem, Refused, problem, refusal


class RowReader:
    """`stated` holds the values given for every row."""

    def __init__(self, table: Table, stated: Fields, known: Known, submission: Submission) -> None:
        self._table, self._stated, self._known, self._submission = table, stated, known, submission
        self._notices: list[Problem] = []
        # While a column or a unit is in doubt, faults in the rows would only mislead.
        self._body = [] if table.problems else read_body(table, self._notices)
        if stated.get("type") == "share_price":
            self._body = traded_days(table, self._body, self._notices)
        self._people, self._marks = People(table, known), Marks(table, stated, known)
        self._once: dict[object, Problem] = {}  # faults that would be the same for every row

    def submit(self) -> None:
        table, submission = self._table, self._submission
        if self._check_stated():
            left_out = self._strangers()
            # People are introduced first, so that other rows can name them.
            for row, values in sorted(self._body, key=lambda pair: not self._introduces(pair[1])):
                for entry in self._entries_in(values) if row.number not in left_out else ():
                    self._submit(row, *entry)
            if len(left_out) == len(self._body) and not table.problems:
                table.fault(problem("no_entries"))
        table.problems += self._marks.questions.values()
        if table.problems or self._once:
            submission.gaps.add(Gap(self._stated.get("type")))
        self._notices += [*self._marks.notices.values(), *self._people.notices()]
        has_roles = table.having("roles") or "roles" in self._stated or table.choices.accept_roles
        if table.having("title") and not has_roles:
            self._notices.append(problem("roles_not_given"))
        submission.problems += [*self._once.values(), *table.problems]
        submission.notices += map(table.place().locate, self._notices)
        submission.tables.append(reading_of(table, self._people.suggestions.values()))

    def _strangers(self) -> set[int]:
        table, kind = self._table, self._stated.get("type")
        if kind is None or kind in INTRODUCING or self._submission.gaps:
            return set()
        ids, names = ([*table.having(name), -1][0] for name in ("participant", "name"))
        return self._people.set_aside([(r, own.get(ids), own.get(names)) for r, own in self._body])

    def _check_stated(self) -> bool:
        """One mistyped plan must not be reported for each of a thousand rows."""
        choices = list(self._known.parts)
        for name in ("plan", "part"):
            if name not in self._stated or not choices or self._submission.gaps:
                break
            value = meant(self._stated[name], choices)
            if value not in choices and not (name == "part" and instruments_in(folded(value))[0]):
                self._table.fault(
                    problem("not_a_choice", name, value=quoted(value), choices=choices)
                )
                return False
            choices = list(self._known.parts.get(value, ()))
        return True

    def _introduces(self, values: Values) -> bool:
        return any(
            meant(values.get(i, ""), ROW_TYPES) in INTRODUCING for i in self._table.having("type")
        )

    def _entries_in(self, values: Values) -> Iterator[tuple[Fields, dict[str, int], Column | None]]:
        """One entry, or one for each instrument's or year's column that has something."""
        columns = self._table.columns
        groups: dict[object, list[int]] = {}
        for index, column in columns.items():
            if column.spreads:
                groups.setdefault(column.spread, []).append(index)
        if len({c.field for c in columns.values() if c.instruments}) > 1:
            groups = {}  # the balances of one award, each headed with its instrument
        spread = {index for group in groups.values() for index in group}
        filled = [
            group
            for group in groups.values()
            if any(i in values and (values[i] != "0" or columns[i].year) for i in group)
        ]
        for chosen in filled or list(groups.values())[:1] or [[]]:
            used = {i: c for i, c in columns.items() if i in chosen or i not in spread}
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
            if content.get("round") == "reserve" and "reserve" in flat_fields(kind):
                content.setdefault("reserve", "true")
            self._marks.check(row, kind, fields | {"reserve": str(content.get("reserve"))})
        except Refused as refused:
            table.problems += map(place.locate, refused.problems)
            return
        before, faults = len(submission.entries), len(submission.problems)
        submit(submission, content, place)
        for found in submission.problems[faults:]:
            if found.field in self._stated and not found.column:  # the same for every row
                submission.problems.pop(submission.problems.index(found, faults))
                self._once[found.field] = replace(found, line=None)
        for item in submission.entries[before:]:
            self._known.learn(item.entry)

    def _complete(self, fields: Fields, spread: Column | None) -> None:
        if "type" in fields:
            fields["type"] = row_type(fields["type"])
        # A heading's year is the row's own.
        if spread and spread.year and fields.setdefault("year", spread.year) != spread.year:
            details = {"value": quoted(fields["year"]), "heading": quoted(spread.heading)}
            raise refusal("differs_from_heading", "year", **details)
        for name, value in self._stated.items():
            if (
                fields.setdefault(name, value) != value
                and len({spelled(self._known, name, t, fields) for t in (value, fields[name])}) > 1
            ):
                raise refusal(
                    "differs_from_set", name, value=quoted(fields[name]), stated=quoted(value)
                )
        if "type" not in fields:
            raise refusal("missing_field", "type")
        for name in sorted(fields, key=lambda name: name != "plan"):
            fields[name] = spelled(self._known, name, fields[name], fields)

    def _place_in_part(self, row: Row, fields: Fields, spread: Column | None) -> bool:
        """Finds or checks the part by the instrument named. False if this column is left out."""
        plan, part = fields.get("plan"), fields.get("part")
        parts = self._known.parts.get(plan or "", {})
        clues = [spread.instruments if spread else (), row.instruments]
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
            self._notice(problem("other_part", heading=quoted(spread.heading), part=part))
            return False
        return True

    def _identify(self, row: Row, kind: str, fields: Fields) -> None:
        if "participant" not in flat_fields(kind):
            return
        if "participant" in fields or "name" in fields:
            self._people.identify(row, kind, fields)
            if kind in INTRODUCING:
                self._people.suggest_roles(row, fields)
        elif self._people.has_ids and "type" in self._stated:
            # Left out, it would mean everyone; in a list of people, a blank is an oversight.
            raise refusal("missing_field", "participant")

    def _own(self, kind: str, fields: Fields) -> Fields:
        """Without what only served to find the person or the part."""
        own = flat_fields(kind)
        for name in fields.keys() - own.keys() - {"name", "holders", "instrument", *self._stated}:
            raise refusal("does_not_apply", name, other=kind)
        return {name: text for name, text in fields.items() if name in own}

    def _notice(self, notice: Problem) -> None:
        if notice not in self._notices:
            self._notices.append(notice)
