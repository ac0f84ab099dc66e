"""A view as a flat grid, which every tabular format starts from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import MAX_PREC, Context, Decimal, localcontext
from fractions import Fraction
from typing import Any

from ledger.domain import arithmetic
from ledger.domain.arithmetic import Percentage, approximately, percent
from ledger.language import Language, catalogue, label, say, term
from ledger.output.usual_names import named, with_keys_named
from projections.positions import QUANTITIES, Position, TranchePosition
from projections.presentation import Presentation, presentation_of
from projections.view import View, field_names, rare_names

# Columns whose values come from a fixed list, and so have a name in each language.
_TERM_COLUMNS = frozenset(
    {"instrument", "status", "kind", "cause", "type", "test", "basis", "source", "target"}
    | {"roles", "rounding", "last_change", "method", "applies_to", "category", "entity"}
    | {"account"}
)
_KEY_COLUMNS = frozenset({"part", "round", "schedule", "metric"})
_PROSE = ("measure", "figures", "sentence", "content", "remark")  # columns that quote keys
QUANTITY_COLUMNS: tuple[str, ...] = QUANTITIES
_NUMBERS = (int, Decimal, Fraction)
_NESTED = frozenset({"tranches"})


@dataclass(frozen=True)
class Total:
    """The sums by column, of all rows or of those with `group` in the column that parts them."""

    group: str | None
    sums: dict[str, int | Decimal]

    def title(self, language: Language) -> str:
        if self.group is None:
            return say("output.total", language)
        return say("output.total_of", language, group=term(self.group, language))


@dataclass(frozen=True)
class Grid:
    columns: tuple[str, ...]
    rows: list[list[Any]]
    presentation: Presentation = field(default_factory=Presentation)
    subject: str = ""  # the row type's name

    @classmethod
    def of(cls, rows: Iterable[Any], columns: Sequence[str]) -> "Grid":
        return cls(tuple(columns), [[getattr(row, name) for name in columns] for row in rows])

    def without(self, columns: Iterable[str]) -> "Grid":
        if (dropped := set(columns)).isdisjoint(self.columns):
            return self
        kept = [index for index, name in enumerate(self.columns) if name not in dropped]
        return replace(
            self,
            columns=tuple(self.columns[i] for i in kept),
            rows=[[row[i] for i in kept] for row in self.rows],
        )

    def headings(self, language: Language) -> list[str]:
        """Return the columns' headings. A label keyed `RowType.column` outranks the usual one."""
        own = {name: f"{self.subject}.{name}" for name in self.columns}
        labels = catalogue("labels")
        return [label(key if key in labels else name, language) for name, key in own.items()]

    @property
    def summed(self) -> list[str]:
        """The columns whose sum means something."""
        return [name for name in self.columns if name in self.presentation.summed]

    def totals(self) -> list[Total]:
        apart = self.presentation.apart
        index = self.columns.index(apart) if apart in self.columns else None
        groups: dict[str | None, list[list[Any]]] = {}
        for row in self.rows:
            groups.setdefault(None if index is None else row[index], []).append(row)
        totals = [Total(group, self._sums(rows)) for group, rows in groups.items()]
        return [total for total in totals if total.sums]

    def _sums(self, rows: list[list[Any]]) -> dict[str, int | Decimal]:
        sums = {}
        for name in self.summed:
            index = self.columns.index(name)
            known = [row[index] for row in rows if is_number(row[index])]
            if len(known) == len(rows) or (
                known and name not in self.presentation.unknown_if_blank
            ):
                sums[name] = _exact_sum(known)
        return sums

    def is_strong(self, row: list[Any]) -> bool:
        """Tell whether the row is itself a total or a balance."""
        strong = self.presentation.strong
        return bool(strong) and row[self.columns.index("kind")] in strong

    def idle_columns(self) -> list[str]:
        """Return the columns that a reader is better off without."""
        blank = self.blank_columns(zeros=self.presentation.seldom) if self.rows else []
        return [name for name in blank if name not in self.presentation.prescribed]

    def blank_columns(self, *, zeros: Iterable[str] = ()) -> list[str]:
        """Return the columns that are all empty, or all zero if named in `zeros`."""
        zero_is_blank = set(zeros)
        return [
            name
            for index, name in enumerate(self.columns)
            if all(
                row[index] is None or (name in zero_is_blank and not row[index])
                for row in self.rows
            )
        ]


def grid_for(rows: Sequence[Any], columns: Iterable[str] | None = None) -> Grid:
    """Lay out some columns of any rows, which add up as their type says."""
    if not rows:
        return Grid((), [])
    kind = type(rows[0])
    grid = Grid.of(rows, list(columns or field_names(kind)))
    return replace(grid, presentation=presentation_of(kind), subject=kind.__name__)


def grid_of_quantities(rows: Sequence[dict[str, Any]]) -> Grid:
    """Lay out sums of positions, which add up as positions do."""
    columns = tuple(rows[0]) if rows else ()
    return Grid(columns, [list(row.values()) for row in rows], presentation_of(Position))


def grid_of(view: View[Any]) -> Grid:
    columns = [name for name in field_names(view.row_type) if name not in _NESTED]
    grid = Grid.of(view.rows, columns)
    grid = grid.without(rare_names(view.row_type).intersection(grid.blank_columns()))
    return Grid(grid.columns, grid.rows, presentation_of(view.row_type), view.row_type.__name__)


def tranche_grid(view: View[Position]) -> Grid:
    """Return one row for each tranche of each award."""
    whose = ("participant", "name", "plan", "part", "round")
    own = field_names(TranchePosition)
    rows = [
        [getattr(award, name) for name in whose] + [getattr(tranche, name) for name in own]
        for award in view.rows
        for tranche in award.tranches
    ]
    return Grid((*whose, *own), rows, presentation_of(TranchePosition))


def _exact_sum(values: list[Any]) -> int | Decimal:
    if all(isinstance(value, int) for value in values):
        return int(sum(values))
    with localcontext(Context(prec=MAX_PREC)):  # the caller's context may round
        return sum(values, Decimal(0))


def is_ratio(column: str) -> bool:
    return column.endswith(("ratio", "rate"))


def is_percentage(column: str, value: Fraction) -> bool:
    return is_ratio(column) or isinstance(value, Percentage)


def is_ordinal(column: str) -> bool:
    """Tell whether a column's numbers are names, which take no thousands separator."""
    return column in ("year", "batch")


def is_number(value: object) -> bool:
    return isinstance(value, _NUMBERS) and not isinstance(value, bool)


def text_of(column: str, value: object, language: Language, *, grouped: bool = False) -> str:
    """Write a cell's value as text. `grouped` adds thousands separators."""
    text = _written(column, value, language, grouped=grouped)
    is_prose = column in _PROSE or column.endswith(("formula", "working"))
    return with_keys_named(text, language) if is_prose else text


def _written(column: str, value: object, language: Language, *, grouped: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        if column in _KEY_COLUMNS:
            return named(column, value, language)
        if column == "field":
            return label(value, language)
        if (column, value) == ("account", "share_capital"):  # the account, not the entry type
            return say("web.choice_account_share_capital", language)
        if column == "first_month":  # its `none` is not a condition's
            return term(f"first_month_{value}", language)
        return term(value, language) if column in _TERM_COLUMNS else value
    if isinstance(value, bool):
        return say("output.yes" if value else "output.no", language)
    if isinstance(value, int):
        return f"{value:,}" if grouped and not is_ordinal(column) else str(value)
    if isinstance(value, Decimal):
        return f"{value:,f}" if grouped else f"{value:f}"
    if isinstance(value, Fraction):
        if is_percentage(column, value):
            return percent(value)
        return arithmetic.grouped(value) if grouped else approximately(value)
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, dict):
        stated = {key: item for key, item in value.items() if item not in (None, [], ())}
        if column == "figures":  # where a missing zero must show
            stated = {k: text_of("", item, language, grouped=grouped) for k, item in stated.items()}
        return "; ".join(f"{key} = {_nested(item, language)}" for key, item in stated.items())
    if isinstance(value, list | tuple):
        return ", ".join(
            _nested(item, language) if isinstance(item, dict) else text_of(column, item, language)
            for item in value
        )
    return str(value)


def _nested(value: object, language: Language) -> str:
    shown = text_of("", value, language)
    return f"({shown})" if isinstance(value, dict | list | tuple) else shown
