"""Choices kept for the next file of the same layout.

They are a convenience and no part of the record, so they live in a file beside the ledger.
"""

import codecs
import json
from collections.abc import Iterable
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from ledger.files import OWNER_ONLY, Readers, write_output
from ledger.intake.tables.choices import Layout
from ledger.problems import Problem, problem, refusal


class SavedLayouts:
    """With no path, the layouts last as long as this object."""

    def __init__(self, path: Path | None, readers: Readers = OWNER_ONLY) -> None:
        self._path, self._readers = path, readers
        self._kept: tuple[Layout, ...] = ()

    def all(self) -> tuple[Layout, ...]:
        if self._path is None:
            return self._kept
        try:
            content = self._path.read_bytes().removeprefix(codecs.BOM_UTF8)  # Notepad adds one
            return TypeAdapter(tuple[Layout, ...]).validate_json(content)
        except FileNotFoundError:
            return ()
        except (OSError, ValidationError):  # ignoring it would read a file in another way
            raise refusal("bad_layouts", path=str(self._path)) from None

    def save(self, layouts: Iterable[Layout]) -> tuple[Problem, ...]:
        """Replace what was saved for each layout, and return a notice if that changed anything."""
        kept = list(before := self.all())
        for layout in layouts:
            kept = [other for other in kept if not other.is_like(layout)]
            kept += [layout] if layout.columns or layout.units else []  # or it is forgotten
        if len(kept) == len(before) and all(layout in before for layout in kept):
            return ()
        self._kept = tuple(kept)
        if self._path is not None:
            self._write(self._path)
        return (problem("layout_saved"),)

    def _write(self, path: Path) -> None:
        text = json.dumps([layout._asdict() for layout in self._kept], ensure_ascii=False, indent=1)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_output(path, text.encode(), self._readers)
        except OSError as error:
            details = {"path": str(path), "detail": error.strerror}
            raise refusal("cannot_write", "save_layout", **details) from None
