"""The commands that serve the web page and manage its users."""

import getpass
import os
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ledger.cli.code_pages import piped_password
from ledger.cli.framework import Command, Group, Session, actor_option, db_option, stacked
from ledger.language import say
from ledger.problems import refusal

if TYPE_CHECKING:
    from ledger import Ledger
    from ledger.web.access.file import AccessFile
    from ledger.web.access.users import Role, User, Users

_ROLES = click.Choice(["viewer", "recorder", "approver"])
_files: Callable[[Any], Any] = stacked(click.option("--access", metavar="FILE"), db_option)


def named_access(given: str | None) -> str | None:
    return given or os.environ.get("EQUITY_LEDGER_ACCESS")


def _access_path(session: Session, given: str | None) -> Path | None:
    if named := named_access(given):
        return Path(named)
    location = session.location.removeprefix("sqlite:///")
    # Resolved, or serving the ledger by way of a link would miss its users.
    return None if "://" in location else Path(f"{Path(location).resolve()}.access")


def _open(path: Path | None, *, create: bool = False) -> "AccessFile":
    from ledger.web.access.file import AccessFile

    return click.get_current_context().with_resource(closing(AccessFile(path, create=create)))


def _users(session: Session, given: str | None, *, create: bool = False) -> "Users":
    from ledger.web.access.users import Users

    if (path := _access_path(session, given)) is None:
        raise refusal("access_file_needed")
    if not named_access(given):
        session.open()  # a mistyped ledger must not get users of its own
    # Until the first user is added there is no file, and so no one to list or change.
    return Users(_open(path if create or path.exists() else None, create=create))


def team_of(ledger: "Ledger", path: Path | None, *, required: bool = False) -> "AccessFile | None":
    """Open a ledger's access file if it has named users. Refuse if it has lost them."""
    from ledger.api.internal.storage import expected_safeguard
    from ledger.web.access.users import Users

    file = _open(path) if path and (required or path.exists()) else None
    Users(file or _open(None)).check_safeguard(expected_safeguard(ledger))
    return file if file and Users(file).all() else None


@click.command(cls=Command)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, metavar="N")
@click.option("--host", default="127.0.0.1", metavar="ADDRESS")
@click.option("--allowed-host", "allowed_hosts", multiple=True, metavar="NAME")
@click.option("--behind-tls", is_flag=True)
@click.option("--upload-limit", type=click.IntRange(1, 256), default=20, metavar="MB")
@stacked(actor_option, _files)
@click.pass_obj
def serve(
    session: Session,
    /,
    port: int,
    host: str,
    allowed_hosts: tuple[str, ...],
    behind_tls: bool,
    upload_limit: int,
    access: str | None,
) -> None:
    from ledger.web import server
    from ledger.web.site import Settings, Site

    def tell(key: str, **details: object) -> None:
        print(say(f"output.{key}", session.language, **details), flush=True)

    keep = click.get_current_context().with_resource
    ledger = session.open()
    team = team_of(ledger, _access_path(session, access), required=bool(named_access(access)))
    server.check_exposure(host, proxied=behind_tls or bool(allowed_hosts), has_users=bool(team))
    listener = keep(server.listen(host, port))
    origin = server.origin_of(listener)
    names = server.host_names([host, origin, *allowed_hosts])
    site = Site(
        ledger,
        team,
        Settings(session.language, names, behind_tls, upload_limit, session.actor),
        lambda secret: tell("sign_in_link", link=f"{origin}/sign-in?token={secret}"),
    )
    tell("serving", ledger=ledger.name)
    if team:
        public = f"https://{allowed_hosts[0].rpartition('://')[2]}" if allowed_hosts else None
        tell("sign_in_at", link=f"{(behind_tls and public) or origin}/")
    else:
        site.link.issue()
    if not (behind_tls or server.is_loopback(host)):
        print(say("output.without_tls", session.language), file=sys.stderr, flush=True)
    with suppress(KeyboardInterrupt):  # which is how a server is meant to end
        server.server_for(site).run([listener])


user = Group("user")


@user.command("add", cls=Command, topic="user_add")
@click.argument("name")
@click.option("--role", type=_ROLES, required=True)
@_files
@click.pass_obj
def add_user(session: Session, /, name: str, role: "Role", access: str | None) -> None:
    from ledger.web.access.users import checked_password

    name = _users(session, access).free_name(name)
    password = checked_password(_password(session))  # before any file is made
    users = _users(session, access, create=True)
    _show_role(session, users.add(name, role, password))
    if len(users.all()) == 1:
        print(say("output.first_user", session.language, path=_access_path(session, access)))


@user.command("password", cls=Command, topic="user_password")
@click.argument("name")
@_files
@click.pass_obj
def set_password(session: Session, /, name: str, access: str | None) -> None:
    users = _users(session, access)
    users.set_password(named := users.named(name), _password(session))
    print(say("output.password_set", session.language, name=named.name))


@user.command("role", cls=Command, topic="user_role")
@click.argument("name")
@click.argument("role", type=_ROLES)
@_files
@click.pass_obj
def set_role(session: Session, /, name: str, role: "Role", access: str | None) -> None:
    users = _users(session, access)
    users.set_role(users.named(name), role)
    _show_role(session, users.named(name))


@user.command("remove", cls=Command, topic="user_remove")
@click.argument("name")
@_files
@click.pass_obj
def remove_user(session: Session, /, name: str, access: str | None) -> None:
    users = _users(session, access)
    users.remove(named := users.named(name))
    print(say("output.user_removed", session.language, name=named.name))


@user.command("list", cls=Command, topic="user_list")
@_files
@click.pass_obj
def list_users(session: Session, /, access: str | None) -> None:
    lines = [f"{one.role:<8}  {one.name}" for one in _users(session, access).all()]
    print("\n".join(lines) or say("output.no_rows", session.language))


@click.command("four-eyes", cls=Command)
@click.argument("switch", type=click.Choice(["on", "off"]), required=False)
@_files
@click.pass_obj
def four_eyes(session: Session, /, switch: str | None, access: str | None) -> None:
    # `off` is kept even with no users, as the decision to serve a copy without them.
    users = _users(session, access, create=switch == "off")
    if switch:
        users.set_four_eyes(switch == "on")
    print(say("web.four_eyes_on" if users.four_eyes else "web.four_eyes_off", session.language))


def _show_role(session: Session, named: "User") -> None:
    role = say(f"web.role_{named.role}", session.language)
    print(say("output.user_is", session.language, name=named.name, role=role))


def _password(session: Session) -> str:
    """Ask for a password. As an argument, other users and the shell's history would see it."""
    try:
        if not sys.stdin.isatty():
            return piped_password(sys.stdin)
        first, again = (
            getpass.getpass(say(f"output.{prompt}", session.language))
            for prompt in ("password_prompt", "password_again")
        )
    except (EOFError, UnicodeError):
        return ""
    if first != again:
        raise refusal("passwords_differ")
    return first
