"""Finding a setting's box, for a link that leads straight to it."""

from ledger.web.plan_form.layout import STEPS
from ledger.web.plan_form.review import Review
from ledger.web.plan_form.work import KEY, PARTS, is_within


def box_of(review: Review, setting: str, part: str | None) -> tuple[str, str] | None:
    """Return the step and the anchor of the box that decides a setting."""
    work = review.work
    others = [row for row in work.rows_of(PARTS) if part and work.get(row, KEY) != part]
    found = [
        (step, item)
        for step in STEPS
        for section in review.sections(step)
        for item in section.walk()
        if is_within(item.path, "plan") and item.path.endswith(f".{setting}")
        if not any(is_within(item.path, row) for row in others)
    ]
    # A leaver's row has a `repurchase` of its own, which `leavers` leads to.
    found = [pair for pair in found if ".leavers." not in pair[1].path]

    def precedence(path: str) -> tuple[bool, int]:
        """A part's own value overrides the plan's. With none stated, take the plan's box."""
        blank, depth = work.is_blank(path), path.count(".")
        return blank, depth if blank else -depth

    if not found:
        return None
    step, item = min(found, key=lambda pair: precedence(pair[1].path))
    return step, item.anchor if item.kind == "box" else item.path
