"""All that programs and scripts can rely on, a line each. Run it to print today's list."""

import dataclasses
import inspect
import json

import click

import ledger
import ledger.testing
from ledger.cli import root_command
from ledger.cli.framework import Session
from ledger.language import catalogue
from ledger.web.app import ROUTES
from projections import reports
from projections.view import field_names
from tests.support import ROOT

# Hooks for this package's own layouts and for Hypothesis. They are not documented, or promised.
HOOKS = {"Reconciled.presentation"} | {
    f"LedgerMachine.{name}"
    for name in ("begin", "record", "back_date", "correct", "void", "reopen", "teardown")
}


def commands(command=None, path=()):
    command = command or root_command()
    yield path, command
    if isinstance(command, click.Group):
        context = click.Context(command, obj=Session("en"))
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*path, name))


def _parameters(function):
    for index, item in enumerate(inspect.signature(function).parameters.values()):
        if item.name != "self":
            place = "" if item.kind in (item.KEYWORD_ONLY, item.VAR_KEYWORD) else f"{index}:"
            yield f"{place}{item.name}{'' if item.default is item.empty else '?'}"


def _python(module):
    for name in module.__all__:
        public, full = getattr(module, name), f"{module.__name__}.{name}"
        if inspect.isfunction(public):
            yield full, list(_parameters(public))
            continue
        fields = dataclasses.fields(public) if dataclasses.is_dataclass(public) else ()
        yield full, [field.name for field in fields]
        for member, value in inspect.getmembers(public):
            defined = getattr(getattr(value, "fget", value), "__module__", None) or ""
            hidden = member.startswith("_") or f"{name}.{member}" in HOOKS
            if not hidden and defined.startswith(("ledger", "projections")):
                yield f"{full}.{member}", list(_parameters(value)) if callable(value) else []


def surface():
    found = dict([*_python(ledger), *_python(ledger.testing)])
    for path, command in commands():
        if path[:1] != ("add",) or len(path) == 1:  # an entry's flags are its fields
            found[" ".join(["equity-ledger", *path])] = [
                name for item in command.params for name in item.opts
            ]
    for name in reports.NAMES:
        found[f"rows of {name}"] = list(field_names(reports.report_named(name).row_type))
    models = json.loads((ROOT / "docs" / "entries.schema.json").read_text(encoding="utf-8"))[
        "$defs"
    ]
    for name, model in models.items():
        title = model["properties"].get("type", {}).get("const", name)
        found[f"fields of {title}"] = [
            field + "?" * (field not in model.get("required", ())) for field in model["properties"]
        ]
    # Addresses get bookmarked and sent to colleagues. Forms post only from the page itself.
    found["web pages"] = sorted(route.path for route in ROUTES if route.method == "GET")
    return found | {"error codes": sorted(catalogue("problems"))}


def lines():
    return [f"{name} = {' '.join(items)}".rstrip() for name, items in surface().items()]


if __name__ == "__main__":
    print("\n".join(lines()))
