import pytest
from argon2 import PasswordHasher

from ledger.web.access import users
from tests.support import Clock
from tests.web.serving import Served, small_ledger, team_file


@pytest.fixture(scope="module", autouse=True)
def quick_hashes():
    """The real cost is tested once, through the real command."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(users, "_HASHER", PasswordHasher(1, 8, 1))
        yield


@pytest.fixture
def clock():
    return Clock("2025-06-03T09:00")


@pytest.fixture
def alone(clock):
    """With no named users."""
    with Served(small_ledger(clock=clock), actor="clerk", upload_megabytes=2) as served:
        yield served


@pytest.fixture
def clerk(alone):
    return alone.signed_in()


@pytest.fixture
def team(clock):
    with Served(small_ledger(clock=clock), team_file()) as served:
        yield served
