"""The command that opens the browser, for someone who has no wish to see a terminal."""

import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import click

from ledger.cli.framework import Command, Session, actor_option
from ledger.cli.serving import team_of
from ledger.language import say
from ledger.problems import refusal


@click.command(cls=Command)
@click.argument("folder", default=".")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N")
@click.option("--no-browser", is_flag=True)
@actor_option
@click.pass_context
def start(context: click.Context, /, folder: str, port: int, no_browser: bool) -> None:
    from ledger import Ledger
    from ledger.web import server
    from ledger.web.folder import Folder
    from ledger.web.site import Settings, Site

    session: Session = context.obj
    try:
        (path := Path(folder).resolve()).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal("cannot_create", ledger=folder, detail=error.strerror) from None
    listener = context.with_resource(server.listen("127.0.0.1", port))
    origin, settings = server.origin_of(listener), Settings(session.language, actor=session.actor)

    def announce(secret: str) -> None:
        link = f"{origin}/sign-in?token={secret}"
        print(say("output.sign_in_link", session.language, link=link), flush=True)
        if not no_browser:
            webbrowser.open(link)

    def site_for(ledger: Ledger, location: Path) -> Site:
        with context.scope(cleanup=False):  # this is called on one of the server's threads
            team = team_of(ledger, Path(f"{location.resolve()}.access"))
        return Site(context.with_resource(ledger), team, settings, announce)

    blank = Site(context.with_resource(Ledger.in_memory()), None, settings, announce)
    Folder(path, blank, site_for)
    print(say("output.started", session.language), flush=True)
    # A text browser would hold this thread, and then no one would answer it.
    threading.Thread(target=blank.link.issue, daemon=True).start()
    with suppress(KeyboardInterrupt):  # which is how a server is meant to end
        server.server_for(blank).run([listener])
