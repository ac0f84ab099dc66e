from pathlib import Path
from typing import get_type_hints

import ledger
from tests.release.surface import lines


def test_the_public_surface_is_what_was_declared():
    """Add to surface.txt freely. To take anything out of it breaks a promise."""
    declared = (Path(__file__).parent / "surface.txt").read_text(encoding="utf-8")
    assert lines() == declared.splitlines()


def test_a_program_can_still_resolve_the_methods_annotations():
    methods = [item for name, item in vars(ledger.Ledger).items() if name[0] != "_"]
    returned = {get_type_hints(item)["return"] for item in methods if callable(item)}
    assert {ledger.Receipt, ledger.View[ledger.Step]} <= returned


def test_all_that_the_first_release_offered_is_still_there():
    def read(listed):
        pairs = (line.partition(" =") for line in listed)
        return {name: set(items.split()) for name, _, items in pairs}

    released = Path(__file__).parent / "format-1" / "surface.txt"
    today, lost = read(lines()), []
    for name, items in read(released.read_text(encoding="utf-8").splitlines()).items():
        # What had to be given may have become optional, and nothing new may be required.
        lost += [
            f"{name} {item}" for item in items if not {item, f"{item}?"} & today.get(name, set())
        ]
        lost += [name] * (name not in today)
        if name.startswith("fields of"):
            lost += [f"{name} {new}" for new in today.get(name, set()) - items if new[-1] != "?"]
    assert lost == []
