"""How a plan writes a company-level target (公司层面业绩考核).

A condition is one mapping, which holds one subject and, if that is a measure, one threshold. Each
is a class in `shapes`. `Condition` has the fields of them all, so a shape needs no entry here.
"""

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING, Any, get_type_hints

from pydantic import create_model

from ledger.domain.conditions import shapes
from ledger.domain.conditions.node import Node
from ledger.domain.conditions.shape import Shape

__all__ = ["SHAPES", "Condition"]


def _discovered() -> tuple[type[Shape], ...]:
    modules = [import_module(f"{shapes.__name__}.{m.name}") for m in iter_modules(shapes.__path__)]
    found = [
        item
        for module in modules
        for name, item in vars(module).items()
        if isinstance(item, type) and issubclass(item, Shape)
        if item.__module__ == module.__name__ and not name.startswith("_")
    ]
    return tuple(sorted(found, key=lambda shape: (shape.order, shape.key())))


def _fields() -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for shape in SHAPES:
        hints = get_type_hints(shape, include_extras=True)
        for name in shape.names():
            hint: Any = tuple["Condition", ...] if hints[name] == tuple[Node, ...] else hints[name]
            fields.pop(name, None)  # a field that shapes share is stored with the last of them
            fields[name] = (hint | None, None)
    return fields


SHAPES = Node.shapes = _discovered()

if TYPE_CHECKING:
    Condition = Node
else:
    Condition = create_model("Condition", __base__=Node, __module__=__name__, **_fields())
