"""The manual's page of rules, made from their docstrings by `make rules`."""

from __future__ import annotations

import pkgutil
import re
import sys
from importlib import import_module
from types import ModuleType

from derive import rules
from derive.judging.asking import name_of

_HEAD = """\
# Rules

Each claim names the `rule` that judged it. Whether what a rule raises is an erratum or a query
depends on [the book](any-book.md#when-derive-accuses).

`make rules` writes this page from the rules' docstrings. Each name links to its file, which has
a failing and a passing example that run as tests.
"""
#: A longer example would stretch its row over half a screen.
_LONGEST_EXAMPLE = 130


def _row(rule: ModuleType) -> str:
    prose, _, rest = (rule.__doc__ or "").partition("\nFails:\n")
    lines = [line.strip() for line in rest.partition("\nPasses:\n")[0].splitlines()]
    example = " ".join(filter(None, lines))
    # Tables, front matter and check files do not survive on one line.
    fits = len(example) <= _LONGEST_EXAMPLE and not re.search(r"---|\||`", example)
    shown = f"`{example}`" if fits and "With the check file:" not in rest else "In its file."
    path = rule.__name__.replace(".", "/")
    escaped = re.sub(r"[|*$<]", r"\\\g<0>", " ".join(prose.split()))
    return f"| [`{name_of(rule)}`](../{path}.py) | {escaped} | {shown} |\n"


def _section(package: ModuleType, title: str) -> str:
    members = [
        (each.ispkg, import_module(f"{package.__name__}.{each.name}"))
        for each in pkgutil.iter_modules(package.__path__)
    ]
    rows = "".join(_row(module) for is_group, module in members if not is_group)
    return (
        f"\n## {title}\n\n| Rule | What it tests | What it raises |\n| --- | --- | --- |\n{rows}"
        + "".join(
            _section(module, module.__name__.rpartition(".")[2].capitalize())
            for is_group, module in members
            if is_group
        )
    )


def page() -> str:
    return _HEAD + _section(rules, "Formulas")


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
