"""The form's labels, hints and choices, in the words of the plan's own instruments."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ledger.api.internal.plan_forms import CAUSES, Setting, instrument_words
from ledger.language import Language, catalogue, label, say, term
from ledger.problems import Problem
from ledger.web.plan_form.layout import model_of
from ledger.web.wording import Said, say_problem

# What most plans do with each kind of leaver. The form adds these only when asked.
USUAL_LEAVERS = {
    "transferred": "everything",
    "misconduct": "nothing",
    "disqualified": "nothing",
    "resigned": "nothing",
    "contract_ended": "nothing",
    "laid_off": "nothing",
    "retired_rehired": "everything",
    "retired": "nothing",
    "disabled_on_duty": "board",
    "disabled_off_duty": "nothing",
    "died_on_duty": "board",
    "died_off_duty": "nothing",
}
_OTHER_LEAVERS = ("demoted", "incompetent", "dismissed", "became_supervisor", "subsidiary_left")
_LEAVERS = (*USUAL_LEAVERS, *_OTHER_LEAVERS, "incapacitated", "other")
_CAUSES = (*CAUSES, "company_barred", *_LEAVERS)
_KEYS = {"leavers": _LEAVERS, "repurchase": _CAUSES, "interest_by_cause": _CAUSES}
_NAMED_KEYS = {"parts": "part", "schedules": "schedule"}
_NAMED_VALUES = dict.fromkeys(("metric", "add_back", "divided_by", "benchmark"), "metric")
_NAMED_VALUES |= {"schedule": "schedule", "round": "round"}
_NAMES_SETTINGS = ("choices", "others", "other")


class Words:
    def __init__(self, language: Language, instruments: Iterable[str] = ()) -> None:
        self.language: Language = language
        self._own = instrument_words(instruments, language)

    def say(self, key: str, **details: object) -> str:
        return say(f"web.plan_{key}", self.language, **self._own | details)

    def find(self, *keys: str) -> str:
        """Say the first of these texts that there is."""
        return next((self.say(key) for key in keys if f"plan_{key}" in catalogue("web")), "")

    def of(self, kind: str, setting: Setting) -> str:
        """Return a setting's `label`, `hint`, `example`, `key` or `add` text, if it has one."""
        return self.find(f"{kind}_{model_of(setting)}_{setting.name}", f"{kind}_{setting.name}")

    def label(self, setting: Setting) -> str:
        return self.of("label", setting) or label(setting.name, self.language)

    def choice(self, name: str, value: str) -> str:
        own = self.find(f"choice_{name}_{value}", f"choice_{value}")
        shared = catalogue("web").get(f"choice_{name}_{value}")
        shared = shared or catalogue("web").get(f"choice_{value}")
        return own or (shared[self.language] if shared else term(value, self.language))

    def keys(self, table: Setting) -> dict[str, str]:
        """Return the usual names of a table's rows, each with its words."""
        if table.name in _NAMED_KEYS:
            return self._named(_NAMED_KEYS[table.name])
        return {key: term(key, self.language) for key in _KEYS.get(table.name, ())}

    def values(self, setting: Setting) -> dict[str, str]:
        """Return the words that a box takes in place of a key or a number."""
        if setting.name in _NAMED_VALUES:
            return self._named(_NAMED_VALUES[setting.name])
        word = setting.form.partition(", or ")[2]
        return {word: self.choice(setting.name, word)} if word else {}

    def _named(self, kind: str) -> dict[str, str]:
        start, terms = f"{kind}_named_", catalogue("terms")
        keys = {key.removeprefix(start): key for key in terms if key.startswith(start)}
        chinese = self.language == "zh"
        return {key: terms[whole]["zh"] if chinese else key for key, whole in keys.items()}

    def problem(self, item: Problem) -> Said:
        """Word a problem, naming each setting by its label here."""

        def named(key: object) -> object:
            if isinstance(key, list | tuple):
                return [named(one) for one in key]
            return self.find(f"label_{key}", f"choice_{key}") or key

        def relabel(text: str) -> str:
            keys = r"[a-z]+(?:_[a-z0-9]+)+" if self.language == "en" else r" ?\b[a-z][a-z0-9_]+\b ?"
            return re.sub(keys, lambda m: _quoted(m[0], named(m[0].strip())), text, flags=re.ASCII)

        details = {n: named(v) if n in _NAMES_SETTINGS else v for n, v in item.details.items()}
        said = say_problem(replace(item, details=details), self.language, str)
        message = self.find(f"message_{item.code}")
        if message:
            return replace(said, message=message, remedy="")
        return replace(said, message=relabel(said.message), remedy=relabel(said.remedy))


def _quoted(key: str, words: object) -> str:
    return key if words == key.strip() else f"“{words}”"
