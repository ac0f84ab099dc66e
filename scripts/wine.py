"""Runs the tests that bear on Windows, with a Windows Python under Wine: `dev.py test-windows`.

Everything that it fetches or makes is kept in .venv/windows.
"""

import codecs
import os
import shutil
import subprocess
import sys
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

ROOT = Path(__file__).resolve().parent.parent
HOME = ROOT / ".venv" / "windows"
PYTHON = HOME / "python"
SITE = PYTHON / "Lib" / "site-packages"

TESTS = (
    "tests/cli",
    "tests/keeping",
    "tests/store",
    "tests/announcements/test_formats.py",
    "tests/intake/test_choices.py",
    "tests/intake/test_entry_files.py",
    "tests/intake/test_formats.py",
    "tests/intake/test_reconcile.py",
    "tests/intake/test_saved_forms.py",
    "tests/intake/test_templates.py",
    "tests/reports/test_delivery.py",
    "tests/reports/test_filing_files.py",
    "tests/web/test_access_file.py",
    "tests/web/test_account.py",
    "tests/web/test_commands.py",
    "tests/web/test_safeguards.py",
    "tests/web/test_uploads.py",
)

PYTHON_BUILD = "python=3.11.16"

# pip judges a requirement's markers by this system, so it would leave out the last two.
PACKAGES = (
    ".[postgresql,testing]",
    *("httpx", "jsonschema", "openpyxl", "pycryptodome", "pytest", "xlwt"),
    *("colorama", "tzdata"),
)
ASSEMBLER, LINKER = "x86_64-w64-mingw32-as", "x86_64-w64-mingw32-ld"
UTF8_LOCALE = Path("/usr/lib/locale/C.utf8")


def check_tools() -> None:
    """Exit, saying what to install, unless Wine, the linker and micromamba are here."""
    if missing := [tool for tool in ("wine", ASSEMBLER, LINKER) if not shutil.which(tool)]:
        sys.exit(
            f"Not found: {', '.join(missing)}. On Debian or Ubuntu, install them with:\n"
            "  sudo apt-get install wine wine64 binutils-mingw-w64-x86-64"
        )
    if not shutil.which("micromamba"):
        sys.exit(
            "Not found: micromamba, which fetches conda-forge's Python for Windows.\n"
            "Install it as https://mamba.readthedocs.io describes, and put it on your PATH."
        )


def run_tests(pip: list[str], arguments: list[str]) -> int:
    """Set up the Windows Python if need be, and return the exit status of its pytest."""
    _prepare(pip)
    # pytest takes `testpaths` only when no argument names a test.
    pytest = ["-m", "pytest", "-o", f"testpaths={' '.join(TESTS)}", "-p", "no:cacheprovider"]
    # Python cannot start under Wine with a file as a standard stream, so it gets pipes.
    with subprocess.Popen(
        ["wine", str(PYTHON / "python.exe"), *pytest, *arguments],
        cwd=ROOT,
        env=_environment(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        assert process.stdin
        assert process.stdout
        process.stdin.close()
        # Wine's own services inherit the pipe, and may hold it open long after the tests end.
        relay = Thread(target=_relay, args=[os.dup(process.stdout.fileno())], daemon=True)
        relay.start()
        process.wait()
        relay.join(5)
    return process.returncode


def _relay(pipe: int) -> None:
    decoder = codecs.getincrementaldecoder("gbk")("replace")
    while chunk := os.read(pipe, 4096):
        print(decoder.decode(chunk).replace("\r", ""), end="", flush=True)


def _environment() -> dict[str, str]:
    """Return the settings for a Chinese Windows, whose code page is 936."""
    return os.environ | {
        "WINEPREFIX": str(HOME / "prefix"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",  # no downloads, and no menus
        "LC_ALL": "zh_CN.UTF-8",
        "LOCPATH": str(HOME / "locales"),
    }


def _prepare(pip: list[str]) -> None:
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    done = PYTHON / sha256(wanted + repr((PYTHON_BUILD, PACKAGES)).encode()).hexdigest()[:12]
    if done.exists():
        return
    print("Setting up Python for Windows in .venv/windows ...", flush=True)
    shutil.rmtree(PYTHON, ignore_errors=True)
    with TemporaryDirectory() as scratch:
        _fetch_python(Path(scratch))
        _add_missing_dll(Path(scratch))
    _add_packages(pip)
    # Wine takes the code page from the locale's name, and needs only UTF-8 from its content.
    shutil.copytree(UTF8_LOCALE, HOME / "locales" / "zh_CN.UTF-8", dirs_exist_ok=True)
    _map_drives()
    done.touch()


def _map_drives() -> None:
    """Make the usual two drives, and a share of the first for the tests of \\\\server paths."""
    (drive := HOME / "prefix" / "drive_c").mkdir(parents=True, exist_ok=True)
    for name, target in (("c:", drive), ("z:", Path("/")), ("unc/localhost/c$", drive)):
        (link := drive.parent / "dosdevices" / name).parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(target)


def _fetch_python(scratch: Path) -> None:
    source = ["--override-channels", "--channel", "conda-forge", "--platform", "win-64"]
    place: list[str | Path] = ["--root-prefix", scratch, "--prefix", PYTHON, "--always-copy"]
    _run("micromamba", "create", "--yes", "--quiet", *source, *place, PYTHON_BUILD)
    # micromamba lays pip out as on this system, and Windows cannot tell that `lib` from `Lib`.
    for folder in ("bin", "lib"):
        shutil.rmtree(PYTHON / folder, ignore_errors=True)


def _add_missing_dll(scratch: Path) -> None:
    """Forward the one function that pydantic-core needs and Wine 8 lacks."""
    (exports := scratch / "exports.def").write_text(
        "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n",
        encoding="utf-8",
    )
    _run(ASSEMBLER, os.devnull, "-o", empty := scratch / "empty.o")
    _run(LINKER, "--shared", "-e", "0", empty, exports, "-o", PYTHON / "bcryptprimitives.dll")


def _add_packages(pip: list[str]) -> None:
    """Install Windows wheels, which fails if any dependency would need a compiler there."""
    wheels = ["--platform", "win_amd64", "--python-version", "3.11", "--only-binary", ":all:"]
    place = ["--target", str(SITE), "--no-compile", "--constraint", "constraints.txt"]
    _run(*pip, "install", "--quiet", *wheels, *place, *PACKAGES)
    for package in ("ledger", "projections"):  # the tests must see the checkout, not a copy
        shutil.rmtree(SITE / package)
    (SITE / "checkout.pth").write_text(os.path.relpath(ROOT, SITE), encoding="utf-8")


def _run(*command: str | Path) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)
