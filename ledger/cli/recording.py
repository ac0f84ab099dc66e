"""The commands that write: init, record and add."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from ledger.cli.framework import (
    Command,
    FieldOption,
    Group,
    Session,
    actor_option,
    db_option,
    format_option,
    stacked,
)
from ledger.cli.readings import table_options
from ledger.cli.receipts import show_receipt
from ledger.cli.wildcards import every_match
from ledger.language import say
from ledger.output.json_text import record_text
from ledger.problems import Refused, refusal
from ledger.quick_start import never_collecting

if TYPE_CHECKING:
    from ledger import Receipt

rework_option: Callable[[Any], Any] = click.option("--rework", is_flag=True)
write_options: Callable[[Any], Any] = stacked(
    click.option("--dry-run", is_flag=True), actor_option, format_option("table", "json"), db_option
)


@click.command(cls=Command)
@stacked(actor_option, format_option("table", "json"), db_option)
@click.pass_obj
def init(session: Session, /) -> None:
    from ledger import Ledger

    with Ledger.create(session.location, actor=session.actor) as ledger:
        if session.format == "json":
            print(record_text(ledger.head), end="")
        else:
            print(say("output.created", session.language, ledger=ledger.name))


@click.command(cls=Command)
@click.argument("files", nargs=-1, required=True, metavar="FILE...", callback=every_match)
@click.option("--type", metavar="TYPE")
@click.option("--set", "settings", multiple=True, metavar="FIELD=VALUE")
@table_options
@click.option("--confirm", multiple=True, metavar="CODE")
@click.option("--known-only", is_flag=True)
@click.option("--accept-roles", is_flag=True)
@click.option("--reason")
@stacked(rework_option, write_options)
@click.pass_obj
def record(
    session: Session, /, files: tuple[str, ...], settings: tuple[str, ...], **options: Any
) -> None:
    from ledger.api.internal.entry_forms import read_pairs

    options |= {"fill": read_pairs(settings), "lang": session.language}
    with never_collecting():
        show_receipt(session.open().record_files(*files, **options), session)


class _EntryTypes(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from ledger.api.internal.entry_forms import typed_entry_types

        return typed_entry_types()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = cmd_name.replace("-", "_")
        return _add_command(name) if name in self.list_commands(ctx) else None


add = _EntryTypes("add")


def _add_command(entry_type: str) -> click.Command:
    from ledger.api.internal.entry_forms import fields_of

    fields = fields_of(entry_type)
    # Where `--reason` is one of the entry's own fields, the batch's needs the longer name.
    reason = ["--batch-reason"] if "reason" in fields else ["--reason", "--batch-reason"]

    @click.command(entry_type, cls=Command, topic=f"entry_{entry_type}")
    @click.option(*reason, "batch_reason")
    @stacked(rework_option, write_options)
    @click.pass_obj
    def command(
        session: Session,
        /,
        batch_reason: str | None,
        dry_run: bool,
        rework: bool,
        **flags: tuple[str, ...],
    ) -> None:
        from ledger.api.internal.backend import Backend, WriteOptions

        if len(flags.get("reason", ())) > 1:
            raise refusal("reason_twice")
        backend = Backend(session.open())
        options = WriteOptions(batch_reason, dry_run, rework=rework, lang=session.language)
        flags["wording"] = flags.get("wording", ()) + flags.pop("words", ())
        given = {name: values for name, values in flags.items() if values}
        as_one_entry(lambda: backend.record_typed(entry_type, given, options), session)

    options = []
    for name, field in fields.items():
        spellings = dict.fromkeys(["--" + name.replace("_", "-"), "--" + name])
        bare = {"is_flag": False, "flag_value": "true"} if field.shape == "flag" else {}
        option = FieldOption([*spellings, name], multiple=True, metavar=field.hint, **bare)  # type: ignore[arg-type]
        option.needed = field.required
        options.append(option)
    command.params[:0] = options
    if "wording" in fields:
        words = click.Argument(["words"], nargs=-1, metavar="[WORDING]")
        # A shell splits the sentence at its spaces.
        words.callback = lambda _context, _argument, said: (" ".join(said),) if said else ()
        command.params.append(words)
    return command


def as_one_entry(write: Callable[[], "Receipt"], session: Session) -> None:
    """Write and show the receipt. Problems lose their "entry 1", which flags do not need."""
    try:
        with never_collecting():
            show_receipt(write(), session)
    except Refused as refused:
        raise Refused(replace(problem, entry=None) for problem in refused.problems) from None
