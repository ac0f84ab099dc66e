"""Settings that make a process of our own start sooner. A calling program's is left alone."""

import dataclasses
import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from importlib import import_module
from types import ModuleType
from typing import Any

_PLUGIN_LOADER = "pydantic.plugin._loader"


def prepare_process() -> None:
    collect_rarely()
    sys.modules.setdefault(_PLUGIN_LOADER, _NoPlugins(_PLUGIN_LOADER))
    compile_dataclasses_on_use()


def collect_rarely() -> None:
    """A replay makes many objects and frees few, so frequent collections only cost time."""
    gc.set_threshold(500_000, 50, 100)


@contextmanager
def never_collecting() -> Iterator[None]:
    """For writing, or for a replay. Either holds nearly all that it makes until it ends."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            # All that was made now counts as old, or the next object would set off a collection.
            gc.freeze()
            gc.unfreeze()
            gc.enable()


class _NoPlugins(ModuleType):
    """Stands in for the part of pydantic that searches every installed package for plugins.

    `PYDANTIC_DISABLE_PLUGINS` spares the search, but not the import of the machinery for it.
    """

    def get_plugins(self) -> tuple[()]:
        return ()

    def __getattr__(self, name: str) -> object:
        """Give way to the real module, should a later pydantic want more of it."""
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(_PLUGIN_LOADER) is self:
            del sys.modules[_PLUGIN_LOADER]
        return getattr(import_module(_PLUGIN_LOADER), name)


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
