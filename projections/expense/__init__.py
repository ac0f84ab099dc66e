"""Share-based payment expense (股份支付费用) under CAS 11.

`tracking` follows the fold's movements in grant-date units and sums them into `cohort`s. `pricing`
values one unit, and `months` turns a part's cohorts into what each month is charged.
"""
