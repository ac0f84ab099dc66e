"""The state machine."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import ClassVar

import hypothesis
from hypothesis import HealthCheck, Phase, note, settings
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from ledger import Ledger
from ledger.testing import kept
from ledger.testing.comparison import expect
from ledger.testing.invent import limits, story, terms
from ledger.testing.invent.dice import Dice
from ledger.testing.invent.revisions import correction
from ledger.testing.invent.scene import NothingFits, Scene
from ledger.testing.model.exact import DAY
from ledger.testing.model.state import Data
from ledger.testing.moving_in import moves
from ledger.testing.reading import PlanFile, read_plan
from ledger.testing.refusals import without_override
from ledger.testing.strategies import SEEDS
from ledger.testing.trial import Trial


class LedgerMachine(RuleBasedStateMachine):
    """Records, back-dates, corrects, voids and reopens, and holds the ledger to the model.

    A subclass may set `plan_file`, and override `new_location` and `after_step`.
    """

    plan_file: ClassVar[PlanFile | None] = None

    def new_location(self) -> str:
        """A path or URL at which there is no ledger yet. It is asked for twice in each run."""
        return self._scratch("db")

    def after_step(self, ledger: Ledger) -> None:
        """Called after every step. Raise to fail the run, and record nothing here."""

    @classmethod
    def run(cls, *, runs: int = 10, steps: int = 20, seed: int = 0, shrink: bool = True) -> None:
        """Raises on the first failure, with the batches that led to it in the error's notes."""
        chosen = settings(
            max_examples=runs,
            stateful_step_count=steps,
            phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
            report_multiple_bugs=False,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        seeded = type(cls.__name__, (cls,), {})  # so that the class itself stays unseeded
        run_state_machine_as_test(hypothesis.seed(seed)(seeded), settings=chosen)

    @classmethod
    def run_moving_in(cls, *, runs: int = 5, seed: int = 0) -> None:
        """Move in halfway through invented histories, and raise if a later answer differs.

        The error's notes hold the whole history as JSON.
        """
        plan = None if cls.plan_file is None else read_plan(cls.plan_file)
        for move in moves(Dice(Random(seed)), plan, runs):
            try:
                move.changes_nothing()
            except AssertionError as error:
                error.add_note(json.dumps(move.whole(), ensure_ascii=False))
                raise

    def __init__(self) -> None:
        super().__init__()
        self._folder, self._numbers = TemporaryDirectory(), count(1)
        self._location = self.new_location()
        self._trial = Trial(self._location)
        self._seed, self._between_steps = 0, False

    @initialize(seed=SEEDS)
    def begin(self, seed: int) -> None:
        """Starts some way into a plan's life, so that the steps have something to disturb."""
        self._seed = seed
        with self._step(seed) as dice:
            plan = terms.founding(dice) if self.plan_file is None else read_plan(self.plan_file)
            expect(self._submit(dice, plan), "the plan was refused")
            self._first_day = story.first_day(self._trial.model)
            # A plan's first deadline can be tried only while it is young.
            episodes = 0 if dice.one_in(4) else dice.between(5, 45)
            if entries := story.history(dice, self._trial.model, episodes):
                self._submit(dice, entries)
            self._today = story.first_day(self._trial.model)
            # One day stays the same from step to step, so that its findings are caught up.
            self._horizon = self._today + timedelta(dice.between(0, 900))
            self._copy, self._copied = self._scratch("db"), len(self._trial.accepted)
            self._trial.ledger.backup(self._copy)

    @rule(seed=SEEDS)
    def record(self, seed: int) -> None:
        with self._step(seed) as dice:
            self._today = story.next_day(dice, self._trial.model.world(self._today))
            self._submit(dice, story.episode(dice, self._trial.model.world(self._today)))

    @rule(seed=SEEDS)
    def back_date(self, seed: int) -> None:
        with self._step(seed) as dice:
            span = (self._today - self._first_day).days
            any_day = self._first_day + timedelta(dice.between(0, span))
            when = dice.pick([any_day, date.fromisoformat(dice.pick(self._live())["date"])])
            self._revise(dice, story.episode(dice, self._trial.model.world(when)))

    @rule(seed=SEEDS)
    def try_a_limit(self, seed: int) -> None:
        """Tries entries with no `override` on both sides of a deadline, a blackout or a cap."""
        with self._step(seed) as dice:
            world = self._trial.model.world(self._today)
            with suppress(NothingFits):
                self._submit(dice, dice.pick(story.LIMITING)(Scene(dice, world)))
            for days in limits.last_days(self._trial.model.world(self._today)):
                last = dice.pick([one for one in days if one >= self._today] or [self._today])
                entries = story.episode(dice, self._trial.model.world(last), story.RULED)
                for when in (last, last + DAY):
                    dated = [entry | {"date": str(when)} for entry in entries]
                    self._submit_bare(dice, story.labelled(dated, "tried"), keep=False)
            self._submit_bare(
                dice, story.labelled(limits.earlier_grant(dice, world), "tried"), keep=False
            )

    @rule(seed=SEEDS)
    def correct(self, seed: int) -> None:
        with self._step(seed) as dice:
            world = self._trial.model.world(self._today)
            self._revise(dice, [correction(dice, world, dice.pick(self._live()))])

    @rule(seed=SEEDS)
    def void(self, seed: int) -> None:
        with self._step(seed) as dice:
            refs = sorted({dice.pick(self._live())["ref"] for _ in range(dice.pick([1, 1, 2]))})
            today = str(self._today)
            if len(refs) < len(self._live()):  # or the other steps would have nothing to disturb
                self._revise(dice, [{"type": "void", "date": today, "event": ref} for ref in refs])

    @rule(seed=SEEDS)
    def reopen(self, seed: int) -> None:
        """Also sends an old batch again, as someone unsure that it went in would."""
        with self._step(seed) as dice:
            trial = self._trial
            trial.reopen()
            receipt = trial.ledger.record(dice.pick(trial.accepted))
            expect(not receipt.recorded, "a batch sent twice was recorded twice")
            turning = story.turning_days(trial.model.world(self._today))
            trial.compare_day(dice.pick([self._today, *turning]))

    def teardown(self) -> None:
        try:
            if self._between_steps:  # after a failure, more checks would only hide it
                self._trial.order_is_irrelevant(Dice(Random(self._seed)))
                self._trial.restore_is_lossless(self._scratch("jsonl"), self.new_location())
                since = self._trial.accepted[self._copied :]
                kept.a_restore_outdates_what_is_kept(
                    self._location, self._copy, since, self._horizon
                )
        finally:
            self._trial.ledger.close()
            self._folder.cleanup()

    @contextmanager
    def _step(self, seed: int) -> Iterator[Dice]:
        # Hypothesis often repeats a value, and the same seed should not mean the same entry.
        dice = Dice(Random(f"{self._seed} {seed} {len(self._trial.accepted)}"))
        self._between_steps = False
        yield dice
        self._trial.one_person_equals_their_rows(dice)
        self._trial.an_old_answer_stands(dice)
        kept.kept_equals_fresh(self._location, [self._today, self._horizon])
        self.after_step(self._trial.ledger)
        self._between_steps = True

    def _submit(self, dice: Dice, entries: list[Data]) -> bool:
        """Often tries first with no `override`, as a clerk would, and then with one."""
        batch = story.labelled(entries, f"s{next(self._numbers)}")
        if dice.one_in(2) and self._submit_bare(dice, batch, keep=True):
            return True
        note(json.dumps(batch, ensure_ascii=False))
        return self._trial.submit(dice, batch)

    def _submit_bare(self, dice: Dice, entries: list[Data], *, keep: bool) -> bool:
        if not (batch := without_override(entries)):
            return False
        note(f"{'' if keep else 'Only tried: '}{json.dumps(batch, ensure_ascii=False)}")
        codes = self._trial.submit_without_override(dice, batch, keep=keep)
        self._tally(codes)
        return codes is None

    def _tally(self, codes: set[str] | None) -> None:
        """Told of each batch with no `override`, and its breaches. None means it passed."""

    def _revise(self, dice: Dice, entries: list[Data]) -> None:
        if self._submit(dice, entries):
            self._trial.the_past_leaves_no_trace(dice)

    def _live(self) -> list[Data]:
        """All but the calendar with which a ledger begins, and what it has added itself."""
        events = self._trial.model.events
        return [event.entry for event in events if event.batch and "inferred" not in event.entry]

    def _scratch(self, suffix: str) -> str:
        return str(Path(self._folder.name) / f"{next(self._numbers)}.{suffix}")
