"""Each rule's docstring has an example that fails and one that passes."""

import pkgutil
import re
import textwrap
from importlib import import_module

import pytest

from derive import rules
from derive.judging.asking import name_of
from derive.pipeline import audit_text
from derive.reports.rules_page import page
from tests.conftest import ROOT
from tests.helpers import claims, is_raised, read

RULES = [
    import_module(each.name)
    for each in pkgutil.walk_packages(rules.__path__, "derive.rules.")
    if not each.ispkg
]


def example(rule, title):
    found = re.search(rf"^{title}:\n((?:(?: {{4}}.*)?\n)+)", rule.__doc__, re.M)
    return found and textwrap.dedent(found[1])


def judged(rule, title, folder):
    if not example(rule, "With the check file"):
        return [claim.to_json() for claim in claims(example(rule, title))]
    folder.write("transcriptions/example.md", example(rule, title))
    folder.write("checks/example.py", example(rule, "With the check file"))
    return folder.claims()


@pytest.mark.parametrize("rule", RULES, ids=name_of)
def test_the_failing_example_is_raised_by_its_rule(rule, folder):
    raised = [claim["rule"] for claim in judged(rule, "Fails", folder) if is_raised(claim)]
    assert raised == [name_of(rule)]


@pytest.mark.parametrize("rule", RULES, ids=name_of)
def test_the_passing_example_holds_by_its_rule(rule, folder):
    found = judged(rule, "Passes", folder)
    assert not any(map(is_raised, found))
    if name_of(rule) == "dimension":
        # It can only object: a homogeneous equation may still be wrong.
        assert found[-1]["dimension"] == "length^3"
    elif name_of(rule) == "restated":
        assert audit_text(read(example(rule, "Passes"))).tables[0].tied == 3
    elif name_of(rule) == "misread-digit":
        assert audit_text(read(example(rule, "Passes"))).tables[0].numbers == 6
    elif ".patterns." not in rule.__name__:  # These too can only object.
        assert name_of(rule) in [
            c["rule"] for c in found if c["verdict"] in ("proved", "confirmed")
        ]


def test_the_page_of_rules_is_current():
    written = (ROOT / "docs" / "rules.md").read_text("utf-8")
    assert written == page(), "run `make rules`"
    assert all(f"[`{name_of(rule)}`]" in written for rule in RULES)
