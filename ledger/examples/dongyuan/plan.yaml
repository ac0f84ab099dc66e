# 东源物流（871170）2021 年第一次股权激励计划。条款取自更正后的草案，可复制本文件作新三板公司的模板。
# Dongyuan Logistics: Type I stock on the NEEQ. Real terms; copy it as a template.
#
# 公告的瑕疵 Flaws in the announcement:
# - 第三个业绩目标（1.94 亿元）误标为第二期、2022 年度，这里按第三期、2023 年度处理。
#   The third target is labelled as the second period and 2022. It is read as the third and 2023.
# - 摊销表把每一期的费用全部计入一个年度，而非在各期限售期内分摊。
#   Its expense table puts each tranche wholly in one year, instead of spreading it over its wait.
# - 第七章要求 60 日内完成登记，第十二章只要求 60 日内授予，这里取前者。
#   Two chapters differ on whether registration must fall within the 60 days. Here it must.

- type: company
  date: 2021-07-06
  name: 苏州隆力奇东源物流股份有限公司
  code: "871170"
  board: neeq                           # 全国股转系统，不设单人 1% 上限 no cap for one person
  shares: 3970万                        # 草案公告时的总股本 share capital at the draft

- type: plan
  date: 2021-07-06                      # 草案落款日，价格自此随除权除息调整 adjusts from this day
  plan: DY2021                          # 自定的计划编号，其他记录凭此引用 your own id for the plan
  name: 2021 年第一次股权激励计划
  life_months: 120                      # 有效期，自登记完成日起算 life, from registration
  life_from: registration
  reference_prices: {有成交的前10个交易日: 1.55}   # 有效的市场参考价 the market reference
  change_of_control: ends               # 控制权变更、合并、分立时计划终止 the plan ends
  amendment_may_ease: true              # 未禁止提前解除限售或降低价格 it does not forbid easing

  limits:
    all_plans: 30%                      # 全部有效计划占总股本的上限 all live plans
    grant_days: 60                      # 股东大会通过后完成授予登记的天数 to grant and register
    grant_days_from: approval           # 只从股东大会通过之日起算 from the approval alone
    # 不得参与的人员；控股股东、实际控制人含其配偶、父母、子女。 The last includes close family.
    excluded_roles: [independent_director, supervisor, controller]

  # 不得授予的期间，与上市公司不同。 Its blackouts differ from a listed company's.
  blackout:
    annual: 30
    through_publication: [annual]       # 含年报公告当日 through the day of the annual report
    half_year: 0                        # 半年报、季报前不受限 none before interim reports
    quarterly: 0
    forecast: 10
    flash: 10
    trading_days_after_disclosure: 2    # 重大事件至披露后 2 个交易日 after a material event

  ratings: {合格: 100%, 不合格: 0%}     # 合格以上的等级均录为“合格” any better grade is a pass
  # 连续三年不合格，公司有权终止其激励；check 会提示。 After three failures, check asks the board.
  failed_ratings: {years: 3, board_decides: true}

  # 按失效原因确定回购价格；未列出的原因按授予价格。 By cause; any other gets the grant price.
  repurchase:
    company_target: grant_price         # 公司业绩未达标
    rating: grant_price                 # 个人考核不合格
    expired: grant_price                # 解限售期内未申请
    change_of_control: grant_price      # 控制权变更、合并、分立
    # 以下用于 termination 记录的 reason 与 at_fault。 For a termination's reason and at_fault.
    company_barred: grant_price         # 否定意见的审计报告、受处罚或被立案 such as an adverse audit
    at_fault: grant_price               # 对此负有个人责任者 those responsible for it

  # 个人异动。status_change 记录的 reason 填左侧的键。 A status_change names one of these keys.
  # 计划写“董事会可以决定”的，keep 为 board：录入时须填 nothing（回购）或 everything（保留）。
  # Where the board "may decide", the entry must say what the person keeps.
  leavers:
    transferred: {keep: everything}                                 # 职务变更，仍属激励范围
    misconduct: {keep: board, repurchase: grant_price}              # 违法违纪、个人过错
    incompetent: {keep: board, repurchase: with_interest, in_service: true}   # 不能胜任、考核不合格
    failed_ratings: {keep: nothing, repurchase: grant_price, in_service: true}   # 因连续三年不合格而终止
    resigned: {keep: board, repurchase: with_interest}              # 辞职：加同期存款利息
    laid_off: {keep: board, repurchase: with_interest}              # 被裁员
    contract_ended: {keep: board, repurchase: with_interest}        # 合同到期不续约
    disabled_on_duty: {keep: nothing, repurchase: with_interest}    # 因工伤丧失劳动能力
    disabled_off_duty: {keep: board, repurchase: with_interest}     # 非因工伤丧失劳动能力
    died_on_duty: {keep: nothing, repurchase: with_interest}        # 身故，不分原因
    died_off_duty: {keep: nothing, repurchase: with_interest}
    disqualified: {keep: nothing, repurchase: grant_price}          # 丧失激励对象资格
    # 计划未规定退休等情形，由董事会解释。 The plan is silent on the rest, such as retirement.
    other: {keep: board, repurchase: board, waive_rating: board}

  parts:
    stock:
      instrument: restricted_type1      # 第一类限制性股票
      price: 1.20
      quantity: 54万                    # 无预留 no reserve
      # 现金分红由公司代收，解除限售时返还，回购时不返还；回购价格不因派息下调。
      # The company holds dividends, hands them over on release, and keeps them on repurchase.
      dividends: withheld
      price_floor: 0                    # 派息调整后须为正数 need only stay positive
      sale_deferral_months: 6           # 董事、高管减持后推迟授予 after an officer's sale
      schedules:
        standard:
          from: registration
          # months：满若干月起，至若干月内；year：考核年度；revenue：合并报表营业收入。
          tranches:
            - {months: [12, 24], share: 30%, year: 2021, condition: {metric: revenue, at_least: 1.62亿}}
            - {months: [24, 36], share: 30%, year: 2022, condition: {metric: revenue, at_least: 1.77亿}}
            - {months: [36, 48], share: 40%, year: 2023, condition: {metric: revenue, at_least: 1.94亿}}
