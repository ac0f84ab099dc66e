"""What a guided job is made of, and the words and look-ups that jobs share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from starlette.responses import Response

from ledger import LogEntry
from ledger.api.internal.plan_status import PartStatus, PlanStatus, RoundStatus, TrancheStatus
from ledger.language import term
from ledger.output.usual_names import named
from ledger.web import forms
from ledger.web.addresses import address
from ledger.web.rendering import page
from ledger.web.request import Denied, PageRequest
from ledger.web.tables import Table

Given = dict[str, Any]  # values for a form's boxes, an address's query or a text's placeholders
State = Literal["done", "due", "optional"]


@dataclass(frozen=True)
class Link:
    text: str
    href: str
    main: bool = True  # as against another way of doing the same

    @property
    def writes(self) -> bool:
        return self.href.startswith(
            ("/record", "/upload", "/plans/new", "/enter/", "/log/", "/template")
        )


@dataclass(frozen=True)
class Fact:
    """Something that a step has already achieved, with the event to correct if it is wrong."""

    text: str
    event: str | None = None


@dataclass
class JobStep:
    title: str
    text: str
    state: State
    links: Sequence[Link] = ()
    facts: Sequence[Fact] = ()
    table: Table | None = None
    warning: str | None = None
    panel: dict[str, Any] = field(default_factory=dict)  # for the template's own drawing


def step(
    request: PageRequest,
    key: str,
    state: State,
    links: Sequence[Link] = (),
    facts: Sequence[Fact] = (),
    **words: object,
) -> JobStep:
    """Make the step whose title and text are `web.step_<key>` and `web.step_<key>_text`."""
    title, text = (request.say(f"step_{key}{end}", **words) for end in ("", "_text"))
    return JobStep(title, text, state, links, facts)


def done_if(condition: object, otherwise: State = "due") -> State:
    return "done" if condition else otherwise


def job_page(
    request: PageRequest,
    job: str,
    steps: Sequence[JobStep],
    *,
    subject: str = "",
    tabs: Sequence[tuple[Link, bool]] = (),
    title: str | None = None,
    **query: object,
) -> Response:
    """Show a job, and remember it so that its forms can lead back to it."""
    following = next((item for item in steps if item.state == "due"), None)
    title = title or request.say(f"job_{job}")
    content: dict[str, Any] = {
        "steps": steps,
        "following": following,
        "tabs": tabs,
        "subject": subject,
    }
    response = page(request, "job", title, lead=request.say(f"job_{job}_text"), **content)
    request.set_cookie(response, "job", request.here(as_of=None, known_at=None, **query))
    return response


def choice_page(request: PageRequest, job: str, choices: Sequence[tuple[Link, str]]) -> Response:
    """Ask which plan, part or tranche a job is for. Each choice has a line about its state."""
    lead = request.say(f"job_{job}_text")
    return page(request, "job_choice", request.say(f"job_{job}"), lead=lead, choices=choices)


def form_link(
    request: PageRequest,
    entry_type: str,
    text: str | None = None,
    *,
    main: bool = True,
    **given: object,
) -> Link:
    words = text or request.say("enter", what=term(entry_type, request.language))
    return Link(words, address(f"/record/{entry_type}", **given), main)


def upload_link(request: PageRequest, key: str, *, main: bool = True, **given: object) -> Link:
    return Link(request.say(key), address("/upload", **given), main)


def report_link(request: PageRequest, name: str, **given: object) -> Link:
    from ledger.output.text import title

    return Link(title(name, request.language), request.url(f"/reports/{name}", **given), False)


def filing_link(request: PageRequest, kind: str, about: str = "", **given: object) -> Link:
    words = " · ".join(filter(None, (request.say(f"document_{kind}"), about)))
    if "as_of" in given:  # it would turn every later page back too
        given["until"] = given.pop("as_of")
    return Link(words, request.url(f"/filings/{kind}", **given))


def standing(request: PageRequest, *types: str, **given: object) -> list[LogEntry]:
    """List the standing company-wide entries of these types that agree with `given`, by date."""
    rows = request.site.lookups.company_log(request.times.known_at.batch)
    found = [
        row
        for row in rows
        if row.type in types and row.status == "live"
        if all(row.entry.get(name, value) == value for name, value in given.items())
    ]
    return sorted(found, key=lambda row: row.date)


def facts_of(request: PageRequest, rows: Iterable[LogEntry], *without: str) -> list[Fact]:
    def words(row: LogEntry) -> str:
        pairs = forms.summary(request, row.type, row.entry, "corrects", "ref", "note", *without)
        person = request.people.with_name(row.participant) if row.participant else ""
        said = "　".join(f"{name} {value}".replace("\n", "; ") for name, value in pairs)
        title = forms.entry_title(request, row.type, forms.typed_from(row.type, row.entry))
        return "　".join(filter(None, (str(row.date), title, person, said)))

    return [Fact(words(row), row.id) for row in rows]


def started_after(request: PageRequest) -> int:
    """Return the batch at which this job was opened. What follows it is the job's own work."""
    asked = request.query("after") or ""
    return int(asked[:18]) if asked.isdecimal() else request.times.head.batch


def chosen_plan(request: PageRequest) -> PlanStatus | None:
    """Return the plan that the address names, or the only one."""
    plans, name = request.overview.plans, request.query("plan")
    if name is None:
        return plans[0] if len(plans) == 1 else None
    for plan in plans:
        if plan.id == name:
            return plan
    raise Denied(404, "no_such_plan")


def plan_title(plan: PlanStatus) -> str:
    return plan.name or plan.id


def part_title(request: PageRequest, plan: PlanStatus, part: PartStatus) -> str:
    """Name a part by its instrument, and by its key too where that would not tell it apart."""
    instrument = term(part.instrument.name, request.language)
    alike = sum(other.instrument == part.instrument for other in plan.parts)
    return f"{instrument} {named('part', part.name, request.language)}" if alike > 1 else instrument


def round_title(request: PageRequest, name: str) -> str:
    key = f"round_named_{name}"
    return name if (words := term(key, request.language)) == key else words


def tranche_title(
    request: PageRequest, part: PartStatus, round_: RoundStatus, tranche: TrancheStatus
) -> str:
    """Name a tranche as announcements do: 首次授予第 1 个解除限售期."""
    schedule = named("schedule", tranche.schedule, request.language)
    title = request.say(
        "tranche_title",
        round=round_title(request, round_.name),
        number=tranche.number,
        window=part.instrument.word("window", request.language),
    )
    return f"{title} ({schedule})" if round_.has_several_schedules else title


def own_words(request: PageRequest, part: PartStatus) -> Given:
    """Return the instrument's words, for a text's placeholders."""
    instrument, language = part.instrument, request.language
    unit = "unit_options" if instrument.settled_by == "exercise" else "unit_shares"
    return {
        "settle": instrument.word("settle", language),
        "retire": instrument.word("retire", language),
        "unit": request.say(unit),
    }


def tranche_address(
    request: PageRequest,
    plan: PlanStatus,
    part: PartStatus,
    round_: RoundStatus,
    tranche: TrancheStatus,
) -> str:
    where = {"plan": plan.id, "part": part.name, "round": round_.name}
    return request.url("/jobs/tranche", **where, schedule=tranche.schedule, tranche=tranche.number)
