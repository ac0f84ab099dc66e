import pytest

from tests.store.support import build


@pytest.fixture
def ledger(location):
    with build(location) as built:
        yield built
