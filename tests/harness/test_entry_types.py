"""Every entry type of the product has its place, its rule and its episodes in the harness."""

import sys
from itertools import permutations

import pytest

from ledger.domain.entry_types import ENTRY_TYPES
from ledger.testing import entry_types
from ledger.testing.entry_types import RULES
from ledger.testing.reading import calendar_only
from tests.harness.test_public import python

NEW_TYPE = """
from ledger.testing.declaration import EntryRule, mention

TYPES = [EntryRule("rumour", 405, mention, {lambda scene: [scene.entry("rumour")]: 500})]
"""


@pytest.mark.parametrize("name", ENTRY_TYPES)
def test_a_type_has_a_rule_and_a_way_to_invent_it(name):
    assert name in RULES, f"{name} lacks its EntryRule in a module of ledger/testing/entry_types"
    # Only the machine has an event to void.
    assert RULES[name].episodes or name == "void", f"the EntryRule of {name} lacks its episodes"


def test_the_model_and_the_engine_put_a_day_in_the_same_order():
    dated = [name for name in ENTRY_TYPES if name in RULES and RULES[name].place]
    swapped = [
        (one, other)
        for one, other in permutations(dated, 2)
        if ENTRY_TYPES[one].place < ENTRY_TYPES[other].place
        and RULES[one].place > RULES[other].place
    ]
    assert not swapped, "the `place` of an EntryRule disagrees with that of its EntryType"


def test_no_rule_lacks_a_type_or_is_declared_twice():
    modules = [
        one for name, one in sys.modules.items() if name.startswith(f"{entry_types.__name__}.")
    ]
    assert sorted(rule.name for module in modules for rule in module.TYPES) == sorted(RULES)
    assert RULES.keys() - ENTRY_TYPES.keys() == set()


def test_the_model_passes_over_no_type():
    with pytest.raises(NotImplementedError, match="has a rule for rumour"):
        calendar_only().record([{"type": "rumour", "date": "2024-06-21"}])


def test_one_new_module_is_all_that_a_type_needs(tmp_path):
    (tmp_path / "rumours.py").write_text(NEW_TYPE, encoding="utf-8")
    # The module is placed beside the package's own by extending its path while it is imported.
    script = f"""
import pkgutil, random, sys
listed = pkgutil.iter_modules
def with_ours(path):
    if path is getattr(sys.modules.get("{entry_types.__name__}"), "__path__", None):
        path.append({str(tmp_path)!r})
    return listed(path)
pkgutil.iter_modules = with_ours
from ledger.testing.invent.dice import Dice
from ledger.testing.strategies import invent
print([entry["type"] for entry in invent(Dice(random.Random(0)), None, 9)])
"""
    done = python("-c", script)
    assert "rumour" in done.stdout, done.stderr
