"""JSON and JSON Lines, with numbers left as text so that they meet no float."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ledger.domain.parsing import quoted
from ledger.intake.submission import MAX_DEPTH
from ledger.problems import Problem

_SPACE = re.compile(r"\s*")
_SPLIT_AT_ONCE = 2**16


class JsonReader:
    """Yields each entry with its line. `problems` gathers what could not be read.

    It keeps no text, since it forms a cycle with its decoder and so outlives the reading.
    """

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems
        self._line = 1
        self._decoder = json.JSONDecoder(
            parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=self._mapping
        )
        self._flat = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)

    def lines(self, text: str) -> Iterator[tuple[Any, int]]:
        for number, line in enumerate(_lines_of(text), 1):
            self._line = number
            try:
                if line and not line.isspace():
                    yield self._decode(line), number
            except (json.JSONDecodeError, RecursionError) as error:
                self._fail(error, number)

    def _decode(self, line: str) -> Any:
        """Each key takes a colon, so a line with no more colons than keys repeats none."""
        if line[0] == "{":
            try:
                value, end = self._flat.raw_decode(line)
                if end == len(line) and len(value) == line.count(":"):
                    return value
            except (json.JSONDecodeError, RecursionError):
                pass  # read again below, to find any key that is repeated before the fault
        return self._decoder.decode(line)

    def items(self, text: str) -> Iterator[tuple[Any, int]]:
        """The items of one list, or values that follow one another."""
        try:
            yield from self._items(text)
        except (json.JSONDecodeError, RecursionError) as error:
            self._fail(error, getattr(error, "lineno", self._line))

    def _items(self, text: str) -> Iterator[tuple[Any, int]]:
        counted, at = 0, _skip(text, 0)
        listed = text.startswith("[", at)
        at = _skip(text, at + listed)
        more = not text.startswith("]", at) if listed else at < len(text)
        while more:
            self._line += text.count("\n", counted, at)
            counted = at
            value, end = self._decoder.raw_decode(text, at)
            yield value, self._line
            at = _skip(text, end)
            more = text.startswith(",", at) if listed else at < len(text)
            at = _skip(text, at + (listed and more))
        if listed and not text.startswith("]", at):
            raise json.JSONDecodeError("Expecting ',' or ']'", text, at)
        if listed and _skip(text, at + 1) < len(text):
            raise json.JSONDecodeError("Extra data", text, _skip(text, at + 1))

    def _mapping(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        mapping = dict(pairs)
        if len(mapping) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    self.problems.append(
                        Problem("duplicate_key", {"key": quoted(key)}, line=self._line)
                    )
                seen.add(key)
        return mapping

    def _fail(self, error: Exception, line: int) -> None:
        if isinstance(error, json.JSONDecodeError):
            details = {"detail": error.msg, "column": error.colno}
            self.problems.append(Problem("bad_json", details, line=line))
        else:
            self.problems.append(Problem("too_deep", {"limit": MAX_DEPTH}, line=line))


def _lines_of(text: str) -> Iterator[str]:
    """Not `splitlines`, which breaks at separators that JSON allows in a string, and holds all."""
    start = 0
    while (end := text.find("\n", start + _SPLIT_AT_ONCE)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def _skip(text: str, at: int) -> int:
    match = _SPACE.match(text, at)
    return match.end() if match else at
