# 模拟的实施过程，并非东源物流的真实记录。roster.jsonl 中的姓名、任期和考核结果也是模拟的。
# SIMULATED, as is roster.jsonl. Record it together with plan.yaml and roster.jsonl.
#
# 只有以下是公告的事实 Only these are published facts:
# - 草案的分配表：7 人的职务和数量，共 540,000 股。 The draft's seven titles and quantities.
# - 草案按每股 1.48 元测算公允价值。 The draft's fair value of 1.48 a share.
# 全部日期，以及分红、拆细、业绩、减持、人员变动和控制权变更，均为虚构。
# Every date is invented, as are the dividends, split, results, sale, leaver and change of control.

# ---- 定期报告披露日；本计划在半年报前不设敏感期 This plan has no blackout before a half-year report
- {type: report_date, date: 2021-08-20, kind: half_year}
- {type: report_date, date: 2022-04-26, kind: annual}
- {type: report_date, date: 2023-04-25, kind: annual}

# ---- 2021：通过、授予（见 roster.jsonl）、登记 Approval, grants and registration
- {type: plan_approved, date: 2021-07-22, plan: DY2021}
- {type: valuation, date: 2021-07-30, plan: DY2021, part: stock, method: intrinsic, spot: 1.48}
- {type: registration, date: 2021-09-06, plan: DY2021, part: stock}

# ---- 2022：第一期 The first tranche
- {type: results, date: 2022-04-26, year: 2021, figures: {revenue: 1.7亿}}
# 分红由公司代收，价格仍为 1.20。 The company holds the dividend, and the price stays.
- {type: distribution, date: 2022-06-15, ref: dist-2021, per: 10, cash: 0.5}
- {type: vesting_check, date: 2022-09-08, plan: DY2021, part: stock, tranche: 1}
- {type: release, date: 2022-09-20, plan: DY2021, part: stock, tranche: 1}

# ---- 2023：第二期 The second tranche
# 董事会决定回购辞职者未解除限售的股票。 The entry carries the board's choice.
- {type: status_change, date: 2023-02-28, participant: E004, reason: resigned, keep: nothing}
# 高管每年至多转让所持股份的 25%：52,500 × 25% = 13,125。 Within an officer's yearly quarter.
- {type: share_sale, date: 2023-03-15, participant: E001, quantity: 13000, proceeds: 22100}
- {type: results, date: 2023-04-25, year: 2022, figures: {revenue: 1.77亿}}   # 含本数 just enough
- {type: repurchase, date: 2023-05-18, plan: DY2021, part: stock, resolved: 2023-04-25}
- {type: distribution, date: 2023-06-14, ref: dist-2022, per: 10, cash: 0.6}
- {type: vesting_check, date: 2023-09-08, plan: DY2021, part: stock, tranche: 2}
- {type: release, date: 2023-09-20, plan: DY2021, part: stock, tranche: 2}
- {type: split, date: 2023-11-15, old: 1, new: 2}   # 1 股拆为 2 股 the price halves to 0.60

# ---- 2024：控制权变更，计划终止，第三期按授予价格回购 A change of control ends the plan
- {type: change_of_control, date: 2024-03-18}
- {type: repurchase, date: 2024-05-20, plan: DY2021, part: stock, resolved: 2024-03-28}
# 结账后，补录或更正此日及以前的记录须填 override。 From now on, back-dating needs an override.
- {type: period_close, date: 2024-12-31}

# ---- 税务与核算，均为虚构 Tax and the accounts, all invented
# 按月代扣的个税由薪酬系统核算。 Payroll follows the tax that is withheld month by month.
- {type: tax_policy, date: 2021-07-22, paid_through: 2026-12-31}
# 挂牌公司备案后，递延至转让时纳税。 On NEEQ, a filing puts the tax off until a sale.
- {type: tax_deferral, date: 2022-10-10, plan: DY2021}

# ---- 模拟的收盘价，并非真实行情 SIMULATED closes, written by scripts/simulate_prices.py
- {type: share_price, date: 2021-07-30, close: 1.48}
- {type: share_price, date: 2021-08-31, close: 1.52}
- {type: share_price, date: 2021-09-06, close: 1.54}
- {type: share_price, date: 2021-09-30, close: 1.61}
- {type: share_price, date: 2021-10-29, close: 1.55}
- {type: share_price, date: 2021-11-30, close: 1.48}
- {type: share_price, date: 2021-12-31, close: 1.51}
- {type: share_price, date: 2022-01-28, close: 1.53}
- {type: share_price, date: 2022-02-28, close: 1.60}
- {type: share_price, date: 2022-03-31, close: 1.58}
- {type: share_price, date: 2022-04-29, close: 1.60}
- {type: share_price, date: 2022-05-31, close: 1.66}
- {type: share_price, date: 2022-06-30, close: 1.63}
- {type: share_price, date: 2022-07-29, close: 1.70}
- {type: share_price, date: 2022-08-31, close: 1.76}
- {type: share_price, date: 2022-09-20, close: 1.82}
- {type: share_price, date: 2022-09-30, close: 1.77}
- {type: share_price, date: 2022-10-31, close: 1.72}
- {type: share_price, date: 2022-11-30, close: 1.74}
- {type: share_price, date: 2022-12-30, close: 1.77}
- {type: share_price, date: 2023-01-31, close: 1.82}
- {type: share_price, date: 2023-02-28, close: 1.83}
- {type: share_price, date: 2023-03-31, close: 1.81}
- {type: share_price, date: 2023-04-28, close: 1.83}
- {type: share_price, date: 2023-05-31, close: 1.82}
- {type: share_price, date: 2023-06-30, close: 1.74}
- {type: share_price, date: 2023-07-31, close: 1.79}
- {type: share_price, date: 2023-08-31, close: 1.78}
- {type: share_price, date: 2023-09-20, close: 1.85}
- {type: share_price, date: 2023-09-28, close: 1.91}
- {type: share_price, date: 2023-10-31, close: 1.84}
- {type: share_price, date: 2023-11-30, close: 0.91}
- {type: share_price, date: 2023-12-29, close: 0.88}
- {type: share_price, date: 2024-01-31, close: 0.86}
- {type: share_price, date: 2024-02-29, close: 0.83}
- {type: share_price, date: 2024-03-29, close: 0.84}
- {type: share_price, date: 2024-04-30, close: 0.86}
- {type: share_price, date: 2024-05-31, close: 0.83}
- {type: share_price, date: 2024-06-28, close: 0.81}
- {type: share_price, date: 2024-07-31, close: 0.79}
- {type: share_price, date: 2024-08-30, close: 0.76}
- {type: share_price, date: 2024-09-30, close: 0.76}
- {type: share_price, date: 2024-10-31, close: 0.75}
- {type: share_price, date: 2024-11-29, close: 0.75}
- {type: share_price, date: 2024-12-31, close: 0.79}
- {type: share_price, date: 2025-01-27, close: 0.81}
- {type: share_price, date: 2025-02-28, close: 0.78}
- {type: share_price, date: 2025-03-31, close: 0.75}
- {type: share_price, date: 2025-04-30, close: 0.72}
- {type: share_price, date: 2025-05-30, close: 0.72}
- {type: share_price, date: 2025-06-30, close: 0.72}
- {type: share_price, date: 2025-07-31, close: 0.73}
- {type: share_price, date: 2025-08-29, close: 0.71}
- {type: share_price, date: 2025-09-30, close: 0.71}
- {type: share_price, date: 2025-10-31, close: 0.69}
- {type: share_price, date: 2025-11-28, close: 0.67}
- {type: share_price, date: 2025-12-31, close: 0.69}
- {type: share_price, date: 2026-01-30, close: 0.69}
- {type: share_price, date: 2026-02-27, close: 0.70}
- {type: share_price, date: 2026-03-31, close: 0.73}
- {type: share_price, date: 2026-04-30, close: 0.72}
- {type: share_price, date: 2026-05-29, close: 0.75}
- {type: share_price, date: 2026-06-30, close: 0.72}
- {type: share_price, date: 2026-07-31, close: 0.70}
- {type: share_price, date: 2026-08-31, close: 0.69}
- {type: share_price, date: 2026-09-30, close: 0.71}
