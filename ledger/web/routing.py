"""Declaring a page. No route can be declared without saying who may use it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from starlette.responses import Response

from ledger.web.access.users import Role

Handler = Callable[..., Response]  # takes the `PageRequest`, then the path's parameters
H = TypeVar("H", bound=Handler)
Audience = Role | Literal["anyone"]


@dataclass(frozen=True)
class Route:
    method: str
    path: str
    audience: Audience
    handler: Handler
    takes_files: bool


class Routes(list[Route]):
    def get(self, path: str, audience: Audience) -> Callable[[H], H]:
        return self._adding("GET", path, audience, False)

    def post(self, path: str, audience: Audience, *, takes_files: bool = False) -> Callable[[H], H]:
        return self._adding("POST", path, audience, takes_files)

    def _adding(self, method: str, path: str, audience: Audience, files: bool) -> Callable[[H], H]:
        def add(handler: H) -> H:
            self.append(Route(method, path, audience, handler, files))
            return handler

        return add
