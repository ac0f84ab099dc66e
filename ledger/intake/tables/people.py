"""Whom each row of a table is about, and the questions that this raises."""

import re
from collections.abc import Iterator

from ledger.domain.parsing import quoted
from ledger.intake.readings import RoleSuggestion
from ledger.intake.tables.headings import folded_name
from ledger.intake.tables.known import Known
from ledger.intake.tables.roles import suggested_roles
from ledger.intake.tables.row_kinds import is_unusual_name, may_be_group
from ledger.intake.tables.table import Row, Table, some
from ledger.problems import Problem, problem, refusal

INTRODUCING = ("grant", "opening_balance", "participant")
Fields = dict[str, str]
_STRANGERS_NAMED = 10  # more than this, and the list is of all staff rather than mistyped


class People:
    def __init__(self, table: Table, known: Known) -> None:
        self._table, self._known = table, known
        ids = table.having("participant")
        self._listed = {folded_name(text) for index in ids for text in set(table.texts(index))}
        self.has_ids = bool(self._listed - {"-", "/", "—"})
        self._weak_ids = any(table.columns[index].weak for index in ids)
        self._named: dict[tuple[str | None, ...], int] = {}
        self._respelled: dict[str, str] = {}
        self._unusual: list[str] = []
        self._namesakes: list[str] = []
        self._strangers: dict[int, str] = {}
        self.suggestions: dict[str, RoleSuggestion] = {}

    def set_aside(self, rows: list[tuple[Row, str | None, str | None]]) -> set[int]:
        """Return the rows, given with id and name, that are left out as being of no participant."""
        known = self._known
        strangers = {
            row.number: written or name or ""
            for row, written, name in rows
            if (written or name) and not known.may_know(written) and not known.may_know(name)
        }
        if self._table.choices.known_only or len(strangers) > _STRANGERS_NAMED:
            self._strangers = strangers
        if self._strangers and not self._table.choices.known_only:
            self._table.fault(problem("not_participants", **self._stranger_details()))
        return set(self._strangers)

    def _stranger_details(self) -> dict[str, object]:
        people = [quoted(person) for person in self._strangers.values()]
        return {"count": len(people), "people": some(people)}

    def identify(self, row: Row, kind: str, fields: Fields) -> None:
        """Set `participant` from the row's id or name."""
        known, written, name = self._known, fields.get("participant"), fields.get("name")
        if name is None and written in known.names:
            return
        introduces = kind in INTRODUCING
        person = known.with_id(written) if written else None
        if person and written and name and not known.is_called(person, name):
            if not introduces:
                known.check_name(person, name)
            person = person if folded_name(person) == folded_name(written) else None
        if person is None and written and not introduces:
            person = known.with_name(name if name and self._weak_ids else written)
        if written is None and name:
            person = self._by_name(row, kind, fields, name)
        if person and written and person != written:
            self._respelled[written] = person
        fields["participant"] = person or written or ""
        if introduces and fields["participant"] not in known.names:
            self._question_newcomer(written, name)

    def _by_name(self, row: Row, kind: str, fields: Fields, name: str) -> str:
        person = self._known.with_name(name)
        if kind not in INTRODUCING:
            if person is None:
                raise refusal("unknown_name", "name", value=quoted(name))
            return person
        where = map(fields.get, ("plan", "part", "round", "date", "tranche"))
        award = (folded_name(name), kind, *where)
        if (first := self._named.setdefault(award, row.number)) != row.number:
            raise refusal("name_twice", "name", value=quoted(name), other=first)
        if person is None and self.has_ids:
            raise refusal("missing_field", "participant")
        return person or name

    def _question_newcomer(self, written: str | None, name: str | None) -> None:
        confirmed, label = self._table.choices.confirm, name or written or ""
        has_id = bool(written and name)
        if "may_be_group" not in confirmed and may_be_group(label, has_id=has_id):
            raise refusal("may_be_group", "name" if name else "participant", value=quoted(label))
        if not has_id and is_unusual_name(label):
            self._unusual.append(quoted(label))
        # Two of one name are plainly two people where the table lists both.
        others = [p for p in self._known.called(label) if folded_name(p) not in self._listed]
        if not written or not others or "name_known" in confirmed:
            return
        if name and all(_form(other) == _form(written) for other in others):
            self._namesakes.append(f"{name} {written} ({', '.join(others[:3])})")
        else:  # an id of another kind, such as a card number, says nothing of who this is
            details = {"value": quoted(label), "participant": written, "people": some(others)}
            raise refusal("name_known", "participant", **details)

    def suggest_roles(self, row: Row, fields: Fields) -> None:
        """Note the roles that the row's title suggests, and fill them in if they are accepted."""
        person, accepted = fields["participant"], self._table.choices.accept_roles
        roles = suggested_roles(fields.get("title", ""))
        if not self._known.is_star:
            roles = tuple(role for role in roles if role != "core_technical")
        if "roles" in fields or not roles:
            return
        held = self._known.roles.get(person, ())
        if person in self.suggestions or not set(roles) <= set(held):
            # A title says nothing against a role such as major holder, which is kept.
            roles = (*roles, *(role for role in held if role not in (*roles, "staff")))
            details = (row.number, person, fields.get("name"), fields["title"], roles, accepted)
            self.suggestions.setdefault(person, RoleSuggestion(*details))
            if accepted:
                fields["roles"] = ",".join(roles)

    def notices(self) -> Iterator[Problem]:
        if self._respelled:
            pairs = [f"{written} → {person}" for written, person in self._respelled.items()]
            yield problem("ids_matched", count=len(pairs), pairs=pairs[:10])
        if self._strangers and self._table.choices.known_only:
            yield problem("others_left_out", **self._stranger_details())
        for code, people in (
            ("unusual_names", self._unusual),
            ("namesakes_added", self._namesakes),
        ):
            if people:
                yield Problem(code, {"people": some(people)})
        if found := list(self.suggestions.values()):
            people = some([f"{item.name or item.participant} ({item.title})" for item in found])
            code = "roles_accepted" if found[0].accepted else "roles_suggested"
            yield Problem(code, {"count": len(found), "people": people})


def _form(person: str) -> str:
    """E001 and E1207 are ids of one kind, and a card number or a name is of another."""
    return re.sub(r"\d{1,12}", "0", person.casefold())
