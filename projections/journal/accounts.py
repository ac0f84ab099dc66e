"""The code and name of each account: the standard chart's, unless the company has its own."""

from typing import NamedTuple

from ledger.domain.book import Book
from ledger.domain.entry_types.bookkeeping import (
    ELIMINATION,
    GROUP,
    PARENT,
    AccountCode,
    Category,
    entity_key,
)
from ledger.domain.order import sort_key
from ledger.language import say
from projections.journal.vouchers import Posting
from projections.reporting import Request

# First-level codes only, since sub-accounts are each company's own.
_CODES = {
    "bank": "1002",
    "other_cash": "1002",
    "investment": "1511",
    "dividends_payable": "2232",
    "repurchase_obligation": "2241",
    "share_capital": "4001",
    "share_premium": "4002",
    "other_capital_reserve": "4002",
    "retained_earnings": "4104",
    "treasury_shares": "4201",
    "bought_back_shares": "4201",
    "expense_production": "5101",
    "expense_research": "5301",
    "expense_selling": "6601",
    "expense_management": "6602",
    "dividend_expense": "6602",
    "interest_expense": "6603",
}


class Heading(NamedTuple):
    """What a report says of a posting's account."""

    account: str
    account_code: str
    account_name: str
    entity: str | None
    category: Category | None


class Chart:
    def __init__(self, request: Request, book: Book, books: str) -> None:
        self._language = request.language
        self._entity = PARENT if books in (GROUP, ELIMINATION) else books
        events = [e for e in request.history.live() if isinstance(e.entry, AccountCode)]
        self._own = {
            (entry.account, entry.entity and entity_key(entry.entity, book), entry.category): entry
            for event in sorted(events, key=sort_key)
            if isinstance(entry := event.entry, AccountCode)
        }

    def heading(self, posting: Posting) -> Heading:
        """Name the account by the company's narrowest entry for it."""
        account, centre = posting
        category = centre.category if centre and account == "expense" else None
        entity = centre.entity if centre else self._entity
        scopes = ((entity, category), (None, category), (entity, None), (None, None))
        own = next(
            filter(None, (self._own.get((account, who, what)) for who, what in scopes)), None
        )
        key = f"{account}_{category}" if category else account
        name = (own and own.account_name) or say(f"output.account_{key}", self._language)
        code = own.account_code if own else _CODES[key]
        return Heading(account, code, name, centre.entity if centre else None, category)
