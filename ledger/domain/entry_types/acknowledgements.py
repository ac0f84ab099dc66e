"""An explanation of a finding, which `check` then lets rest."""

from typing import Literal

from ledger.domain.declaration import EntryType
from ledger.domain.entries.base import Entry
from ledger.domain.fields import Key, Text


class Acknowledgement(Entry):
    type: Literal["acknowledgement"]
    code: Key
    event: Key
    note: Text


TYPES = (
    EntryType(
        model=Acknowledgement,
        place=410,
        group="accounts",
        step=None,
        moves_awards=False,
        after_close="anything",
        explains_findings=True,
    ),
)
