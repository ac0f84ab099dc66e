"""Hypothesis strategies. Each gives a list of entries for `Ledger.record`."""

from random import Random
from typing import Any

from hypothesis import strategies as st

from ledger.testing.invent import story, terms
from ledger.testing.invent.dice import Dice
from ledger.testing.model.state import Data
from ledger.testing.reading import PlanFile, calendar_only, read_plan

# A history takes thousands of choices. Drawn one by one they would be slow, and would lean so
# far toward the smallest that few awards lived to vest. So Hypothesis draws only a seed.
# It is drawn bit by bit: Hypothesis mixes constants from whatever modules are loaded into its
# integers, so a seeded run would change with the tests that ran before it.
SEEDS = st.tuples(*[st.booleans()] * 32).map(lambda bits: sum(b << n for n, b in enumerate(bits)))


@st.composite
def plans(draw: st.DrawFn) -> list[dict[str, Any]]:
    """A company, a plan of one to three parts, and its approval."""
    return story.labelled(terms.founding(Dice(draw(st.randoms()))), "plan")


def histories(
    plan_file: PlanFile | None = None, *, episodes: int = 60
) -> st.SearchStrategy[list[dict[str, Any]]]:
    """A plan and some years of its life, which a new ledger accepts as one batch.

    The plan is invented, unless `plan_file` holds one. An episode is one day's business, such as
    a round of grants. Entries carry `override`, as they take no care over blackouts or limits.
    """
    given = None if plan_file is None else read_plan(plan_file)
    return SEEDS.map(lambda seed: invent(Dice(Random(seed)), given, episodes))


def invent(
    dice: Dice, given: list[Data] | None, episodes: int, ways: story.Weights = story.EVERYTHING
) -> list[Data]:
    """Return a plan, invented unless it is given, and a history that follows on from it."""
    plan = story.labelled(given or terms.founding(dice), "plan")
    return plan + story.history(dice, calendar_only().record(plan), episodes, ways)
