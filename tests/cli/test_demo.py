from pathlib import Path

from ledger import Ledger

HEAD_COUNTS = {"jiufeng": 134, "milkyway": 82, "dajia": 33, "zhongmi": 227, "dongyuan": 7}


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_the_demo_tours_five_plans_and_can_be_run_again(cli):
    first = cli("demo")
    assert first.returncode == 0
    for name, people in HEAD_COUNTS.items():
        rows = cli.json(
            "position", "--as-of", "2026-11-30", "--db", f"equity-ledger-demo/{name}.db"
        )["rows"]
        assert len({row["participant"] for row in rows}) == people
    # 21.07 − 0.40 − 0.39 = 20.28 before the bonus; then 3.00 mistyped, and 0.30 meant.
    for shown in (
        "(20.28 − 0.5) ÷ 1.3 = 15.22",
        "12.22",
        "14.92",
        "CORRECTED",
        "2025-07-18  2025-09-22",  # resolved, and then completed
        "equity-ledger serve",
    ):
        assert shown in first.stdout

    Path("equity-ledger-demo/dajia/plan.yaml").write_text("my own edits", encoding="utf-8")
    before = files()
    assert cli("demo").stdout == first.stdout
    assert "除权除息" in cli("demo", "--lang", "zh").stdout
    assert files() == before

    suggested = [
        line.split()[1:]
        for line in first.stdout.splitlines()
        if line.startswith("  equity-ledger ")
    ]
    assert [cli(*words).returncode for words in suggested if words[0] != "serve"] == [0, 0, 0]


def test_the_demo_leaves_a_real_ledger_alone(cli, monkeypatch):
    Ledger.create("real.db", actor="clerk").close()
    before = Path("real.db").read_bytes()
    assert "[ledger_exists]" in cli("demo", "--db", "real.db").stderr
    monkeypatch.setenv("EQUITY_LEDGER_DB", "real.db")
    assert cli("demo").returncode == 0
    assert Path("real.db").read_bytes() == before
