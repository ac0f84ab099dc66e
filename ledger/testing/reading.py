"""Carrying what a ledger holds over to the model."""

import os
from functools import cache
from itertools import groupby

from ledger import Ledger
from ledger.testing.model.state import Data
from ledger.testing.replay import Model

PlanFile = str | os.PathLike[str]


def model_of(ledger: Ledger) -> Model:
    """Only the entries carry over: the model works out every decision for itself.

    The model names events by `ref`, so each takes its id as that.
    """
    rows, model = ledger.log().rows, Model()
    ids = {row.id: dict(row.entry) | {"ref": row.id} for row in rows}
    for row in rows:
        if row.withdraws:
            ids[row.id]["event" if row.type == "void" else "corrects"] = row.withdraws
        if row.type == "acknowledgement":
            named = (
                old.id for old in rows if old.ref == row.entry["event"] and old.batch <= row.batch
            )
            ids[row.id]["event"] = [row.entry["event"], *named][-1]
    for _, batch in groupby(rows, lambda row: row.batch):
        model = model.record(ids[row.id] for row in batch)
    return model


@cache
def calendar_only() -> Model:
    with Ledger.in_memory() as ledger:
        return model_of(ledger)


def read_plan(path: PlanFile) -> list[Data]:
    """A file's entries as plain data. The ledger reads it, and refuses it if it is wrong."""
    with Ledger.in_memory() as ledger:
        receipt = ledger.record_files(path)
        entries = [dict(row.entry) for row in ledger.log(batch=receipt.batch).rows]
    if not any(entry["type"] == "plan" for entry in entries):
        raise ValueError(f"{path} has no `plan` entry")
    if any(entry["type"] == "void" or "corrects" in entry for entry in entries):
        raise ValueError(f"{path} holds a void or a correction; give the plan as it stands")
    return entries
