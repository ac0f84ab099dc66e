"""A table's rows as entries."""

from dataclasses import replace

from ledger.domain.parsing import quoted
from ledger.intake.entries import submit
from ledger.intake.flat import flat_fields, single_fields, unflatten
from ledger.intake.submission import Gap, Place, Submission
from ledger.intake.tables.body import Values, read_body
from ledger.intake.tables.fitting import ROW_TYPES, row_type
from ledger.intake.tables.headings import Column, folded, instruments_in
from ledger.intake.tables.known import Known, meant
from ledger.intake.tables.marks import Marks
from ledger.intake.tables.people import INTRODUCING, Fields, People
from ledger.intake.tables.prices import traded_days
from ledger.intake.tables.report import reading_of
from ledger.intake.tables.spelling import loosely_spelled, spelled
from ledger.intake.tables.spreading import EntryColumns, Spreading
from ledger.intake.tables.table import Row, Table
from ledger.problems import Problem, Refused, problem, refusal
from ledger.progress import tracked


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
            if types := table.having("type"):
                self._body.sort(key=lambda pair: not _introduces(pair[1], types))
            spreading = Spreading(table)
            for row, values in tracked(self._body, "parsing", len(self._body)):
                for columns in spreading.entries_in(values) if row.number not in left_out else ():
                    self._submit(row, columns.fields(values), columns)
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

    def _submit(self, row: Row, fields: Fields, columns: EntryColumns) -> None:
        table, submission, spread = self._table, self._submission, columns.spread
        place = Place(table.file, row.number, None, None, columns.place(fields))
        try:
            self._complete(fields, spread)
            kind = fields.pop("type")
            own = flat_fields(kind)
            if "part" in own and not self._place_in_part(row, fields, spread):
                return
            if "participant" in own:
                self._identify(row, kind, fields)
            content = self._content(kind, fields)
            if content.get("round") == "reserve" and "reserve" in own:
                content.setdefault("reserve", "true")
            self._marks.check(row, kind, fields, content.get("reserve"))
        except Refused as refused:
            table.problems += map(place.locate, refused.problems)
            return
        faults = len(submission.problems)
        if (entry := submit(submission, content, place)) is not None:
            self._known.learn(entry)
            return
        for found in submission.problems[faults:]:
            if found.field in self._stated and not found.column:  # the same for every row
                submission.problems.pop(submission.problems.index(found, faults))
                self._once[found.field] = replace(found, line=None)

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
        for name in loosely_spelled(fields["type"]):
            if name in fields:
                fields[name] = spelled(self._known, name, fields[name], fields)

    def _place_in_part(self, row: Row, fields: Fields, spread: Column | None) -> bool:
        """Finds or checks the part by the instrument named. False if this column is left out."""
        plan, part = fields.get("plan"), fields.get("part")
        parts = self._known.parts.get(plan or "", {})
        if part in parts and not (spread or row.sections or "instrument" in fields):
            return True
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
        if "participant" in fields or "name" in fields:
            self._people.identify(row, kind, fields)
            if kind in INTRODUCING:
                self._people.suggest_roles(row, fields)
        elif self._people.has_ids and "type" in self._stated:
            # Left out, it would mean everyone; in a list of people, a blank is an oversight.
            raise refusal("missing_field", "participant")

    def _content(self, kind: str, fields: Fields) -> dict[str, object]:
        """The entry, without what only served to find the person or the part."""
        if single_fields(kind).issuperset(fields):
            return {"type": kind, **fields}
        own = flat_fields(kind)
        for name in fields.keys() - own.keys() - {"name", "holders", "instrument", *self._stated}:
            raise refusal("does_not_apply", name, other=kind)
        return unflatten(kind, {name: [text] for name, text in fields.items() if name in own})

    def _notice(self, notice: Problem) -> None:
        if notice not in self._notices:
            self._notices.append(notice)


def _introduces(values: Values, types: list[int]) -> bool:
    return any(meant(values.get(index, ""), ROW_TYPES) in INTRODUCING for index in types)
