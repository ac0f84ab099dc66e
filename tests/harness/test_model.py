"""The reference model is independent of the engine, and right on figures worked out by hand."""

import ast
import sys
from datetime import date
from fractions import Fraction

import pytest

from ledger.testing.comparison import positions_agree, stored_facts_agree
from ledger.testing.model.exact import anniversary, half_up, round_down_cumulatively
from ledger.testing.model.positions import positions
from ledger.testing.model.state import Impossible
from ledger.testing.reading import model_of
from tests.support import ROOT, in_part


def test_the_model_imports_only_itself_and_the_standard_library():
    imported = set()
    folder = ROOT / "ledger/testing"
    alone = [folder / f"{name}.py" for name in ("declaration", "replay", "second_look")]
    for path in [*folder.glob("*/*.py"), *alone]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level != 1:
                imported.add("." * node.level + (node.module or ""))
    assert "fractions" in imported
    own = ("model", "invent", "entry_types", "declaration", "replay")
    outside = {
        name
        for name in imported
        if not name.startswith(tuple(f"ledger.testing.{one}" for one in own))
    }
    assert {name.split(".")[0] for name in outside} <= sys.stdlib_module_names


def test_its_arithmetic_follows_the_rules():
    assert round_down_cumulatively([Fraction(18, 4)] * 4) == [4, 5, 4, 5]
    assert half_up(Fraction("0.125")) == Fraction("0.13")
    assert half_up(Fraction("-0.125")) == Fraction("-0.13")
    assert anniversary(date(2023, 8, 31), 6) == date(2024, 2, 29)


@pytest.mark.parametrize(
    ("as_of", "participant", "part", "expected"),
    [
        # (21.07 − 0.39) ÷ 1.3 = 15.907…, and ⌊10001 × 1.3⌋ = 13001
        ("2025-05-20", "E001", "options", {"price": "15.91", "unvested": 13001}),
        # 5200 × 0.6 = 3120 vest, and 2000 × 15.91 = 31820
        ("2025-09-22", "E001", "options", {"vested": 1120, "cancelled": 2080, "paid_in": 31820}),
        # (13.17 − 0.40) ÷ 1.3 = 9.82; × (1 + 1.5% × 358 ÷ 365) = 9.96; × 6500 = 64740
        ("2025-09-22", "E002", "stock", {"repurchased": 6500, "paid_out": 64740}),
        # ⌊1120 × 28.8 ÷ 26.4⌋ = 1221, ÷ 3 = 407. The window closes on the eve of a holiday.
        ("2026-06-18", "E001", "options", {"price": "43.74", "vested": 407, "lapsed": 0}),
        ("2026-06-19", "E001", "options", {"vested": 0, "lapsed": 407}),
    ],
)
def test_it_gives_the_walkthroughs_figures(walkthrough, as_of, participant, part, expected):
    world = model_of(walkthrough).world(date.fromisoformat(as_of))
    row = positions(world)[participant, "P2024", part, "first"]
    assert {name: row[name] for name in expected} == {k: Fraction(v) for k, v in expected.items()}


def test_it_refuses_a_late_entry_that_leaves_an_exercise_short(walkthrough):
    def forfeit(quantity):
        where = {"plan": "P2024", "part": "options", "participant": "E001", "tranche": 1}
        return [in_part("forfeiture", "2025-09-01", quantity=quantity, reason="other", **where)]

    model = model_of(walkthrough)  # 3120 vested, of which 2000 are exercised on the 10th
    model.record(forfeit(1120))
    with pytest.raises(Impossible, match="exercise of 2025-09-10"):
        model.record(forfeit(1121))


def test_a_comparison_names_the_figure_that_differs(walkthrough):
    before, as_of = model_of(walkthrough), date(2025, 9, 22)
    figures = {"per": 10, "bonus": 3, "cash": 4, "diluted_cash": "3"}
    walkthrough.record(
        {"type": "distribution", "date": "2025-05-20", "corrects": "dist-2024"} | figures
    )
    rows = walkthrough.position(as_of=as_of).rows
    positions_agree(rows, model_of(walkthrough), as_of)
    stored_facts_agree(walkthrough.log().rows, model_of(walkthrough))
    with pytest.raises(AssertionError, match=r"E001 P2024 options first as of 2025-09-22, price"):
        positions_agree(rows, before, as_of)
