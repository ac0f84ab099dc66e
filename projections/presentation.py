"""What a table needs to know of a view beyond its rows: above all, which columns add up."""

from dataclasses import dataclass

from projections.positions import QUANTITIES

_DIVIDENDS = ("dividends_withheld", "dividends_released", "dividends_kept")


@dataclass(frozen=True)
class Presentation:
    """A row type may carry its own, as an attribute named `presentation`."""

    summed: tuple[str, ...] = ()
    # Rows that differ in this column are never added together.
    apart: str | None = None
    # Here a blank means "not known" rather than "none", so it leaves the total unknown too.
    unknown_if_blank: tuple[str, ...] = ()
    # Columns that are left out of sight when every row has zero.
    seldom: tuple[str, ...] = ()
    # Columns of a prescribed form, which are shown even when empty.
    prescribed: tuple[str, ...] = ()
    # The values of `kind` that mark a row as itself a total or a balance.
    strong: tuple[str, ...] = ()


# Columns of these names add up in any view that does not say otherwise.
_USUAL = Presentation(
    summed=(
        *QUANTITIES,
        *_DIVIDENDS,
        *("paid_in", "paid_out", "pool", "ungranted", "reserve"),
        *("expense", "booked", "expected_units", "total_cost"),
        *("held", "on_hold", "term_held", "saleable", "claimed", "repaid", "owed"),
    ),
    seldom=(*_DIVIDENDS, "provisional"),
)


def presentation_of(row_type: type) -> Presentation:
    return getattr(row_type, "presentation", _USUAL)
