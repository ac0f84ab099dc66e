"""Working out a printed formula, such as 80%+(A-An)/(Am-An)×20%, at given values."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction

from ledger.announcements.targets.goals import Unclear

_OPERATIONS: dict[type, Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_LONGEST = 80


def worked_out(formula: str, values: Mapping[str, Fraction]) -> Fraction:
    text = formula.translate(str.maketrans("×÷[]", "*/()"))
    if len(text) > _LONGEST or not re.fullmatch(r"[A-Za-z0-9.%+\-*/()]+", text):
        raise Unclear
    text = re.sub(r"(?<![A-Za-z\d.])([\d.]+%?)(?=[A-Z(])", r"\1*", text)
    text = re.sub(r"([\d.]+)%", r"(\1/100)", text)

    def value(node: ast.expr) -> Fraction:
        if isinstance(node, ast.BinOp):
            return _OPERATIONS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.Name):
            return values[node.id]
        if isinstance(node, ast.Constant):
            return Fraction(text[node.col_offset : node.end_col_offset])
        raise Unclear

    if re.search(r"(?<![A-Za-z\d])[\d.]+[a-z]|\)\(|\)[\w]", text):
        raise Unclear
    try:
        return value(ast.parse(text, mode="eval").body)
    except (SyntaxError, KeyError, ValueError, ZeroDivisionError):
        raise Unclear from None
