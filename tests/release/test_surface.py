from pathlib import Path

from tests.release.surface import lines


def test_the_public_surface_is_what_was_declared():
    """Add to surface.txt freely. To take anything out of it breaks a promise."""
    declared = (Path(__file__).parent / "surface.txt").read_text(encoding="utf-8")
    assert lines() == declared.splitlines()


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
