"""How many shares a stored check passed too many or too few, by today's results and ratings."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from ledger.domain.arithmetic import fen, yuan
from ledger.domain.assessments import Assessments
from ledger.domain.award import Award
from ledger.domain.book import Book
from ledger.domain.entries.awards import VestingCheck
from ledger.domain.entries.people import Clawback
from ledger.domain.entry_types.prices import close_on, price_day
from ledger.domain.events import Event
from ledger.domain.fold import Watcher
from ledger.domain.steps import vesting
from ledger.domain.steps.decisions import covered
from ledger.domain.trail import AwardKey, Movement, TrailLine
from ledger.problems import Refused
from projections.findings.disagreements import latest_assessments
from projections.presentation import Presentation
from projections.reporting import Report, Request

_LOST_AT_A_CHECK = ("company_target", "rating")


@dataclass(frozen=True, slots=True)
class CheckDifference:
    """`passed`, `should_pass` and `too_few` are in the shares of the check's day.

    `over_settled` counts each share as it was settled, and `over_waiting` as it stands now.
    `over_gain` is None while the close of `close_needed` is not recorded.
    """

    participant: str
    name: str | None
    plan: str
    part: str
    round: str
    tranche: int
    event: str
    passed: int
    should_pass: int
    too_few: int
    over_waiting: int
    over_settled: int
    over_paid: Decimal
    over_gain: Decimal | None
    close_needed: datetime.date | None
    rest_resolved: bool  # what the check lapsed is in a resolution, or is already retired
    claim: str | None

    presentation = Presentation(
        summed=(
            *("passed", "should_pass", "too_few"),
            *("over_waiting", "over_settled", "over_paid", "over_gain"),
        ),
        unknown_if_blank=("over_gain",),
        seldom=("too_few", "over_waiting", "over_settled", "over_paid", "over_gain"),
    )


@dataclass(slots=True)
class _Followed:
    """One person's tranche from its check on. Settlements use up what was rightly theirs first."""

    event: Event
    award: Award
    number: int
    passed: int
    should_pass: int
    held: int
    rightly_held: int
    retired: bool = False
    excess: list[tuple[datetime.date, int, Decimal]] = field(default_factory=list)

    def follow(self, move: Movement) -> None:
        if (move.source, move.target) == ("adjusted", "vested"):
            self.rightly_held = self.rightly_held * (self.held + move.quantity) // self.held
            self.held += move.quantity
        elif move.source == "vested":
            self.held -= move.quantity
        if move.target == "settled":
            if (over := move.quantity - self.rightly_held) > 0:
                self.excess.append((move.date, over, self.award.price))
            self.rightly_held = max(-over, 0)
        self.retired |= move.source == "lapsed" and move.cause in _LOST_AT_A_CHECK


class _Follower(Watcher):
    concerns = VestingCheck
    reads_lines = True

    def __init__(self, latest: Assessments) -> None:
        self._latest = latest
        self.tranches: dict[tuple[AwardKey, int], _Followed] = {}

    def wants_lines(self, day: datetime.date, event: Event | None) -> bool:
        return bool(self.tranches) or (event is not None and event.entry.type == "vesting_check")

    def before(self, book: Book, event: Event) -> None:
        if isinstance(event.entry, VestingCheck):
            with suppress(Refused):  # `check` lists an impossible event
                self._compare(book, event, event.entry)

    def _compare(self, book: Book, event: Event, entry: VestingCheck) -> None:
        awards = covered(book, event, entry)
        if not awards or event.evidence is None or event.outcomes is None:
            return
        awards[0].tranche(entry.tranche)
        evidence, lacking = vesting.company_evidence(self._latest, awards[0], entry)
        company = event.evidence if lacking else evidence
        verdicts = vesting.Verdicts(book, self._latest, entry, company.score)
        for award in awards:
            stored = event.outcomes[award.key.participant].verdict
            quantity = award.tranche(entry.tranche).unvested
            with suppress(Refused):  # `check` says which rating is missing
                now = verdicts.of(award, company.ratio)
                if stored and (was := stored.vests(quantity)) != (due := now.vests(quantity)):
                    followed = _Followed(event, award, entry.tranche, was, due, was, due)
                    self.tranches[award.key, entry.tranche] = followed

    def read(self, book: Book, lines: Sequence[TrailLine]) -> None:
        for line in lines if self.tranches else ():
            if isinstance(line, Movement) and (
                own := self.tranches.get((line.award, line.tranche))
            ):
                own.follow(line)


def _rows(request: Request) -> Iterator[CheckDifference]:
    follower = _Follower(latest_assessments(request.history.live(), request.as_of))
    book = request.book(watcher=follower)
    matched: set[Event] = set()
    for (key, _), followed in sorted(follower.tranches.items()):
        claim = _claim(book, followed, matched)
        if request.wants(key.plan, key.part):
            yield _row(book, followed, claim)


def _claim(book: Book, followed: _Followed, matched: set[Event]) -> str | None:
    """Return the first claim that fits an excess and is not another's, and mark it as taken."""
    if not followed.excess:
        return None
    key, quantity = followed.award.key, sum(shares for _, shares, _ in followed.excess)
    for claim in book.people[key.participant].claims:
        entry = claim.event.entry
        assert isinstance(entry, Clawback)
        is_for_it = entry.cause == "wrong_assessment" and entry.quantity in (None, quantity)
        in_time = entry.date >= followed.excess[0][0]
        if is_for_it and in_time and entry.plan == key.plan and claim.event not in matched:
            matched.add(claim.event)
            return claim.event.name
    return None


def _row(book: Book, followed: _Followed, claim: str | None) -> CheckDifference:
    award, excess = followed.award, followed.excess
    unpriced = [price_day(book, day) for day, _, _ in excess if close_on(book, day) is None]
    gain = sum(
        max(fen(close_on(book, day) or 0, shares) - fen(price, shares), 0)
        for day, shares, price in excess
    )
    lots = award.tranche(followed.number).lapsed_lots
    return CheckDifference(
        **award.key._asdict(),
        name=book.people[award.key.participant].name,
        tranche=followed.number,
        event=followed.event.name,
        passed=followed.passed,
        should_pass=followed.should_pass,
        too_few=max(followed.should_pass - followed.passed, 0),
        over_waiting=max(followed.held - followed.rightly_held, 0),
        over_settled=sum(shares for _, shares, _ in excess),
        over_paid=yuan(sum(fen(price, shares) for _, shares, price in excess)),
        over_gain=None if unpriced else yuan(gain),
        close_needed=min(unpriced, default=None),
        rest_resolved=followed.retired
        or any(lot.resolution for lot in lots if lot.cause in _LOST_AT_A_CHECK),
        claim=claim,
    )


REPORT = Report(CheckDifference, _rows, ("plan", "part", "participant"))
