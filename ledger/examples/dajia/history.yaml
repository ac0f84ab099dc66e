# 模拟的实施过程，并非达嘉维康的真实记录。roster.jsonl 中的人员、入职日期和考核结果也是模拟的。
# SIMULATED, as is roster.jsonl. Record it together with plan.yaml and roster.jsonl.
#
# 只有以下是公告的事实 Only these are published facts:
# - 2024-01-22 向 33 人授予；期权于 2024-03-04 登记。 Granted to 33 people; options registered.
# - 草案的分配表：限制性股票 1,260,000 股、期权 2,940,000 份，及五名董事、高管的职务和数量。
#   The draft's allocation: those totals, and five officers' titles and quantities.
# - 首次授予的估值参数，以及 2024 年的休市日。 The first valuations' inputs, and 2024's closures.
# 其余日期、预留授予、分红、业绩和人员变动均为虚构。 All else is invented, including the reserve round.
#
# check 会列出两项，都是有意安排的 `check` finds two things, both on purpose:
# - blackout：2025-08-12 在敏感期内的一笔行权。 An exercise recorded with an override.
# - price_differs：2026-06-26 董事会确定的价格与公式相差 0.01 元。 The board's price is a fen off.

# ---- 交易日历。台账已自带这一年；交易所公布新一年的休市安排后，照此添加。
# A new ledger already holds this year. Add a later one like this, once it is published.
- type: calendar
  date: 2023-12-29
  year: 2024
  closed: [2024-01-01, 2024-02-09..2024-02-17, 2024-04-04..2024-04-06, 2024-05-01..2024-05-05,
           2024-06-10, 2024-09-15..2024-09-17, 2024-10-01..2024-10-07]

# ---- 定期报告披露日，据以确定敏感期 Report dates, which give the blackouts
- {type: report_date, date: 2024-04-23, kind: annual}
- {type: report_date, date: 2024-08-27, kind: half_year}
- {type: report_date, date: 2025-04-22, kind: annual}
- {type: report_date, date: 2025-08-26, kind: half_year}
- {type: report_date, date: 2026-04-21, kind: annual}
- {type: report_date, date: 2026-08-25, kind: half_year}

# ---- 2024：通过、授予（见 roster.jsonl）、登记 Approval, grants and registration
- {type: plan_approved, date: 2024-01-15, plan: DJ2023}
# 这些参数算出限制性股票 750.92 万元、期权 312.88 万元，公告的表却是 719.46 万元和 374.80 万元；
# 719.46 万元实为 126 万股 ×（12.59 − 6.88）。 The published tables do not follow from these inputs.
- <<: &black_scholes
    type: valuation
    date: 2024-01-22
    plan: DJ2023
    method: black_scholes
    spot: 12.59
    volatility: [16.78%, 21.03%, 20.79%]   # 每期一个 one a tranche
    rate: [1.50%, 2.10%, 2.75%]
    dividend_yield: 0.23%
  part: stock
- {<<: *black_scholes, part: options, round: first}
# 第二类限制性股票授予时不登记。 Type II is not registered at grant.
- {type: registration, date: 2024-03-04, plan: DJ2023, part: options}
- {type: results, date: 2024-04-23, year: 2023, figures: {net_profit_deducted: 4000万, plan_cost: 0}}
# 每 10 股派 0.5 元误录为 5 元，以 corrects 更正；原记录仍留在台账中。
# A mistyped dividend and its correction. The first stays on record, without effect.
- {type: distribution, date: 2024-06-18, ref: dist-2023-typo, per: 10, cash: 5}
- {type: distribution, date: 2024-06-18, ref: dist-2023, corrects: dist-2023-typo, per: 10, cash: 0.5}
- {type: status_change, date: 2024-09-30, participant: E033, reason: resigned}
# 预留期权于 2024-11-18 授予已有激励对象中的 4 人。 The reserve goes to four of the 33.
- {<<: *black_scholes, date: 2024-11-18, part: options, round: reserve, spot: 13.20}
- {type: registration, date: 2024-12-16, plan: DJ2023, part: options, round: reserve}

# ---- 2025：增长 14.996%，四舍五入为 15.00%，达标 Met only by rounding
- {type: status_change, date: 2025-02-17, participant: E030, reason: died_off_duty,
   heir: 继承人030, waive_rating: true}
- {type: results, date: 2025-04-22, year: 2024, figures: {net_profit_deducted: 3999.84万, plan_cost: 600万}}
- {type: vesting_check, date: 2025-04-28, plan: DJ2023, part: stock, tranche: 1}
- {type: vesting_check, date: 2025-04-28, plan: DJ2023, part: options, round: first, tranche: 1}
- {type: release, date: 2025-05-20, plan: DJ2023, part: stock, tranche: 1}   # 归属并缴款 delivery
# 只列几笔行权作示例；其余于行权期届满后失效。 Only a few exercises are shown; the rest expire.
- {type: exercise, date: 2025-06-10, plan: DJ2023, part: options, round: first, participant: E002, quantity: 40000}
- {type: exercise, date: 2025-08-12, plan: DJ2023, part: options, round: first, participant: E012, quantity: 10000,
   override: 模拟：券商误在半年报敏感期内受理行权}
# 本人书面放弃一部分已可行权的期权。 Some vested options are given up.
- {type: forfeiture, date: 2025-09-15, plan: DJ2023, part: options, round: first, participant: E015,
   tranche: 1, quantity: 5000, reason: waived}
# 升任高管，此后适用董事、高管的转让限制。 A promotion brings an officer's limits on sales.
- {type: participant, date: 2025-10-20, participant: E006, title: 副总经理, roles: [officer]}
- {type: vesting_check, date: 2025-11-20, plan: DJ2023, part: options, round: reserve, tranche: 1}

# ---- 2026：增长 25%，未达 30% The second target is missed
- {type: results, date: 2026-04-21, year: 2025, figures: {net_profit_deducted: 4650万, plan_cost: 350万}}
- {type: vesting_check, date: 2026-04-27, plan: DJ2023, part: stock, tranche: 2}
- {type: vesting_check, date: 2026-04-27, plan: DJ2023, part: options, round: first, tranche: 2}
- {type: vesting_check, date: 2026-04-27, plan: DJ2023, part: options, round: reserve, tranche: 2}
# 13.71 − 0.045 四舍五入为 13.67，董事会公告为 13.66。 The formula gives 13.67.
- {type: distribution, date: 2026-06-16, ref: dist-2025, per: 10, cash: 0.45}
- {type: price_decision, date: 2026-06-26, plan: DJ2023, part: options, price: 13.66}
# 市场变化，取消首次授予期权的第三期。 The plan lets the board cancel a tranche.
- {type: tranche_cancellation, date: 2026-10-26, plan: DJ2023, part: options, round: first, tranche: 3}
- {type: cancellation, date: 2026-11-27, plan: DJ2023, part: options}
- {type: cancellation, date: 2026-11-27, plan: DJ2023, part: stock}

# ---- 税务与核算，均为虚构 Tax and the accounts, all invented
# 按月代扣的个税由薪酬系统核算。 Payroll follows the tax that is withheld month by month.
- {type: tax_policy, date: 2024-02-01, paid_through: 2026-12-31}

# ---- 模拟的收盘价，并非真实行情 SIMULATED closes, written by scripts/simulate_prices.py
- {type: share_price, date: 2024-01-22, close: 12.59}
- {type: share_price, date: 2024-01-31, close: 12.29}
- {type: share_price, date: 2024-02-29, close: 12.29}
- {type: share_price, date: 2024-03-04, close: 12.07}
- {type: share_price, date: 2024-03-29, close: 12.58}
- {type: share_price, date: 2024-04-30, close: 12.98}
- {type: share_price, date: 2024-05-31, close: 13.50}
- {type: share_price, date: 2024-06-28, close: 13.54}
- {type: share_price, date: 2024-07-31, close: 13.35}
- {type: share_price, date: 2024-08-30, close: 13.75}
- {type: share_price, date: 2024-09-30, close: 13.78}
- {type: share_price, date: 2024-10-31, close: 13.44}
- {type: share_price, date: 2024-11-18, close: 13.79}
- {type: share_price, date: 2024-11-29, close: 13.82}
- {type: share_price, date: 2024-12-16, close: 14.35}
- {type: share_price, date: 2024-12-31, close: 15.01}
- {type: share_price, date: 2025-01-27, close: 15.34}
- {type: share_price, date: 2025-02-28, close: 15.25}
- {type: share_price, date: 2025-03-31, close: 15.91}
- {type: share_price, date: 2025-04-30, close: 15.81}
- {type: share_price, date: 2025-05-20, close: 16.43}
- {type: share_price, date: 2025-05-30, close: 16.53}
- {type: share_price, date: 2025-06-10, close: 16.51}
- {type: share_price, date: 2025-06-30, close: 16.36}
- {type: share_price, date: 2025-07-31, close: 16.92}
- {type: share_price, date: 2025-08-12, close: 16.45}
- {type: share_price, date: 2025-08-29, close: 16.71}
- {type: share_price, date: 2025-09-30, close: 16.33}
- {type: share_price, date: 2025-10-31, close: 16.23}
- {type: share_price, date: 2025-11-28, close: 16.02}
- {type: share_price, date: 2025-12-31, close: 16.47}
- {type: share_price, date: 2026-01-30, close: 16.95}
- {type: share_price, date: 2026-02-27, close: 17.39}
- {type: share_price, date: 2026-03-31, close: 17.81}
- {type: share_price, date: 2026-04-30, close: 17.95}
- {type: share_price, date: 2026-05-29, close: 18.87}
- {type: share_price, date: 2026-06-30, close: 19.05}
- {type: share_price, date: 2026-07-31, close: 18.25}
- {type: share_price, date: 2026-08-31, close: 18.34}
- {type: share_price, date: 2026-09-30, close: 18.95}
