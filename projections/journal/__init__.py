"""Journal entries (会计分录) under CAS 11 and 解释第7号.

The `bookkeeper` watches one replay and posts `vouchers`: cash and `shares` as they move, and Type I
through `locked_shares`. It then adds the `charges` of the expense, split by cost centre
(`centres`). `books` turns the group's vouchers into one entity's, with its `accounts`.
"""
