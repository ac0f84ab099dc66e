"""What all requests share."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from ledger import Ledger
from ledger.api.internal.backend import Backend, QueryCache
from ledger.api.internal.lookups import Lookups
from ledger.api.internal.storage import recorded_proposals
from ledger.api.internal.values import default_actor
from ledger.language import Language
from ledger.web.access.file import AccessFile
from ledger.web.access.proposals import Proposals
from ledger.web.access.sessions import OneTimeLink, Sessions
from ledger.web.access.unsent import UnsentForms
from ledger.web.access.users import User, Users
from ledger.web.folder import Folder
from ledger.web.under_way import UnderWay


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
        ledger: Ledger,
        access: AccessFile | None,
        settings: Settings,
        announce: Callable[[str], None],
    ) -> None:
        self.cache = QueryCache()
        self.backend = backend = Backend(ledger, self.cache)
        self.ledger, self.settings = backend.ledger, settings
        self.lookups = Lookups(backend)
        self.access = access or AccessFile(None)
        self.sole_user = None if access else User(settings.actor or default_actor(), "recorder")
        self.users = Users(self.access)
        self.sessions = Sessions(self.access, backend.seconds)
        self.proposals = Proposals(
            self.access,
            backend.identity(),
            backend.seconds,
            lambda: recorded_proposals(self.ledger),
        )
        self.unsent = UnsentForms(backend.seconds)
        self.under_way = UnderWay()
        self.folder: Folder | None = None  # if `start` serves it, and so can serve another
        self.link = OneTimeLink(announce, backend.seconds)
        # Held while a proposal changes state, so a second click finds the first one's result.
        self.deciding = threading.Lock()
