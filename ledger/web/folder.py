"""A folder of ledgers, from which the person at this machine picks one to serve."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ledger import Ledger
from ledger.api.internal.values import quoted, read_name
from ledger.problems import Refused, refusal

if TYPE_CHECKING:
    from ledger.web.site import Site

DEMO = "demo"
_SUFFIX, _CLERK = ".db", ".clerk"
_FILE_NAME = re.compile(r'[^\\/:*?"<>|\x00-\x1f.][^\\/:*?"<>|\x00-\x1f]{0,79}')
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # on Windows


class Folder:
    """`site` is the one being served: a blank one until a ledger is chosen.

    `site_for` makes the site of an open ledger, with whatever users the ledger has.
    """

    def __init__(
        self, path: Path, blank: "Site", site_for: Callable[[Ledger, Path], "Site"]
    ) -> None:
        self.path, self.site, self._site_for = path, blank, site_for
        self.current: Path | None = None
        blank.folder = self

    def ledgers(self) -> list[Path]:
        """List the folder's ledgers, the one last changed first."""
        found = [path for path in self.path.glob(f"*{_SUFFIX}") if path.is_file()]
        return sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)

    @property
    def clerk(self) -> str | None:
        """The name that was last given here, to be offered again."""
        with suppress(OSError, UnicodeError, Refused):
            return read_name("actor", (self.path / _CLERK).read_text(encoding="utf-8"))
        return None

    def remember(self, clerk: str) -> None:
        with suppress(OSError):  # then it is only asked for again
            (self.path / _CLERK).write_text(clerk, encoding="utf-8")

    def create(self, name: str, clerk: str) -> "Site":
        name = name.strip().removesuffix(_SUFFIX)
        if not _FILE_NAME.fullmatch(name) or _DEVICES.fullmatch(name):
            raise refusal("bad_ledger_name", "name", value=quoted(name))
        path = self.path / (name + _SUFFIX)
        return self._serve(Ledger.create(path, actor=clerk), path)

    def open(self, name: str) -> "Site":
        """Open a ledger of this folder by its name, or any other by its whole path."""
        # Explorer's "Copy as path" adds the quotes.
        path = self.path / name.strip().strip('"')
        return self._serve(Ledger.open(path), path)

    def demo(self) -> "Site":
        from ledger.examples import NAMES
        from ledger.examples.building import example_ledger

        path = self.path / (DEMO + _SUFFIX)
        return self._serve(example_ledger(NAMES[0], str(path), with_correction=True), path)

    def _serve(self, ledger: Ledger, path: Path) -> "Site":
        try:
            site = self._site_for(ledger, path)
        except BaseException:
            ledger.close()
            raise
        site.folder, self.site, self.current = self, site, path
        return site
