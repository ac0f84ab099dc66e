"""A package that happens to be installed here must not hide one that a user would lack."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.support import ROOT


def normal(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def imported_modules():
    for path in [*(ROOT / "ledger").rglob("*.py"), *(ROOT / "projections").rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def test_what_the_source_imports_is_what_it_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    declared = project["dependencies"] + extras["testing"] + extras["postgresql"]
    foreign = set(imported_modules()) - sys.stdlib_module_names - {"ledger", "projections"}
    providers = packages_distributions()
    used = {normal(providers[module][0]) for module in foreign}
    # pydantic pins its own core, and Starlette imports the form parser.
    assert used - {"pydantic-core"} == set(map(normal, declared)) - {"python-multipart"}
