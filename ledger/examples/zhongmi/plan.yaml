# 中密控股（300470）2024 年限制性股票激励计划。条款取自草案，可复制本文件作国有控股公司的模板。
# Zhongmi Holding: Type I stock under state control. Real terms; copy it as a template.
#
# 公告的瑕疵 Flaws in the announcement:
# - 60 日期限在第六章自“通过且授予条件成就”起算，在第十一章自通过起算，这里取前者。
#   Two chapters start the 60 days differently. This file waits for the grant conditions.
# - 未列交易均价本身，也未列测算费用所用的股价。 It prints neither the averages nor the spot price.

- type: company
  date: 2024-04-26
  name: 中密控股股份有限公司
  code: "300470"
  board: chinext                        # 创业板
  shares: 20817.1277万                  # 草案公告时的总股本 share capital at the draft

- type: plan
  date: 2024-04-26                      # 草案落款日，价格自此随除权除息调整 adjusts from this day
  plan: ZM2024                          # 自定的计划编号，其他记录凭此引用 your own id for the plan
  name: 2024 年限制性股票激励计划
  life_months: 60                       # 有效期，自登记完成日起算 life, from registration
  life_from: registration
  # 交易均价，由公告所列的 50%（16.65、15.97）倒算。 Twice the halves that it prints.
  reference_prices: {前1个交易日: 33.30, 前20个交易日: 31.94}
  change_of_control: continues          # 控制权变更、合并、分立均不影响本计划 the plan goes on
  officer_term_hold: 20%                # 董事、高管获授量的 20% 锁定至 term_ends held to end of term
  officer_hold_awaits_audit: true       # 并须待任期考核或审计通过（term_audited） and its audit

  limits:
    all_plans: 20%                      # 全部有效计划占总股本的上限 all live plans
    person: 1%                          # 单人上限 one person
    grant_days: 60                      # 完成授予登记的天数 to grant and register
    grant_days_from: conditions_met     # 自 grant_conditions_met 记录起算 from that entry
    # 不得参与的人员；大股东和实际控制人含其配偶、父母、子女。 Holders include close family.
    excluded_roles:
      [outside_director, independent_director, supervisor, major_holder, controller, foreigner]

  # 各类报告公告前不得授予的天数。 Days barred before each report.
  blackout: {annual: 30, half_year: 30, quarterly: 10, forecast: 10, flash: 10}

  ratings: {优秀: 100%, 良好: 100%, 达标: 90%, 不合格: 0%}   # 个人考核等级与比例 individual ratios

  # 26 家对标企业。董事会剔除或更换样本时录 peer_change。 A peer_change strikes one out or adds one.
  peers:
    [000039.SZ, 000927.SZ, 001225.SZ, 001306.SZ, 001696.SZ, 002430.SZ, 002598.SZ, 002611.SZ, 003036.SZ,
     300007.SZ, 300066.SZ, 300259.SZ, 300351.SZ, 300371.SZ, 301138.SZ, 301311.SZ, 301377.SZ, 301446.SZ,
     301468.SZ, 301568.SZ, 600330.SH, 600528.SH, 603135.SH, 605286.SH, 688009.SH, 873703.BJ]

  # 按失效原因确定回购价格；未列出的原因按授予价格。 By cause; any other gets the grant price.
  # 孰低所用的市价是董事会审议回购当日的收盘价，填在 repurchase 记录的 market_price。
  repurchase:
    company_target: lower_of_market     # 公司业绩未达标：授予价格与市价孰低
    rating: lower_of_market             # 个人考核未达标
    expired: grant_price                # 解除限售期内未申请
    # 以下用于 termination 记录的 reason 与 at_fault。 For a termination's reason and at_fault.
    company_barred: grant_price         # 公司出现不得实行股权激励的情形 such as an adverse audit
    false_disclosure: lower_of_market   # 信息披露文件虚假
    at_fault: lower_of_market           # 负有责任者，按失职处理 those responsible, as for misconduct

  # 个人异动。status_change 记录的 reason 填左侧的键。 A status_change names one of these keys.
  # keep：nothing 全部失效，everything 全部保留，board 录入时选定。
  leavers:
    transferred: {keep: everything}                                 # 因组织安排等调动，仍在任职
    retired_rehired: {keep: everything}                             # 退休返聘
    became_supervisor: {keep: nothing, repurchase: with_interest}   # 改任监事、独立董事等
    subsidiary_left: {keep: nothing, repurchase: with_interest}     # 所在子公司不再受公司控制
    # 客观原因离职：已进入解除限售期且已达条件的部分，183 天内（含当日）仍可解除限售，其余加息回购。
    # Leaving through no fault: what could be released that day still can be, for 183 days.
    laid_off: &no_fault {keep: releasable, grace_days: 183, repurchase: with_interest}   # 被裁员
    retired: *no_fault                                              # 退休未返聘
    died_on_duty: *no_fault                                         # 身故，不分原因
    died_off_duty: *no_fault
    incapacitated: *no_fault                                        # 丧失民事行为能力
    resigned: {keep: nothing, repurchase: lower_of_market}          # 辞职或其他个人原因
    contract_ended: {keep: nothing, repurchase: lower_of_market}    # 合同到期不续约
    incompetent: {keep: nothing, repurchase: lower_of_market}       # 因不能胜任而离职或退出激励范围
    disqualified: {keep: nothing, repurchase: lower_of_market}      # 丧失激励对象资格
    misconduct: {keep: nothing, repurchase: lower_of_market, clawback: true}   # 失职违法，并追回收益
    other: {keep: board, repurchase: board, waive_rating: board}    # 由董事会认定

  parts:
    stock:
      instrument: restricted_type1      # 第一类限制性股票
      price: 16.65
      quantity: 479.80万                # 无预留 no reserve
      dividends: paid                   # 分红归本人，回购价格相应扣减 the repurchase price falls
      price_floor: 1                    # 派息调整后须大于 1 after a dividend
      sale_deferral_months: 6           # 高管减持后推迟授予 after an officer's sale
      schedules:
        standard:
          from: registration
          # & 给一段内容命名，下文用 * 引用。再融资新增的净资产及其利润，须在录入业绩前自行扣除。
          # Take any refinancing's equity and profit out of the results before entering them.
          tranches:
            - months: [24, 36]          # 满 24 个月起，至 36 个月内 the window
              share: 33%
              year: 2024                # 考核年度 the year assessed
              condition:
                all:                    # 五项须同时满足 all five
                  - <<: &growth
                      metric: net_profit_deducted       # 扣非归母净利润 less non-recurring items
                      add_back: [share_based_payment]   # 加回各激励计划和员工持股计划的股份支付费用
                      growth_over: [2021, 2022, 2023]   # 以三年平均值为基数 over their mean
                    at_least: 25%
                  - &growth_against_peers
                    any:                # 不低于行业均值，或对标企业 75 分位值 either will do
                      - {<<: *growth, benchmark: profit_growth, industry_mean: true}
                      - {<<: *growth, benchmark: profit_growth, peer_percentile: 75%}
                  - {metric: roe, at_least: 12.80%}     # 扣非加权平均净资产收益率
                  - &roe_against_peers
                    any:
                      - {metric: roe, industry_mean: true}
                      - {metric: roe, peer_percentile: 75%}
                  - &main_business      # 主营业务收入占营业收入的比例 the main business's share
                    {metric: main_revenue, divided_by: revenue, at_least: 90%}
            - months: [36, 48]
              share: 33%
              year: 2025
              condition:
                all:
                  - {<<: *growth, at_least: 35%}
                  - *growth_against_peers
                  - {metric: roe, at_least: 13.30%}
                  - *roe_against_peers
                  - *main_business
            - months: [48, 60]
              share: 34%
              year: 2026
              condition:
                all:
                  - {<<: *growth, at_least: 45%}
                  - *growth_against_peers
                  - {metric: roe, at_least: 13.80%}
                  - *roe_against_peers
                  - *main_business
