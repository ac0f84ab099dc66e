# 模拟的实施过程，并非九丰能源的真实记录。roster.jsonl 中的人员、个人数量和考核结果也是模拟的。
# SIMULATED, as is roster.jsonl. Record it together with plan.yaml and roster.jsonl.
#
# 只有以下是公告的事实 Only these are published facts:
# - 2024-06-21 向 134 人授予限制性股票和期权各 2,348,500；2024-07-25 完成登记。
#   Granted and registered on those days: 2,348,500 of each part to 134 people.
# - 2025-07-18 认定 923,560 股可解除限售、35,640 股待回购；2025-08-05 上市流通。
#   923,560 shares passed and 35,640 were to be repurchased; the first traded from 2025-08-05.
# - 估值参数取自草案的预测算。 The valuation inputs are those of the draft's forecast.
# 其余日期、分红、业绩和人员变动均为虚构。预留部分未授出，到期失效。
# All other dates, dividends, results and leavers are invented. The reserve lapses ungranted.

# ---- 定期报告披露日，据以确定敏感期 Report dates, which give the blackouts
- {type: report_date, date: 2024-08-20, kind: half_year}
- {type: report_date, date: 2024-10-25, kind: quarterly}
- {type: report_date, date: 2025-04-18, kind: annual}
- {type: report_date, date: 2025-04-25, kind: quarterly}
- {type: report_date, date: 2025-08-19, kind: half_year}
- {type: report_date, date: 2025-10-28, kind: quarterly}
- {type: report_date, date: 2026-04-17, kind: annual}
- {type: report_date, date: 2026-04-24, kind: quarterly}
- {type: report_date, date: 2026-08-18, kind: half_year}
# 计划约定敏感期随新规变化；自此改按 15 日和 5 日。 The plan follows newer, shorter rules.
- {type: blackout_rule, date: 2025-01-01, annual: 15, half_year: 15, quarterly: 5, forecast: 5, flash: 5}

# ---- 2024：通过、授予（见 roster.jsonl）、登记 Approval, grants and registration
- {type: plan_approved, date: 2024-06-21, plan: JF2024}
- {type: valuation, date: 2024-06-21, plan: JF2024, part: stock, method: intrinsic, spot: 26.09}
- type: valuation
  date: 2024-06-21
  plan: JF2024
  part: options
  method: black_scholes
  spot: 26.09
  volatility: [13.52%, 13.53%, 14.69%]  # 每期一个 one a tranche
  rate: [1.50%, 2.10%, 2.75%]
  dividend_yield: 2.6281%               # 公告的摊销表实按 2.63% 算出 its table was made with 2.63%
- {type: registration, date: 2024-07-25, plan: JF2024, part: stock}
- {type: registration, date: 2024-07-25, plan: JF2024, part: options}
- {type: share_capital, date: 2024-07-25, shares: 635299500}   # 加上新发行的 2,348,500 股
- {type: distribution, date: 2024-10-15, ref: dist-2024-interim, per: 10, cash: 4}   # 每 10 股派 4 元

# ---- 2025：第一期 The first tranche
# 两名离职者各持 16,500 股；E132 持 16,500 股，考核为 C，第一期 6,600 股的 40% 失效。
# To repurchase: 2 × 16,500 + 2,640 = 35,640. Passed: 939,400 − 2 × 6,600 − 2,640 = 923,560.
- {type: status_change, date: 2024-12-16, participant: E133, reason: resigned}
- {type: status_change, date: 2025-03-31, participant: E134, reason: laid_off}
- type: results
  date: 2025-04-18
  year: 2024
  figures: {net_profit: 15.2亿, share_based_payment: 0.15亿, convertible_bond_cost: 0.25亿, goodwill_impairment: 0}
# 有库存股时，已登记的限制性股票按 cash 调整，期权按摊薄后的 diluted_cash 调整。
# With treasury shares, registered stock takes the declared cash and options the diluted.
- {type: distribution, date: 2025-05-20, ref: dist-2024, per: 10, cash: 4, diluted_cash: 3.9}
- {type: vesting_check, date: 2025-07-18, plan: JF2024, part: stock, tranche: 1}
- {type: vesting_check, date: 2025-07-18, plan: JF2024, part: options, tranche: 1}
- {type: release, date: 2025-08-05, plan: JF2024, part: stock, tranche: 1}
# 只列几笔行权作示例；其余的第一期期权于 2026-06-19 到期失效。
# Only a few exercises are shown. The rest of the first tranche expires on 2026-06-19.
- {type: exercise, date: 2025-09-10, plan: JF2024, part: options, participant: E001, quantity: 3000}
- {type: exercise, date: 2025-09-10, plan: JF2024, part: options, participant: E002, quantity: 4000}
- {type: exercise, date: 2025-11-12, plan: JF2024, part: options, participant: E003, quantity: 2500}
- {type: resolution, date: 2025-07-18, plan: JF2024, part: stock}
- {type: repurchase, date: 2025-09-22, plan: JF2024, part: stock}
- {type: cancellation, date: 2025-09-22, plan: JF2024, part: options}

# ---- 2026：第二期 The second tranche
- {type: status_change, date: 2025-12-31, participant: E010, reason: retired}
- {type: status_change, date: 2026-01-15, participant: E020, reason: died_off_duty, heir: 继承人020}
# 当年 17.1 亿未达 17.25 亿，但两年累计 32.7 亿达标。 The year misses; the two years' sum passes.
- type: results
  date: 2026-04-17
  year: 2025
  figures: {net_profit: 16.7亿, share_based_payment: 0.2亿, convertible_bond_cost: 0.2亿, goodwill_impairment: 0}
# 每 10 股派 5 元并转增 3 股。 A cash dividend with bonus shares.
- {type: distribution, date: 2026-05-20, ref: dist-bonus, per: 10, cash: 5, bonus: 3}
- {type: vesting_check, date: 2026-07-17, plan: JF2024, part: stock, tranche: 2}
- {type: vesting_check, date: 2026-07-17, plan: JF2024, part: options, tranche: 2}
- {type: release, date: 2026-08-05, plan: JF2024, part: stock, tranche: 2}
- {type: exercise, date: 2026-09-10, plan: JF2024, part: options, participant: E001, quantity: 2000}
- {type: resolution, date: 2026-07-17, plan: JF2024, part: stock}
- {type: repurchase, date: 2026-09-21, plan: JF2024, part: stock}
- {type: cancellation, date: 2026-09-21, plan: JF2024, part: options}

# ---- 税务与核算，均为虚构 Tax and the accounts, all invented
# 按月代扣的个税由薪酬系统核算。 Payroll follows the tax that is withheld month by month.
- {type: tax_policy, date: 2024-06-21, paid_through: 2026-12-31}
# E001 备案后可在 36 个月内缴纳，已缴一部分。 E001 has 36 months to pay, and has paid a part.
- {type: tax_deferral, date: 2025-09-12, plan: JF2024, participant: E001}
- {type: tax_payment, date: 2026-03-10, participant: E001, amount: 2000}
# 未注明的人员计入母公司管理费用。 Anyone else is in the parent's management.
- {type: employment, date: 2024-06-21, participant: E002, category: selling}
- {type: employment, date: 2024-06-21, participant: E003, category: research, entity: 示例子公司}
- {type: employment, date: 2025-07-01, participant: E004, entity: 示例子公司}

# ---- 模拟的收盘价，并非真实行情 SIMULATED closes, written by scripts/simulate_prices.py
- {type: share_price, date: 2024-06-21, close: 26.09}
- {type: share_price, date: 2024-06-28, close: 27.42}
- {type: share_price, date: 2024-07-25, close: 26.54}
- {type: share_price, date: 2024-07-31, close: 26.17}
- {type: share_price, date: 2024-08-30, close: 26.22}
- {type: share_price, date: 2024-09-30, close: 27.24}
- {type: share_price, date: 2024-10-31, close: 28.24}
- {type: share_price, date: 2024-11-29, close: 28.83}
- {type: share_price, date: 2024-12-31, close: 28.57}
- {type: share_price, date: 2025-01-27, close: 28.17}
- {type: share_price, date: 2025-02-28, close: 27.44}
- {type: share_price, date: 2025-03-31, close: 27.93}
- {type: share_price, date: 2025-04-30, close: 28.52}
- {type: share_price, date: 2025-05-30, close: 28.91}
- {type: share_price, date: 2025-06-30, close: 27.70}
- {type: share_price, date: 2025-07-31, close: 27.45}
- {type: share_price, date: 2025-08-05, close: 26.32}
- {type: share_price, date: 2025-08-29, close: 27.35}
- {type: share_price, date: 2025-09-10, close: 27.43}
- {type: share_price, date: 2025-09-30, close: 27.51}
- {type: share_price, date: 2025-10-31, close: 28.14}
- {type: share_price, date: 2025-11-12, close: 28.08}
- {type: share_price, date: 2025-11-28, close: 27.18}
- {type: share_price, date: 2025-12-31, close: 26.75}
- {type: share_price, date: 2026-01-30, close: 26.91}
- {type: share_price, date: 2026-02-27, close: 27.34}
- {type: share_price, date: 2026-03-31, close: 28.62}
- {type: share_price, date: 2026-04-30, close: 28.31}
- {type: share_price, date: 2026-05-29, close: 21.37}
- {type: share_price, date: 2026-06-30, close: 22.03}
- {type: share_price, date: 2026-07-31, close: 21.81}
- {type: share_price, date: 2026-08-05, close: 21.70}
- {type: share_price, date: 2026-08-31, close: 21.85}
- {type: share_price, date: 2026-09-10, close: 22.05}
- {type: share_price, date: 2026-09-30, close: 21.45}
