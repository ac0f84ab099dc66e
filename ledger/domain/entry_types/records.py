"""Entries about the record itself. Recording acts on them, and the fold passes them over."""

from ledger.domain.declaration import EntryType
from ledger.domain.entries.company import PeriodClose, Void

TYPES = (
    EntryType(model=Void, place=10, group=None, step=None, fits_a_row=False, moves_awards=False),
    EntryType(model=PeriodClose, place=320, group="accounts", step=None, moves_awards=False),
)
