"""A crash never leaves a recorded batch unapproved, and a copy never drops its users unasked."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import uvicorn

from ledger import Ledger
from ledger.web.access.file import AccessFile
from ledger.web.access.proposals import Proposals
from ledger.web.access.sessions import Sessions
from ledger.web.access.users import Users
from tests.web.markup import links, words
from tests.web.serving import DIVIDEND, PASSWORD, TEAM, Served, team_file
from tests.web.test_commands import ACCESS, cli, code  # noqa: F401

LEDGER = "equity-ledger.db"


@pytest.fixture
def run(cli):  # noqa: F811
    """The command beside a ledger with four users and four eyes. `serve` stops at once."""
    with closing(team_file(ACCESS)) as file:
        Users(file).set_four_eyes(True)
        Sessions(file, lambda: 0.0).start("an")

    def run(line, *password):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(uvicorn.Server, "run", lambda *_: None)
            return cli(line + " --port 0" * line.startswith("serve"), *password)

    return run


def serving():
    return Served(Ledger.open(LEDGER), AccessFile(ACCESS))


def send(served):
    rui = served.signed_in("rui")
    rui.decide(waiting := rui.propose("/record/distribution", **DIVIDEND))
    return waiting


@pytest.mark.parametrize(("name", "action"), [("bo", "reject"), ("rui", "withdraw")])
def test_a_batch_recorded_just_before_a_crash_is_shown_as_recorded(run, monkeypatch, name, action):
    def die(*_, **__):
        raise OSError("the server dies here")

    with serving() as served, monkeypatch.context() as patch:
        waiting = send(served)
        patch.setattr(Proposals, "move", die)
        assert served.signed_in("an").decide(waiting, "approve").status_code == 500
        assert served.ledger.head.batch == 3
    with serving() as served:
        late = served.signed_in(name)
        assert "Recorded as batch 3." in words(late.decide(waiting, action, batch_reason="no"))
        assert served.site.proposals.waiting() == []
        assert [item.decided_by for item in served.site.proposals.decided(5)] == ["an"]


def test_the_same_entry_recorded_another_way_does_not_count_as_its_approval(run):
    with serving() as served:
        waiting = send(served)
        served.ledger.record({"type": "distribution", **DIVIDEND}, actor="rui", approver="an")
        assert waiting in links(served.signed_in("an").get("/proposals"))
        assert len(served.site.proposals.waiting()) == 1


def test_a_backup_keeps_the_users_and_the_switch_but_no_session(run):
    with serving() as served:
        waiting = send(served)
    assert "monday.db.access" in run("backup monday.db").stdout
    run("restore monday.db --db restored.db")
    assert run("serve --db restored.db").returncode == 0
    with closing(sqlite3.connect("monday.db.access")) as copy:
        assert copy.execute("SELECT * FROM sessions").fetchall() == []
    with Served(Ledger.open("restored.db"), AccessFile(Path("restored.db.access"))) as served:
        assert (len(served.site.users.all()), served.site.users.four_eyes) == (len(TEAM), True)
        assert "Recorded as batch 3." in words(served.signed_in("an").decide(waiting, "approve"))


@pytest.mark.parametrize("way", ["export", "backup"])
def test_a_copy_without_its_users_is_not_served_until_someone_decides(run, location, way):
    run(f"{way} copy")
    assert b"argon2" not in Path("copy").read_bytes()
    Path("copy.access").unlink(missing_ok=True)
    run(f"restore copy --db '{location}'")
    serve = f"serve --db '{location}'"
    assert code(run(serve)) == "four_eyes_lost"
    assert run(f"{serve} --access {ACCESS}").returncode == 0

    run("user add li --role approver --access new", PASSWORD)
    assert code(run(f"{serve} --access new")) == "four_eyes_lost"
    run("four-eyes off --access new")
    assert run(f"{serve} --access new").returncode == 0


def test_a_copy_of_a_ledger_with_users_needs_users_or_a_decision(run):
    run("four-eyes off")
    run("export copy")
    for name, decision in [("a.db", "user add li --role viewer"), ("b.db", "four-eyes off")]:
        run(f"restore copy --db {name}")
        assert code(run(f"serve --db {name}")) == "users_lost"
        run(f"{decision} --db {name}")
        assert run(f"serve --db {name}").returncode == 0


def test_a_ledger_that_has_approved_a_batch_is_not_served_without_its_access_file(run):
    with serving() as served:
        served.signed_in("an").decide(send(served), "approve")
    ACCESS.unlink()
    assert code(run("serve")) == "four_eyes_lost"


def test_an_approvers_name_guards_a_copy_whose_access_file_is_unknown(run):
    """As with a backup that the first release made."""
    ACCESS.unlink()
    with Ledger.open(LEDGER) as ledger:
        ledger.record({"type": "distribution", **DIVIDEND}, approver="an")
    assert run("serve").returncode == 0
    run(f"restore {LEDGER} --db restored.db")
    assert code(run("serve --db restored.db")) == "four_eyes_lost"


def test_an_access_file_kept_elsewhere_is_copied_when_named(run, monkeypatch):
    ACCESS.rename("team")
    run("backup one.db --access team")
    monkeypatch.setenv("EQUITY_LEDGER_ACCESS", "team")
    run("backup two.db")
    monkeypatch.delenv("EQUITY_LEDGER_ACCESS")
    for name in ("one.db", "two.db"):
        assert "is on" in run(f"four-eyes --db {name}").stdout
    assert code(run("backup three.db --access typo")) == "no_access_file"
    assert not Path("three.db").exists()


def test_a_nightly_backup_renews_its_users_and_going_back_keeps_todays(run):
    run("backup nightly.db")
    run("user remove vera")
    Path("nightly.db").unlink()
    run("backup nightly.db")
    run("user remove bo")
    Path(LEDGER).unlink()
    run("restore nightly.db")
    assert run("user list --db nightly.db").stdout.split()[1::2] == ["an", "bo", "rui"]
    assert run("user list").stdout.split()[1::2] == ["an", "rui"]


def test_an_unreadable_access_file_does_not_stop_a_backup(run):
    ACCESS.write_bytes(b"not a database, " * 20)
    assert run("backup copy.db").returncode == 0
    assert code(run("serve --db copy.db")) == "four_eyes_lost"
