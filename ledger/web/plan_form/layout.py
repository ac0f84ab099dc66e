"""Which step shows each setting, and which settings are usual enough to stay in sight.

A setting that is named nowhere here still gets its box, folded away in its model's home step.
"""

from ledger.api.internal.plan_forms import Setting

REVIEW = "review"
STEPS = (
    *("basics", "pools", "schedules", "conditions", "ratings", "leavers", "rules", "valuation"),
    REVIEW,
)
# The tables that several steps run through, each with the step in which its rows are added.
SPINE = {"parts": "pools", "schedules": "schedules", "tranches": "schedules"}
_HOMES = {"Plan": "rules", "Part": "pools", "Schedule": "schedules", "TrancheTerms": "schedules"}
_SHOWN_IN = {
    "basics": "plan name date ref note",
    "pools": "reference_prices reference_rounding price_decimals quantities",
    "schedules": "windows_a_day_later cutoff_day",
    "conditions": "condition company_score peers ratio_rounding",
    "ratings": "ratings scores failed_ratings unit_ratios unit_grades unit_steps blend "
    "quantity_rounding",
    "leavers": "leavers repurchase repurchase_priced_at interest interest_by_cause",
    REVIEW: "override",
}
_STEP_OF = {name: step for step, names in _SHOWN_IN.items() for name in names.split()}
_STEP_OF |= {"Plan.life_months": "basics", "Plan.life_from": "basics"}
# In the order of the page. A model that is not listed shows everything.
_USUAL = {
    "Company": "name code board shares",
    "Plan": "name plan date life_months life_from parts reference_prices quantities ratings scores "
    "leavers repurchase blackout limits change_of_control",
    "Part": "instrument quantity reserve price price_floor schedules",
    "Schedule": "rounds from tranches",
    "TrancheTerms": "months share year condition",
    "Condition": "metric growth_over",
    "Line": "trigger target at_trigger",
    "Step": "at_least ratio",
    "ScoreBand": "at_least ratio",
    "Leaver": "keep repurchase waive_rating",
    "Limits": "other_plans",
    "Blackout": "annual half_year quarterly forecast flash",
    "Valuation": "part date method spot volatility rate dividend_yield unit_values first_month",
}


def model_of(setting: Setting) -> str:
    """An amendment is laid out and worded as a plan is."""
    return "Plan" if setting.owner == "Amendment" else setting.owner


def step_of(setting: Setting) -> str | None:
    """Return a setting's step, or None if it goes wherever the group that holds it goes."""
    model, name = model_of(setting), setting.name
    if model not in _HOMES:
        return None
    return SPINE.get(name) or _STEP_OF.get(f"{model}.{name}") or _STEP_OF.get(name) or _HOMES[model]


def step_at(plan: Setting, path: str) -> str:
    """Return the step that shows a path."""
    root, *steps = path.split(".")
    step = {"company": "basics", "valuation": "valuation"}.get(root, REVIEW)
    for name in steps[::2] if root == "plan" else ():
        if name not in plan.fields:
            break
        step = step_of(plan.fields[name]) or step
        if name not in SPINE:
            break
        plan = plan.fields[name].row
    return step


def is_usual(setting: Setting) -> bool:
    return setting.name in _USUAL.get(model_of(setting), setting.name).split()


def in_order(settings: dict[str, Setting]) -> list[tuple[str, Setting]]:
    """Put the usual settings first, as the announcements order them."""

    def place(pair: tuple[str, Setting]) -> int:
        if pair[0] == "tranches":  # the grid ends its card
            return len(settings)
        usual = _USUAL.get(model_of(pair[1]), "").split()
        return usual.index(pair[0]) if pair[0] in usual else len(usual)

    return sorted(settings.items(), key=place)
