"""The Chinese for the usual keys of parts, rounds, schedules and metrics, such as `first`."""

import re

from ledger.language import Language, catalogue


def named(kind: str, key: object, language: Language) -> str:
    """Return the Chinese for a usual key of a part, round, schedule, metric or batch reason."""
    entry = catalogue("terms").get(f"{kind}_named_{key}") if language == "zh" else None
    # The plan's form numbers a usual key that is taken: `standard2`.
    numbered = re.fullmatch(r"([a-z_]+)([2-9])", str(key)) if kind == "schedule" else None
    if not entry and numbered and (usual := named(kind, numbered[1], language)) != numbered[1]:
        return f"{usual} {numbered[2]}"
    return str(entry[language] if entry else "" if key is None else key)


def with_keys_named(text: str, language: Language) -> str:
    """Name the usual keys and functions wherever they stand in a formula or a sentence."""

    def name(found: re.Match[str]) -> str:
        names = (
            named(kind, found[0], language)
            for kind in ("metric", "part", "round", "schedule", "function")
        )
        return next((words for words in names if words != found[0]), found[0])

    return re.sub(r"[A-Za-z0-9_]+", name, text) if language == "zh" else text
