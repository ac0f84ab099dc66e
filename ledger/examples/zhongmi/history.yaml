# 模拟的实施过程，并非中密控股的真实记录。roster.jsonl 中的人员、个人数量和考核结果也是模拟的。
# SIMULATED, as is roster.jsonl. Record it together with plan.yaml and roster.jsonl.
#
# 只有以下是公告的事实 Only these are published facts:
# - 2024-12-09 以 15.65 元向 227 人授予 4,603,000 股；2025-01-10 完成登记。
#   Granted and registered on those days: 4,603,000 shares at 15.65 to 227 people.
# - 草案分配给一名副总经理 100,000 股；草案的总费用折合每股 17.27 元。
#   The draft gives one officer 100,000 shares, and its total expense implies 17.27 a share.
# 其余日期、分红、增发、人员变动，以及本公司、行业和各对标企业的业绩，均为虚构。
# All else is invented, including every figure for the company, its industry and its peers.

# ---- 定期报告披露日，据以确定敏感期 Report dates, which give the blackouts
- {type: report_date, date: 2024-10-25, kind: quarterly}
- {type: report_date, date: 2025-04-25, kind: annual}
- {type: report_date, date: 2026-04-24, kind: annual}

# ---- 2024：通过、授予（见 roster.jsonl）、登记 Approval, grants and registration
- {type: results, date: 2024-04-26, year: 2021, figures: {net_profit_deducted: 2.7亿, share_based_payment: 0}}
- {type: results, date: 2024-04-26, year: 2022, figures: {net_profit_deducted: 2.9亿, share_based_payment: 0}}
- {type: results, date: 2024-04-26, year: 2023, figures: {net_profit_deducted: 3.1亿, share_based_payment: 0}}
# 授予前的两次分红使价格由 16.65 降至 15.65。 Two dividends before the grant give the real price.
- {type: distribution, date: 2024-05-28, ref: dist-2023, per: 10, cash: 5}
- {type: distribution, date: 2024-10-15, ref: dist-2024-interim, per: 10, cash: 5}
- {type: plan_approved, date: 2024-11-08, plan: ZM2024}
- {type: grant_conditions_met, date: 2024-12-09, plan: ZM2024}   # 60 日自此起算 starts the 60 days
- {type: valuation, date: 2024-12-09, plan: ZM2024, part: stock, method: given, unit_values: [17.27, 17.27, 17.27]}
- {type: registration, date: 2025-01-10, plan: ZM2024, part: stock}

# ---- 2025：2024 年度业绩，3.72 ÷ 2.9 − 1 = 28.3% The results for 2024
- type: results
  date: 2025-04-25
  year: 2024
  figures: {net_profit_deducted: 3.7亿, share_based_payment: 0.02亿, roe: 13.50%, main_revenue: 14.7亿, revenue: 15亿}
# 董事会剔除一家样本，此后无须其数据。 The board strikes out one peer, whose figures are not needed.
- {type: peer_change, date: 2025-04-25, plan: ZM2024, remove: [301311.SZ]}
# 增长率低于行业均值 30%，但高于对标企业 75 分位值 24%。 Under the mean, but over the percentile.
- type: peer_results
  date: 2025-04-25
  year: 2024
  benchmark: profit_growth
  industry_mean: 30%
  peers:
    {000039.SZ: -30%, 000927.SZ: -9%, 001225.SZ: 12%, 001306.SZ: 33%, 001696.SZ: -21%,
     002430.SZ: 0%, 002598.SZ: 21%, 002611.SZ: 42%, 003036.SZ: -12%, 300007.SZ: 9%,
     300066.SZ: 30%, 300259.SZ: -24%, 300351.SZ: -3%, 300371.SZ: 18%, 301138.SZ: 39%,
     301377.SZ: -15%, 301446.SZ: 6%, 301468.SZ: 27%, 301568.SZ: -27%, 600330.SH: -6%,
     600528.SH: 15%, 603135.SH: 36%, 605286.SH: -18%, 688009.SH: 3%, 873703.BJ: 24%}
- type: peer_results
  date: 2025-04-25
  year: 2024
  benchmark: roe
  industry_mean: 6.2%
  peers:
    {000039.SZ: 2.0%, 000927.SZ: 7.5%, 001225.SZ: 13.0%, 001306.SZ: 6.0%, 001696.SZ: 11.5%,
     002430.SZ: 4.5%, 002598.SZ: 10.0%, 002611.SZ: 3.0%, 003036.SZ: 8.5%, 300007.SZ: 14.0%,
     300066.SZ: 7.0%, 300259.SZ: 12.5%, 300351.SZ: 5.5%, 300371.SZ: 11.0%, 301138.SZ: 4.0%,
     301377.SZ: 9.5%, 301446.SZ: 2.5%, 301468.SZ: 8.0%, 301568.SZ: 13.5%, 600330.SH: 6.5%,
     600528.SH: 12.0%, 603135.SH: 5.0%, 605286.SH: 10.5%, 688009.SH: 3.5%, 873703.BJ: 9.0%}
- {type: distribution, date: 2025-05-27, ref: dist-2024, per: 10, cash: 5}
# 误把 E226 的辞职录在 E225 名下，作废后重录。 Entered for the wrong person, so voided.
- {type: status_change, date: 2025-06-30, participant: E225, reason: resigned, ref: leaver-2025-01}
- {type: void, date: 2025-07-02, event: leaver-2025-01, note: 人员编号录错}
- {type: status_change, date: 2025-06-30, participant: E226, reason: resigned}
# 退休时尚未进入解除限售期，全部加息回购。 No window has opened, so the grace keeps nothing.
- {type: status_change, date: 2025-08-29, participant: E227, reason: retired}
- {type: repurchase, date: 2025-11-20, plan: ZM2024, part: stock, resolved: 2025-10-24, market_price: 36.50}
# 年末预计第二期不能解除限售，只影响费用。 An estimate bears on the expense alone.
- {type: estimate, date: 2025-12-31, plan: ZM2024, part: stock, tranche: 2, ratio: 0%}

# ---- 2026：2025 年度业绩，3.9 ÷ 2.9 − 1 = 34.5%，未达 35% The second target is missed
- {type: new_issue, date: 2026-03-16, shares: 500万}   # 增发不调整价格和数量 adjusts no award
- type: results
  date: 2026-04-24
  year: 2025
  figures: {net_profit_deducted: 3.7亿, share_based_payment: 0.2亿, roe: 13.40%, main_revenue: 15.6亿, revenue: 16亿}
- type: peer_results
  date: 2026-04-24
  year: 2025
  benchmark: profit_growth
  industry_mean: 12%
  peers:
    {000039.SZ: -24%, 000927.SZ: 3%, 001225.SZ: 30%, 001306.SZ: -18%, 001696.SZ: 9%,
     002430.SZ: 36%, 002598.SZ: -12%, 002611.SZ: 15%, 003036.SZ: 42%, 300007.SZ: -6%,
     300066.SZ: 21%, 300259.SZ: 48%, 300351.SZ: 0%, 300371.SZ: 27%, 301138.SZ: -21%,
     301377.SZ: 6%, 301446.SZ: 33%, 301468.SZ: -15%, 301568.SZ: 12%, 600330.SH: 39%,
     600528.SH: -9%, 603135.SH: 18%, 605286.SH: 45%, 688009.SH: -3%, 873703.BJ: 24%}
- type: peer_results
  date: 2026-04-24
  year: 2025
  benchmark: roe
  industry_mean: 6.5%
  peers:
    {000039.SZ: 1.5%, 000927.SZ: 8.0%, 001225.SZ: 2.0%, 001306.SZ: 8.5%, 001696.SZ: 2.5%,
     002430.SZ: 9.0%, 002598.SZ: 3.0%, 002611.SZ: 9.5%, 003036.SZ: 3.5%, 300007.SZ: 10.0%,
     300066.SZ: 4.0%, 300259.SZ: 10.5%, 300351.SZ: 4.5%, 300371.SZ: 11.0%, 301138.SZ: 5.0%,
     301377.SZ: 11.5%, 301446.SZ: 5.5%, 301468.SZ: 12.0%, 301568.SZ: 6.0%, 600330.SH: 12.5%,
     600528.SH: 6.5%, 603135.SH: 13.0%, 605286.SH: 7.0%, 688009.SH: 13.5%, 873703.BJ: 7.5%}
- {type: vesting_check, date: 2026-04-24, plan: ZM2024, part: stock, tranche: 2}
- {type: distribution, date: 2026-05-26, ref: dist-2025, per: 10, cash: 5}
- {type: repurchase, date: 2026-07-15, plan: ZM2024, part: stock, resolved: 2026-04-24, market_price: 34.80}
# 考核可先于解除限售期；第一期 2027 年 1 月才开始。 A check may come before its window opens.
- {type: vesting_check, date: 2026-11-27, plan: ZM2024, part: stock, tranche: 1}

# ---- 模拟的收盘价，并非真实行情 SIMULATED closes, written by scripts/simulate_prices.py
- {type: share_price, date: 2024-12-09, close: 34.00}
- {type: share_price, date: 2024-12-31, close: 34.92}
- {type: share_price, date: 2025-01-10, close: 35.44}
- {type: share_price, date: 2025-01-27, close: 34.06}
- {type: share_price, date: 2025-02-28, close: 35.15}
- {type: share_price, date: 2025-03-31, close: 34.17}
- {type: share_price, date: 2025-04-30, close: 34.03}
- {type: share_price, date: 2025-05-30, close: 33.23}
- {type: share_price, date: 2025-06-30, close: 32.23}
- {type: share_price, date: 2025-07-31, close: 33.07}
- {type: share_price, date: 2025-08-29, close: 33.17}
- {type: share_price, date: 2025-09-30, close: 34.73}
- {type: share_price, date: 2025-10-31, close: 35.04}
- {type: share_price, date: 2025-11-28, close: 34.93}
- {type: share_price, date: 2025-12-31, close: 35.21}
- {type: share_price, date: 2026-01-30, close: 33.77}
- {type: share_price, date: 2026-02-27, close: 33.50}
- {type: share_price, date: 2026-03-31, close: 33.06}
- {type: share_price, date: 2026-04-30, close: 32.13}
- {type: share_price, date: 2026-05-29, close: 31.57}
- {type: share_price, date: 2026-06-30, close: 31.03}
- {type: share_price, date: 2026-07-31, close: 32.02}
- {type: share_price, date: 2026-08-31, close: 32.76}
- {type: share_price, date: 2026-09-30, close: 34.37}
