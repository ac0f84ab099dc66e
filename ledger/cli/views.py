"""The commands that read positions, findings and reports."""

from collections.abc import Callable
from typing import Any

import click

from ledger.cli.framework import Command, Group, Session, db_option, format_option, shared, stacked
from ledger.cli.printing import chosen_format, show
from ledger.cli.wildcards import only_match
from ledger.quick_start import never_collecting


def _output_options(*further_formats: str) -> Callable[[Any], Any]:
    return stacked(
        format_option("table", "json", "csv", "xlsx", *further_formats),
        shared("-o", "--output", metavar="FILE"),
        db_option,
    )


_time_options: Callable[[Any], Any] = stacked(
    click.option("--as-of", metavar="DATE"), click.option("--known-at", metavar="WHEN")
)
output_options = _output_options()
view_options: Callable[[Any], Any] = stacked(_time_options, output_options)


@click.command(cls=Command)
@click.argument("participant", required=False)
@click.option("--plan")
@click.option("--part")
@view_options
@click.pass_obj
def position(session: Session, /, participant: str | None, **options: Any) -> None:
    if chosen_format(session) == "json":
        from ledger.api.internal.printing import positions_to_print

        ledger = session.open()
        if participant is None:
            show(positions_to_print(ledger, **options), session, "position")
        else:
            show(ledger.position(participant, **options), session, "position")
        return
    from ledger.cli import layouts

    layout = layouts.positions if participant is None else layouts.position_with_tranches
    show(session.open().position(participant, **options), session, "position", layout)


@click.command(cls=Command)
@click.option("--all", is_flag=True)
@view_options
@click.pass_obj
def check(session: Session, /, **times: Any) -> int:
    from ledger.cli import layouts

    with never_collecting():
        view = session.open().check(**times, lang=session.language)
    show(view, session, "check", lambda _, language: layouts.findings(view, language))
    return 1 if any(row.acknowledged is None for row in view.rows) else 0


class _Reports(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from ledger.api.internal.reports import report_names

        return list(report_names())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        from ledger.api.internal.reports import reads_proposals, report_names, report_options
        from ledger.output.vouchers import layouts_of

        if cmd_name not in report_names():
            return None
        own = [
            click.option("--" + name.replace("_", "-"), required=option.required)
            for name, option in report_options(cmd_name).items()
        ]
        if reads_proposals(cmd_name):
            own.append(click.option("--file", metavar="FILE", callback=only_match))

        @click.command(cmd_name, cls=Command, topic=f"report_{cmd_name.replace('-', '_')}")
        @stacked(*own, _time_options, _output_options(*layouts_of(cmd_name)))
        @click.pass_obj
        def command(session: Session, /, **options: Any) -> None:
            from ledger import Ledger
            from ledger.cli import layouts

            alone = options.get("file") is not None and session.has_no_ledger
            ledger = Ledger.in_memory() if alone else session.open()
            with never_collecting():
                view = ledger.report(cmd_name, lang=session.language, **options)
            show(view, session, cmd_name, layouts.OF_REPORTS.get(cmd_name))

        return command


report = _Reports("report")
