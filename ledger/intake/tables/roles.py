"""The roles that a person's title (职务) suggests."""

import re
from functools import lru_cache

from ledger.intake.tables.headings import folded
from ledger.language import catalogue

# An office in a subsidiary, or one that was left, is not an office in the company.
_ELSEWHERE = re.compile(r"[子分孙]公司|有限公司|事业部|^原|曾任|离任|subsidiary|former")


@lru_cache(1024)
def suggested_roles(title: str) -> tuple[str, ...]:
    """Return the roles whose own titles are among those held: 总经理助理 is no 总经理."""
    offices = catalogue("headings")["offices"]
    held = set()
    for piece in re.split(
        r"[、，,;；/／&\n]|兼任?|[及和]| and |(?<=[^\x00-\x7f]) +(?=\S\S)", title
    ):
        if _ELSEWHERE.search(office := folded(piece)):
            break
        held.add(re.sub(r"^(本?公司|现任|代理?|联席)|\(.*\)$", "", office))
    return tuple(role for role, words in offices.items() if held & set(map(folded, words)))
