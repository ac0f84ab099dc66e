"""Installs the project into .venv, then runs the web page, the demo, the tests or the linters.

    python scripts/dev.py start|demo|test|test-windows|lint [ARGUMENTS...]

It uses only the standard library, so it runs on a machine that has nothing but Python.
"""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
TOOLS = VENV / ("Scripts" if os.name == "nt" else "bin")


def run(tool: str, *arguments: str, cwd: Path | None = ROOT) -> None:
    with subprocess.Popen([str(TOOLS / tool), *arguments], cwd=cwd) as process:
        while process.returncode is None:
            with suppress(KeyboardInterrupt):  # the tool gets Ctrl-C too, and ends in its own way
                process.wait()
    if process.returncode:
        sys.exit(process.returncode)


def make_venv() -> None:
    if shutil.which("pip", path=TOOLS) is None and subprocess.call(
        [sys.executable, "-m", "venv", VENV]
    ):
        sys.exit("Python could not make .venv. On Debian or Ubuntu, install python3-venv.")


def install(extras: str) -> None:
    """Does nothing if the same requirements are already installed."""
    requirements = b"".join(
        (ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")
    )
    done = VENV / f"installed{extras}-{sha256(requirements).hexdigest()[:12]}"
    if done.exists():
        return
    print("Installing into .venv ...", flush=True)
    make_venv()
    pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run("python", *pip, "--constraint", "constraints.txt", "--editable", f".{extras}")
    link_relatively(VENV, ROOT)
    done.touch()


def link_relatively(environment: Path, project: Path) -> None:
    """Rewrite the install's path to the project as a relative one, which has no Chinese in it.

    It was written in UTF-8, and Python 3.11 reads it in the system's code page.
    """
    for link in environment.glob("[Ll]ib/**/site-packages/*equity_ledger.pth"):
        link.write_text(os.path.relpath(project, link.parent.resolve()), encoding="utf-8")


def test_windows(*arguments: str) -> None:
    if os.name == "nt":
        sys.exit("This is Windows already. Run: python scripts/dev.py test")
    import wine  # beside this script

    wine.check_tools()
    make_venv()
    pip = [str(TOOLS / "python"), "-m", "pip", "--disable-pip-version-check"]
    sys.exit(wine.run_tests(pip, list(arguments)))


def main(task: str = "", *arguments: str) -> None:
    if task == "start":
        install("")
        # Not by the command's own launcher, which is lost once someone moves this folder.
        run("python", "-P", "-m", "ledger", "start", *arguments, cwd=None)
    elif task == "demo":
        install("")
        run("equity-ledger", "demo", *arguments, cwd=None)
        activate = TOOLS / "activate" if os.name == "nt" else f". {TOOLS / 'activate'}"
        print(f"\nTo have `equity-ledger` on your PATH:\n  {activate}")
    elif task == "test":
        install("[dev]")
        if not any(map(shutil.which, ("chromium", "chromium-browser"))):
            run("playwright", "install", "chromium")
        run(
            "pytest",
            "--numprocesses",
            "auto",
            "--maxprocesses",
            "4",
            "--dist",
            "loadfile",
            *arguments,
        )
    elif task == "test-windows":
        test_windows(*arguments)
    elif task == "lint":
        install("[dev]")
        run("ruff", "check", ".")
        run("ruff", "format", "--check", ".")
        run("mypy")
        run("lint-imports")
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before anything is installed
        sys.exit("Equity Ledger needs Python 3.11 or later.")
    main(*sys.argv[1:])
