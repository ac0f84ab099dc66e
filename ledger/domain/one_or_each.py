"""A list with one value for each tranche, which may be written as a single value."""

from collections.abc import Callable
from typing import Any, get_args

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema
from pydantic_core import core_schema as core

from ledger.domain.fields import Read
from ledger.domain.parsing import BadValue


class OneOrEach:
    """Annotates a tuple. A single value is held as a tuple of one, and is stored bare."""

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        item: Read = get_args(source)[0].__metadata__[0]
        dump = item.dump or (lambda value: value)

        def given(value: object, read_list: Callable[[object], object]) -> object:
            if not isinstance(value, list | tuple):
                return (item.parse(value),)
            if not value:
                raise BadValue("not_a_number", value)
            return read_list(value)

        def dumped(values: tuple[object, ...]) -> object:
            return dump(values[0]) if len(values) == 1 else [dump(value) for value in values]

        stored = core.no_info_before_validator_function(
            lambda value: tuple(value) if isinstance(value, list) else (value,),
            core.tuple_variable_schema(item.stored),
        )
        return core.json_or_python_schema(
            json_schema=stored,
            python_schema=core.no_info_wrap_validator_function(given, handler(source)),
            serialization=core.plain_serializer_function_ser_schema(dumped, when_used="json"),
        )

    def __get_pydantic_json_schema__(
        self, schema: Any, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        each = handler(schema["python_schema"]["schema"])
        return {"anyOf": [each["items"], each]}
