"""One ledger and the model, given the same batches and compared after each."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from itertools import groupby, permutations, product

from ledger import Ledger, LogEntry, Position, Receipt, Refused, View
from ledger.testing import comparison, invariants, refusals
from ledger.testing.comparison import expect
from ledger.testing.invent import story
from ledger.testing.invent.dice import Dice
from ledger.testing.model.exact import DAY, day
from ledger.testing.model.state import Data, Impossible
from ledger.testing.reading import calendar_only
from ledger.testing.replay import moment
from ledger.testing.second_look import second_look


class Trial:
    def __init__(self, location: str) -> None:
        self._location, self._now = location, datetime(2026, 1, 5, tzinfo=UTC)
        self.ledger = Ledger.create(location, clock=self._clock)
        self.model = calendar_only()
        self.accepted: list[list[Data]] = []
        self._ids: dict[str | None, str] = {}
        self._answers: list[View[Position]] = []

    def _clock(self) -> datetime:
        self._now += timedelta(minutes=1)
        return self._now

    def reopen(self) -> None:
        head = self.ledger.head
        self.ledger.close()
        self.ledger = Ledger.open(self._location, clock=self._clock)
        expect(self.ledger.head == head, "reopening moved the head")

    def submit(self, dice: Dice, entries: list[Data]) -> bool:
        """Whether the batch was recorded. The model must say the same."""
        try:
            receipt = self._record(dice, entries)
        except Refused as refused:
            expect(not self._possible(entries), f"the ledger refused what is possible:\n{refused}")
            return False
        self._accept(dice, entries, receipt)
        return True

    def submit_without_override(
        self, dice: Dice, entries: list[Data], *, keep: bool
    ) -> set[str] | None:
        """Return the breaches for which it was refused, or None if it passed.

        Unless it is to be kept, a batch that should pass gets only a dry run.
        """
        wanted = refusals.foreseen(self.model, entries) if self._possible(entries) else None
        dry_run = not keep and wanted is not None and not any(wanted.values())
        try:
            receipt = self._record(dice, entries, dry_run=dry_run)
        except Refused as refused:
            if wanted is None:
                return set()
            codes = {problem.code for problem in refused.problems}
            refusals.codes_agree(codes, wanted, f"{refused}\nThe refusal")
            return codes
        refusals.codes_agree(set(), wanted or {}, "it passed with no override")
        if not dry_run:
            self._accept(dice, entries, receipt)
        return None

    def _record(self, dice: Dice, entries: list[Data], *, dry_run: bool = False) -> Receipt:
        head = self.ledger.head
        try:
            return self.ledger.record(dice.shuffled(entries), dry_run=dry_run)
        except Refused:
            expect(self.ledger.head == head, "a refusal moved the head")
            self.compare(self.model.last_day)
            raise

    def _accept(self, dice: Dice, entries: list[Data], receipt: Receipt) -> None:
        self._follow(entries, receipt)
        days = sorted({day(entry["date"]) for entry in entries if entry["type"] != "void"})
        for one in dice.shuffled(days)[:4]:
            self.compare_day(one)
        self._answers.append(self.compare(self.model.last_day))
        world = self.model.world(self.model.last_day)
        comparison.pools_agree(self.ledger, world)
        findings = self.ledger.check(as_of=world.today, all=True).rows
        comparison.findings_agree(findings, world, self._ids)
        refusals.check_lists_breaches(findings, self.model, self._ids)

    def _possible(self, entries: list[Data]) -> bool:
        """The rules do not say how content orders a tie, so one order that fails is enough."""
        ties = [list(tie) for _, tie in groupby(sorted(entries, key=moment), moment)]
        orders = [permutations(t) if story.order_matters(t) and len(t) < 5 else [t] for t in ties]
        try:
            for order in product(*orders):
                self.model.record(entry for tie in order for entry in tie)
        except Impossible:
            return False
        return True

    def _follow(self, entries: list[Data], receipt: Receipt) -> None:
        expect(not receipt.skipped, f"{receipt.skipped} new entries were skipped")
        rows = self.ledger.log(batch=receipt.batch).rows
        self._ids |= {row.ref: row.id for row in rows}
        ordered = sorted(entries, key=lambda entry: receipt.events.index(self._ids[entry["ref"]]))
        ordered += self._added(rows)
        try:
            self.model = self.model.record(ordered)
        except Impossible as why:
            raise AssertionError(f"the ledger accepted what is impossible: {why}") from None
        self.accepted.append(entries)
        comparison.stored_facts_agree(rows, self.model)

    def _added(self, rows: Sequence[LogEntry]) -> list[Data]:
        """Return what the ledger added, which may only be a price taken from the balances."""
        added = []
        for row in (row for row in rows if row.entry.get("inferred")):
            stated = {
                (one.date, one.plan, one.entry["part"], Fraction(one.entry["price"]))
                for one in rows
                if one.type == "opening_balance" and not one.entry.get("reserve")
            }
            held = row.date, row.plan, row.entry.get("part"), Fraction(row.entry.get("price", 0))
            expect(row.type == "opening_pool" and held in stated, f"the ledger added {row}")
            added.append(dict(row.entry))
        return added

    def compare(self, as_of: date) -> View[Position]:
        view = self.ledger.position(as_of=as_of)
        invariants.quantity_is_conserved(view.rows)
        invariants.nothing_is_negative(view.rows)
        comparison.positions_agree(view.rows, self.model, as_of)
        return view

    def compare_day(self, today: date) -> None:
        eve, rows = self.compare(today - DAY).rows, self.compare(today).rows
        entries = [event.entry for event in self.model.events if event.entry["date"] == str(today)]
        world = self.model.world(today)
        invariants.withheld_cash_is_conserved(eve, rows, entries, world)
        invariants.value_is_preserved(eve, rows, entries, world)

    def one_person_equals_their_rows(self, dice: Dice) -> None:
        view = self._answers[-1]
        if view.rows:
            name = dice.pick(view.rows).participant
            own = self.ledger.position(name, as_of=view.as_of).rows
            theirs = tuple(row for row in view.rows if row.participant == name)
            expect(own == theirs, f"{name} alone has {own}, and among everyone {theirs}")

    def an_old_answer_stands(self, dice: Dice) -> None:
        old = dice.pick(self._answers)
        known_at = dice.pick([old.known_at.batch, old.known_at.time])
        now = self.ledger.position(as_of=old.as_of, known_at=known_at)
        expect(now == old, f"the answer known at {known_at} was {old}, and is now {now}")

    def the_past_leaves_no_trace(self, dice: Dice) -> None:
        """Unless a stored decision relied on it: then that stands, and `check` shows it."""
        standings = second_look(self.model)
        # A later entry on the same day may deal with a surplus, and so clear the finding.
        last = {event.entry["date"]: event for event in self.model.events}.values()
        for standing in ("holds", "stated", "differs"):
            if events := [event for event in last if standings.get(event) == standing]:
                event = dice.pick(events)
                comparison.check_agrees(self.ledger, event, self._ids[event.entry["ref"]], standing)
        if set(standings.values()) <= {"holds", "stated"}:
            view = self._answers[-1]
            with invariants.with_no_past(self.model) as fresh:
                rows = fresh.position(as_of=view.as_of).rows
            expect(rows == view.rows, f"with no past it has {rows}, and with one {view.rows}")

    def order_is_irrelevant(self, dice: Dice) -> None:
        with Ledger.in_memory() as twin:
            for entries in self.accepted:
                twin.record(dice.shuffled(entries))
            for ours, theirs in zip(self.ledger.log().rows, twin.log().rows, strict=True):
                same = (ours.entry, ours.outcomes) == (theirs.entry, theirs.outcomes)
                expect(same, f"in another order of typing, {ours} is {theirs}")

    def restore_is_lossless(self, export: str, location: str) -> None:
        self.ledger.export(export)
        with Ledger.restore(export, location) as copy:
            expect(copy.log().rows == self.ledger.log().rows, "the restored log differs")
            for view in (self._answers[0], self._answers[-1]):
                restored = copy.position(as_of=view.as_of, known_at=view.known_at.batch)
                expect(restored == view, f"{view} was restored as {restored}")
            for ledger in (self.ledger, copy):
                faults = ledger.verify(self.ledger.head.head).rows
                expect(not faults, f"`verify` found {faults}")
