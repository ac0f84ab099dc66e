"""Holding a draft to the ledger's own rules, so that it never offers a value that is refused."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from ledger.announcements.worksheet import Worksheet
from ledger.intake.entries import submit_all
from ledger.intake.submission import Submission

# Part of a condition, a scale or a rule would be taken for all of it.
_WHOLE = re.compile(r"^.*?\b(?:condition|ratings|scores|leavers\.\w+|valuation\.\w+)\b")
_ROUNDS = 3  # the rules between settings are only applied once each setting is sound


def screen(sheet: Worksheet, entries: Callable[[], Iterable[dict[str, Any]]]) -> None:
    for _ in range(_ROUNDS):
        refused = [setting for entry in entries() for setting in _refused(entry)]
        for setting in refused:
            if (passage := sheet.passage(setting)) or setting.startswith("valuation"):
                sheet.doubt(setting, passage)
        if not refused:
            return


def _refused(entry: dict[str, Any]) -> list[str]:
    prefix = {"company": "company.", "valuation": f"valuation.{entry.get('part')}."}
    submission = Submission()
    submit_all(submission, [{"date": "2000-01-01"} | entry])
    fields = [
        prefix.get(entry["type"], "") + problem.field
        for problem in submission.problems
        if problem.field and problem.code != "missing_field"
    ]
    return [whole[0] if (whole := _WHOLE.match(field)) else field for field in fields]
