"""YAML with every scalar left as text, so that 21.07 meets no float and 000039 keeps its zeros.

Values are built from the parser's events. PyYAML's own builder recurses without limit, lets a
repeated key replace the first, and expands aliases without bound.
"""

from collections.abc import Iterator
from typing import Any

import yaml

from ledger.domain.parsing import quoted
from ledger.intake.submission import MAX_DEPTH, LinedList, LinedMapping
from ledger.problems import Problem, Refused

MAX_ALIASED_VALUES = 1_000_000
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def _fault(code: str, line: int, **details: object) -> Problem:
    return Problem(code, details, line=line)


class YamlReader:
    """`problems` gathers what does not stop the reading. What does is raised."""

    def __init__(self, text: str, problems: list[Problem]) -> None:
        self.problems = problems
        self._text = text
        self._events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = self._aliased = 0

    def documents(self) -> Iterator[tuple[Any, int]]:
        try:
            for event in self._events:
                if isinstance(event, yaml.NodeEvent):
                    yield self._build(event, 0), _line(event)
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            line = mark.line + 1 if mark else 1
            if "nesting" in str(error.problem):  # libyaml looks ahead, and has a limit of its own
                raise Refused([_fault("too_deep", line, limit=MAX_DEPTH)]) from None
            raise Refused([_fault("bad_yaml", line, detail=error.problem)]) from None
        except yaml.YAMLError as error:
            barred = yaml.reader.Reader.NON_PRINTABLE.search(self._text)
            line = self._text.count("\n", 0, barred.start() if barred else 0) + 1
            detail = str(error).partition("\n")[0]
            raise Refused([_fault("bad_yaml", line, detail=detail)]) from None

    def _build(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._recall(event)
        if depth > MAX_DEPTH:
            raise Refused([_fault("too_deep", _line(event), limit=MAX_DEPTH)])
        before = self._values
        self._values += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = LinedList()
            while not isinstance(item := next(self._events), yaml.SequenceEndEvent):
                value.append(self._build(item, depth + 1))
                value.lines.append(_line(item))
        else:
            value = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._values - before)
        return value

    def _recall(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise Refused([_fault("bad_yaml", _line(event), detail=f"*{event.anchor}")])
        value, size = self._anchors[event.anchor]
        self._values += size
        self._aliased += size
        if self._aliased > MAX_ALIASED_VALUES:
            raise Refused([_fault("too_many_aliases", _line(event), limit=MAX_ALIASED_VALUES)])
        return value

    def _mapping(self, depth: int) -> LinedMapping:
        mapping, merged = LinedMapping(), []
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key, line = self._build(event, depth + 1), _line(event)
            value = self._build(next(self._events), depth + 1)
            if key == "<<":
                merged += value if isinstance(value, list) else [value]
                if not all(isinstance(other, LinedMapping) for other in merged):
                    raise Refused([_fault("not_a_mapping", line, value=quoted(value))])
            elif not isinstance(key, str):
                self.problems.append(_fault("not_text", line, value=quoted(key)))
            elif key in mapping:
                self.problems.append(_fault("duplicate_key", line, key=quoted(key)))
            else:
                mapping[key], mapping.lines[key] = value, line
        for other in merged:
            for key in other:
                if key not in mapping:
                    mapping[key], mapping.lines[key] = other[key], other.lines[key]
        return mapping


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
