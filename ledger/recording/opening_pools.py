"""Adding an `opening_pool` where opening balances show that a part's price has moved.

One person's position reads no one else's balances, so the price goes into the company's stream.
"""

from ledger.domain.entries.awards import OpeningBalance
from ledger.domain.entry_types.opening_details import OpeningPool
from ledger.domain.fold import replay
from ledger.domain.steps.unrecorded import Inferences
from ledger.intake.submission import Submitted
from ledger.problems import Problem, problem
from ledger.recording.drafting import Draft


def inferred_pools(batch: Draft) -> tuple[list[Submitted], list[Problem]]:
    """Return the entries that the batch's balances call for, and a notice of each."""
    balances = {
        (entry.plan, entry.part): event
        for event in batch.new_of(OpeningBalance)
        if isinstance(entry := event.entry, OpeningBalance) and not entry.reserve
    }
    entries: list[Submitted] = []
    notices: list[Problem] = []
    inferences = replay(batch.after.live()).state(Inferences) if balances else {}
    for pool, found in inferences.items():
        balance, standing = balances.get((pool.plan.id, pool.name)), found.opening_pool
        if balance is None or found.first is None or found.price is None:
            continue
        if standing and isinstance(old := standing.entry, OpeningPool):
            # What a user stated stands. What the ledger inferred follows the balances.
            if not old.inferred or old.price == found.price or standing.id in batch.places:
                continue
        elif not found.price_differs:
            continue
        where = {"plan": pool.plan.id, "part": pool.name, "price": found.price}
        stated = where | {
            "type": "opening_pool",
            "date": found.first.date,
            "inferred": True,
            "ref": f"opening-pool-{balance.id}",
            "corrects": standing and standing.name,
            "override": balance.entry.override,
        }
        place = batch.places[balance.id]
        entries.append(Submitted(OpeningPool.model_validate(stated), place))
        notices.append(place.locate(problem("opening_price_inferred", **where)))
    return entries, notices
