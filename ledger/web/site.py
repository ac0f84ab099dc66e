"""What all requests share."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from ledger.api.arguments import default_actor
from ledger.language import Language
from ledger.web.access.file import AccessFile
from ledger.web.access.proposals import Proposals
from ledger.web.access.sessions import OneTimeLink, Sessions
from ledger.web.access.users import User, Users
from ledger.web.cache import Cache
from ledger.web.served import ServedLedger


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
        self.proposals = Proposals(self.access, ledger.identity(), ledger.seconds)
        self.link = OneTimeLink(announce, ledger.seconds)
        self.cache = Cache()
        # Small answers that are slow to make, which bulky ones must not push out.
        self.summaries = Cache()
        # Held while a proposal changes state, so a second click finds the first one's result.
        self.deciding = threading.Lock()
