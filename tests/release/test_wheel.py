import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tests.support import ROOT, environment

# The wheel comes first on the path, and the script proves that it was the one imported.
DEMO = "import sys, ledger.cli; assert sys.argv.pop(1) in ledger.cli.__file__; ledger.cli.main()"


def test_a_wheel_holds_every_file_and_runs_the_demo_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
        packed = set(archive.namelist())
    sources = [path for name in ("ledger", "projections") for path in (ROOT / name).rglob("*.*")]
    assert {
        path.relative_to(ROOT).as_posix() for path in sources if path.suffix != ".pyc"
    } <= packed

    done = subprocess.run(
        [sys.executable, "-c", DEMO, str(site), "demo"],
        cwd=tmp_path,
        env=environment(PYTHONPATH=str(site)),
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert "zhongmi.db" in done.stdout
