"""Earnings per share (每股收益) under CAS 34 and 解释第7号.

`period` reads what was asked. `potential` sums each tranche's weighted shares, which `dilution`
prices and tests, the most dilutive round first.
"""
