# 模拟的实施过程，并非密尔克卫的真实记录。roster.jsonl 中的人员、分类、个人数量和考核结果也是模拟的。
# SIMULATED, as is roster.jsonl. Record it together with plan.yaml and roster.jsonl.
#
# 只有以下是公告的事实 Only these are published facts:
# - 2024-05-06 授予；期权于 2024-06-20 登记给 77 人。 Granted; options registered to 77 people.
# - 草案的分配表：82 人，期权 3,520,500 份（两名高管 200,000 和 100,000），限制性股票 100,000 股。
#   The draft's allocation: 82 people, those totals, and the two officers' options.
# - 2022 年计划于 2022-11-22 向 3 人授予 510,000 份期权，其中 255,000 份已注销。
#   An earlier plan granted 510,000 options to three people, and half had been cancelled.
# - 估值参数取自草案的预测算。 The valuation inputs are those of the draft's forecast.
# 其余日期、分红、配股、业绩、人员变动，以及 2022 年计划的条款和结局，均为虚构。
# All else is invented, including the earlier plan's terms and its end.

# ---- 定期报告与重大事件，据以确定敏感期 These give the blackouts
- {type: report_date, date: 2024-04-26, kind: quarterly}
- {type: report_date, date: 2024-08-20, kind: half_year}
- {type: report_date, date: 2024-10-29, kind: quarterly}
- {type: report_date, date: 2025-04-15, kind: annual, scheduled: 2025-03-28}   # 推迟披露 postponed
- {type: report_date, date: 2025-08-19, kind: half_year}
- {type: material_event, date: 2025-09-01, disclosed: 2025-09-08}
- {type: report_date, date: 2026-04-14, kind: annual}

# ---- 中途迁入的旧计划：不必补录历史，只录条款和期初余额 An earlier plan, moved in halfway
- type: plan
  date: 2022-11-01
  <<: &earlier_terms
    plan: MW2022
    name: 2022 年股票期权激励计划（模拟条款）
    unit_ratios: true                   # 另乘所在业务单元的系数 times the business unit's ratio
    parts:
      options:
        instrument: option
        price: 120
        quantity: 51万
        schedules:
          standard:
            tranches:
              - {months: [12, 24], share: 50%, year: 2022}
              - {months: [24, 36], share: 50%, year: 2023}
  leavers: {resigned: {keep: nothing}}
- {type: plan_approved, date: 2022-11-18, plan: MW2022}
# 每人每期一行，数量和价格为迁入当日已调整的数。 One row a tranche, as it stood on the day.
- <<: &opening
    {type: opening_balance, date: 2024-04-10, plan: MW2022, part: options, price: 119.50,
     granted_on: 2022-11-22, registered_on: 2022-12-20, granted: 85000}
  participant: E003
  unit: 仓储
  tranche: 1
  cancelled: 85000
- {<<: *opening, participant: E003, tranche: 2, unvested: 85000}
- {<<: *opening, participant: E004, unit: 仓储, tranche: 1, cancelled: 85000}
- {<<: *opening, participant: E004, tranche: 2, unvested: 85000}
- {<<: *opening, participant: E005, unit: 货代, tranche: 1, cancelled: 85000}
- {<<: *opening, participant: E005, tranche: 2, unvested: 85000}
# 变更须写出修订后的全部条款；这里增加了退休的处理。 An amendment restates all; this adds a leaver.
- type: amendment
  date: 2024-09-12
  <<: *earlier_terms
  leavers: {resigned: {keep: nothing}, retired: {keep: vested}}
- {type: unit_result, date: 2024-11-25, unit: 仓储, year: 2023, ratio: 100%}
- {type: unit_result, date: 2024-11-25, unit: 货代, year: 2023, ratio: 80%}
- {type: vesting_check, date: 2024-11-25, plan: MW2022, part: options, tranche: 2}
- {type: termination, date: 2025-05-08, plan: MW2022}   # 股东大会决定终止 ended by the shareholders
- {type: cancellation, date: 2025-05-22, plan: MW2022, part: options}

# ---- 2024：通过、授予（见 roster.jsonl）、登记 Approval, grants and registration
- type: results
  date: 2024-04-12
  year: 2023
  figures: {net_profit: 4亿, share_based_payment: 0.1亿}
- {type: plan_approved, date: 2024-05-06, plan: MW2024}
# 受 6 个月额外限售的部分，另扣一份平值认沽期权的价值。 A put is deducted for the six-month hold.
- &class1
  <<: &black_scholes
    {type: valuation, date: 2024-05-06, plan: MW2024, part: options, method: black_scholes, spot: 54.78}
  schedule: class1
  applies_to: officers
  volatility: [13.34%, 14.28%, 14.46%, 15.26%]
  rate: [1.50%, 2.10%, 2.75%, 2.75%]
- {<<: *class1, applies_to: others, put_years: 0.5, put_volatility: 13.34%, put_rate: 1.30%}
- {<<: *black_scholes, schedule: class2, volatility: [14.28%, 14.46%], rate: [2.10%, 2.75%]}
- {<<: *black_scholes, schedule: class3, volatility: [13.34%, 14.28%], rate: [1.50%, 2.10%]}
- {type: valuation, date: 2024-05-06, plan: MW2024, part: stock, method: intrinsic, spot: 54.78,
   put_years: 0.5, put_volatility: 13.34%, put_rate: 1.30%}
# 81 名期权激励对象中有 4 人在登记前放弃。 Four of the 81 option holders waive.
- {type: waiver, date: 2024-06-03, plan: MW2024, part: options, participant: E078}
- {type: waiver, date: 2024-06-03, plan: MW2024, part: options, participant: E079}
- {type: waiver, date: 2024-06-05, plan: MW2024, part: options, participant: E080}
- {type: waiver, date: 2024-06-12, plan: MW2024, part: options, participant: E081}
- {type: registration, date: 2024-06-20, plan: MW2024, part: options}
- {type: registration, date: 2024-06-20, plan: MW2024, part: stock}
- {type: distribution, date: 2024-07-10, ref: dist-2023, per: 10, cash: 5, diluted_cash: 4.92}

# ---- 2025：5.45 ÷ 4.1 − 1 = 32.9%，达到 30% The target is met
- {type: status_change, date: 2025-03-03, participant: E010, reason: demoted, cut: 40%}
- type: results
  date: 2025-04-15
  year: 2024
  figures: {net_profit: 5.35亿, share_based_payment: 0.1亿}
# 各类激励对象分别考核。 Each class has its own check.
- {type: vesting_check, date: 2025-06-16, plan: MW2024, part: options, schedule: class1, tranche: 1}
- {type: vesting_check, date: 2025-06-16, plan: MW2024, part: options, schedule: class3, tranche: 1}
- {type: vesting_check, date: 2025-06-16, plan: MW2024, part: stock, tranche: 1}
- {type: release, date: 2025-06-23, plan: MW2024, part: stock, tranche: 1}
# 只列几笔行权作示例；其余于行权期届满后失效。 Only a few exercises are shown; the rest expire.
- {type: exercise, date: 2025-07-10, plan: MW2024, part: options, participant: E001, quantity: 50000}
- {type: exercise, date: 2025-07-10, plan: MW2024, part: options, participant: E006, quantity: 5000}
- {type: exercise, date: 2025-07-10, plan: MW2024, part: options, participant: E061, quantity: 8000}
- {type: status_change, date: 2025-09-15, participant: E061, reason: resigned}
# 每 10 股配 2 股，配股价 40 元，股权登记日收盘价 60 元。 Two rights for ten shares.
- {type: rights_issue, date: 2025-11-12, per: 10, rights: 2, price: 40, close: 60}

# ---- 2026：6.1 ÷ 4.1 − 1 = 48.8%，未达 56%，无须个人考核结果 Missed, so no ratings are needed
# 离职一年内从事同类业务：返还收益，另付等额违约金。 Competing: the gain, and as much again.
- {type: clawback, date: 2026-01-12, plan: MW2024, participant: E061, cause: competing,
   amount: 48000, penalty: 48000, due: 2026-03-31}
- {type: clawback_repayment, date: 2026-02-10, plan: MW2024, participant: E061, amount: 48000}
- {type: clawback_repayment, date: 2026-03-27, plan: MW2024, participant: E061, amount: 48000}
- type: results
  date: 2026-04-14
  year: 2025
  figures: {net_profit: 6亿, share_based_payment: 0.1亿}
- {type: vesting_check, date: 2026-04-27, plan: MW2024, part: options, schedule: class1, tranche: 2}
- {type: vesting_check, date: 2026-04-27, plan: MW2024, part: options, schedule: class2, tranche: 1}
- {type: vesting_check, date: 2026-04-27, plan: MW2024, part: options, schedule: class3, tranche: 2}
- {type: vesting_check, date: 2026-04-27, plan: MW2024, part: stock, tranche: 2}
- {type: cancellation, date: 2026-06-22, plan: MW2024, part: options}
- {type: repurchase, date: 2026-06-22, plan: MW2024, part: stock, resolved: 2026-04-27}

# ---- 税务与核算，均为虚构 Tax and the accounts, all invented
# 按月代扣的个税由薪酬系统核算。 Payroll follows the tax that is withheld month by month.
- {type: tax_policy, date: 2024-05-06, paid_through: 2026-12-31}

# ---- 模拟的收盘价，并非真实行情 SIMULATED closes, written by scripts/simulate_prices.py
- {type: share_price, date: 2024-05-06, close: 54.78}
- {type: share_price, date: 2024-05-31, close: 55.00}
- {type: share_price, date: 2024-06-20, close: 57.31}
- {type: share_price, date: 2024-06-28, close: 56.05}
- {type: share_price, date: 2024-07-31, close: 54.27}
- {type: share_price, date: 2024-08-30, close: 51.88}
- {type: share_price, date: 2024-09-30, close: 51.52}
- {type: share_price, date: 2024-10-31, close: 51.42}
- {type: share_price, date: 2024-11-29, close: 50.85}
- {type: share_price, date: 2024-12-31, close: 49.83}
- {type: share_price, date: 2025-01-27, close: 51.62}
- {type: share_price, date: 2025-02-28, close: 53.01}
- {type: share_price, date: 2025-03-31, close: 55.50}
- {type: share_price, date: 2025-04-30, close: 54.06}
- {type: share_price, date: 2025-05-30, close: 52.44}
- {type: share_price, date: 2025-06-23, close: 54.49}
- {type: share_price, date: 2025-06-30, close: 56.67}
- {type: share_price, date: 2025-07-10, close: 55.65}
- {type: share_price, date: 2025-07-31, close: 58.32}
- {type: share_price, date: 2025-08-29, close: 59.08}
- {type: share_price, date: 2025-09-30, close: 58.19}
- {type: share_price, date: 2025-10-31, close: 56.79}
- {type: share_price, date: 2025-11-28, close: 54.86}
- {type: share_price, date: 2025-12-31, close: 55.96}
- {type: share_price, date: 2026-01-30, close: 58.70}
- {type: share_price, date: 2026-02-27, close: 59.40}
- {type: share_price, date: 2026-03-31, close: 61.00}
- {type: share_price, date: 2026-04-30, close: 64.05}
- {type: share_price, date: 2026-05-29, close: 61.74}
- {type: share_price, date: 2026-06-30, close: 63.47}
- {type: share_price, date: 2026-07-31, close: 62.01}
- {type: share_price, date: 2026-08-31, close: 63.99}
- {type: share_price, date: 2026-09-30, close: 65.33}
