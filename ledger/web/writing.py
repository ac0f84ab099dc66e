"""Trying a proposed write against the ledger, and carrying it out."""

from dataclasses import dataclass, replace
from typing import Any

from ledger import Change, Receipt
from ledger.api.internal.backend import WriteOptions
from ledger.api.internal.entry_forms import read_pairs
from ledger.api.internal.preview import EntriesRead, NetChange, net_changes
from ledger.problems import Refused
from ledger.web.access.proposals import Proposal
from ledger.web.site import Site
from ledger.web.uploads import on_disk, with_own_names

FILLED = ("date", "plan", "part", "year")  # what a table most often leaves to its title


def carry_out(site: Site, proposal: Proposal, **options: Any) -> tuple[Receipt, EntriesRead | None]:
    """Record a proposal, and tell what any files said. `options` are those of `Ledger.record`."""
    write = proposal.write
    options |= {"actor": proposal.actor, "reason": write.reason, "proposal": proposal.id}
    if write.kind == "upload":
        return _record_files(site, proposal, WriteOptions(**options))
    if write.kind == "void":
        given = {name: values[0] for name, values in write.typed.items()}
        return site.backend.void(
            given["event"], given.get("override"), WriteOptions(**options)
        ), None
    return site.backend.record_typed(str(write.type), write.typed, WriteOptions(**options)), None


def _record_files(
    site: Site, proposal: Proposal, options: WriteOptions
) -> tuple[Receipt, EntriesRead]:
    given = {name: values[0] for name, values in proposal.write.typed.items()}
    try:
        fill = read_pairs(line for line in given.get("fill", "").splitlines() if line.strip())
    except Refused as refused:
        raise Refused(replace(item, field="fill") for item in refused.problems) from None
    fill |= {name: given[name] for name in FILLED if name in given}
    with on_disk(proposal.write.files, site.proposals.uploads(proposal)) as paths:
        done, read = site.backend.record_uploads(
            paths, given.get("type"), fill, given.get("sheet"), options
        )
    notices, overridden = with_own_names(done.notices), with_own_names(done.overridden)
    return replace(done, notices=notices, overridden=overridden), read


@dataclass(frozen=True)
class Preview:
    """What a write would do to the ledger as it stood at `receipt.batch`."""

    receipt: Receipt
    pools: list[Change]
    totals: list[NetChange]
    rows: list[Change]
    read: EntriesRead | None


def preview(site: Site, proposal: Proposal) -> Preview:
    """Make a dry run of a proposal, or reuse one made at the same batch."""

    def work() -> Preview:
        receipt, read = carry_out(site, proposal, dry_run=True)
        awards = [change for change in receipt.changes if change.participant]
        pools = [change for change in receipt.changes if not change.participant]
        return Preview(receipt, pools, net_changes(awards), awards, read)

    return site.cache.views.get(("preview", proposal.id, site.ledger.head.head), work)
