"""A shape of condition needs its class, its text and its rule in the reference model."""

import inspect

import pytest

from ledger.domain.conditions import SHAPES
from ledger.domain.conditions.shape import Measure, Threshold
from ledger.language import catalogue
from ledger.testing.model import conditions as model


def missing_pieces(shape):
    key = shape.key()
    if inspect.isabstract(shape):
        yield from (f"the method {name}" for name in sorted(shape.__abstractmethods__))
    for name in shape.names():
        if name not in catalogue("notes")["Condition"]:
            yield f"the text [notes.Condition] {name}"
    if f"condition_{key}" not in catalogue("output"):
        yield f"the text [output] condition_{key}"
    if issubclass(shape, Threshold) and key not in catalogue("terms"):
        yield f"the text [terms] {key}"
    for name in shape.names():
        if f"plan_label_{name}" not in catalogue("web"):
            yield f"the text [web] plan_label_{name}"
    rule = f"{'value' if issubclass(shape, Measure) else 'ratio'}_{key}"
    if not hasattr(model, rule):
        yield f"the function {rule} in ledger/testing/model/conditions.py"


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.key())
def test_a_shape_has_all_its_pieces(shape):
    missing = "; ".join(missing_pieces(shape))
    assert not missing, f"{shape.key()} lacks {missing}"


def test_the_reference_model_has_no_rule_without_a_shape():
    rules = [name for name in vars(model) if name.startswith(("ratio_", "value_"))]
    stray = {name.partition("_")[2] for name in rules} - {shape.key() for shape in SHAPES}
    assert not stray, f"no class in ledger/domain/conditions/shapes has the key {sorted(stray)}"
