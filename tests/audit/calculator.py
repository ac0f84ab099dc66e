"""An auditor's calculator: exact, and sharing no code with the engine."""

import ast
import math
import operator
import re
from fractions import Fraction

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def half_up(value, decimals):
    return Fraction(math.floor(value * 10**decimals + Fraction(1, 2)), 10**decimals)


_FUNCTIONS = {"floor": math.floor, "min": min, "max": max, "round": lambda x: half_up(x, 2)}


def calculate(written):
    source = re.sub(r"([\d.]+)%", r"(\1/100)", written).translate(str.maketrans("×÷−", "*/-"))

    def value(node):
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.Call):
            return Fraction(_FUNCTIONS[node.func.id](*map(value, node.args)))
        return Fraction(ast.get_source_segment(source, node))

    return value(ast.parse(source, mode="eval").body)


def holds(formula, rounding):
    """Whether the left side, rounded as the step says, gives the right."""
    left, right = formula.split(" = ")
    result = calculate(left)
    if rounding == "price_half_up":
        result = half_up(result, len(right.partition(".")[2]))
    elif rounding == "fen_half_up":
        result = half_up(result, 2)
    return result == Fraction(right)
