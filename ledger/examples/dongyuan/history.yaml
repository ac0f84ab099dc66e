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
- {type: share_sale, date: 2023-03-15, participant: E001, quantity: 13000}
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
