"""The file of users outlives releases. `format-1.sql` is one as first released: never edit it."""

import sqlite3
from contextlib import closing
from decimal import Decimal
from pathlib import Path

import pytest

from ledger import Ledger, StoreError
from ledger.web.access.file import AccessFile
from tests.support import Clock
from tests.web.markup import links, words
from tests.web.serving import DIVIDEND, Served, small_ledger, team_file


def run_sql(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def test_a_file_of_the_first_format_keeps_its_users_and_what_was_waiting(tmp_path):
    ledger, path = small_ledger(), tmp_path / "users"
    script = (Path(__file__).parent / "format-1.sql").read_text(encoding="utf-8")
    run_sql(path, script.replace("THE LEDGER", ledger.log(known_at=1).known_at.head))
    with Served(ledger, AccessFile(path)) as served:
        assert served.site.users.four_eyes
        an = served.signed_in("an")
        for waiting in ("/proposals/entry", "/proposals/upload"):
            an.decide(waiting, "approve")
        assert "an rejected this: not yet" in words(an.get("/proposals/rejected"))
        assert ledger.position("E1").rows[0].price == Decimal("15.90")
        assert [(row.type, row.actor, row.reason) for row in ledger.log().rows[-2:]] == [
            ("distribution", "rui", "2025-031"),
            ("rating", "rui", None),
        ]


def test_a_newer_format_is_refused_and_left_untouched(tmp_path):
    path = tmp_path / "users"
    team_file(path).close()
    run_sql(path, "PRAGMA user_version = 2")
    before = path.read_bytes()
    with pytest.raises(StoreError, match="has format 2, and this release reads format 1"):
        AccessFile(path, create=True)
    assert path.read_bytes() == before


def test_another_kind_of_file_is_refused_and_left_untouched(tmp_path):
    (tmp_path / "text").write_text("not a database, " * 20, encoding="utf-8")
    run_sql(tmp_path / "other", "CREATE TABLE users (name)")
    for path in list(tmp_path.iterdir()):
        before = path.read_bytes()
        with pytest.raises(StoreError, match="not_an_access_file"):
            AccessFile(path, create=True)
        assert path.read_bytes() == before


def test_what_waits_follows_its_ledger_to_a_backup_and_reaches_no_other(tmp_path):
    path, copy = tmp_path / "users", tmp_path / "copy.db"
    with Served(small_ledger(), team_file(path)) as served:
        served.site.users.set_four_eyes(True)
        rui = served.signed_in("rui")
        rui.decide(waiting := rui.propose("/record/distribution", **DIVIDEND))
        served.ledger.backup(copy)
    with Served(small_ledger(clock=Clock("2025-07-01T09:00")), AccessFile(path)) as other:
        an = other.signed_in("an")
        assert waiting not in links(an.get("/proposals"))
        assert an.decide(waiting, "approve", batch="2").status_code == 404
    with Served(Ledger.open(copy), AccessFile(path)) as restored:
        assert "Recorded as batch 3." in words(restored.signed_in("an").decide(waiting, "approve"))
