"""How often a class of finding has been real, on texts that it was not made on."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

from derive.basics.files import parse_toml
from derive.claims import Verdict
from derive.computing.slips.edits import Print
from derive.context.assumptions import PATTERN
from derive.context.judged import Judged
from derive.judging.verdicts import make_query
from derive.reading.formulas.nodes import all_whole

_CLASSES = {
    "arithmetic": "arithmetic",
    **dict.fromkeys(("total", "relation", "column-formula", "restated", "smoothness"), "cell"),
    **dict.fromkeys(("identity", "calculus", "consequence", "step", "series"), "algebra"),
}
#: A class with so many findings read, and a smaller share of them real, may only ask.
_ENOUGH, _TO_ACCUSE = 10, 2 / 3


@cache
def _records() -> dict[str, Any]:
    path = Path(__file__).with_suffix(".toml")
    return parse_toml(path.read_text("utf-8"), path.name)


def _class_of(each: Judged, source: Print) -> str | None:
    if each.rule == "stray-letter":
        return "letter"
    if PATTERN.name in (assumption.name for assumption in each.assumptions):
        return "pattern"
    if each.rule == "smoothness" and not any(c.is_crossed for c in each.corrections):
        return "curve"
    if each.rule == "arithmetic" and each.case and each.statement:
        # Where no markup says where it begins and ends, it may have been cut out wrongly.
        is_cut_out = not any(formula.is_marked for formula in each.statement.run.formulas)
        if is_cut_out and not all_whole(*each.case.sides):
            return "arithmetic" if any(each.case.explanations(source)) else "prose-sum"
    return _CLASSES.get(each.rule or "")


def weigh_by_record(each: Judged, source: Print, trusted: frozenset[str]) -> None:
    """Give an erratum or a query its confidence, if its class has been measured."""
    record = _records().get(_class_of(each, source) or "", {})
    real, read = record.get("query" if each.query else "erratum", (0, 0))
    each.confidence = round(real / read, 2) if read else None
    is_trusted = any(assumption.name in trusted for assumption in each.assumptions)
    if each.finding.verdict == Verdict.ERRATUM and read >= _ENOUGH and not is_trusted:
        if real < _TO_ACCUSE * read and not record.get("always_accuses"):
            make_query(each, f"of {record['words']}, only {real} in {read} have been real faults")
