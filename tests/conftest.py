import os

import pytest

from tests.databases import NoServer, running_cluster
from tests.support import DATA, Clock, Terminal, ledger_with


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """A server's kept answers would otherwise pile up in the developer's own cache."""
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ledger.store.kept_files._user_cache", lambda: folder)
        yield


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """The command, in an empty folder and in English."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("EQUITY_LEDGER_LANG", "en")
    for name in ("EQUITY_LEDGER_DB", "EQUITY_LEDGER_ACTOR"):
        monkeypatch.delenv(name, raising=False)
    return Terminal(capsys)


@pytest.fixture
def walkthrough():
    """An invented company's first two years, as batch 2."""
    with ledger_with(clock=Clock()) as ledger:
        ledger.record_files(DATA / "walkthrough.yaml", reason="the first two years")
        yield ledger


@pytest.fixture(scope="session")
def cluster():
    try:
        with running_cluster() as running:
            yield running
    except NoServer as why:
        if os.environ.get("EQUITY_LEDGER_TEST_POSTGRESQL") == "required":
            raise
        pytest.skip(str(why))


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request, tmp_path):
    """Where no ledger is yet, on each kind of database."""
    if request.param == "sqlite":
        return str(tmp_path / "ledger.db")
    return request.getfixturevalue("cluster").new_database()
