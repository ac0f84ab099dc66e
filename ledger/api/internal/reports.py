"""The reports and their options, from which commands and pages are built."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ledger.domain.parsing import BadValue
from projections import reports


@dataclass(frozen=True)
class ReportOption:
    required: bool
    choices: tuple[str, ...]  # empty unless its values come from a fixed list


def report_names() -> tuple[str, ...]:
    return reports.NAMES


def report_options(name: str) -> dict[str, ReportOption]:
    """Describe the options that one of `report_names` takes, filters first."""
    report = reports.report_named(name)
    return {
        option: ReportOption(
            option in report.required, _choices(report.own[option]) if option in report.own else ()
        )
        for option in report.options
    }


def reads_proposals(name: str) -> bool:
    """Tell whether the report takes `file`. Only the command may offer that, never a page."""
    return reports.report_named(name).reads_proposals


def _choices(reader: Callable[[object], object]) -> tuple[str, ...]:
    # An option's reader lists its choices, if it has any, when it refuses a value.
    try:
        reader("?")
    except BadValue as bad:
        listed: Any = bad.problem.details.get("choices", ())
        return tuple(listed)
    return ()
