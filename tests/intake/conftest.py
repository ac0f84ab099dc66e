import pytest

from tests.intake.support import Desk, new_ledger
from tests.support import grant


@pytest.fixture
def desk(tmp_path):
    """A plan with options (`main`) and Type I stock, and no grants yet."""
    with new_ledger() as ledger:
        yield Desk(tmp_path, ledger)


@pytest.fixture
def staffed(desk):
    """The same with four people, two of them of one name."""
    people = {"00123": "张三", "E2": "李四", "E3": "王伟", "E4": "王伟"}
    desk.ledger.record([grant(person, name=name) for person, name in people.items()])
    return desk
