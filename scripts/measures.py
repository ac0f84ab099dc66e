"""What the benchmark measures on one ledger."""

import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

import httpx
import workload
from timing import Cost, Costs, cold, once, side_by_side, warm

from ledger.api.internal.reports import report_names

COMMAND = [sys.executable, "-m", "ledger"]
Measures = dict[str, Callable[[], Cost]]

_DIVIDEND = ["add", "distribution", "--date", "2025-05-28", "--per", 10, "--cash", 1, "--dry-run"]
_YEAR = ["--year", 2024, "--profit", 10**9, "--shares", 10**10]
_NEEDED: dict[str, list[object]] = {
    "eps": _YEAR,
    "eps-working": _YEAR,
    "statement": ["--participant", workload.participant(1)],
}


class Bench:
    """A ledger that is being measured, on either database."""

    def __init__(self, folder: Path, people: int, new_location: Callable[[], str]) -> None:
        self.folder, self.people, self._new_location = folder, people, new_location
        self.location = ""
        self._exercises = count(1)

    def run(self, *arguments: object, keep: bool = False, **settings: str) -> Cost:
        """Run the command. Unless `keep`, it finds nothing kept, and still keeps what it makes."""
        for file in () if keep else list(self.folder.rglob("*.kept")):
            if file.is_file():
                file.unlink()
        words = [*COMMAND, *arguments, "--db", self.location]
        finds = arguments[0] == "check"
        return cold(*words, cwd=self.folder, may_find=finds, **settings)

    def view(self, *arguments: object, keep: bool = False, **settings: str) -> Cost:
        asked = "--as-of", workload.AS_OF, "--format", "json"
        return self.run(*arguments, *asked, keep=keep, **settings)

    def imports(self, *suffixes: str) -> Measures:
        """Each imports into a new ledger. The last of them is the one that is measured next."""

        def load(arguments: list[str]) -> Cost:
            self.location = self._new_location()
            self.run("init")
            return self.run(*arguments)

        return {f"import {s}": partial(load, self._written(s)) for s in suffixes}

    def _written(self, suffix: str) -> list[str]:
        # In a child, because a child's peak memory is never reported as less than its parent's.
        script, source = [sys.executable, workload.__file__], self.folder / f"{self.people}.jsonl"
        if suffix == "jsonl":
            cold(*script, source, self.people)
            return ["record", str(source)]
        wanted = [str(self.folder), str(self.people), f".{suffix}"]
        return list(json.loads(subprocess.check_output([*script, *wanted])))

    def peer(self) -> Callable[[], Cost]:
        file = self.folder / f"{self.people}.beancount"
        workload.write_peer(file, self.people, workload.count(self.people))
        return partial(cold, Path(sys.executable).with_name("bean-check"), "-C", file)

    def exercise(self) -> Cost:
        fields = workload.exercise(next(self._exercises), "2025-03-12", 1)
        flags = [f"--{name}={value}" for name, value in fields.items() if name != "type"]
        return self.run("add", "exercise", *flags, keep=True)

    def after_an_entry(self, *arguments: object) -> Cost:
        self.view(*arguments, keep=True)
        self.exercise()
        return self.view(*arguments, keep=True)

    def positions(self) -> Measures:
        return {
            "everyone": partial(self.view, "position"),
            "everyone, one process": partial(self.view, "position", EQUITY_LEDGER_PROCESSES="1"),
            "everyone, after an entry": partial(self.after_an_entry, "position"),
        }

    def one_person(self) -> Measures:
        someone = workload.participant(self.people // 2)
        return {
            "one person": partial(self.view, "position", someone, keep=True),
            "one exercise": self.exercise,
        }

    def checks(self) -> Measures:
        return {
            "check": partial(self.view, "check"),
            "check, after an entry": partial(self.after_an_entry, "check"),
            "dividend's preview": partial(self.run, *_DIVIDEND),
        }

    def add_finance(self) -> None:
        source = self.folder / "finance.jsonl"
        lines = map(json.dumps, workload.finance_entries(self.people))
        source.write_text("\n".join(lines), encoding="utf-8")
        self.run("record", source)

    def reports(self, *names: str) -> Measures:
        return {
            f"report {name}": partial(self.view, "report", name, *_NEEDED.get(name, ()))
            for name in names or report_names()
        }

    def pages(self, runs: int) -> Costs:
        """Over loopback, signed in. Each visit to a person's page is to someone new."""
        self.run("position", workload.participant(1))  # which leaves nothing kept
        serve = [*COMMAND, "serve", "--port", "0", "--db", self.location]
        with subprocess.Popen(serve, stdout=subprocess.PIPE, encoding="utf-8") as server:
            try:
                link = next(line.strip() for line in server.stdout or () if line.startswith("http"))
                site = link.partition("/sign-in")[0]
                with httpx.Client(base_url=site, trust_env=False, timeout=600) as browser:
                    browser.get(link)
                    return self._visits(browser, runs)
            finally:
                server.terminate()

    def _visits(self, browser: httpx.Client, runs: int) -> Costs:
        def visit(path: str, **query: str) -> None:
            browser.get(path, params=query | {"as_of": workload.AS_OF}).raise_for_status()

        def after_an_entry(path: str) -> Cost:
            self.exercise()
            return once(partial(visit, path))

        names = map(workload.participant, count(1))
        pages = {"overview": "/", "findings": "/findings"}
        later = {f"{n} page, after an entry": partial(after_an_entry, p) for n, p in pages.items()}
        return {
            "overview page, first visit": once(partial(visit, "/")),
            **side_by_side(later, runs),
            "overview page, again": warm(partial(visit, "/"), 30),
            "a person's page": warm(lambda: visit("/participant", id=next(names)), 30),
        }
