"""What all entries share."""

from collections.abc import Iterator

from ledger.domain.fields import Day, Key, Model, Text
from ledger.problems import Problem


class Entry(Model):
    """One thing that happened, as a user states it."""

    type: str
    date: Day
    ref: Key | None = None
    corrects: Key | None = None
    note: Text | None = None
    override: Text | None = None

    @property
    def owner(self) -> str | None:
        """The participant whose stream holds the entry, or None for the company's."""
        participant: str | None = self.__dict__.get("participant")
        return participant

    def problems(self) -> Iterator[Problem]:
        """Yield what is wrong between fields. Only new entries are asked, never stored ones."""
        return iter(())


class PlanEntry(Entry):
    plan: Key


class PartEntry(PlanEntry):
    part: Key
    round: Key | None = None
