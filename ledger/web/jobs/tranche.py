"""One tranche: results, ratings, the board's check, payment, release and tax."""

from collections.abc import Iterator
from dataclasses import dataclass

from starlette.responses import Response

from ledger import LogEntry
from ledger.api.internal.assessment import TrancheAssessment, TrancheKey
from ledger.api.internal.filings import offers
from ledger.api.internal.plan_status import PartStatus, PlanStatus, RoundStatus, TrancheStatus
from ledger.web.addresses import address
from ledger.web.differences import open_findings, unsettled_checks
from ledger.web.jobs import steps
from ledger.web.jobs.agenda import tranche_task
from ledger.web.jobs.steps import Fact, Given, JobStep, Link, done_if, form_link, standing, step
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes

routes = Routes()


@dataclass(frozen=True)
class Chosen:
    plan: PlanStatus
    part: PartStatus
    round: RoundStatus
    tranche: TrancheStatus

    @property
    def key(self) -> TrancheKey:
        tranche = self.tranche
        return TrancheKey(
            self.plan.id, self.part.name, self.round.name, tranche.schedule, tranche.number
        )

    @property
    def given(self) -> Given:
        """What an entry about it must say."""
        schedule = self.tranche.schedule if self.round.has_several_schedules else None
        return self.key._asdict() | {"schedule": schedule}

    def title(self, request: PageRequest) -> str:
        tranche = steps.tranche_title(request, self.part, self.round, self.tranche)
        part = steps.part_title(request, self.plan, self.part)
        return f"{steps.plan_title(self.plan)} · {part} · {tranche}"

    def assessment(self, request: PageRequest) -> TrancheAssessment:
        times = request.times
        return request.site.lookups.assessment(times.as_of, times.known_at.batch, self.key)


def every_tranche(request: PageRequest) -> Iterator[Chosen]:
    for plan in request.overview.plans:
        for part in plan.parts:
            for round_ in part.rounds:
                yield from (Chosen(plan, part, round_, tranche) for tranche in round_.tranches)


def matching_tranches(request: PageRequest) -> list[Chosen]:
    """List the tranches that agree with whatever the address says of them."""
    return [
        item
        for item in every_tranche(request)
        if all(
            request.query(name) in (None, str(value)) for name, value in item.key._asdict().items()
        )
    ]


def tranche_of(request: PageRequest, check: LogEntry) -> Chosen | None:
    """Find the tranche that a check was about."""
    verdicts = (outcome["verdict"] for outcome in check.outcomes.values())
    said = {"round": next((verdict["round"] for verdict in verdicts), None)} | check.entry
    return next(
        (
            item
            for item in every_tranche(request)
            if all(said.get(name) in (None, value) for name, value in item.key._asdict().items())
        ),
        None,
    )


def chosen_tranche(request: PageRequest) -> Chosen:
    if len(found := matching_tranches(request)) != 1:
        raise Denied(404, "no_such_tranche")
    return found[0]


@routes.get("/jobs/tranche", "viewer")
def tranche(request: PageRequest) -> Response:
    if len(found := matching_tranches(request)) != 1:
        return steps.choice_page(request, "tranche", [_choice(request, item) for item in found])
    chosen = found[0]
    needs, words = chosen.assessment(request), steps.own_words(request, chosen.part)
    listed = [
        *_company_steps(request, chosen, needs),
        *_rating_steps(request, chosen, needs),
        _check(request, chosen, words),
        *_settlement(request, chosen, words),
        *_tax(request, chosen, words),
        leftovers(request, chosen, words),
    ]
    about, _, title = chosen.title(request).rpartition(" · ")
    subject = f"{about} · {_window(request, chosen.tranche)}"
    return steps.job_page(request, "tranche", listed, subject=subject, title=title)


def _window(request: PageRequest, tranche: TrancheStatus) -> str:
    if tranche.opens is None:
        return request.say("awaits_registration")
    return request.say("from_to", first=tranche.opens, last=tranche.closes)


def _choice(request: PageRequest, item: Chosen) -> tuple[Link, str]:
    where = (item.plan, item.part, item.round, item.tranche)
    task = tranche_task(request, *where)
    state = request.say("tranche_checked" if item.tranche.checked else "tranche_unchecked")
    year = request.say("assessed_year", year=item.tranche.year) if item.tranche.year else ""
    about = " · ".join(filter(None, (_window(request, item.tranche), year, state)))
    return Link(item.title(request), steps.tranche_address(request, *where), bool(task)), about


def _company_steps(
    request: PageRequest, chosen: Chosen, needs: TrancheAssessment
) -> Iterator[JobStep]:
    outlook, checked = needs.outlook(), chosen.tranche.checked
    if needs.metrics:
        lacking = any(item.code == "missing_figure" for item in outlook.lacking)
        unrecorded = any(metric.recorded is None for metric in needs.metrics)
        link = Link(request.say("enter_results"), address("/enter/results", **chosen.key._asdict()))
        years = {metric.year for metric in needs.metrics}
        rows = [row for row in standing(request, "results") if row.entry["year"] in years]
        state = done_if(not lacking, "optional" if checked else "due")
        found = step(
            request,
            "results",
            state,
            [link] * unrecorded,
            steps.facts_of(request, rows),
            year=needs.year,
        )
        found.panel = {"outlook": outlook, "sentences": needs.sentences(request.language)}
        yield found
    benchmarks = {
        item.details["benchmark"] for item in outlook.lacking if "benchmark" in item.details
    }
    rows = standing(request, "peer_results", year=needs.year)
    if benchmarks or rows:
        links = [
            form_link(request, "peer_results", year=needs.year, benchmark=name)
            for name in sorted(map(str, benchmarks))
        ]
        yield step(
            request,
            "peers",
            done_if(checked or not benchmarks),
            links,
            steps.facts_of(request, rows),
        )


def _rating_steps(
    request: PageRequest, chosen: Chosen, needs: TrancheAssessment
) -> Iterator[JobStep]:
    # Where the company's results earn nothing, a check asks for no one's rating.
    unneeded = chosen.tranche.checked or needs.outlook().ratio == 0
    if needs.units:
        links = [
            form_link(request, "unit_result", unit, unit=unit, year=needs.year)
            for unit, ratio in needs.units.items()
            if ratio is None
        ]
        facts = steps.facts_of(request, standing(request, "unit_result", year=needs.year))
        yield step(
            request, "units", done_if(not links, "optional" if unneeded else "due"), links, facts
        )
    if needs.rated:
        unrated = [person for person in needs.rated if person.rating is None]
        given: Given = {"type": "rating", "year": needs.year}
        links = [
            Link(request.say("enter_ratings"), address("/enter/ratings", **chosen.key._asdict())),
            steps.upload_link(request, "upload_ratings", main=False, **given),
        ] * bool(unrated)
        if len(unrated) < len(needs.rated):
            links.append(
                Link(request.say("see_ratings"), request.url("/log", type="rating"), False)
            )
        counts = {
            "rated": f"{len(needs.rated) - len(unrated):,}",
            "people": f"{len(needs.rated):,}",
        }
        state = done_if(not unrated, "optional" if unneeded else "due")
        yield step(
            request,
            "ratings",
            state,
            links,
            [Fact(request.say("rated_fact", **counts))],
            year=needs.year,
        )


def _entries(request: PageRequest, chosen: Chosen, entry_type: str) -> list[LogEntry]:
    rows = standing(request, entry_type, **chosen.key._asdict())
    # An entry that names no round was made when its part had only the first.
    return [row for row in rows if "round" in row.entry or chosen.round is chosen.part.rounds[0]]


def _recorded(request: PageRequest, chosen: Chosen, entry_type: str) -> list[Fact]:
    return steps.facts_of(request, _entries(request, chosen, entry_type), *TrancheKey._fields)


def _check(request: PageRequest, chosen: Chosen, words: Given) -> JobStep:
    tranche, key = chosen.tranche, chosen.key
    waiting = tranche.unvested or tranche.expired_unchecked
    links = [
        form_link(request, "vesting_check", request.say("enter_check"), **chosen.given)
    ] * bool(waiting)
    if tranche.checked:
        where: Given = {
            "plan": key.plan,
            "part": key.part,
            "round": key.round,
            "tranche": key.tranche,
        }
        links += [
            steps.filing_link(request, "vesting", **where),
            steps.report_link(request, "vesting", **where),
        ]
    state = done_if(tranche.checked and not waiting, "due" if waiting else "optional")
    facts = _recorded(request, chosen, "vesting_check")
    found = step(request, "check", state, links, facts, **words)
    unsettled = unsettled_checks(open_findings(request)) if facts else []
    if event := next((fact.event for fact in facts if fact.event in unsettled), None):
        href = request.url("/jobs/difference", event=event)
        found.links = [Link(request.say("settle_difference"), href)]
        found.state, found.warning = "due", request.say("difference_open")
    return found


def _settlement(request: PageRequest, chosen: Chosen, words: Given) -> Iterator[JobStep]:
    tranche, key, instrument = chosen.tranche, chosen.key, chosen.part.instrument
    where: Given = {"plan": key.plan, "part": key.part, "round": key.round}
    left = tranche.vested or tranche.expired_vested
    figures = {"vested": f"{left:,}", "settled": f"{tranche.settled:,}"}
    facts = [Fact(request.say("settled_fact", **figures, **words))] * tranche.checked
    if instrument.settled_by == "exercise":
        links = [
            form_link(request, "exercise", **where),
            steps.upload_link(request, "upload_exercises", main=False, type="exercise", **where),
        ] * bool(left)
        links += _quarters(request, key.plan) if tranche.settled else []
        # Options need not be exercised, so those that are left hold up no later step.
        state = done_if(tranche.checked and not left, "optional" if tranche.settled else "due")
        yield step(request, "exercise", state, links, facts)
        return
    if instrument.paid_at == "release":
        links = [
            steps.filing_link(request, "vesting", **where, tranche=key.tranche),
            form_link(
                request,
                "forfeiture",
                request.say("enter_unpaid"),
                main=False,
                **where,
                tranche=key.tranche,
            ),
        ]
        yield step(request, "payment", "optional", links * bool(left))
    links = [
        form_link(request, "release", request.say("enter", what=words["settle"]), **chosen.given)
    ] * bool(left)
    links += [steps.filing_link(request, "release", **where, tranche=key.tranche)] * bool(
        tranche.settled
    )
    facts = _recorded(request, chosen, "release") + facts
    name = "delivery" if instrument.paid_at == "release" else "release"
    yield step(request, name, done_if(tranche.checked and not left), links, facts)


def _tax(request: PageRequest, chosen: Chosen, words: Given) -> Iterator[JobStep]:
    """Offer the closes that the tax needs. A company may work its tax out elsewhere."""
    if not chosen.tranche.settled:
        return
    instrument, key = chosen.part.instrument, chosen.key
    is_exercised = instrument.settled_by == "exercise"
    days = set() if is_exercised else {row.date for row in _entries(request, chosen, "release")}
    if instrument.issued_up_front and chosen.round.registered_on:
        days.add(chosen.round.registered_on)
    closes = [row for row in standing(request, "share_price") if row.date in days]
    links = [
        form_link(request, "share_price", request.say("enter_close_of", date=day), date=day)
        for day in sorted(days - {row.date for row in closes})
    ]
    links += [
        form_link(request, "share_price", main=not days),
        steps.upload_link(request, "upload_prices", main=False, type="share_price"),
        steps.report_link(request, "tax", plan=key.plan, part=key.part),
        form_link(request, "tax_payment", main=False),
    ]
    name = "unlock_tax" if instrument.issued_up_front else "settled_tax"
    yield step(request, name, "optional", links, steps.facts_of(request, closes), **words)


def leftovers(request: PageRequest, chosen: Chosen, words: Given) -> JobStep:
    """The step that retires what has lapsed of this tranche, whatever waits in others."""
    tranche = chosen.tranche
    href = request.url("/jobs/repurchase", plan=chosen.plan.id, part=chosen.part.name)
    links = [Link(request.say("go_retire", **words), href)] * bool(tranche.lapsed)
    if tranche.checked and tranche.lapsed > tranche.expired_vested + tranche.expired_unchecked:
        return step(request, "leftovers", "due", links, **words)
    is_over = tranche.checked and not tranche.lapsed
    found = step(request, "leftovers", done_if(is_over, "optional"), links, **words)
    if is_over:
        found.facts = [Fact(request.say("no_leftovers", **words))]
    elif tranche.expired_vested or tranche.expired_unchecked:
        found.text = request.say("leftovers_expired", **words)
    return found


def _quarters(request: PageRequest, plan: str) -> list[Link]:
    """Link to the plan's document of each of the last four quarters that had an exercise."""
    times = request.times
    found = offers(request.site.ledger, times.as_of, times.known_at.batch, request.language)
    return [
        steps.filing_link(
            request,
            "exercises",
            request.say("nth_quarter", year=offer.since.year, quarter=(offer.since.month + 2) // 3),
            **offer.query,
        )
        for offer in found
        if (offer.kind, offer.plan) == ("exercises", plan)
    ][:4]
