"""Equity Ledger: an event-sourced ledger of equity awards.

The names in `__all__` are the public API. Modules inside this package, and `projections`, are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ledger.announcements.draft import Draft, DraftCheck, Question, Source
    from ledger.api import Ledger, Receipt
    from ledger.api.announcements import draft_plan
    from ledger.domain.history import KnownAt
    from ledger.intake.readings import ColumnReading, RoleSuggestion, TableReading, TableRefused
    from ledger.output.filings import filing_bytes
    from ledger.problems import LedgerError, Problem, Refused, StoreError
    from projections.changes import Change
    from projections.differences import Comparison, Difference
    from projections.explanation import Step
    from projections.filings.document import Filing
    from projections.findings import Check, Finding
    from projections.log import LogEntry
    from projections.positions import Position, TranchePosition
    from projections.reconciliation import Reconciled, Reconciliation
    from projections.sql.refresh import Refresh
    from projections.verification import Fault
    from projections.view import View

# Imported on first use, so that `--help` does not wait for the database libraries.
_HOMES = {
    "ledger.problems": ("LedgerError", "Problem", "Refused", "StoreError"),
    "ledger.api": ("Ledger", "Receipt"),
    "ledger.api.announcements": ("draft_plan",),
    "ledger.announcements.draft": ("Draft", "DraftCheck", "Question", "Source"),
    "ledger.domain.history": ("KnownAt",),
    "ledger.intake.readings": ("ColumnReading", "RoleSuggestion", "TableReading", "TableRefused"),
    "ledger.output.filings": ("filing_bytes",),
    "projections.filings.document": ("Filing",),
    "projections.changes": ("Change",),
    "projections.differences": ("Comparison", "Difference"),
    "projections.explanation": ("Step",),
    "projections.log": ("LogEntry",),
    "projections.reconciliation": ("Reconciled", "Reconciliation"),
    "projections.sql.refresh": ("Refresh",),
    "projections.verification": ("Fault",),
    "projections.findings": ("Check", "Finding"),
    "projections.positions": ("Position", "TranchePosition"),
    "projections.view": ("View",),
}

__all__ = [
    "Change",
    "Check",
    "ColumnReading",
    "Comparison",
    "Difference",
    "Draft",
    "DraftCheck",
    "Fault",
    "Filing",
    "Finding",
    "KnownAt",
    "Ledger",
    "LedgerError",
    "LogEntry",
    "Position",
    "Problem",
    "Question",
    "Receipt",
    "Reconciled",
    "Reconciliation",
    "Refresh",
    "Refused",
    "RoleSuggestion",
    "Source",
    "Step",
    "StoreError",
    "TableReading",
    "TableRefused",
    "TranchePosition",
    "View",
    "draft_plan",
    "filing_bytes",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
