"""A grant with no `override`, on both sides of every blackout, deferral and deadline."""

from collections import Counter
from contextlib import closing
from datetime import date, timedelta
from random import Random

from ledger.testing.invent import limits, story
from ledger.testing.invent.dice import Dice
from ledger.testing.invent.scene import Scene
from ledger.testing.trial import Trial
from tests.support import GRANTED, company, grant, part, plan

APPROVED = date.fromisoformat(GRANTED)


def refusals(dice, trial):
    halves = ("0.5", "0.5")
    stock = part("restricted_type1", shares=halves, **limits.of_part(dice))
    parts = {"main": part(shares=halves), "stock": stock}
    founding = [company(), *plan(parts=parts, blackout=limits.blackout(dice)), grant()]
    assert trial.submit(dice, story.labelled(founding, "plan"))
    for number, way in enumerate(story.LIMITING * 2):
        world = trial.model.world(APPROVED + timedelta(dice.between(1, 120)))
        trial.submit(dice, story.labelled(way(Scene(dice, world)), f"limit{number}"))
    edges = limits.last_days(trial.model.world(trial.model.last_day))
    days = {last + timedelta(after) for kind in edges for last in kind for after in (0, 1)}
    for day in sorted(one for one in days if one >= APPROVED):
        tried = grant(date=str(day), part="stock", ref="tried")
        yield from trial.submit_without_override(dice, [tried], keep=False) or ["passed"]


def test_the_ledger_and_the_model_put_each_edge_on_the_same_day(tmp_path):
    seen = Counter()
    for seed in range(8):
        trial = Trial(str(tmp_path / f"{seed}.db"))
        with closing(trial.ledger):
            seen.update(refusals(Dice(Random(seed)), trial))
    assert seen.keys() == {"passed", "not_trading_day", "blackout", "sale_defers", "grant_deadline"}
