"""Settings that make the command's own process start sooner. The library never applies them."""

import dataclasses
import gc
import os
import sys
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any


def prepare_process() -> None:
    # A replay makes many objects and frees few, so frequent collections only cost time.
    gc.set_threshold(500_000, 50, 100)
    # Pydantic would read every installed package's metadata, to show plugins what it validates.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    compile_dataclasses_on_use()


def compile_dataclasses_on_use() -> None:
    """Put off compiling each method of a dataclass until it is wanted, which most never are.

    Compiling them all is a quarter of a command's start, and many belong to pydantic. This leans
    on a private function, so it is held to the versions of Python that are known to have it.
    """
    if sys.version_info < (3, 13) and (create := getattr(dataclasses, "_create_fn", None)):
        setattr(dataclasses, "_create_fn", partial(_Method, create))  # noqa: B010


class _Method:
    """Stands in for a method, and gives way to the real one the first time it is looked up."""

    def __init__(self, create: Callable[..., Any], name: str, *source: Any, **scope: Any) -> None:
        self.__name__ = name
        self._create = partial(create, name, *source, **scope)

    @cached_property
    def _function(self) -> Any:
        return self._create()

    def __get__(self, instance: object, owner: type) -> Any:
        function, name = self._function, self.__name__
        for home in owner.__mro__:
            if vars(home).get(name) is self:
                function.__qualname__ = f"{home.__qualname__}.{name}"
                setattr(home, name, function)
        return function.__get__(instance, owner)

    def __call__(self, instance: object) -> Any:
        """Serve `__repr__`, which `dataclasses` wraps in a function of its own."""
        return self._function(instance)
