"""Imports point down, with no circles."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.conftest import ROOT

#: From the bottom up. A part may import those in the rows before its own.
LAYERS = [
    "errors claims",
    "basics",
    "languages",
    "mechanics reading",
    "standard",
    "computing",
    "context",
    "rules",
    "judging",
    "repair",
    "reports decisions",
    "looking",
    "fixing pipeline",
    "check_files",
    "audit running",
    "commands pytest_plugin",
    "cli",
    "__main__",
]
HEIGHT = {part: height for height, row in enumerate(LAYERS) for part in row.split()}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "derive").rglob("*.py")
}
del MODULES["derive"]


def imported(module):
    """Also inside functions and under TYPE_CHECKING."""
    names = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            whole = [f"{node.module}.{alias.name}" for alias in node.names]
            names |= {name if name in MODULES else node.module for name in whole}
    return names & MODULES.keys()


IMPORTS = {module: imported(module) for module in MODULES}


def crossings(is_wrong):
    return [(a, b) for a, targets in IMPORTS.items() for b in targets if is_wrong(a, b)]


def test_there_is_no_circle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(MODULES)


def test_imports_point_down():
    def points_up(module, target):
        own, other = module.split(".")[1], target.split(".")[1]
        return own != other and HEIGHT[other] >= HEIGHT[own]

    assert crossings(points_up) == []


@pytest.mark.parametrize(
    ("part", "foreign"),
    [("derive.reading.formulas.", "derive.reading.formats."), ("derive.rules.", "derive.rules.")],
)
def test_what_a_part_must_not_know(part, foreign):
    assert crossings(lambda a, b: a.startswith(part) and b.startswith(foreign)) == []
