"""Each entry type's place in the day, its rule, and how it is invented.

The rules come from docs/rules.md, and share no code with the engine. Every module here is found by
itself, and lists its types in `TYPES`.
"""

from importlib import import_module
from pkgutil import iter_modules

from ledger.testing.declaration import EntryRule

RULES: dict[str, EntryRule] = {
    rule.name: rule
    for module in iter_modules(__path__)
    for rule in import_module(f"{__name__}.{module.name}").TYPES
}


def rule_of(name: str) -> EntryRule:
    """Return an entry type's rule, or say where the missing one belongs."""
    if name not in RULES:
        raise NotImplementedError(f"no module of ledger/testing/entry_types has a rule for {name}")
    return RULES[name]
