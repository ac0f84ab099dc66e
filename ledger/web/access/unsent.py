"""Forms that were sent after their sign-in had ended, kept until their author signs in again."""

import threading
from dataclasses import dataclass

from ledger.web.access.sessions import IDLE_SECONDS, Seconds, new_secret

_MOST_KEPT = 20


@dataclass(frozen=True)
class UnsentForm:
    address: str
    fields: list[tuple[str, str]] | None  # None for an upload, of which only its page is kept


class UnsentForms:
    """They are held in memory, and each is found by a secret that only its browser has."""

    def __init__(self, now: Seconds) -> None:
        self._now, self._lock = now, threading.Lock()
        self._forms: dict[str, tuple[float, UnsentForm]] = {}

    def keep(self, form: UnsentForm) -> str:
        secret = new_secret()
        with self._lock:
            self._forms[secret] = (self._now(), form)
            self._forms = dict(list(self._forms.items())[-_MOST_KEPT:])
        return secret

    def find(self, secret: str | None) -> UnsentForm | None:
        with self._lock:
            time, form = self._forms.get(secret or "", (0, None))
        return form if self._now() - time < IDLE_SECONDS else None
