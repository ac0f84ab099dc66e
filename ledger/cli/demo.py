import click

from ledger.cli.framework import Command


@click.command(cls=Command)
def demo() -> None:
    raise NotImplementedError
