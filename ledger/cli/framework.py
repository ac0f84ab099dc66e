"""Click, with its help and its complaints in the user's language, and the shared options."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ledger.cli.code_pages import keep_json_portable
from ledger.files import ANYONE, Readers
from ledger.language import LANGUAGES, Language, label, say, system_language, wording
from ledger.problems import Problem, problem

if TYPE_CHECKING:
    from ledger import Ledger

F = TypeVar("F", bound=Callable[..., Any])
DEFAULT_LEDGER = "equity-ledger.db"


@dataclass
class Session:
    """The options that most commands share. They are kept here, not passed to each."""

    language: Language
    db: str | None = None
    actor: str | None = None
    format: str | None = None
    output: str | None = None
    readers: Readers = ANYONE  # who may read the ledger that was opened, and so its output
    ledger: "Ledger | None" = None  # the one that was opened

    @property
    def location(self) -> str:
        return self.db or os.environ.get("EQUITY_LEDGER_DB") or DEFAULT_LEDGER

    @property
    def has_no_ledger(self) -> bool:
        """Whether none was named, and the usual one does not exist."""
        return (
            not self.db and self.location == DEFAULT_LEDGER and not os.path.lexists(self.location)
        )

    def open(self) -> "Ledger":
        from ledger import Ledger
        from ledger.api.internal.storage import readers_of

        ledger = Ledger.open(self.location, actor=self.actor)
        self.ledger, self.readers = ledger, readers_of(ledger)
        return click.get_current_context().with_resource(ledger)


def language_of(arguments: Sequence[str]) -> Language:
    """Find `--lang` ahead of parsing, since `--help` and any usage error need it."""
    words = [piece for word in arguments for piece in word.split("=", 1)]
    for flag, value in zip(words, words[1:], strict=False):  # noqa: RUF007
        for language in LANGUAGES:
            if flag == "--lang" and value == language:
                return language
    return system_language()


def _keep(context: click.Context, parameter: click.Parameter, value: object) -> None:
    setattr(context.obj, str(parameter.name), value)
    if (parameter.name, value) == ("format", "json"):
        keep_json_portable()


def shared(*names: str, **settings: Any) -> Callable[[F], F]:
    """Declare an option whose value goes to the `Session`, and not to the command."""
    return click.option(*names, expose_value=False, callback=_keep, **settings)


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Combine decorators into one, applied as if written in this order."""

    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


db_option: Callable[[Any], Any] = shared("--db", metavar="PATH_OR_URL")
actor_option: Callable[[Any], Any] = shared("--actor", metavar="NAME")


def format_option(*formats: str) -> Callable[[F], F]:
    return shared("--format", type=click.Choice(formats))


class Command(click.Command):
    """Its help is the catalogue's `help.<topic>`, and an option's is `help.option_<name>`."""

    def __init__(self, *arguments: Any, topic: str | None = None, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.topic = topic or str(self.name).replace("-", "_")
        self.params.append(
            click.Option(["--lang"], type=click.Choice(LANGUAGES), expose_value=False)
        )
        self.context_settings["help_option_names"] = ["-h", "--help"]

    def summary(self, language: Language) -> str:
        return say(f"help.{self.topic}", language).partition("\n")[0]

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        language = ctx.obj.language
        arguments = [
            item.make_metavar(ctx) for item in self.params if isinstance(item, click.Argument)
        ]
        arguments += ["COMMAND"] * isinstance(self, click.Group)
        usage = " ".join([ctx.command_path, *arguments])
        formatter.write(say("help.usage", language, usage=usage) + "\n\n")
        formatter.write(say(f"help.{self.topic}", language).rstrip() + "\n")
        if isinstance(self, click.Group):
            commands = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
            listed = [
                (name, c.summary(language))
                for name, c in commands.items()
                if isinstance(c, Command)
            ]
            _section(formatter, say("help.commands", language), listed)
        options = [item for item in self.get_params(ctx) if isinstance(item, click.Option)]
        described = [(_spelling(item, ctx), self._describe(item, language)) for item in options]
        _section(formatter, say("help.options", language), described)

    def _describe(self, option: click.Option, language: Language) -> str:
        name = option.opts[-1].lstrip("-").replace("-", "_")
        keys = [f"option_{self.topic}_{name}"] + [f"option_{name}"] * (
            not isinstance(option, FieldOption)
        )
        key = next((key for key in keys if wording("help", key)), None)
        text = say(f"help.{key}", language) if key else label(name, language)
        needed = option.required or (isinstance(option, FieldOption) and option.needed)
        return say("help.required", language, text=text) if needed else text


class FieldOption(click.Option):
    """A field of an entry. A missing one is reported by validation, with all else that is wrong."""

    needed = False


class Group(Command, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if self.get_command(ctx, args[0]) is None and not args[0].startswith("-"):
            from difflib import get_close_matches

            known = self.list_commands(ctx)
            raise _Unknown(args[0], get_close_matches(args[0], known) or known, ctx)
        return super().resolve_command(ctx, args)


class _Unknown(click.UsageError):
    def __init__(self, name: str, near: list[str], context: click.Context) -> None:
        super().__init__(name, context)
        self.near = near


def _spelling(option: click.Option, context: click.Context) -> str:
    names = ", ".join(name for name in option.opts if "_" not in name)
    return names if option.is_flag else f"{names} {option.make_metavar(context)}"


def _section(formatter: click.HelpFormatter, heading: str, rows: list[tuple[str, str]]) -> None:
    room = min(max(len(name) for name, _ in rows), 30)
    formatter.write(f"\n{heading}\n")
    for name, text in rows:
        formatter.write(f"  {name:<{room}}  {text}\n")


def usage_problem(error: click.UsageError) -> Problem:
    """Turn one of click's errors into a problem, which reads in both languages."""
    command = error.ctx.command_path if error.ctx else "equity-ledger"
    if isinstance(error, _Unknown):
        return problem("unknown_command", name=error.message, closest=error.near, command=command)
    if isinstance(error, click.NoSuchOption):
        options = [item.opts[0] for item in error.ctx.command.params] if error.ctx else []
        near = error.possibilities or [name for name in options if name.startswith("-")]
        return problem(
            "unknown_option", name=error.option_name, closest=list(near), command=command
        )
    if isinstance(error, click.BadOptionUsage):
        return problem("missing_argument", name=error.option_name, command=command)
    if isinstance(error, click.BadParameter) and (parameter := error.param):
        name = (
            parameter.opts[0]
            if isinstance(parameter, click.Option)
            else parameter.human_readable_name
        )
        if isinstance(error, click.MissingParameter):
            return problem("missing_argument", name=name, command=command)
        if isinstance(parameter.type, click.Choice):
            return problem(
                "bad_option", name=name, choices=list(parameter.type.choices), command=command
            )
    return problem("bad_usage", detail=error.format_message(), command=command)
