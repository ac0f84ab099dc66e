"""Trying a proposed write against the ledger, and carrying it out."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from ledger.api import Receipt
from ledger.domain.arithmetic import rounded
from ledger.domain.entries.base import Entry
from ledger.intake.flat import pairs, unflatten
from ledger.problems import Refused
from ledger.web.access.proposals import Proposal
from ledger.web.served import Trial
from ledger.web.site import Site
from ledger.web.uploads import on_disk, with_own_names
from projections.changes import Change

FILLED = ("date", "plan", "part", "year")  # what a table most often leaves to its title
_SAMPLE = 20


def carry_out(site: Site, proposal: Proposal, **options: Any) -> Receipt:
    """`options` are those of `Ledger.record`."""
    write = proposal.write
    options |= {"actor": proposal.actor, "reason": write.reason}
    if write.kind == "upload":
        return _record_files(site, proposal, options)
    if write.kind == "void":
        given = {name: values[0] for name, values in write.typed.items()}
        return site.ledger.void(given["event"], override=given.get("override"), **options)
    return site.ledger.record(unflatten(str(write.type), write.typed), **options)


def _record_files(site: Site, proposal: Proposal, options: dict[str, Any]) -> Receipt:
    given = {name: values[0] for name, values in proposal.write.typed.items()}
    try:
        fill = pairs(line for line in given.get("fill", "").splitlines() if line.strip())
    except Refused as refused:
        raise Refused(replace(item, field="fill") for item in refused.problems) from None
    fill |= {name: given[name] for name in FILLED if name in given}
    with on_disk(proposal.write.files, site.proposals.uploads(proposal)) as paths:
        done = site.ledger.record_files(
            *paths, type=given.get("type"), sheet=given.get("sheet"), fill=fill, **options
        )
    return replace(
        done, notices=with_own_names(done.notices), overridden=with_own_names(done.overridden)
    )


@dataclass(frozen=True, slots=True)
class NetChange:
    plan: str
    part: str
    field: str
    awards: int
    change: int | Decimal


@dataclass(frozen=True)
class Read:
    """What the files were taken to say. Ratings change no figure, so nothing else shows them."""

    counts: Counter[str]
    sample: list[Entry]  # the first few of each type


@dataclass(frozen=True)
class Preview:
    """What a write would do to the ledger as it stood at `receipt.batch`."""

    receipt: Receipt
    pools: list[Change]
    totals: list[NetChange]
    rows: list[Change]
    read: Read


def preview(site: Site, proposal: Proposal) -> Preview:
    def work() -> Preview:
        receipt = cast(Trial, carry_out(site, proposal, dry_run=True))
        awards = [change for change in receipt.changes if change.participant]
        pools = [change for change in receipt.changes if not change.participant]
        return Preview(
            replace(receipt, submitted=[]), pools, _totals(awards), awards, _read(receipt)
        )

    return site.cache.get(("preview", proposal.id, site.ledger.head.head), work)


def _read(trial: Trial) -> Read:
    read = Read(Counter(), [])
    for item in trial.submitted:
        read.counts[item.entry.type] += 1
        if read.counts[item.entry.type] <= _SAMPLE:
            read.sample.append(item.entry)
    return read


def _totals(changes: list[Change]) -> list[NetChange]:
    """Sums to hold against the board's resolution, which gives totals and not people."""
    groups: dict[tuple[str, str, str], list[Any]] = defaultdict(list)
    for change in changes:
        if change.field != "price" and change.tranche is None:
            groups[change.plan, change.part, change.field].append(change)
    totals = []
    for key, group in sorted(groups.items(), key=lambda pair: pair[0][:2]):
        net = sum(Fraction(c.after or 0) - Fraction(c.before or 0) for c in group)
        is_cash = isinstance(group[0].after or group[0].before, Decimal)
        totals.append(NetChange(*key, len(group), rounded(net, 2) if is_cash else int(net)))
    return totals
