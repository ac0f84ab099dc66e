"""Names beside ids, and ids from names."""

from collections.abc import Iterable

from ledger import KnownAt
from ledger.api.internal.lookups import Lookups
from ledger.api.internal.values import quoted
from ledger.problems import refusal
from ledger.web.access.users import folded


class People:
    """The participants as one page sees them. Each name is looked up once."""

    def __init__(self, lookups: Lookups, head: KnownAt) -> None:
        self._lookups, self._head = lookups, head
        self._names: dict[str, str] = {}

    def names(self, participants: Iterable[str | None]) -> dict[str, str]:
        wanted = set(filter(None, participants))
        if unknown := wanted - self._names.keys():
            self._names |= dict.fromkeys(unknown, "") | self._lookups.names(self._head, unknown)
        # A roster with no ids uses the names as ids, and they need not be said twice.
        return {key: self._names[key] for key in wanted if self._names[key] not in ("", key)}

    def add(self, names: dict[str, str]) -> None:
        """Learn the names of people whom a preview brings in."""
        self._names |= names

    def name(self, participant: str) -> str:
        return self.names([participant]).get(participant, "")

    def with_name(self, participant: str) -> str:
        return f"{participant} {self.name(participant)}".strip()

    def id_of(self, typed: str, field: str = "participant") -> str:
        """Return the id that an id, a unique name or both mean. Other text is left alone."""
        typed = typed.strip()
        if not typed.isprintable() or self._lookups.is_participant(typed):
            return typed
        wanted = _squeezed(typed)
        found = sorted(
            key
            for key, name in self._lookups.everyone(self._head).items()
            if wanted in (_squeezed(name), _squeezed(key + name))
        )
        if len(found) > 1:
            raise refusal("name_not_unique", field, value=quoted(typed), people=found)
        return found[0] if found else typed


def _squeezed(name: str) -> str:
    """Rosters pad a name of two characters with a space."""
    return "".join(folded(name).split())
