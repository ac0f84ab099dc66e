"""The service that writes filings, from what is recorded or from a dry run."""

from collections.abc import Mapping
from dataclasses import replace

from ledger.api.arguments import KnownAtArgument, When, one_of, optional, read
from ledger.api.effect import Effect
from ledger.api.reader import Reader
from ledger.api.receipt import Receipt, effect_of
from ledger.domain import parsing
from ledger.domain.entries.plans import Amendment, Plan
from ledger.domain.history import History
from ledger.language import Language, term
from ledger.problems import refusal
from projections.filings.document import KINDS, Filing, Kind
from projections.filings.writing import READERS, filing_of, options_of
from projections.reporting import Request


def known_kind(name: str) -> Kind:
    return KINDS[KINDS.index(one_of("kind", name, KINDS))]


def write_filing(
    reader: Reader,
    name: str,
    times: tuple[When, KnownAtArgument],
    language: Language,
    preview: Receipt | None,
    options: Mapping[str, object],
) -> Filing:
    """Check a caller's arguments, and write the filing."""
    kind = known_kind(name)
    stated = {key: value for key, value in options.items() if value is not None}
    plan, part = stated.pop("plan", None), stated.pop("part", None)
    for key in stated.keys() - set(options_of(kind)):
        raise refusal("does_not_apply", key, other=term(f"filing_{kind}", language))
    given = {key: read(key, READERS[key], value) for key, value in stated.items()}
    dated = times[0] is not None
    if preview is None:
        scope = reader.scope(*times, plan=plan, part=part)
        request = Request(reader.history(scope), scope.as_of, language, scope.plan, scope.part)
    else:
        if times[1] is not None:
            raise refusal("does_not_apply", "known_at", other="preview")
        history = previewed(preview).history_after()
        day = reader.scope(times[0] or preview.as_of).as_of
        request = Request(history, day, language, *_plan_and_part(history, plan, part))
    return filing_of(kind, replace(request, given=given), dated=dated, draft=preview is not None)


def previewed(preview: object) -> Effect:
    effect = effect_of(preview) if isinstance(preview, Receipt) and preview.dry_run else None
    if effect is None:
        raise refusal("not_a_preview", "preview")
    return effect


def _plan_and_part(history: History, plan: object, part: object) -> tuple[str | None, str | None]:
    """A preview's plan may itself be unrecorded, so the store cannot vouch for it."""
    plan, part = optional("plan", parsing.key, plan), optional("part", parsing.key, part)
    terms = [event.entry for event in history.live() if isinstance(event.entry, Plan | Amendment)]
    if plan is not None:
        one_of("plan", plan, sorted({entry.plan for entry in terms}))
    if part is not None:
        one_of("part", part, sorted({n for e in terms if plan in (None, e.plan) for n in e.parts}))
    return plan, part
