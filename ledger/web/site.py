"""What all requests share."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from ledger.api import Ledger
from ledger.api.arguments import batch_known_at, default_actor
from ledger.domain.entries.base import Entry
from ledger.domain.history import KnownAt
from ledger.language import Language
from ledger.store.chain import Batch
from ledger.web.access.file import AccessFile
from ledger.web.access.proposals import Proposals
from ledger.web.access.sessions import OneTimeLink, Sessions
from ledger.web.access.users import User, Users
from ledger.web.cache import Cache


class ServedLedger(Ledger):
    """A ledger, with the few look-ups that pages need and the public API does not offer."""

    def today(self) -> date:
        return self._today()

    def seconds(self) -> float:
        return self._clock().timestamp()

    def resolve(self, known_at: str) -> KnownAt:
        batch = batch_known_at(self._store, known_at)
        return batch.known_at if batch else KnownAt(0, None, None)

    def latest_batches(self, through: int, most: int) -> list[Batch]:
        return [self._store.batch(n) for n in range(through, max(through - most, 0), -1)]

    def entries(self, batch: int, *, company_only: bool = False) -> list[Entry]:
        """Those not withdrawn, by date."""
        reading = self._store.read(self._store.batch(batch), [] if company_only else None)
        return sorted((event.entry for event in reading.history.live()), key=lambda e: e.date)


@dataclass(frozen=True)
class Settings:
    language: Language = "en"  # for a browser that asks for neither
    allowed_hosts: tuple[str, ...] = ()
    behind_tls: bool = False
    upload_megabytes: int = 20
    actor: str | None = None  # the single user's name


class Site:
    """Without an access file it has one user, who signs in by the link that `announce` gets."""

    def __init__(
        self,
        ledger: ServedLedger,
        access: AccessFile | None,
        settings: Settings,
        announce: Callable[[str], None],
    ) -> None:
        self.ledger, self.settings = ledger, settings
        self.access = access or AccessFile(None)
        self.sole_user = None if access else User(settings.actor or default_actor(), "recorder")
        self.users = Users(self.access)
        self.sessions = Sessions(self.access, ledger.seconds)
        self.proposals = Proposals(self.access, ledger.seconds)
        self.link = OneTimeLink(announce, ledger.seconds)
        self.cache = Cache()
        # Held while a proposal changes state, so a second click finds the first one's result.
        self.deciding = threading.Lock()
