"""Writing a filing of any kind, and the options that each kind takes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date

from ledger.domain import parsing
from ledger.domain.fields import Balance, Ordinal, Price, Quantity
from ledger.problems import refusal
from projections.filings import adjustment, annual, grant, retiring, settling, vesting
from projections.filings.document import STAGES, Filing, Kind
from projections.filings.drafting import Drafting
from projections.filings.standing import remark_on_standing
from projections.filings.words import Words
from projections.options import like, one_of
from projections.reporting import Request
from projections.reports import allocation

READERS: Mapping[str, Callable[[object], object]] = {
    **allocation.REPORT.own,
    "tranche": like(Ordinal),
    "since": parsing.day,
    "capital": like(Quantity),
    "other_restricted": like(Balance),
    "officers_locked": like(Balance),
    "market_price": like(Price),
    "stage": one_of(*STAGES),
}
_WHICH, _SHARES = ("round", "tranche", "since"), ("capital", "other_restricted")
# Each writer returns its document's title and date.
_WRITERS: Mapping[Kind, tuple[Callable[[Drafting], tuple[str, date]], tuple[str, ...]]] = {
    "grant": (grant.write, ("round", "since", "capital", "named", "base", "decimals")),
    "adjustment": (adjustment.write, ("round", "since")),
    "vesting": (vesting.write, (*_WHICH, "capital")),
    "release": (settling.write_release, (*_WHICH, *_SHARES, "officers_locked")),
    "repurchase": (retiring.write, (*_WHICH, "stage", *_SHARES, "market_price")),
    "cancellation": (retiring.write, (*_WHICH, "stage")),
    "exercises": (settling.write_exercises, (*_WHICH, *_SHARES, "officers_locked")),
    "annual": (annual.write, ("since", "market_price")),
}


def options_of(kind: Kind) -> tuple[str, ...]:
    """Return the options that a kind takes, besides the plan, the part and the two times."""
    return _WRITERS[kind][1]


def filing_of(kind: Kind, request: Request, *, dated: bool, draft: bool) -> Filing:
    words = Words(request.language)
    work = Drafting(kind, request, words, dated, draft)
    request.round()
    plans = work.book(request.as_of).plans
    if request.plan is None and len(plans) == 1:
        work.request = replace(request, plan=next(iter(plans)))
    elif request.plan is None and plans and kind != "annual":
        raise refusal("filing_needs_plan", "plan", known=list(plans))
    title, day = _WRITERS[kind][0](work)
    if kind in ("repurchase", "cancellation"):
        pool_of = work.book(day).pool
        remark_on_standing(
            work, day, lambda r: pool_of(r.plan, r.part).instrument.retired_by == kind
        )
    plan = words.plan(plans[work.request.plan]) if work.request.plan else ""
    company = work.book(day).company or work.book(request.as_of).company
    if company is None:
        work.remark("no_company")
    if kind != "annual":
        work.remark("approvals")
    frame = "title_tables" if kind == "annual" else "title"
    title = words(frame if plan else "title_alone", plan=plan, subject=title)
    numbered = [
        replace(section, heading=words(key, number=words.number(number), text=section.heading))
        for key, appendix in (("numbered", False), ("appendix", True))
        for number, section in enumerate((s for s in work.sections if s.appendix == appendix), 1)
    ]
    return Filing(
        kind,
        request.language,
        company.name if company else None,
        company.code if company else None,
        title,
        day,
        request.history.known_at,
        work.draft,
        tuple(numbered),
        tuple(dict.fromkeys(work.remarks)),
        () if work.draft else tuple(work.figures),
        tuple(work.suggestions.items()),
    )
