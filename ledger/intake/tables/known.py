"""The names that a table may refer to loosely: people, parts, grades and reasons."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from ledger.domain.entries.awards import NewAward
from ledger.domain.entries.base import Entry
from ledger.domain.entries.company import Company
from ledger.domain.entries.people import Participant
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.parsing import quoted
from ledger.intake.tables.headings import folded, folded_name
from ledger.language import LANGUAGES, catalogue, term
from ledger.problems import refusal

_OF_A_PERSON, _TERMS = NewAward | Participant, Plan | Amendment


class Known:
    """Gathered from entries: those in the ledger, then those of the batch as they are read."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.parts: dict[str, dict[str, str]] = {}  # each plan's parts, with their instruments
        self.grades: dict[str, set[str]] = defaultdict(set)
        self.reasons: dict[str, set[str]] = defaultdict(set)
        self.rounds = {"first", "reserve"}
        self.schedules: set[str] = set()
        self.names: dict[str, set[str]] = {}  # every name that each participant has had
        self.roles: dict[str, tuple[str, ...]] = {}  # as last recorded
        self.appraised: set[str] = set()  # what any plan asks of a rating: score, ratio
        self.is_star = False  # only the STAR market's tables name core technical staff
        self.plan_names: dict[str, str] = {}
        self._by_name: dict[str, set[str]] = defaultdict(set)
        self._by_id: dict[str, set[str]] = defaultdict(set)
        for entry in entries:
            self.learn(entry)

    def learn(self, entry: Entry) -> None:
        if isinstance(entry, _OF_A_PERSON):
            person = entry.participant
            names = self.names.setdefault(person, set())
            self._by_id[folded_name(person)].add(person)
            if person.isdigit():  # as it comes back from Excel
                self._by_id[person.lstrip("0")].add(person)
            if entry.name:
                names.add(entry.name)
                self._by_name[folded_name(entry.name)].add(person)
            if entry.roles is not None:
                self.roles[person] = entry.roles
            if isinstance(entry, NewAward):
                self.rounds.add(entry.round_name)
        elif isinstance(entry, Company):
            self.is_star = entry.board == "star"
        elif isinstance(entry, _TERMS):
            if entry.name:
                self.plan_names[entry.plan] = entry.name
            for name, part in entry.parts.items():
                self.parts.setdefault(entry.plan, {})[name] = part.instrument
                self.schedules.update(part.schedules)
                self.grades[entry.plan].update(entry.ratings_for(part) or ())
                scales = [entry.scale_for(part, schedule) for schedule in part.schedules.values()]
                bands = [band.ratio for scale in scales for band in scale.bands]
                rules = [*bands, *(rule for scale in scales for rule in scale.grades.values())]
                if bands or "score" in rules:
                    self.appraised.add("score")
                if any(isinstance(rule, tuple) for rule in rules):
                    self.appraised.add("ratio")
                self.reasons[entry.plan].update(entry.leavers_for(part))

    def with_id(self, written: str) -> str | None:
        """The same id but for its letter case, or for the zeros that Excel drops."""
        if written in self.names:
            return written
        return _only(self._by_id.get(folded_name(written), set()), written)

    def with_name(self, name: str) -> str | None:
        return _only(self._by_name.get(folded_name(name), set()), name) or self.with_id(name)

    def called(self, name: str) -> list[str]:
        return sorted(self._by_name.get(folded_name(name), ()))

    def may_know(self, written: str | None) -> bool:
        """Tell whether any participant has this id or this name."""
        if written in self.names:
            return True
        key = folded_name(written or "")
        return key in self._by_id or key in self._by_name

    def is_called(self, person: str, name: str) -> bool:
        """True too if the ledger has no name to compare."""
        return not self.names[person] or person in self._by_name.get(folded_name(name), ())

    def check_name(self, person: str, name: str) -> None:
        if not self.is_called(person, name):
            names = sorted(self.names[person])
            raise refusal(
                "name_of_another", "name", participant=person, value=quoted(name), names=names
            )

    def parts_of(self, plan: str | None, instruments: Collection[str]) -> list[str]:
        return [
            name for name, kind in self.parts.get(plan or "", {}).items() if kind in instruments
        ]


def _only(people: set[str], written: str) -> str | None:
    if len(people) > 1:
        raise refusal("several_people", "participant", value=quoted(written), people=sorted(people))
    return next(iter(people), None)


def meant(written: str, choices: Collection[str]) -> str:
    """The one choice that this spells in another case or language; failing that, as written."""
    if written in choices:
        return written
    key, synonyms = folded(written), catalogue("headings")["values"]
    same = [choice for choice in choices if folded(choice) == key] or [
        choice
        for choice in choices
        if key
        in map(folded, [*(term(choice, lang) for lang in LANGUAGES), *synonyms.get(choice, ())])
    ]
    return same[0] if len(same) == 1 else written


def key_named(kind: str, written: str, choices: Collection[str]) -> str:
    """Return the key that is meant. The ledger's own Chinese tables give its usual name."""
    if (choice := meant(written, choices)) in choices:
        return choice
    return {term(f"{kind}_named_{key}", "zh"): key for key in choices}.get(written, choice)
