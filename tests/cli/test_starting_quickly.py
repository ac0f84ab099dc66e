"""What a command leaves unloaded, and that putting work off changes no behaviour."""

import subprocess
import sys
import tomllib

import pytest

from ledger.language import catalogue, sections, wording
from tests.support import ROOT

LANGUAGE = ROOT / "ledger" / "language"
TOPICS = {
    path: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted((LANGUAGE / "topics").glob("*.toml"), key=lambda path: path.name)
}

DATACLASSES = """
import copy, dataclasses, inspect, pickle, sys
from dataclasses import dataclass, field
if sys.argv[1] == "put off":
    from ledger.cli.quick_start import compile_dataclasses_on_use
    compile_dataclasses_on_use()

@dataclass(frozen=True, slots=True, order=True)
class Lot:
    '''Some shares.'''
    shares: int
    notes: tuple = field(default_factory=tuple, compare=False)

@dataclass(frozen=True)
class Base:
    name: str

class Heir(Base):
    def __init__(self):
        super().__init__("heir")

@dataclass
class Loop:
    items: list

loop = Loop([])
loop.items.append(loop)
print(Heir(), Heir() == Heir(), Heir() == Base("heir"), loop, Loop.__hash__)
print(Lot(1, (2,)), Lot(1) == Lot(1, (2,)), Lot(1) < Lot(2), hash(Lot(5)) == hash((5,)))
print(pickle.loads(pickle.dumps(Lot(3))), copy.copy(Lot(4)), dataclasses.replace(Lot(1), shares=2))
print(inspect.signature(Lot), Lot.__eq__.__qualname__, type(vars(Lot)["__init__"]).__name__)
for wrong in ("Lot()", "Lot(1).shares = 2", "del Base('a').name", "Heir().name = 'b'"):
    try:
        exec(wrong)
    except Exception as error:
        print(repr(error))
"""


def python(program, *arguments):
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True)


def test_dataclasses_compiled_on_use_behave_as_pythons_own():
    usual = python(DATACLASSES, "as usual").stdout
    assert usual.count("Error(") == 4
    assert python(DATACLASSES, "put off").stdout == usual


@pytest.mark.parametrize("name", sorted({name for tables in TOPICS.values() for name in tables}))
def test_a_catalogue_cut_from_the_topics_is_what_the_whole_files_give(name):
    cut = [(path, texts) for path, texts in sections(name) if path in TOPICS]
    assert cut == [(path, tables[name]) for path, tables in TOPICS.items() if name in tables]


@pytest.mark.parametrize("name", ["help", "labels", "output", "problems", "terms", "web"])
def test_a_text_looked_up_alone_is_the_catalogues(name):
    assert {key: wording(name, key) for key in catalogue(name)} == catalogue(name)
    assert wording(name, "en") == {}
