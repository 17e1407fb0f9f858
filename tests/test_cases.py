"""Small documents, each with the result that it must get. The labels are model-labelled."""

import json
from pathlib import Path

import pytest

from tests.helpers import claims, is_raised

CASES = {
    f"{path.stem}-{number}: {case.get('kind') or case['why']}": case
    for path in sorted((Path(__file__).parent / "data").glob("*.jsonl"))
    for number, case in enumerate(map(json.loads, path.read_text("utf-8").splitlines()), 1)
}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_case(case):
    found = claims(case["text"], "test" + case.get("suffix", ".md"))
    holding = [claim.verdict in ("proved", "confirmed") for claim in found]
    errata = [claim for claim in found if claim.verdict == "erratum"]
    flagged = any(claim.verdict in ("erratum", "imprecise") for claim in found)
    raised = any(map(is_raised, found))
    assert {
        "holds": any(holding) and not flagged,
        "follows": any(holding[-1:]) and not raised,
        "unproved": not any(holding[-1:]),
        "quiet": not flagged,
        "silent": not raised,
        "raised": raised,
        "flagged": flagged,
        "erratum": errata,
    }[case["expect"]], [(claim.printed, claim.verdict, claim.reason) for claim in found]
    if "repair" in case:
        assert case["repair"] in errata[0].repairs[0].latex
