"""Signing in: sessions, the limit on guesses, and the single user's one-time link."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass
from hashlib import sha256

from ledger.web.access.file import AccessFile
from ledger.web.access.users import folded

IDLE_SECONDS = 3600
LONGEST_SECONDS = 12 * 3600
LINK_SECONDS = 3600
ATTEMPT_SECONDS = 300
ATTEMPTS_BY_NAME, ATTEMPTS_BY_ADDRESS = 5, 25
_TOUCH_SECONDS = 60  # so that most pages write nothing to disk
_REPRINT_SECONDS = 5

Seconds = Callable[[], float]


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def same_secret(given: str, known: str | None) -> bool:
    return bool(known) and secrets.compare_digest(_digest(given), _digest(known or ""))


def _digest(secret: str) -> str:
    return sha256(secret.encode(errors="replace")).hexdigest()


@dataclass(frozen=True)
class Session:
    user: str
    csrf: str


class Sessions:
    """Who is signed in. Only each cookie's digest is kept, so a copied file signs no one in."""

    def __init__(self, file: AccessFile, now: Seconds) -> None:
        self._file = file
        self._now = now

    def start(self, user: str) -> str:
        token, now = new_secret(), self._now()
        with self._file.transaction() as database:
            database.execute("DELETE FROM sessions WHERE seen <= ?", (now - IDLE_SECONDS,))
            database.execute("DELETE FROM attempts WHERE user = ?", (folded(user),))
            row = (_digest(token), folded(user), new_secret(), now, now)
            database.execute("INSERT INTO sessions VALUES (?, ?, ?, ?, ?)", row)
        return token

    def resume(self, token: str) -> Session | None:
        digest, now = _digest(token), self._now()
        with self._file.transaction() as database:
            row = database.execute(
                "SELECT user, csrf, seen FROM sessions WHERE digest=? AND seen>? AND started>?",
                (digest, now - IDLE_SECONDS, now - LONGEST_SECONDS),
            ).fetchone()
            if row and now - row[2] >= _TOUCH_SECONDS:
                database.execute("UPDATE sessions SET seen = ? WHERE digest = ?", (now, digest))
        return Session(*row[:2]) if row else None

    def end(self, token: str) -> None:
        with self._file.transaction() as database:
            database.execute("DELETE FROM sessions WHERE digest = ?", (_digest(token),))

    def may_attempt(self, user: str, address: str) -> bool:
        """Count an attempt, and say if it is allowed. Guesses sent at once all count."""
        now, name = self._now(), folded(user)
        with self._file.transaction() as database:
            database.execute("DELETE FROM attempts WHERE time <= ?", (now - ATTEMPT_SECONDS,))
            by_name, by_address = database.execute(
                "SELECT total(user = ?), total(address = ?) FROM attempts", (name, address)
            ).fetchone()
            if by_name >= ATTEMPTS_BY_NAME or by_address >= ATTEMPTS_BY_ADDRESS:
                return False
            database.execute("INSERT INTO attempts VALUES (?, ?, ?)", (name, address, now))
        return True


class OneTimeLink:
    """The single user's sign-in link. `announce` prints it where the server was started."""

    def __init__(self, announce: Callable[[str], None], now: Seconds) -> None:
        self._announce = announce
        self._now = now
        self._lock = threading.Lock()
        self._secret: str | None = None
        self._announced = 0.0

    def issue(self) -> None:
        """Announce the link. Anyone may ask, so keep an unused one and limit the printing."""
        with self._lock:
            age = self._now() - self._announced
            if self._secret and age < _REPRINT_SECONDS:
                return
            if self._secret is None or age >= LINK_SECONDS:
                self._secret = new_secret()
            self._announced = self._now()
            self._announce(self._secret)

    def redeem(self, secret: str) -> bool:
        with self._lock:
            fresh = self._now() - self._announced < LINK_SECONDS
            if valid := fresh and same_secret(secret, self._secret):
                self._secret = None
            return valid
