# 九丰能源（605090）2024 年限制性股票与股票期权激励计划。条款取自草案摘要，可复制本文件作模板。
# Jiufeng Energy: Type I stock and options, each with a reserve. Real terms; copy it as a template.
#
# 公告的瑕疵 Flaws in the announcement:
# - 限制性股票的预留比例有一处印作 5.0256%，应为 15.0256%。
#   The stock reserve is once printed as 5.0256% for 15.0256%.
# - 摘要未列回购价格的调整公式，这里采用通行公式。
#   The summary has no formulas for the repurchase price, so the usual ones apply.

- type: company
  date: 2024-06-06
  name: 江西九丰能源股份有限公司
  code: "605090"
  board: sse_main                       # 上交所主板 Shanghai main board
  shares: 63295.10万                    # 草案公告时的总股本 share capital at the draft

- type: plan
  date: 2024-06-06                      # 草案落款日，价格自此随除权除息调整 adjusts from this day
  plan: JF2024                          # 自定的计划编号，其他记录凭此引用 your own id for the plan
  name: 2024 年限制性股票与股票期权激励计划
  life_months: 60                       # 有效期，自授予日起算 life, from the grant
  life_from: grant
  reference_prices: {前1个交易日: 26.3286, 前20个交易日: 26.2457}   # 交易均价 average prices
  change_of_control: continues          # 控制权变更、合并、分立均不影响本计划 the plan goes on

  limits:
    all_plans: 10%                      # 全部有效计划占总股本的上限 all live plans
    person: 1%                          # 单人上限 one person
    reserve: 20%                        # 预留占本计划的上限 the reserve's share
    grant_days: 60                      # 股东大会通过后完成授予登记的天数 to grant and register
    grant_days_from: approval           # 只从股东大会通过之日起算 from the approval alone
    reserve_months: 12                  # 逾期未授出的预留失效 then the reserve lapses
    # 不得参与的人员；后两类含其配偶、父母、子女。 The last two include close family.
    excluded_roles:
      [director, outside_director, independent_director, supervisor, officer, major_holder, controller]

  # 各类报告公告前不得授予限制性股票、不得行权的天数。 Days barred before each report.
  blackout: {annual: 30, half_year: 30, quarterly: 10, forecast: 10, flash: 10}

  ratings: {A: 100%, B: 100%, C: 60%, D: 0%}   # 个人考核等级与比例 individual ratios

  # 按失效原因确定回购价格；未列出的原因按授予价格。 By cause; any other gets the grant price.
  repurchase:
    company_target: with_interest       # 公司业绩未达标：授予价格加同期存款利息
    rating: grant_price                 # 个人考核未达标：授予价格
    # 以下用于 termination 记录的 reason 与 at_fault。 For a termination's reason and at_fault.
    company_barred: with_interest       # 公司出现不得实行股权激励的情形 such as an adverse audit
    at_fault: grant_price               # 对该情形负有个人责任者 those responsible for it

  # 个人异动。status_change 记录的 reason 填左侧的键。 A status_change names one of these keys.
  # keep：nothing 全部失效，vested 保留已通过考核的部分，everything 全部保留，board 录入时选定。
  leavers:
    transferred: {keep: everything}                                 # 正常职务变更
    incompetent: {keep: nothing, repurchase: grant_price}           # 不能胜任而调岗或解聘
    misconduct: {keep: nothing, repurchase: grant_price}            # 违法违纪而调岗或解聘
    disqualified: {keep: nothing, repurchase: grant_price}          # 丧失激励对象资格
    became_supervisor: {keep: nothing, repurchase: with_interest}   # 改任监事、独立董事等
    resigned: {keep: nothing, repurchase: grant_price}              # 辞职
    laid_off: {keep: nothing, repurchase: grant_price}              # 被裁员
    contract_ended: {keep: nothing, repurchase: grant_price}        # 合同到期不续签
    retired: {keep: everything, waive_rating: true}                 # 退休，免个人考核
    retired_rehired: {keep: everything}                             # 退休返聘，仍须考核
    disabled_on_duty: {keep: everything, waive_rating: true}        # 因执行职务丧失劳动能力
    disabled_off_duty: {keep: nothing, repurchase: with_interest}   # 非因工；期权另见下文
    died_on_duty: {keep: everything, waive_rating: true}            # 因执行职务身故，继承人持有
    died_off_duty: {keep: nothing, repurchase: with_interest}       # 其他原因身故；期权另见下文
    other: {keep: board, repurchase: board, waive_rating: board}    # 由薪酬与考核委员会认定

  parts:
    stock:
      instrument: restricted_type1      # 第一类限制性股票
      price: 13.17
      quantity: 282.85万                # 含预留 includes the reserve
      reserve: 42.50万
      dividends: paid                   # 分红归本人，回购价格相应扣减 the repurchase price falls
      price_floor: 1                    # 派息调整后须大于 1 after a dividend
      schedules:
        # 首次授予：解除限售期自授予日起算，限售期自登记完成日起算，两者都须届满。
        # First round: the windows count from the grant, and the lock-up from registration.
        standard:
          rounds: first
          from: grant
          lock_from: registration
          tranches: &three_tranches     # & 给这一段命名，下文用 * 引用 named here, reused below
            - months: [12, 24]          # 满 12 个月起，至 24 个月内 the window
              share: 40%
              year: 2024                # 考核年度 the year assessed
              condition:
                # 归母净利润，加回股份支付费用、可转债计提的财务费用和商誉减值。
                # 股份支付含全部有效的激励计划和员工持股计划；可转债只算考核期内发行的。
                # Count every live incentive or employee share plan, but only bonds issued in 2024-2026.
                # Each year's results must give all four figures, with 0 where there is none.
                <<: &profit
                  metric: net_profit
                  add_back: [share_based_payment, convertible_bond_cost, goodwill_impairment]
                at_least: 150000万
            - months: [24, 36]
              share: 30%
              year: 2025
              condition:
                any:                    # 当年或累计，满足其一即可 the year's or the cumulative
                  - {<<: *profit, at_least: 172500万}
                  - {<<: *profit, sum_of: [2024, 2025], at_least: 322500万}
            - months: [36, 48]
              share: 30%
              year: 2026
              condition:
                any:
                  - {<<: *profit, at_least: 198375万}
                  - {<<: *profit, sum_of: [2024, 2025, 2026], at_least: 520875万}
        # 预留部分：按授予日在 2024 年三季报披露之前或之后，自动选用。
        # The reserve's schedule follows from its grant date and the report_date of 2024 Q3.
        reserve_early: &reserve_early
          rounds: reserve
          granted_before: 2024Q3
          from: grant
          tranches: *three_tranches
        reserve_late: &reserve_late
          rounds: reserve
          granted_after: 2024Q3
          from: grant
          tranches:
            - months: [12, 24]
              share: 50%
              year: 2025
              condition: {<<: *profit, at_least: 172500万}
            - months: [24, 36]
              share: 50%
              year: 2026
              condition:
                any:
                  - {<<: *profit, at_least: 198375万}
                  - {<<: *profit, sum_of: [2025, 2026], at_least: 370875万}

    options:
      instrument: option                # 股票期权
      price: 21.07
      self_priced: true                 # 自主定价 it declares its own pricing
      reference_share: 80%              # 不低于较高交易均价的比例 of the higher average
      quantity: 282.85万
      reserve: 42.50万
      price_floor: 0                    # 派息调整后须为正数 need only stay positive
      leavers:                          # 优先于上表：已获准行权的期权可保留 vested options stay
        disabled_off_duty: {keep: vested}
        died_off_duty: {keep: vested}
      schedules:
        standard: {rounds: first, from: grant, tranches: *three_tranches}
        reserve_early: *reserve_early
        reserve_late: *reserve_late
