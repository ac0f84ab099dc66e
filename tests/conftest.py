import pytest

from tests.support import DATA, Clock, Terminal, ledger_with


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
