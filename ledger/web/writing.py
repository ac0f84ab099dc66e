"""Trying a proposed write against the ledger, and carrying it out."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from ledger import Change, Receipt
from ledger.api.internal.backend import TableOptions, WriteOptions
from ledger.api.internal.entry_forms import read_pairs
from ledger.api.internal.preview import (
    EntriesRead,
    NetChange,
    PriceChange,
    later_day,
    net_changes,
    price_changes,
)
from ledger.language import Language
from ledger.problems import Refused
from ledger.web.access.proposals import Proposal
from ledger.web.site import Site
from ledger.web.table_choices import arguments_of
from ledger.web.uploads import on_disk, with_own_names

FILLED = ("date", "plan", "part", "year", "round", "reserve")  # often left to a table's title


def carry_out(site: Site, proposal: Proposal, **options: Any) -> tuple[Receipt, EntriesRead | None]:
    """Record a proposal, and tell what any files said. `options` are those of `Ledger.record`."""
    write = proposal.write
    options |= {"actor": proposal.actor, "reason": write.reason, "proposal": proposal.id}
    options["rework"] = write.rework
    if write.kind == "upload":
        return _record_files(site, proposal, WriteOptions(**options))
    if write.kind == "entries":
        return site.backend.record_entries(write.entries, WriteOptions(**options))
    if write.kind == "entry":
        done = site.backend.record_typed(str(write.type), write.typed, WriteOptions(**options))
        return done, None
    given = {name: values[0] for name, values in write.typed.items()}
    subject = given.get("event") or given["batch"]
    done = site.backend.revise(write.kind, subject, given.get("override"), WriteOptions(**options))
    return done, None


def _record_files(
    site: Site, proposal: Proposal, options: WriteOptions
) -> tuple[Receipt, EntriesRead]:
    given = {name: values[0] for name, values in proposal.write.typed.items()}
    try:
        fill = read_pairs(line for line in given.get("fill", "").splitlines() if line.strip())
    except Refused as refused:
        raise Refused(replace(item, field="fill") for item in refused.problems) from None
    fill |= {name: given[name] for name in FILLED if name in given}
    how = TableOptions(**arguments_of(proposal.write.typed))
    with on_disk(proposal.write.files, site.proposals.uploads(proposal)) as paths:
        done, read = site.backend.record_uploads(
            paths, given.get("type"), fill, given.get("sheet"), how, options
        )
    notices, overridden = with_own_names(done.notices), with_own_names(done.overridden)
    tables = with_own_names(done.tables)
    return replace(done, notices=notices, overridden=overridden, tables=tables), read


@dataclass(frozen=True)
class EffectOnDay:
    """The figures that would differ at the end of one day."""

    day: date
    pools: list[Change]
    totals: list[NetChange]
    prices: list[PriceChange]
    awards: list[Change]


@dataclass(frozen=True)
class Preview:
    """What a write would do to the ledger as it stood at `receipt.batch`."""

    receipt: Receipt
    today: date | None  # if that is after the batch's last date
    effects: list[EffectOnDay]  # on that date, and today's if it is not the same
    read: EntriesRead | None

    @property
    def rows(self) -> list[Change]:
        """What the cache weighs it by."""
        return [change for effect in self.effects for change in effect.awards]


def preview(site: Site, proposal: Proposal, language: Language) -> Preview:
    """Make a dry run of a proposal, or reuse one made today at the same batch."""

    def work() -> Preview:
        receipt, read = carry_out(site, proposal, dry_run=True, lang=language)
        effects = [_on_day(receipt.as_of, receipt.changes)] if receipt.as_of else []
        if (today := later_day(receipt)) and receipt.changes_today != receipt.changes:
            effects.append(_on_day(today, receipt.changes_today))
        return Preview(receipt, today, effects, read)

    key = ("preview", proposal.id, site.ledger.head.head, site.backend.today(), language)
    return site.cache.views.get(key, work)


def _on_day(day: date, changes: tuple[Change, ...]) -> EffectOnDay:
    awards = [change for change in changes if change.participant]
    pools = [change for change in changes if not change.participant]
    return EffectOnDay(day, pools, net_changes(awards), price_changes(awards), awards)
