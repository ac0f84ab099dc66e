"""Every type of entry, in the order in which they take effect within one day."""

from typing import get_args

from ledger.domain.entries import accounting, awards, company, people, plans
from ledger.domain.entries.base import Entry

# Expiry comes before all of these. Types on one line rank equally.
# Stored ledgers depend on this order: a new type may be slotted in, but none may move.
_DAY_ORDER: tuple[tuple[type[Entry], ...], ...] = (
    (company.Calendar, company.ReportDate, company.MaterialEvent, company.Void),
    (company.Company,),
    (plans.Plan,),
    (plans.Amendment,),
    (plans.PlanApproved,),
    (plans.GrantConditionsMet, company.BlackoutRule),
    (company.Distribution,),
    (company.Split,),
    (company.RightsIssue,),
    (company.NewIssue,),
    (company.ShareCapital,),
    (people.Participant,),
    (awards.OpeningBalance,),
    (awards.Grant,),
    (plans.PriceDecision,),
    (accounting.Valuation,),
    (awards.Waiver,),
    (awards.Registration,),
    (company.Results, company.PeerResults, company.UnitResult, plans.PeerChange, people.Rating),
    (awards.VestingCheck,),
    (awards.Release, awards.Exercise),
    (people.ShareSale,),
    (awards.Forfeiture,),
    (people.StatusChange,),
    (plans.TrancheCancellation,),
    (plans.ChangeOfControl,),
    (plans.Termination,),
    (awards.Repurchase, awards.Cancellation),
    (people.Clawback,),
    (people.ClawbackRepayment,),
    (accounting.Estimate,),
    (company.PeriodClose,),
)


def _name(model: type[Entry]) -> str:
    return str(get_args(model.model_fields["type"].annotation)[0])


ENTRY_TYPES = {_name(model): model for models in _DAY_ORDER for model in models}
RANK = {_name(model): rank for rank, models in enumerate(_DAY_ORDER) for model in models}
