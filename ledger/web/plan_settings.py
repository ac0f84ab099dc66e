"""The settings of a plan that can lie behind a later entry's refusal or finding."""

from ledger.language import Language, catalogue

_RATING = ("ratings", "scores")
_LIFE = ("life_months", "life_from")
_SCHEDULE_CHOICE = ("rounds", "granted_before", "granted_after")
_WINDOW = ("from", "tranches")

# By problem code. A setting is named by the end of its path in the plan's form.
BEHIND: dict[str, tuple[str, ...]] = {
    "outlives_plan": (*_LIFE, *_WINDOW),
    "outstanding_after_life": _LIFE,
    **dict.fromkeys(("window_not_open", "window_closed", "opens_too_soon"), _WINDOW),
    **dict.fromkeys(("window_awaits_registration", "first_round_needed"), ("from",)),
    **dict.fromkeys(("unknown_tranche", "one_a_tranche"), ("tranches",)),
    **dict.fromkeys(("wrong_schedule", "schedule_needed"), _SCHEDULE_CHOICE),
    "report_date_needed": ("granted_before", "granted_after"),
    "blackout": ("blackout",),
    **dict.fromkeys(("sale_defers", "short_swing_sale"), ("sale_deferral_months",)),
    **dict.fromkeys(
        ("grant_deadline", "grant_overdue", "registration_overdue", "late_round"),
        ("grant_days", "grant_days_from"),
    ),
    "conditions_not_met": ("grant_days_from",),
    "reserve_lapsed": ("reserve_months",),
    "over_pool": ("quantity", "reserve"),
    "over_reserve": ("reserve",),
    "over_person_cap": ("person",),
    "role_excluded": ("excluded_roles",),
    "wrong_instrument": ("instrument",),
    "grant_price_differs": ("price",),
    "price_floor": ("price_floor", "min_price"),
    "price_differs": ("price_decimals", "dividends"),
    **dict.fromkeys(("unknown_grade", "rating_lacks", "plan_rates_no_one"), _RATING),
    **dict.fromkeys(("score_off_scale", "scores_need_grades"), ("scores",)),
    "failed_ratings": ("failed_ratings",),
    **dict.fromkeys(("unit_grade_needed", "unit_ratio_needed"), ("unit_grades",)),
    "missing_unit_result": ("unit_ratios",),
    **dict.fromkeys(("unknown_peer", "no_peers", "missing_peers"), ("peers",)),
    **dict.fromkeys(("missing_figure", "metric_unused", "base_not_positive"), ("condition",)),
    **dict.fromkeys(
        ("unknown_reason", "board_choice_needed", "not_the_boards_choice", "clawback_not_claimed"),
        ("leavers",),
    ),
    **dict.fromkeys(
        ("market_price_needed", "cause_unknown", "basis_by_default"), ("leavers", "repurchase")
    ),
}


def form_label(setting: str, language: Language) -> str | None:
    """Return a setting's label in the plan's form. It may await the instrument's own words."""
    keys = (f"plan_label_Plan_{setting}", f"plan_label_{setting}")
    found = (catalogue("web").get(key) for key in keys)
    return next((str(entry[language]) for entry in found if entry), None)
