"""A target as it is read, before it is spelled as a plan's `condition`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ledger.announcements.figures import as_amount, as_percent

Condition = dict[str, Any]


class Unclear(Exception):
    """The wording can be read in no way that is known, or in more than one."""


@dataclass(frozen=True)
class Figure:
    value: Fraction
    is_percent: bool

    def spelled(self) -> str:
        return as_percent(self.value) if self.is_percent else as_amount(self.value)


@dataclass(frozen=True)
class Goal:
    """One measure, held against a figure or against others."""

    measure: Condition
    test: str  # such as at_least or industry_mean
    figure: Figure | None = None
    extra: Condition = field(default_factory=dict)

    def spelled(self) -> Condition:
        return (
            self.measure | self.extra | {self.test: self.figure.spelled() if self.figure else True}
        )


@dataclass(frozen=True)
class Group:
    joint: str  # all or any
    members: tuple["Goal | Group", ...]


Tree = Goal | Group


def grouped(joint: str, members: list[Tree]) -> Tree:
    flat = [
        each
        for member in members
        for each in (
            member.members if isinstance(member, Group) and member.joint == joint else [member]
        )
    ]
    return flat[0] if len(flat) == 1 else Group(joint, tuple(flat))


def goals_of(tree: Tree) -> Iterator[Goal]:
    if isinstance(tree, Goal):
        yield tree
    else:
        for member in tree.members:
            yield from goals_of(member)


def spelled_together(trees: list[Tree], spell: Callable[[list[Goal]], Condition]) -> Condition:
    """Spell trees that differ only in their figures, such as a target and its trigger, as one."""
    goals = [tree for tree in trees if isinstance(tree, Goal)]
    groups = [tree for tree in trees if isinstance(tree, Group)]
    if not groups and all((g.measure, g.test) == (goals[0].measure, goals[0].test) for g in goals):
        return spell(goals)
    if goals or len({(group.joint, len(group.members)) for group in groups}) > 1:
        raise Unclear
    columns = zip(*(group.members for group in groups), strict=True)
    return {groups[0].joint: [spelled_together(list(column), spell) for column in columns]}


def spelled(tree: Tree) -> Condition:
    return spelled_together([tree], lambda goals: goals[0].spelled())
