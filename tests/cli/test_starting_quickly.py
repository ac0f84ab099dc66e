"""What a command leaves unloaded, and that putting work off changes no behaviour."""

import json
import subprocess
import sys
import tomllib

import pytest

from ledger.language import catalogue, sections, wording
from tests.store.support import build
from tests.support import ROOT

LANGUAGE = ROOT / "ledger" / "language"
TOPICS = {
    path: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted((LANGUAGE / "topics").glob("*.toml"), key=lambda path: path.name)
}

# Each of these costs one person's position a noticeable part of its time.
HEAVY = {
    *("sqlalchemy", "eventsourcing", "yaml", "tomllib", "chinese_calendar", "xlsxwriter", "docx"),
    *("fastapi", "jinja2", "asyncio", "subprocess", "importlib.metadata", "importlib.resources"),
    *("ledger.web", "ledger.intake", "ledger.announcements", "ledger.api.writer"),
    *("ledger.recording.batches", "ledger.cli.recording", "projections.findings"),
    *("projections.reports", "projections.filings", "projections.tax", "projections.expense"),
}
LISTING_ITS_MODULES = """
import atexit, sys
from ledger import cli, program
run = cli.main

def listing():
    atexit.register(lambda: print(*sys.modules, file=sys.stderr))
    run()

cli.main = listing
program.main()
"""

DATACLASSES = """
import copy, dataclasses, inspect, pickle, sys
from dataclasses import dataclass, field
if sys.argv[1] == "put off":
    from ledger.quick_start import compile_dataclasses_on_use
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
    # Only ASCII is compared, and on Chinese Windows the rest comes in GBK.
    return subprocess.run(
        command, capture_output=True, encoding="ascii", errors="replace", check=True
    )


def test_one_persons_position_imports_nothing_heavy(location):
    build(location).close()
    done = python(LISTING_ITS_MODULES, "position", "E1", "--format", "json", "--db", location)
    assert json.loads(done.stdout)["rows"]
    loaded = set(done.stderr.split())
    assert "ledger.domain.fold" in loaded
    of_the_driver = {"asyncio", "subprocess", "importlib.metadata", "importlib.resources"}
    assert loaded & HEAVY <= (of_the_driver if "psycopg" in loaded else set())


def test_the_help_imports_no_engine():
    loaded = set(python(LISTING_ITS_MODULES, "--help").stderr.split())
    assert "ledger.cli.views" in loaded
    assert not loaded & {"pydantic", "sqlite3", "ledger.domain"}


def test_a_program_that_runs_the_command_keeps_its_own_ending():
    host = """
import runpy
try:
    runpy.run_module("ledger", run_name="__main__")
except SystemExit as done:
    print("it ended with", done.code)
"""
    assert python(host, "no-such-command").stdout == "it ended with 2\n"


def test_pydantic_can_still_reach_the_rest_of_its_plugin_loader():
    program = """
from ledger.quick_start import prepare_process
prepare_process()
from pydantic.plugin._loader import PYDANTIC_ENTRY_POINT_GROUP
print(PYDANTIC_ENTRY_POINT_GROUP)
"""
    assert python(program).stdout == "pydantic\n"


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
