# 密尔克卫（603713）2024 年股票期权与限制性股票激励计划。条款取自 2024-04-19 的草案修订稿。
# Milkyway: options for three classes of holder, and Type I stock. Real terms; copy it as a template.
#
# 公告的瑕疵 Flaws in the announcement:
# - 未披露三类激励对象各自的期权数量，期权的摊销表无法复算。
#   It does not split the options between the classes, so their expense table cannot be rebuilt.

- type: company
  date: 2024-04-10
  name: 密尔克卫智能供应链服务集团股份有限公司
  code: "603713"
  board: sse_main                       # 上交所主板 Shanghai main board
  shares: 16429.3629万                  # 2024-04-10 的总股本 share capital on that day

- type: plan
  date: 2024-04-12                      # 草案公告日，据定价基准日 04-11 推定 the first draft, inferred
  plan: MW2024                          # 自定的计划编号，其他记录凭此引用 your own id for the plan
  name: 2024 年股票期权与限制性股票激励计划
  life_months: 60                       # 有效期，自授予日起算 life, from the grant
  life_from: grant
  reference_prices: {前1个交易日: 54.20, 前60个交易日: 47.33}   # 交易均价 average prices
  change_of_control: board              # 控制权变更、合并、分立时由董事会决定是否终止 the board decides

  limits:
    all_plans: 10%                      # 全部有效计划占总股本的上限 all live plans
    # 不在本台账内的有效计划：2021 年计划。2022 年计划（25.50 万份）由 history.yaml 迁入，不重复计。
    # Live plans held elsewhere: that of 2021. history.yaml moves in that of 2022.
    other_plans: 320.19万
    person: 1%                          # 单人上限 one person
    # 授予条件晚于股东大会才成就的，录 grant_conditions_met，60 日改从该日起算。
    # If the grant conditions are met after the approval, a grant_conditions_met starts the days.
    grant_days: 60                      # 股东大会通过后完成授予登记的天数 to grant and register
    # 不得参与的人员；后两类含其配偶、父母、子女。 The last two include close family.
    excluded_roles: [independent_director, supervisor, major_holder, controller]

  # 各类报告公告前不得授予限制性股票、不得行权的天数。 Days barred before each report.
  blackout: {annual: 30, half_year: 30, quarterly: 10, forecast: 10, flash: 10}

  ratings: {优秀: 100%, 良好: 100%, 合格: 0%, 不合格: 0%}   # “合格”也不得行权 a bare pass earns nothing

  # 按失效原因确定回购价格；未列出的原因按授予价格。 By cause; any other gets the grant price.
  repurchase:
    company_target: grant_price         # 公司业绩未达标
    rating: grant_price                 # 个人考核未达标
    # 以下用于 termination 记录的 reason。 For a termination's reason.
    company_barred: grant_price         # 公司出现不得实行股权激励的情形 such as an adverse audit
    false_disclosure: grant_price       # 信息披露文件虚假

  # 个人异动。status_change 记录的 reason 填左侧的键。 A status_change names one of these keys.
  # keep：nothing 全部失效，part 按记录的 cut 调减，everything 全部保留，board 录入时选定。
  leavers:
    transferred: {keep: everything}                                 # 职务变更，额度不变
    demoted: {keep: part, repurchase: grant_price}                  # 降职或免职，调减额度
    incompetent: {keep: board, repurchase: grant_price, in_service: true}   # 不能胜任，董事会可收回
    misconduct: {keep: nothing, repurchase: grant_price}            # 违法违纪而调岗或解聘
    disqualified: {keep: nothing, repurchase: grant_price}          # 丧失激励对象资格
    became_supervisor: {keep: nothing, repurchase: grant_price}     # 改任监事、独立董事等
    subsidiary_left: {keep: nothing, repurchase: grant_price}       # 所在子公司不再受公司控制
    resigned: {keep: nothing, repurchase: grant_price}              # 辞职
    contract_ended: {keep: nothing, repurchase: grant_price}        # 合同到期不续约
    laid_off: {keep: nothing, repurchase: with_interest}            # 被裁员且无过错、绩效合格：加同期存款利息
    retired: {keep: nothing, repurchase: grant_price}               # 退休离职或拒绝返聘
    retired_rehired: {keep: everything}                             # 退休返聘
    # 因工：薪酬委员会二选一，everything（免个人考核）或 nothing。 On duty, the committee picks one.
    disabled_on_duty: {keep: board, waive_rating: true, repurchase: with_interest}   # 丧失劳动能力
    died_on_duty: {keep: board, waive_rating: true, repurchase: with_interest}       # 身故
    disabled_off_duty: {keep: nothing, repurchase: with_interest}   # 非因工丧失劳动能力
    died_off_duty: {keep: nothing, repurchase: with_interest}       # 其他原因身故
    other: {keep: board, repurchase: board, waive_rating: board}    # 由薪酬委员会认定

  parts:
    options:
      instrument: option                # 股票期权
      price: 54.20
      quantity: 352.05万                # 无预留 no reserve
      price_floor: par                  # 派息调整后须大于面值 after a dividend
      min_price: par                    # 任何调整都不得低于面值 after any event
      sale_deferral_months: 6           # 董事、高管减持后推迟行权 after an officer's sale
      # 每类激励对象一套安排，授予时以 schedule 指明。行权期自授权日起算，等待期自登记完成日起算。
      # A grant names its class. Windows count from the grant, and the wait from registration.
      schedules:
        class1:                         # 第一类激励对象
          from: grant
          lock_from: registration
          hold_months: 6                # 每期首个可行权日起 6 个月内不转让 no sale for six months
          hold_exempts_officers: true   # 高级管理人员除外
          tranches: &four_tranches      # & 给这一段命名，下文用 * 引用 named here, reused below
            - months: [12, 24]          # 满 12 个月起，至 24 个月内 the window
              share: 25%
              year: 2024                # 考核年度 the year assessed
              condition: &target_2024
                # 归母净利润加回股份支付费用，较 2023 年的增长率。 Growth before share-based payment.
                <<: &growth {metric: net_profit, add_back: [share_based_payment], growth_over: [2023]}
                at_least: 30%
            - {months: [24, 36], share: 25%, year: 2025, condition: &target_2025 {<<: *growth, at_least: 56%}}
            - {months: [36, 48], share: 25%, year: 2026, condition: &target_2026 {<<: *growth, at_least: 87%}}
            - {months: [48, 60], share: 25%, year: 2027, condition: {<<: *growth, at_least: 125%}}
        class2:                         # 第二类激励对象
          from: grant
          lock_from: registration
          tranches:
            - {months: [24, 36], share: 50%, year: 2025, condition: *target_2025}
            - {months: [36, 48], share: 50%, year: 2026, condition: *target_2026}
        class3:                         # 第三类激励对象
          from: grant
          lock_from: registration
          tranches:
            - {months: [12, 24], share: 50%, year: 2024, condition: *target_2024}
            - {months: [24, 36], share: 50%, year: 2025, condition: *target_2025}

    stock:
      instrument: restricted_type1      # 第一类限制性股票
      price: 27.10
      quantity: 10万
      dividends: paid                   # 分红归本人，回购价格相应扣减 the repurchase price falls
      rights_issue: subscribed          # 登记后的配股按实际认购调整 rights shares join the award
      price_floor: par
      sale_deferral_months: 6           # 董事、高管减持后推迟授予 after an officer's sale
      schedules:
        standard:
          from: grant
          lock_from: registration
          hold_months: 6                # 每期首个可解除限售日起 6 个月内不转让 for everyone
          tranches: *four_tranches
