"""Score the drafts of real announcements against labels of their core settings.

    python scripts/score_drafts.py FOLDER LABELS.json [--list]

The labels in scripts/draft_labels are model-labelled. docs/drafting.md describes them.
"""

import argparse
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from ledger import Refused, draft_plan
from ledger.domain.parsing import number

Pair = tuple[str, Any, Any]  # a setting, its label, and what the draft has
VERDICTS = ("right", "asked", "wrong")


def exact(value: Any) -> Any:
    if isinstance(value, list):
        return [exact(item) for item in value]
    return value if value in (None, "score") else number(value)


def thresholds(condition: dict[str, Any]) -> set[Fraction]:
    """Return the targets and triggers, without the bands of attainment that are laid over them."""
    members = [each for key in ("all", "any", "weighted") for each in condition.get(key, [])]
    if members:
        return set().union(*map(thresholds, members))
    if "target" in condition:
        return {number(condition["target"])}
    holders = [condition, condition.get("line", {}), *condition.get("steps", [])]
    keys = ("at_least", "at_most", "above", "below", "trigger", "target")
    return {number(holder[key]) for holder in holders for key in keys if key in holder}


def scale_pair(label: dict[str, Any], terms: dict[str, Any]) -> Pair:
    grades, bands = terms.get("ratings"), terms.get("scores")
    if label.get("scores"):
        wanted = [exact(band) for band in label["scores"] if exact(band[1])]
        read = bands and [exact([b["at_least"], b["ratio"]]) for b in bands if exact(b["ratio"])]
        return "ratings", wanted, read or grades
    labelled = label.get("ratings") or {}
    # 优秀(A) may be labelled whole, or by either of its names.
    names = {
        name: {name, *re.split("[()（）]", name)} - {""} for name in {*labelled, *(grades or ())}
    }
    renamed = {
        next((its for its in labelled if names[its] & names[name]), name): exact(earned)
        for name, earned in (grades or {}).items()
    }
    return "ratings", {name: exact(v) for name, v in labelled.items()} or None, renamed or bands


def part_pairs(label: dict[str, Any], part: dict[str, Any], plan: dict[str, Any]) -> Iterator[Pair]:
    for name in ("price", "quantity", "reserve"):
        yield name, exact(label[name]), exact(part.get(name))
    yield scale_pair(label, part if part.keys() & {"ratings", "scores"} else plan)
    schedule: dict[str, Any] = next(iter(part.get("schedules", {}).values()), {})
    yield "from", label["from"], schedule.get("from")
    wanted, read = label["tranches"] or [], schedule.get("tranches", [])
    for at, tranche in enumerate(wanted):
        got = read[at] if at < len(read) else {}
        for name in ("months", "share", "year"):
            miscounted = "miscounted" if read and len(read) != len(wanted) else None
            yield name, exact(tranche[name]), miscounted or exact(got.get(name))
        figures = None if tranche["thresholds"] is None else set(exact(tranche["thresholds"]))
        # A turn to profit has no printed figure, so a zero is neither looked for nor held wrong.
        found = thresholds(got["condition"]) - {Fraction(0)} if "condition" in got else None
        yield "thresholds", figures and figures - {Fraction(0)}, found


def pairs(label: dict[str, Any], path: Path) -> Iterator[Pair]:
    try:
        company, plan, *_ = draft_plan(path).entries
    except Refused:
        company = plan = {}
    yield "capital", label["capital"], company.get("shares")
    yield "life", label["life_months"], plan.get("life_months")
    parts = {part["instrument"]: part for part in plan.get("parts", {}).values()}
    labelled = {part["instrument"] for part in label["parts"]}
    if parts.keys() - labelled:
        yield "instrument", labelled, set(parts)
    for part in label["parts"]:
        yield from part_pairs(part, parts.get(part["instrument"], {}), plan)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("labels", type=Path)
    parser.add_argument("--list", action="store_true", help="show every setting that is not right")
    arguments = parser.parse_args()
    labels = json.loads(arguments.labels.read_text(encoding="utf-8"))
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for name, label in labels.items():
        for setting, wanted, read in pairs(label, arguments.folder / name):
            if wanted is None:  # the announcement does not settle it
                continue
            verdict = "asked" if read is None else "right" if read == wanted else "wrong"
            counts[setting][verdict] += 1
            if arguments.list and verdict != "right":
                print(f"{name} {setting} {verdict}: labelled {wanted}, read {read}")
    total = sum(counts.values(), Counter[str]())
    print(f"{len(labels)} announcements".ljust(18), *(f"{verdict:>7}" for verdict in VERDICTS))
    for setting, count in [*counts.items(), ("all", total)]:
        print(setting.ljust(18), *(f"{count[verdict]:7}" for verdict in VERDICTS))
    print("".ljust(18), *(f"{total[verdict] / total.total():7.1%}" for verdict in VERDICTS))


if __name__ == "__main__":
    main()
