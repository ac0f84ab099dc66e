"""What holds for every route. They are read from the application, so none can be left out."""

import re

import pytest

from ledger.web.app import create_app
from ledger.web.site import Settings, Site
from tests.web.markup import words
from tests.web.serving import DIVIDEND, Served, small_ledger, team_file

LADDER = [None, "vera", "rui", "an"]
WHO_MAY = {
    None: "GET /static/{name}, GET /sign-in, POST /sign-in",
    "vera": """POST /sign-out, GET /, GET /participants, GET /participant, GET /findings, GET /log,
        GET /log/{event}, GET /compare, GET /integrity, GET /reports, GET /reports/{name},
        GET /plans/terms,
        GET /reconcile, POST /reconcile, GET /plan, GET /batches, GET /password, POST /password,
        GET /filings, GET /filings/{kind}, GET /resume, GET /progress,
        GET /jobs/start, GET /jobs/moving-in, GET /jobs/grant, GET /jobs/tranche, GET /jobs/leaver,
        GET /jobs/distribution, GET /jobs/repurchase, GET /jobs/year-end, GET /jobs/mending,
        GET /jobs/difference""",
    "rui": """GET /start, POST /start, GET /enter/results, POST /enter/results,
        GET /enter/ratings, POST /enter/ratings,
        GET /plans/new, POST /plans/new, POST /plans/draft, GET /plans/form, POST /plans/form,
        POST /plans/discard,
        GET /record, GET /record/{entry_type}, POST /record/{entry_type},
        GET /log/{event}/correct, POST /log/{event}/correct, GET /log/{event}/void,
        POST /log/{event}/void, GET /upload, POST /upload, GET /template, GET /proposals,
        GET /proposals/{name}, GET /proposals/{name}/files/{number},
        GET /proposals/{name}/filings/{kind}, POST /filings/{kind},
        POST /proposals/{name}/confirm, POST /proposals/{name}/withdraw,
        POST /proposals/{name}/rework, GET /log/{event}/reinstate, POST /log/{event}/reinstate,
        GET /log/{event}/rework, POST /log/{event}/rework, GET /batches/{number}/void,
        POST /batches/{number}/void""",
    "an": "POST /proposals/{name}/approve, POST /proposals/{name}/reject",
}
LOWEST = {tuple(r.split()): who for who, routes in WHO_MAY.items() for r in routes.split(",")}
POSTS = [path for method, path in LOWEST if method == "POST"]


@pytest.fixture(scope="module")
def served():
    with Served(small_ledger(), team_file(), allowed_hosts=("ledger.example",)) as running:
        yield running
        assert running.ledger.head.batch == 2


def filled(path):
    return re.sub(r"{\w+}", "x", path)


def test_every_route_has_its_place_in_the_table_above():
    with small_ledger() as ledger:
        site = Site(ledger, None, Settings(), print)
        routes = create_app(site).routes
        site.access.close()
    assert {(method, route.path) for route in routes for method in route.methods} == set(LOWEST)


@pytest.mark.parametrize("who", LADDER)
def test_each_role_is_refused_all_that_is_above_it_and_nothing_else(served, who):
    client = served.signed_in(who) if who else served.stranger()
    token, refused = client.token(), set()
    for method, path in sorted(LOWEST, key=lambda route: route[1] == "/sign-out"):
        data = {"csrf": token} if method == "POST" else None
        answer = client.request(method, filled(path), data=data)
        assert answer.status_code < 500, path
        if who is None:
            assert "示例股份" not in answer.text
            if answer.is_redirect and answer.headers["location"].startswith("/sign-in"):
                refused.add((method, path))
        elif answer.status_code == 403 and "This needs the role of" in answer.text:
            refused.add((method, path))
    assert refused == {r for r, least in LOWEST.items() if LADDER.index(least) > LADDER.index(who)}


def test_every_post_needs_the_token_of_its_own_session(served):
    client, anothers = served.signed_in("an"), served.signed_in("bo").token()
    for path in POSTS:
        for data in ({"x": "1"}, {"csrf": ""}, {"csrf": anothers}, {"csrf": "令牌"}):
            answer = client.post(filled(path), data=data)
            assert (answer.status_code, "out of date" in answer.text) == (403, True), path
    assert client.is_signed_in()


@pytest.mark.parametrize("origin", ["http://elsewhere.invalid", "null", "http://127.0.0.1:1"])
def test_a_form_from_another_origin_is_refused_even_with_the_token(served, origin):
    client = served.signed_in("rui")
    data = DIVIDEND | {"csrf": client.token()}

    def sent_from(place):
        return client.post("/record/distribution", data=data, headers={"Origin": place})

    assert (sent_from(origin).status_code, sent_from(served.url).status_code) == (403, 303)


def test_no_route_answers_to_an_unknown_host(served):
    client = served.signed_in("an")
    for method, path in [*LOWEST, ("GET", "/nowhere")]:
        answer = client.request(method, filled(path), headers={"Host": "elsewhere.invalid"})
        assert answer.status_code == 400, path
        assert "does not answer to that name" in answer.text
        assert "示例股份" not in answer.text


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("[::1]:8000", 200),
        ("LEDGER.example", 200),
        ("ledger.example.invalid", 400),
        ("[", 400),
        ("", 400),
    ],
)
def test_only_loopback_and_the_allowed_names_are_answered(served, host, status):
    assert served.stranger().get("/sign-in", headers={"Host": host}).status_code == status


@pytest.mark.parametrize("path", ["/", "/nowhere", "/participants?format=csv"])
def test_nothing_may_be_framed_or_stored_and_only_our_own_script_may_run(served, path):
    headers = served.signed_in("vera").get(path).headers
    assert headers["content-security-policy"].startswith("default-src 'none';")
    assert "; script-src 'self'; connect-src 'self';" in headers["content-security-policy"]
    assert "frame-ancestors 'none'" in headers["content-security-policy"]
    assert (headers["cache-control"], headers["x-content-type-options"]) == ("no-store", "nosniff")


@pytest.mark.parametrize("path", ["/docs", "/openapi.json", "/static/..%2Fapp.py", "/static/x"])
def test_nothing_else_is_served(served, path):
    answer = served.signed_in("an").get(path)
    assert (answer.status_code, "There is no such page." in words(answer)) == (404, True)


def test_a_fault_is_logged_and_not_shown(alone, clerk, monkeypatch, caplog):
    monkeypatch.setattr(alone.ledger, "verify", lambda *_, **__: 1 / 0)
    answer = clerk.get("/integrity")
    assert (answer.status_code, "Something went wrong" in answer.text) == (500, True)
    assert "ZeroDivisionError" in caplog.text
    assert "ZeroDivisionError" not in answer.text
