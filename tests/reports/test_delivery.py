"""Where the command puts a workbook."""

import io
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.support import DATA, environment


@pytest.fixture
def recorded(cli):
    cli("init")
    Path("list.csv").write_text("participant,quantity\nE001,1\n", encoding="utf-8")
    cli("record", DATA / "walkthrough.yaml")
    return cli


@pytest.mark.parametrize(
    ("arguments", "title"),
    [
        ("position", "Positions"),
        ("check", "Findings"),
        ("explain E001", "How the figures arose"),
        ("log", "Event log"),
        ("diff --from-as-of 2025-01-01", "Differences"),
        ("verify", "Integrity faults"),
        ("reconcile list.csv", "Reconciliation"),
        ("report roll-forward", "Roll-forward of awards"),
    ],
)
def test_the_extension_asks_any_view_for_a_workbook(recorded, arguments, title):
    assert not recorded(*arguments.split(), "-o", "out.XLSX").stdout
    assert openpyxl.load_workbook("out.XLSX").active["A1"].value == title


def test_a_workbook_goes_down_a_pipe(recorded):
    arguments = [sys.executable, "-m", "ledger", "position", "--format", "xlsx"]
    done = subprocess.run(arguments, env=environment(), capture_output=True, check=True)
    assert openpyxl.load_workbook(io.BytesIO(done.stdout)).sheetnames == ["Positions", "Tranches"]


def test_on_a_terminal_a_workbook_goes_to_a_new_file(recorded, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    Path("register-2025-12-31.xlsx").write_bytes(b"edited by hand")
    done = recorded("report", "register", "--as-of", "2025-12-31", "--format", "xlsx")
    assert (done.stdout, done.stderr) == ("", "Wrote register-2025-12-31-2.xlsx.\n")
    assert Path("register-2025-12-31.xlsx").read_bytes() == b"edited by hand"


@pytest.mark.parametrize(
    ("path", "code"),
    [("equity-ledger.db", "would_overwrite_ledger"), ("nowhere/out.xlsx", "cannot_write")],
)
def test_a_workbook_that_must_not_or_cannot_be_written_is_refused(recorded, path, code):
    done = recorded("position", "--format", "xlsx", "-o", path)
    assert (done.returncode, f"[{code}]" in done.stderr) == (1, True)
    assert recorded("verify").returncode == 0
