"""Named users, their passwords and roles, and the four-eyes switch."""

import secrets
import sqlite3
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Literal

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from ledger.api.internal.values import quoted, read_name
from ledger.problems import refusal
from ledger.web.access.file import AccessFile

Role = Literal["viewer", "recorder", "approver"]
ROLES: tuple[Role, ...] = ("viewer", "recorder", "approver")  # each may do all that the last may
SHORTEST_PASSWORD, LONGEST_PASSWORD = 10, 256

_HASHER = PasswordHasher()
_HASHING = threading.Semaphore(2)  # each hash takes 64 MB


def folded(name: str) -> str:
    """Return a name without case or width, so that `Li` cannot approve for `Ｌｉ`."""
    return unicodedata.normalize("NFKC", name).strip().casefold()


@dataclass(frozen=True)
class User:
    name: str
    role: Role

    def may(self, role: Role) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    def is_named(self, name: str) -> bool:
        return folded(name) == folded(self.name)


class Users:
    def __init__(self, file: AccessFile) -> None:
        self._file = file

    def all(self) -> list[User]:
        with self._file.transaction() as database:
            rows = database.execute("SELECT name, role FROM users ORDER BY folded")
            return [User(*row) for row in rows]

    def find(self, name: str) -> User | None:
        return next((user for user in self.all() if user.is_named(name)), None)

    def named(self, name: str) -> User:
        if (user := self.find(name)) is None:
            raise refusal("no_such_user", name=quoted(name))
        return user

    def free_name(self, name: str) -> str:
        name = read_name("name", name)
        if self.find(name):
            raise refusal("user_exists", name=name)
        return name

    def add(self, name: str, role: Role, password: str) -> User:
        user, hashed = User(self.free_name(name), role), _hash(password)
        with self._file.transaction() as database:
            row = (folded(user.name), user.name, role, hashed)
            database.execute("INSERT INTO users VALUES (?, ?, ?, ?)", row)
        return user

    def set_password(self, user: User, password: str) -> None:
        row = (_hash(password), folded(user.name))
        with self._file.transaction() as database:
            database.execute("UPDATE users SET hash = ? WHERE folded = ?", row)
            _forget(database, user)

    def set_role(self, user: User, role: Role) -> None:
        with self._file.transaction() as database:
            row = (role, folded(user.name))
            database.execute("UPDATE users SET role = ? WHERE folded = ?", row)

    def remove(self, user: User) -> None:
        with self._file.transaction() as database:
            database.execute("DELETE FROM users WHERE folded = ?", (folded(user.name),))
            _forget(database, user)

    def authenticate(self, name: str, password: str) -> User | None:
        with self._file.transaction() as database:
            query = "SELECT name, role, hash FROM users WHERE folded = ?"
            row = database.execute(query, (folded(name),)).fetchone()
        try:
            with _HASHING:
                # An unknown name takes as long as a wrong password, so neither gives itself away.
                _HASHER.verify(row[2] if row else _decoy(), _normal(password))
        except (VerificationError, InvalidHashError):
            return None
        return User(*row[:2])

    @property
    def four_eyes(self) -> bool:
        return self._four_eyes_setting() == "on"

    def _four_eyes_setting(self) -> str | None:
        with self._file.transaction() as database:
            row = database.execute("SELECT value FROM settings WHERE name = 'four_eyes'").fetchone()
        return row[0] if row else None

    def check_safeguard(self, expected: str | None) -> None:
        """Refuse if the ledger has had users or four eyes, and no one chose to drop them."""
        setting = self._four_eyes_setting()
        kept = self.all() and (expected == "users" or setting == "on")
        if expected and not kept and setting != "off":
            raise refusal("four_eyes_lost" if expected == "four_eyes" else "users_lost")

    def set_four_eyes(self, on: bool) -> None:
        writers = [user for user in self.all() if user.may("recorder")]
        if on and (len(writers) < 2 or not any(user.may("approver") for user in writers)):
            raise refusal("four_eyes_needs_two")
        with self._file.transaction() as database:
            query = "REPLACE INTO settings VALUES ('four_eyes', ?)"
            database.execute(query, ("on" if on else "off",))


def _forget(database: sqlite3.Connection, user: User) -> None:
    """Sign a user out everywhere, and clear their failed attempts."""
    database.execute("DELETE FROM sessions WHERE user = ?", (folded(user.name),))
    database.execute("DELETE FROM attempts WHERE user = ?", (folded(user.name),))


def _normal(password: str) -> bytes:
    """Return a password with plain letters, as a Chinese keyboard may give full-width ones."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


def checked_password(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise refusal("password_length", low=SHORTEST_PASSWORD, high=LONGEST_PASSWORD)
    return password


def _hash(password: str) -> str:
    return _HASHER.hash(_normal(checked_password(password)))


@cache
def _decoy() -> str:
    return _HASHER.hash(secrets.token_bytes())
