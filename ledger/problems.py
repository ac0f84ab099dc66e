"""Problems as values, so that a whole file's worth can be reported at once."""

import dataclasses
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ledger.language import Language, label, say, term, wording

# A database's address typed where something else belongs would otherwise be echoed whole.
_PASSWORD = re.compile(
    r"(postgres[\w+]*:[/\\]+[^:/@\s]*:)(?:\S*(?=@)|[^@/\s]*…)|(password=)[^&\s]+"
)
_TERMS = {"type", "instrument"}
_LABELS = {"what", "figure"}


def without_passwords(text: str) -> str:
    return _PASSWORD.sub(r"\1\2***", text)


@dataclass(frozen=True)
class Problem:
    """One thing wrong. `code` is stable; the wording may change."""

    code: str
    details: Mapping[str, object] = dataclasses.field(default_factory=dict)
    field: str | None = None
    file: str | None = None
    line: int | None = None
    entry: int | None = None  # counted from 1, for entries that came from no file
    in_table: bool = False  # `line` is then the row, as Excel numbers it
    sheet: str | None = None
    column: str | None = None  # its heading

    def message(self, language: Language = "en") -> str:
        """Say what is wrong."""
        return self._text(language, language)

    def remedy(self, language: Language = "en") -> str:
        """Say what to do about it."""
        advice = wording("problems", self.code)[f"{language}_remedy"]
        for name, value in self.details.items():
            # An entry that was never recorded cannot be corrected or voided, as advised.
            if isinstance(value, Citation) and f"{{{name}}}" in advice:
                return value.remedy(language)
        return self._text(f"{language}_remedy", language)

    def describe(self, language: Language = "en") -> str:
        """Place, code, cause and remedy, on two lines."""
        place = [without_passwords(self.file)] if self.file else []
        if self.sheet:
            place.append(say("output.in_sheet", language, name=self.sheet))
        if self.line is not None:
            unit = "in_row" if self.in_table else "line"
            place.append(say(f"output.{unit}", language, number=self.line))
        elif self.entry is not None:
            place.append(say("output.entry", language, number=self.entry))
        if self.column:
            place.append(say("output.in_column", language, name=self.column))
        elif self.field:
            place.append(say("output.field", language, name=self.field))
        where = ", ".join(place) + ": " if place else ""
        remedy = say("output.remedy", language, remedy=self.remedy(language))
        return f"{where}[{self.code}] {self.message(language)}\n    {remedy}"

    def _text(self, key: str, language: Language) -> str:
        shown = {name: _show(value, language) for name, value in self.details.items()}
        if language == "zh":  # in English the name that is typed reads well enough
            shown |= {name: term(shown[name], language) for name in shown.keys() & _TERMS}
            shown |= {name: label(shown[name], language) for name in shown.keys() & _LABELS}
        return str(wording("problems", self.code)[key]).format_map(shown)


class Citation(Problem):
    """The place of another entry of the same batch, standing in a message for its id."""


def _show(value: object, language: Language) -> str:
    if isinstance(value, Problem):
        return value.message(language)
    if isinstance(value, list | tuple):
        joint = "、" if language == "zh" else ", "
        return joint.join(_show(item, language) for item in value) or "-"
    return "-" if value is None else without_passwords(str(value))


def problem(code: str, field: str | None = None, /, **details: object) -> Problem:
    """Make a problem. `details` fill the placeholders of its text."""
    return Problem(code, details, field)


class LedgerError(Exception):
    """Something was not done, and nothing was written. `problems` says why."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(item.describe() for item in self.problems)


class Refused(LedgerError):
    """The entries or arguments are wrong."""


class StoreError(LedgerError):
    """The ledger could not be created, opened, read or written."""


def refusal(code: str, field: str | None = None, /, **details: object) -> Refused:
    """Make the exception that refuses with one problem."""
    return Refused([problem(code, field, **details)])
