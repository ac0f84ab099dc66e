import json
import sys
from pathlib import Path

import pytest

from ledger.progress import reporting_to
from tests.support import entry, ledger_with

MANY = [entry("participant", "2024-01-02", participant=f"E{number}") for number in range(6000)]


def test_a_bar_shows_on_a_terminal_only_and_is_wiped(cli, monkeypatch):
    Path("many.jsonl").write_text("\n".join(map(json.dumps, MANY)), encoding="utf-8")
    cli("init")
    assert cli("record", "many.jsonl", "--dry-run").stderr == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    importing, verifying = cli("record", "many.jsonl").stderr, cli("verify").stderr
    for stage in ("reading entries", "replaying", "writing"):
        assert f" 83% {stage}" in importing  # 5,000 of 6,000
    assert "reading the ledger" in verifying
    assert importing.endswith(" \r")


@pytest.mark.parametrize("stage", ["replaying", "sealing", "writing"])
def test_ctrl_c_at_any_stage_leaves_the_ledger_sound_and_usable(stage):
    def interrupt(now, done, total):
        if now == stage and done:
            raise KeyboardInterrupt

    ledger = ledger_with()
    with reporting_to(interrupt), pytest.raises(KeyboardInterrupt):
        ledger.record(MANY)
    assert (ledger.head.batch, ledger.verify().rows) == (1, ())
    assert ledger.record(MANY[:1]).batch == 2
