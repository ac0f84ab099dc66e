"""Taking in a step as it was sent, and doing what its button asks."""

from collections.abc import Callable, Iterable

from starlette.datastructures import FormData

from ledger.api.internal.plan_forms import number_in
from ledger.web.plan_form.filling import add_schedule
from ledger.web.plan_form.items import Button, Item
from ledger.web.plan_form.reading import key_of
from ledger.web.plan_form.spelling import joined, split
from ledger.web.plan_form.wording import USUAL_LEAVERS
from ledger.web.plan_form.work import (
    KEY,
    NONE,
    PARTS,
    RECORDED,
    SUBJECT,
    TERMS,
    TEST,
    Work,
    is_within,
)

_YEARLY = ("at_least", "at_most", "above", "below", "trigger", "target", "year")
_DEEPEST = 8  # conditions within conditions


def take_boxes(work: Work, items: Iterable[Item], form: FormData) -> str | None:
    """Store what was changed. Return the path of any condition that now needs other boxes."""
    own_words = set(work.text.values())
    reshaped: list[tuple[str, str]] = []
    for box in items:
        if box.kind != "box" or box.widget == "fixed" or box.path not in form:
            continue
        sent = [str(value).replace("\r\n", "\n").strip() for value in form.getlist(box.path)]
        sent = [value for value in sent if value]
        if box.widget == "ticks":
            if set(sent) != set(split(box.value)):
                work.text[box.path] = joined(sent)
        elif (text := "".join(sent[:1])) != box.value:
            if box.widget != "shape":
                work.text[box.path] = _stored(box, text, own_words)
            elif text in box.options:
                work.text[box.path] = text
                reshaped.append((box.path, box.value))
    for path, before in reversed(reshaped):  # the innermost first, as the outer may move them
        _reshape(work, path, before)
    return reshaped[0][0].rpartition(".")[0] if reshaped else None


def _stored(box: Item, text: str, own_words: set[str]) -> str:
    """Turn 营业收入 back into its key, unless this plan already uses those words as a key."""
    if box.widget not in ("text", "lines") or not box.options:
        return text
    keys = {words: key for key, words in box.options.items() if words not in own_words}
    return joined([keys.get(i, i) for i in split(text)]) if box.is_list else keys.get(text, text)


def _reshape(work: Work, box: str, before: str) -> None:
    path, _, name = box.rpartition(".")
    chosen = work.get(box)
    if name == TEST and chosen == "steps":
        while len(work.rows_of(f"{path}.steps")) < 2:
            work.add_row(f"{path}.steps")
    terms = f"{path}.{TERMS}"
    if name != SUBJECT or chosen in ("metric", NONE) or work.rows_of(terms):
        return
    if path.count(TERMS) >= _DEEPEST:
        work.text[box] = before
        return
    # The figure already typed becomes the first of the several.
    weight = work.get(path, "weight")
    work.copy(path, "held")
    work.clear(path)
    first, second = work.add_row(terms), work.add_row(terms)
    work.copy("held", first)
    work.clear("held")
    work.text |= {box: chosen, f"{path}.weight": weight}
    work.text |= {f"{first}.{SUBJECT}": "metric", f"{first}.weight": ""}
    if chosen == "weighted":
        work.text[f"{second}.{TEST}"] = NONE
        if not work.get(first, "metric"):
            work.text[f"{first}.{TEST}"] = NONE


def press(work: Work, button: Button) -> str:
    """Do what a button says, and return the path to show."""
    return _VERBS[button.verb](work, button.path)


def _add(work: Work, table: str) -> str:
    earlier = work.rows_of(table)
    if table.endswith(".schedules") and not earlier:
        return add_schedule(work, table)
    row = work.add_row(table)
    if table == PARTS and earlier:  # a plan's instruments mostly share their tranches
        work.copy(f"{earlier[0]}.schedules", f"{row}.schedules", questions=True)
    elif table.endswith(".schedules"):
        work.copy(f"{earlier[-1]}.tranches", f"{row}.tranches", questions=True)
        work.text[f"{row}.from"] = work.get(earlier[-1], "from")
    elif table.endswith(".tranches") and earlier:
        _follow(work, earlier[-1], row)
    elif table == "valuation":
        parts = [key_of(work, part) for part in work.rows_of(PARTS)]
        valued = {work.get(other, "part") for other in earlier}
        part = next((key for key in parts if key not in valued), "")
        work.text |= {f"{row}.{RECORDED}": "true", f"{row}.part": part}
    return row


def _follow(work: Work, last: str, row: str) -> None:
    """Begin a new tranche where the last one ends, and a year on."""
    for name, source, step in (("months.1", "months.2", 0), ("months.2", "months.2", 12)):
        if (months := number_in(work.get(last, source))) is not None:
            work.text[f"{row}.{name}"] = str(months + step)
    if year := number_in(work.get(last, "year")):
        work.text[f"{row}.year"] = str(year + 1)


def _remove(work: Work, row: str) -> str:
    work.remove_row(row)
    return row.rpartition(".")[0]


def _usual_leavers(work: Work, table: str) -> str:
    listed = {work.get(row, KEY) for row in work.rows_of(table)}
    for reason, keep in USUAL_LEAVERS.items():
        if reason not in listed:
            work.text[f"{work.add_row(table, reason)}.keep"] = keep
    return table


def _copy_down(work: Work, tranches: str) -> str:
    """Give the blank tranches the first one's shape. Its figures stay behind: they differ."""
    first, *later = (f"{row}.condition" for row in work.rows_of(tranches))
    for condition in later:
        if work.is_blank(condition):
            work.copy(first, condition)
            for name in [name for name in work.text if is_within(name, condition)]:
                if name.rpartition(".")[2] in _YEARLY:
                    del work.text[name]
                elif name.endswith((".sum_of", ".mean_of")) and work.text[name]:
                    work.text[name] += "、?"  # refused until the tranche's own years are given
    return later[0]


def _by_year(work: Work, tranches: str) -> str:
    """Give each blank tranche elsewhere the condition that these have for its year."""
    sources = {work.get(row, "year"): f"{row}.condition" for row in work.rows_of(tranches)}
    for row in work.tranches():
        year, condition = work.get(row, "year"), f"{row}.condition"
        if year and year in sources and work.is_blank(condition):
            work.copy(sources[year], condition)
    return work.rows_of(tranches)[-1]


def drop_spare_tranches(work: Work) -> None:
    """Remove the blank rows of each grid that is in use, so that later steps do not show them."""
    for row in work.tranches():
        is_asked = any(is_within(path, row) for path in work.questions)
        if work.is_blank(row) and not is_asked and not work.is_blank(row.rpartition(".")[0]):
            work.remove_row(row)


_VERBS: dict[str, Callable[[Work, str], str]] = {
    "add": _add,
    "remove": _remove,
    "usual": _usual_leavers,
    "copy_down": _copy_down,
    "by_year": _by_year,
}
