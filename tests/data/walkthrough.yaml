# Simulated: two people in one plan of options and Type I stock, through three capital events.
- type: company
  date: 2024-01-02
  name: 示例股份
  code: "000000"
  board: sse_main
  shares: 6亿

- type: plan
  plan: P2024
  date: 2024-06-07
  ratings: {A: 1, B: 1, C: 0.6, D: 0}
  repurchase: {company_target: with_interest}
  leavers:
    resigned: {keep: nothing}
    laid_off: {repurchase: with_interest, keep: nothing}
    retired: {waive_rating: true, keep: everything}
  parts:
    options:
      instrument: option
      quantity: 10万
      price: 21.07
      schedules:
        standard: &from_grant
          tranches:
            - year: 2024
              share: 0.4
              months: [12, 24]
              condition: {at_least: 0.15, metric: net_profit, growth_over: [2023]}
            - year: 2025
              share: 0.3
              months: [24, 36]
              condition:
                any:
                  - {at_least: 17.25亿, metric: net_profit}
                  - {at_least: 32.25亿, metric: net_profit, sum_of: [2024, 2025]}
            - year: 2026
              share: 0.3
              months: [36, 48]
              condition:
                steps: [{ratio: 0.8, at_least: 0.4}, {ratio: 1, at_least: 0.5}]
                metric: net_profit
                growth_over: [2023]
    stock:
      instrument: restricted_type1
      quantity: 10万
      price: 13.17
      schedules:
        standard: {<<: *from_grant, from: registration}

- {date: 2024-04-09, type: results, year: 2023, figures: {net_profit: 13亿}}
- {date: 2024-06-21, type: plan_approved, plan: P2024}
- {date: 2024-06-21, type: grant, participant: E001, plan: P2024, part: options, quantity: 10001}
- {date: 2024-06-21, type: grant, participant: E001, plan: P2024, part: stock, quantity: 10001}
- {date: 2024-06-21, type: grant, participant: E002, plan: P2024, part: stock, quantity: 5000}
- {date: 2024-07-25, type: registration, plan: P2024, part: options}
- {date: 2024-07-25, type: registration, plan: P2024, part: stock}
- {date: 2025-03-31, type: status_change, participant: E002, reason: laid_off}
- {date: 2025-04-18, type: results, year: 2024, figures: {net_profit: 14.95亿}}
- {date: 2025-04-18, type: rating, participant: E001, year: 2024, grade: C}
- {date: 2025-05-20, type: distribution, ref: dist-2024, per: 10, bonus: 3, cash: 4, diluted_cash: 3.9}
- {date: 2025-07-18, type: vesting_check, plan: P2024, part: options, tranche: 1}
- {date: 2025-07-18, type: vesting_check, plan: P2024, part: stock, tranche: 1}
- {date: 2025-08-05, type: release, plan: P2024, part: stock, tranche: 1}
- {date: 2025-09-10, type: exercise, participant: E001, plan: P2024, part: options, quantity: 2000}
- {date: 2025-09-22, type: repurchase, plan: P2024, part: stock, resolved: 2025-07-18}
- {date: 2025-09-22, type: cancellation, plan: P2024, part: options}
- {date: 2025-11-12, type: rights_issue, per: 10, rights: 2, price: 12, close: 24}
- {date: 2026-03-16, type: split, old: 3, new: 1}
