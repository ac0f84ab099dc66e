"""Announcements of restricted stock by an invented company, whose chapters a test can replace."""

FRAME = """证券代码：{code} 证券简称：云杉精工

# 云杉精工股份有限公司2025年限制性股票激励计划（草案）

## 特别提示

一、本激励计划采取的激励工具为{tool}。股票来源为公司向激励对象定向发行的A股普通股。

二、本激励计划拟授予的限制性股票数量为300.00万股，约占本激励计划草案公告时公司股本总额20,000.00万股的1.50%。{pool}

三、本激励计划限制性股票的授予价格为8.60元/股。

四、本激励计划的有效期为自限制性股票{start}起至激励对象获授的限制性股票全部{end}之日止，最长不超过72个月。

## 第六章 本激励计划的{verb}安排

{windows}

## 第八章 限制性股票的授予与{verb}条件

（三）公司层面业绩考核要求

{targets}

{missed}

（四）个人层面绩效考核要求

{ratings}

## 第九章 本激励计划的调整方法和程序

{adjustments}

## 第十三章 公司/激励对象发生异动的处理

二、激励对象个人情况发生变化

{leavers}

## 第十五章 附则

本激励计划由公司董事会负责解释。

云杉精工股份有限公司董事会

2025年3月18日
"""
RESERVED = "其中首次授予250.00万股，预留50.00万股。"


def table(*rows):
    head, *body = ("| " + " | ".join(row.split("|")) + " |" for row in rows)
    return "\n".join(["", "", head, "|" + "---|" * len(rows[0].split("|")), *body, "", ""])


def windows(verb, start, shares=(40, 30, 30), wait=12):
    rows = (
        f"第{'一二三四'[at]}个{verb}期|自{start}起{wait + 12 * at}个月后的首个交易日起至"
        f"{start}起{wait + 12 * at + 12}个月内的最后一个交易日当日止|{share}%"
        for at, share in enumerate(shares)
    )
    return table(f"{verb}安排|{verb}时间|{verb}比例", *rows)


def yearly(verb, head, row, *figures):
    """Return a table of targets for 2025 on, in which `row` takes the year and its figures."""
    rows = (
        f"第{'一二三四'[at]}个{verb}期|" + row.format(*each.split(), y=2025 + at)
        for at, each in enumerate(figures)
    )
    return table(f"{verb}期|{head}", *rows)


def announcement(verb, start, chapters):
    usual = {
        "pool": "本激励计划不设预留权益。",
        "windows": f"本激励计划授予的限制性股票的{verb}安排如下表所示：" + windows(verb, start),
        "targets": yearly(verb, "业绩考核目标", "{y}年营业收入不低于{}亿元", "10", "12", "15"),
        "ratings": table("考核结果|A|B|C|D", f"个人层面{verb}比例|100%|100%|60%|0%"),
        "adjustments": "派息：P=P0-V。经派息调整后，P仍须大于1。",
        "leavers": "",
    }
    return FRAME.format(verb=verb, start=start, **usual | chapters).encode()


def type1(**chapters):
    own = {
        "code": "603999",
        "tool": "限制性股票",
        "end": "解除限售或回购注销",
        "missed": "公司未满足上述业绩考核目标的，所有激励对象对应考核当年可解除限售的限制性股票"
        "均不得解除限售，由公司按授予价格回购注销。",
    }
    return announcement("解除限售", "授予登记完成之日", own | chapters)


def type2(**chapters):
    own = {
        "code": "688999",
        "tool": "第二类限制性股票",
        "end": "归属或作废失效",
        "missed": "若公司未满足上述业绩考核目标，所有激励对象对应考核当年计划归属的限制性股票"
        "全部取消归属，并作废失效。",
    }
    return announcement("归属", "授予之日", own | chapters)
