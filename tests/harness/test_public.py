"""`ledger.testing` as a user meets it."""

import re
import shutil
import subprocess
import sys

import ledger.testing
from tests.support import ROOT, environment


def python(*arguments, cwd=None):
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env=environment(),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def test_the_public_names():
    assert ledger.testing.__all__ == ["LedgerMachine", "histories", "plans"]


def test_without_hypothesis_the_error_names_the_extra():
    done = python("-c", "import sys; sys.modules['hypothesis'] = None; import ledger.testing")
    assert 'pip install "equity-ledger[testing]"' in done.stderr.splitlines()[-1]


def test_the_manuals_examples_run(tmp_path, cluster):
    manual = (ROOT / "docs/testing.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    source = "\n".join(examples).replace("postgresql://localhost/scratch", cluster.new_database())
    (tmp_path / "test_our_plan.py").write_text(source, encoding="utf-8")
    shutil.copy(ROOT / "ledger/examples/dongyuan/plan.yaml", tmp_path)
    done = python("-m", "pytest", "-q", cwd=tmp_path)
    assert f"{len(examples)} passed" in done.stdout, done.stdout
