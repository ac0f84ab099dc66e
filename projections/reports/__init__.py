"""The named reports. Each module here declares one as `REPORT`, and is imported when asked for."""

from importlib import import_module
from pkgutil import iter_modules

from projections.reporting import Report

NAMES = tuple(module.name.replace("_", "-") for module in iter_modules(__path__))


def report_named(name: str) -> Report:
    report: Report = import_module(f"{__name__}.{name.replace('-', '_')}").REPORT
    return report
