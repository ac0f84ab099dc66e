# 达嘉维康（301126）2023 年限制性股票与股票期权激励计划。条款取自草案，可复制本文件作模板。
# Dajia Weikang: Type II stock, and options with a reserve. Real terms; copy it as a template.
#
# 公告的瑕疵 Flaws in the announcement:
# - 两张摊销表都不能由所列参数算出，见 history.yaml 的估值记录。
#   Neither expense table follows from the stated inputs: see the valuations in history.yaml.
# - 期权考核提到“触发值”，但每年只设一个目标。 It mentions a trigger, but sets one target a year.
# - 后一种预留安排自“登记完成/授予之日”起算，二者未择一，这里取授予日。
#   The late reserve counts from "registration/grant". This file takes the grant.

- type: company
  date: 2023-12-29
  name: 湖南达嘉维康医药产业股份有限公司
  code: "301126"
  board: chinext                        # 创业板
  shares: 20650.57万                    # 草案公告时的总股本 share capital at the draft

- type: plan
  date: 2023-12-29                      # 草案只署 2023 年 12 月，日为假定 the day of the month is assumed
  plan: DJ2023                          # 自定的计划编号，其他记录凭此引用 your own id for the plan
  name: 2023 年限制性股票与股票期权激励计划
  life_months: 60                       # 有效期，自首次授予日起算 life, from the first grant
  life_from: grant
  reference_prices: {前1个交易日: 12.56, 前120个交易日: 13.76}   # 交易均价 average prices
  # 触发重大资产重组或公司不再存续时由股东大会决定，在该记录的 outcome 中填写。
  # After a major restructuring the shareholders decide, and the entry's outcome says how.
  change_of_control: continues

  limits:
    all_plans: 20%                      # 全部有效计划占总股本的上限 all live plans
    person: 1%                          # 单人上限 one person
    grant_days: 60                      # 股东大会通过后完成授予登记的天数 to grant and register
    grant_days_from: approval           # 只从股东大会通过之日起算 from the approval alone
    reserve_months: 12                  # 逾期未授出的预留失效 then the reserve lapses
    # 不得参与的人员。实际控制人可以参与。 The controller may take part, and does.
    excluded_roles: [independent_director, supervisor, foreigner]

  # 各类报告公告前不得归属、不得行权的天数。 Days barred before each report.
  blackout: {annual: 30, half_year: 30, quarterly: 10, forecast: 10, flash: 10}

  ratings: {A: 100%, B+: 100%, B: 90%, C: 0%, D: 0%}   # 个人考核等级与系数 individual ratios

  # 个人异动。status_change 记录的 reason 填左侧的键。两种工具失效时都不涉及回购。
  # A status_change names one of these keys. Neither instrument is ever repurchased.
  # keep：nothing 全部失效，everything 全部保留；board 表示录入时须填写董事会的决定。
  leavers:
    transferred: {keep: everything}                             # 职务变更
    incompetent: {keep: nothing}                                # 不能胜任而调岗或解聘
    misconduct: {keep: nothing}                                 # 违法违纪、个人过错
    disqualified: {keep: nothing}                               # 丧失激励对象资格
    resigned: {keep: nothing}                                   # 辞职
    laid_off: {keep: nothing}                                   # 被裁员
    contract_ended: {keep: nothing}                             # 合同到期不续约或协商解除
    dismissed: {keep: nothing}                                  # 被辞退
    disabled_on_duty: {keep: everything, waive_rating: board}   # 因执行职务丧失劳动能力
    disabled_off_duty: {keep: nothing}                          # 非因执行职务丧失劳动能力
    died_on_duty: {keep: everything, waive_rating: board}       # 身故不分原因，由继承人继承
    died_off_duty: {keep: everything, waive_rating: board}
    retired: {keep: board, waive_rating: board}                 # 计划未规定退休 the plan is silent
    other: {keep: board, waive_rating: board}                   # 其他情况由董事会认定

  parts:
    stock:
      instrument: restricted_type2      # 第二类限制性股票：归属时才缴款、登记 paid for on delivery
      price: 6.88
      quantity: 126万                   # 无预留 no reserve
      price_floor: 1                    # 派息调整后须大于 1 after a dividend
      min_service_months: 12            # 归属前须任职满 12 个月，按 hired 计算 from the hire date
      schedules:
        standard:
          from: grant
          tranches: &three_tranches     # & 给这一段命名，下文用 * 引用 named here, reused below
            - months: [12, 24]          # 满 12 个月起，至 24 个月内 the window
              share: 40%
              year: 2024                # 考核年度 the year assessed
              condition:
                <<: &growth
                  metric: net_profit_deducted   # 扣非归母净利润 less non-recurring items
                  add_back: [plan_cost]         # 只加回本计划的激励成本 this plan's cost alone
                  growth_over: [2023]
                  round_percent: 2              # 百分数先四舍五入到两位小数 14.995% counts as 15.00%
                at_least: 15%
            - {months: [24, 36], share: 30%, year: 2025, condition: &target_2025 {<<: *growth, at_least: 30%}}
            - {months: [36, 48], share: 30%, year: 2026, condition: &target_2026 {<<: *growth, at_least: 45%}}

    options:
      instrument: option                # 股票期权
      price: 13.76
      quantity: 344万                   # 含预留 includes the reserve
      reserve: 50万
      price_floor: 1
      min_price: par                    # 任何调整都不得低于面值 after any event
      schedules:
        standard: {rounds: first, from: grant, tranches: *three_tranches}
        # 预留部分：按授予日在 2024 年年报披露之前或之后，自动选用。
        # The reserve's schedule follows from its grant date and the 2024 annual report's.
        reserve_early: {rounds: reserve, granted_before: "2024", from: grant, tranches: *three_tranches}
        reserve_late:
          rounds: reserve
          granted_after: "2024"
          from: grant
          tranches:
            - {months: [12, 24], share: 50%, year: 2025, condition: *target_2025}
            - {months: [24, 36], share: 50%, year: 2026, condition: *target_2026}
