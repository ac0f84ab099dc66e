"""The script that runs these tests under Wine."""

import pytest

from scripts import wine


def test_it_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="apt-get install wine wine64"):
        wine.check_tools()


def test_every_test_that_it_names_exists():
    assert [name for name in wine.TESTS if not (wine.ROOT / name).exists()] == []


def test_it_says_when_only_micromamba_is_missing(monkeypatch):
    monkeypatch.setattr(wine.shutil, "which", lambda tool: tool != "micromamba")
    with pytest.raises(SystemExit, match="Not found: micromamba"):
        wine.check_tools()
