"""One's own password, a sign-in that ends in the middle of a form, and choosing a ledger."""

import subprocess
import sys

import pytest

from tests.support import ROOT
from tests.web.clerk import started
from tests.web.markup import Form, words
from tests.web.serving import DIVIDEND, PASSWORD, Client, small_ledger, team_file

NEW = "a longer new password"


def test_a_new_password_holds_at_once_and_ends_other_sign_ins(team):
    here, elsewhere = team.signed_in("vera"), team.signed_in("vera")
    assert here.submit("/password", current=PASSWORD, new=NEW, again=NEW).status_code == 303
    assert (here.is_signed_in(), elsewhere.is_signed_in()) == (True, False)
    assert [team.stranger().sign_in("vera", p).status_code for p in (PASSWORD, NEW)] == [403, 303]


@pytest.mark.parametrize(
    ("current", "new", "again"),
    [("wrong", NEW, NEW), (PASSWORD, NEW, NEW + "x"), (PASSWORD, "a", "a")],
)
def test_a_refused_change_leaves_the_password(team, current, new, again):
    page = team.signed_in("vera").submit("/password", current=current, new=new, again=again)
    assert page.status_code == 422
    assert team.stranger().sign_in("vera").status_code == 303


def test_the_current_password_cannot_be_guessed_without_limit(team):
    client = team.signed_in("vera")
    tries = [
        client.submit("/password", current=p, new=NEW, again=NEW) for p in (*"abcde", PASSWORD)
    ]
    assert [answer.status_code for answer in tries] == [422] * 5 + [429]


def test_a_form_sent_after_the_sign_in_ended_is_kept_and_records_nothing(team, clock):
    client = team.signed_in("rui")
    token = client.token()
    clock.set("2025-06-03T11:00")
    answer = client.post("/record/distribution", data=DIVIDEND | {"csrf": token})
    assert "What you typed is kept" in words(client.get(answer.headers["location"]))
    kept = client.get(client.sign_in("rui").headers["location"])
    preview = client.post("/record/distribution", data=Form(kept).values)
    assert "15.90" in words(client.get(preview.headers["location"]))
    assert team.ledger.head.batch == 2


@pytest.mark.parametrize(
    ("name", "form", "path"),
    [
        ("rui", "/upload?type=grant&plan=P1", "/upload"),
        ("rui", "/plans/new?", "/plans/draft"),
        ("vera", "/reconcile?", "/reconcile"),
    ],
)
def test_an_upload_sent_after_the_sign_in_ended_leads_back_to_its_form(
    team, clock, name, form, path
):
    client = team.signed_in(name)
    clock.set("2025-06-03T11:00")
    files = {"files": ("list.csv", b"participant,quantity")}
    answer = client.post(path, files=files, headers={"referer": team.url + form})
    assert "the upload was not received" in words(client.get(answer.headers["location"]))
    back = client.get(client.sign_in(name).headers["location"]).headers["location"]
    assert back.startswith(form)
    assert "Choose the file or paste the table again" in words(client.get(back))
    assert client.get("/resume").headers["location"] == "/"


def test_a_confirmation_sent_after_the_sign_in_ended_leads_back_to_its_preview(team, clock):
    client = team.signed_in("rui")
    preview, token = client.propose("/record/distribution", **DIVIDEND), client.token()
    clock.set("2025-06-03T11:00")
    answer = client.post(f"{preview}/confirm", data={"csrf": token, "batch": "2"})
    assert client.sign_in("rui", path=answer.headers["location"]).headers["location"] == preview
    assert team.ledger.head.batch == 2


@pytest.mark.parametrize("name", ["../outside", "a:b", "", "NUL", ".hidden"])
def test_a_new_ledger_stays_in_its_folder(tmp_path, clock, name):
    with started(tmp_path, clock) as served:
        client = served.signed_in()
        token = Form(client.get("/start")).values["csrf"][0]
        page = client.post("/start", data={"csrf": token, "choice": "new", "name": name})
        assert "cannot be a file's name" in words(page)
    assert list(tmp_path.parent.glob("*.db")) == list(tmp_path.iterdir()) == []


def test_a_served_ledger_offers_no_other(clerk):
    assert clerk.get("/start").status_code == 404


def test_start_opens_a_ledger_with_its_own_users(tmp_path):
    with small_ledger() as source:
        for name in ("alone.db", "team.db"):
            source.backup(tmp_path / name)
    team_file(tmp_path / "team.db.access").close()
    command = [
        sys.executable,
        "-m",
        "ledger",
        "start",
        str(tmp_path),
        "--no-browser",
        "--lang",
        "en",
    ]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            link = next(word for line in server.stdout for word in line.split() if "token=" in word)
            with Client(link.partition("/sign-in")[0]) as client:
                client.get(link)
                assert client.get("/").headers["location"] == "/start"
                first = Form(client.get("/start")).values["csrf"][0]
                client.post("/start", data={"csrf": first, "ledger": "alone.db", "actor": "王五"})
                assert 'name="actor" value="王五"' in client.get("/start").text
                assert "张三" in words(client.get("/participants"))
                stale = client.post("/record/distribution", data=DIVIDEND | {"csrf": first})
                assert stale.status_code == 403
                client.submit("/start", choice="demo")
                assert "JF2024" in words(client.get("/log?type=plan"))
                client.submit("/start", ledger="team.db")
                assert not client.is_signed_in()
                client.sign_in("an")
                assert (client.is_signed_in(), client.get("/start").status_code) == (True, 404)
        finally:
            server.terminate()
