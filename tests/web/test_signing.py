from datetime import timedelta

import pytest

from tests.web.markup import hidden, words
from tests.web.serving import PASSWORD, Served, small_ledger, team_file


def wait(clock, **time):
    clock.now += timedelta(**time)


def session_cookie(answer):
    (cookie,) = [c for c in answer.headers.get_list("set-cookie") if "-session=" in c]
    pair, *flags = cookie.split("; ")
    return pair, {flag.lower() for flag in flags}


def test_the_link_works_once(alone):
    link, first, second = alone.link(), alone.stranger(), alone.stranger()
    assert second.get(link[:-1]).status_code == 403
    assert first.get(link).headers["location"] == "/"
    assert "wrong, used or out of date" in words(second.get(link))
    assert (first.is_signed_in(), second.is_signed_in()) == (True, False)


def test_an_unused_link_lasts_an_hour_and_another_goes_only_to_the_terminal(alone, clock):
    stale, client = alone.link(), alone.stranger()
    wait(clock, minutes=60)
    assert client.get(stale).status_code == 403
    answers = [client.submit("/sign-in"), client.submit("/sign-in")]
    answers.append(client.get(answers[0].headers["location"]))
    _, fresh = alone.links
    secret = fresh.partition("=")[2]
    assert [a for a in answers if secret in a.text + str(a.headers)] == []
    assert [client.get(link).status_code for link in (stale, fresh)] == [403, 303]


def test_a_team_has_no_link(team):
    assert team.stranger().get(team.link()).status_code == 403


def test_a_wrong_name_and_a_wrong_password_look_alike(team):
    client = team.stranger()
    answers = [client.sign_in("rui", "not the password"), client.sign_in("nobody")]
    assert [answer.status_code for answer in answers] == [403, 403]
    assert words(answers[0]) == words(answers[1])
    assert hidden(answers[0], "name") == "rui"
    assert "not the password" not in answers[0].text
    assert not client.is_signed_in()


def test_signing_in_leads_to_the_view_that_was_sent(team):
    client, wanted = team.stranger(), "/participant?id=E1&known_at=batch:2"
    form = client.get(wanted).headers["location"]
    assert client.sign_in("ＶＥＲＡ", path=form).headers["location"] == wanted


def test_signing_in_never_leads_to_another_site(team):
    for target in ("//elsewhere.invalid", "/%5Celsewhere.invalid", "http://x.invalid", "/%09/x"):
        answer = team.stranger().sign_in("vera", path=f"/sign-in?next={target}")
        assert answer.headers["location"] == "/"


def test_the_cookie_is_hidden_from_scripts_and_ends_with_the_browser(team):
    _, flags = session_cookie(team.stranger().sign_in("vera"))
    assert flags == {"httponly", "samesite=lax", "path=/"}


def test_behind_tls_the_cookie_goes_only_over_https():
    with Served(small_ledger(), team_file(), behind_tls=True) as served:
        client = served.stranger()
        form = client.get("/sign-in")
        answer = client.post(
            "/sign-in",
            data={"csrf": hidden(form, "csrf"), "name": "vera", "password": PASSWORD},
            headers={"Cookie": form.headers["set-cookie"].partition(";")[0]},
        )
    pair, flags = session_cookie(answer)
    assert pair.startswith("__Host-")
    assert flags == {"httponly", "samesite=lax", "path=/", "secure"}
    assert answer.headers["strict-transport-security"] == "max-age=31536000"


def test_an_idle_hour_ends_a_session(team, clock):
    client = team.signed_in("vera")
    wait(clock, minutes=59)
    assert client.is_signed_in()
    wait(clock, minutes=60)
    assert not client.is_signed_in()


def test_a_busy_session_ends_after_twelve_hours(team, clock):
    client, alive = team.signed_in("vera"), []
    for _ in range(16):
        wait(clock, minutes=45)
        alive.append(client.is_signed_in())
    assert alive == [True] * 15 + [False]


def test_signing_out_spoils_any_copy_of_the_cookie(team):
    client, copy = team.signed_in("vera"), team.stranger()
    copy.cookies = dict(client.cookies)
    assert copy.is_signed_in()
    assert "max-age=0" in session_cookie(client.submit("/sign-out"))[1]
    assert (client.is_signed_in(), copy.is_signed_in()) == (False, False)


def test_a_change_to_a_user_holds_at_once(team):
    users = team.site.users
    rui, an, bo = map(team.signed_in, ("rui", "an", "bo"))
    users.set_role(users.named("rui"), "viewer")
    users.set_password(users.named("an"), "another password")
    users.remove(users.named("bo"))
    users.add("bo", "approver", PASSWORD)
    assert rui.get("/record").status_code == 403
    assert (an.is_signed_in(), bo.is_signed_in()) == (False, False)


@pytest.mark.parametrize(("guesses", "status"), [(4, 303), (5, 429)])
def test_five_wrong_guesses_bar_a_name_for_five_minutes(team, clock, guesses, status):
    for name in ["rui", "RUI", "Rui", "ｒｕｉ", "rui "][:guesses]:
        assert team.stranger().sign_in(name, "a wrong guess").status_code == 403
    assert team.stranger().sign_in("vera").status_code == 303
    wait(clock, seconds=299)
    assert team.stranger().sign_in("rui").status_code == status
    wait(clock, seconds=1)
    assert team.stranger().sign_in("rui").status_code == 303


def test_one_address_cannot_try_name_after_name(team):
    client = team.stranger()
    assert {client.sign_in(f"name{number}").status_code for number in range(25)} == {403}
    client.headers["X-Forwarded-For"] = "192.0.2.1"  # believed only behind a proxy
    answer = client.sign_in("rui")
    assert (answer.status_code, answer.headers["retry-after"]) == (429, "300")
