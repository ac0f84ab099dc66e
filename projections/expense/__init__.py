"""Share-based payment expense (股份支付费用) under CAS 11.

`tracking` follows the fold, and keeps each person's `holding` in grant-date units. Holdings that
are charged alike form a `cohort`. A cohort bears one `charge` for its grant-date value, and one
for each `modification` and `replacement`, besides any `compensation`. A charge is a unit value
(`pricing`), times the units expected to vest (`outlook`), times the share of the wait that has
been served (`service`). `months` rounds a part's total to the fen.
"""
