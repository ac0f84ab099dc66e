"""Which of a row's cells make each entry, where instruments or years stand side by side."""

from ledger.intake.submission import TablePlace
from ledger.intake.tables.body import Values
from ledger.intake.tables.people import Fields
from ledger.intake.tables.table import Table


class EntryColumns:
    """The columns that make one entry: its `own`, and all but those `spread` among entries."""

    def __init__(self, table: Table, own: list[int], spread: set[int]) -> None:
        used = {i: c for i, c in table.columns.items() if i in own or i not in spread}
        self.own = own
        self.spread = next((column for column in used.values() if column.spreads), None)
        self._single = [(index, c.field) for index, c in used.items() if not c.key]
        self._keyed = [(index, column) for index, column in used.items() if column.key]
        headings = {column.field: table.heading(index) for index, column in used.items()}
        by_name = headings | ({"participant": headings["name"]} if "name" in headings else {})
        self._by_id, self._by_name = (table.place(None, own).table for own in (headings, by_name))

    def fields(self, values: Values) -> Fields:
        fields = {name: values[index] for index, name in self._single if index in values}
        for index, column in self._keyed:
            if index in values:
                pair = f"{column.key}={values[index]}"
                fields[column.field] = f"{fields.get(column.field, '')};{pair}"
        return fields

    def place(self, fields: Fields) -> TablePlace | None:
        return self._by_id if "participant" in fields else self._by_name


class Spreading:
    def __init__(self, table: Table) -> None:
        self._columns = columns = table.columns
        groups: dict[object, list[int]] = {}
        for index, column in columns.items():
            if column.spreads:
                groups.setdefault(column.spread, []).append(index)
        if len({c.field for c in columns.values() if c.instruments}) > 1:
            groups = {}  # the balances of one award, each headed with its instrument
        spread = {index for group in groups.values() for index in group}
        self._entries = [EntryColumns(table, own, spread) for own in groups.values() or [[]]]

    def entries_in(self, values: Values) -> list[EntryColumns]:
        """One entry, or one for each instrument's or year's column that has something."""
        if len(self._entries) == 1:
            return self._entries
        filled = [
            entry
            for entry in self._entries
            if any(i in values and (values[i] != "0" or self._columns[i].year) for i in entry.own)
        ]
        return filled or self._entries[:1]
