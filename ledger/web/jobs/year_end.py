"""The year end: catching up, agreeing with outside lists, the accounts, the tables and closing."""

from datetime import date

from starlette.responses import Response

from ledger.api.internal.reports import report_options
from ledger.web.jobs import steps
from ledger.web.jobs.agenda import year_to_close
from ledger.web.jobs.steps import Link, done_if, form_link, standing, step
from ledger.web.request import Denied, PageRequest
from ledger.web.routing import Routes

routes = Routes()
_ACCOUNTS = ("expense", "expense-split", "journal", "balances", "eps")
_TAX = ("tax", "tax-deduction", "deferred-tax")
_NOTE = ("note-awards", "note-outstanding", "note-terms", "note-expense")
_TABLES = ("officer-options", "officer-stock", "roll-forward")


@routes.get("/jobs/year-end", "viewer")
def year_end(request: PageRequest) -> Response:
    plans, today = request.overview.plans, request.times.as_of
    years = range(
        min([today.year - 1, *(plan.announced_on.year for plan in plans)]), today.year + 1
    )
    asked = request.query("year") or str(year_to_close(request))
    if asked not in map(str, years):
        raise Denied(404, "not_found")
    year = int(asked)
    first, last = date(year, 1, 1), date(year, 12, 31)

    def reports(names: tuple[str, ...]) -> list[Link]:
        period = {"since": first, "year": year}
        return [
            steps.report_link(
                request,
                name,
                as_of=last,
                once=1,
                **{k: v for k, v in period.items() if k in report_options(name)},
            )
            for name in names
        ]

    at_the_end = request.site.backend.overview(last, request.times.known_at.batch, request.language)
    parts = [part for plan in at_the_end.plans for part in plan.parts]
    check = step(
        request,
        "catch_up",
        "optional",
        [Link(request.say("overview_at", date=last), request.url("/", as_of=last), False)],
        date=last,
    )
    check.panel = {"findings": at_the_end.findings}
    valuing = request.say("enter_valuation")
    valuations = [
        Link(
            " · ".join((valuing, steps.plan_title(plan), steps.round_title(request, name))),
            request.url("/jobs/grant", plan=plan.id, round=name),
        )
        for plan in at_the_end.plans
        for name in dict.fromkeys(
            r.name for part in plan.parts for r in part.rounds if not r.valued
        )
    ]
    estimate = [form_link(request, "estimate", main=False, date=last)]
    categories = [steps.upload_link(request, "set_categories", main=False, type="employment")]
    prices = [
        steps.upload_link(request, "upload_prices", main=False, type="share_price"),
        form_link(request, "share_price", main=False),
    ]
    documents = [
        steps.filing_link(
            request, "annual", steps.plan_title(plan), plan=plan.id, since=first, as_of=last
        )
        for plan in at_the_end.plans
    ]
    tables = tuple(
        n
        for n in _TABLES
        if n == "roll-forward" or any(p.instrument.disclosed_in == n for p in parts)
    )
    closes = [row for row in standing(request, "period_close") if row.date >= last][:1]
    close = [form_link(request, "period_close", date=last)] * (not closes)
    ahead = [
        form_link(request, "calendar", main=False, year=year + 1),
        form_link(request, "report_date", main=False),
    ]
    annual = step(request, "annual", done_if(closes), documents + reports((*tables, *_NOTE)))
    listed = [
        check,
        step(
            request,
            "agree",
            "optional",
            [Link(request.say("reconcile"), request.url("/reconcile", as_of=last), False)],
        ),
        step(
            request,
            "accounts",
            "due" if valuations else "optional",
            valuations + reports(_ACCOUNTS) + estimate + categories,
        ),
        step(request, "tax", "optional", prices + reports(_TAX)),
        annual,
        step(request, "close", done_if(closes), close, steps.facts_of(request, closes)),
        step(request, "next_year", "optional", ahead),
    ]
    if last > request.times.today:
        warning = request.say("year_not_over", year=year, last=last, today=request.times.today)
        check.warning = annual.warning = warning
    tabs = [
        (Link(request.say("year_tab", year=n), request.here(year=n)), n == year) for n in years[-8:]
    ]
    return steps.job_page(request, "year_end", listed, tabs=tabs)
