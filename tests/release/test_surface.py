from pathlib import Path

from tests.release.surface import lines


def test_the_public_surface_is_what_was_declared():
    """Add to surface.txt freely. To take anything out of it breaks a promise."""
    declared = (Path(__file__).parent / "surface.txt").read_text(encoding="utf-8")
    assert lines() == declared.splitlines()
