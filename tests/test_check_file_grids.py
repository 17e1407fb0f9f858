"""A check file reads a table through the grid, and keeps the markup's rows unless it asks."""

import pytest
from sympy import Rational

from derive import Audit
from derive.pipeline import audit_text
from derive.reading.tokens import Splice, apply_splices
from tests.helpers import is_raised
from tests.typesetting import typeset

STACKED = "x | y\n1;2;3 | 2,5;5,0;5,7\n4 | 10,0"


@pytest.fixture
def audit_of(tmp_path):
    def make(table, name="pipes.md"):
        (tmp_path / name).write_text(typeset(name, table), encoding="utf-8")
        return Audit(tmp_path / name)

    return make


def judged(audit):
    return {c.id.partition(":")[2]: c for c in audit_text(audit._text, audit._plan).claims}


def test_stacked_lines_are_rows_only_when_asked(audit_of):
    audit = audit_of(STACKED)
    assert audit.cells("table-1")[2] == [4, 10]
    assert audit.cells("table-1", grid=True)[2] == [2, 5]
    assert audit.matrix("table-1", (2, 1), grid=True).shape == (4, 2)


def test_a_stacked_line_is_judged_and_mended(audit_of):
    audit = audit_of(STACKED)
    x = audit.symbols("x")
    audit.tabulates("table-1", {2: 5 * x / 2}, inputs={x: 1}, grid=True)
    claims = judged(audit)
    assert {name: is_raised(claim) for name, claim in claims.items()} == {
        "r2c2": False,
        "r2c2.2": False,
        "r2c2.3": True,
        "r3c2": False,
    }
    edits = [Splice(*edit) for edit in claims["r2c2.3"].repairs[0].edits]
    mended = typeset("pipes.md", STACKED.replace("5,7", "7,5"))
    assert apply_splices(typeset("pipes.md", STACKED), edits) == mended


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["2,5", "„", "desgl.", "3,5"], ["2.5", "2.5", "2.5", "3.5"]),
        (["2,5 Stück", "3,5 ¹)", "4,5?"], ["2.5", "3.5", "4.5"]),
        (["1.250.000", "12.500", "950"], ["1250000", "12500", "950"]),
        (
            ["0,4771", "4914", "5051", "5185", "5315"],
            ["0.4771", ".4914", ".5051", ".5185", ".5315"],
        ),
        (["2 Std. 30 Min.", "1 Std. 20 Min.", "3 Std. 5 Min."], ["5/2", "4/3", "37/12"]),
    ],
)
@pytest.mark.parametrize("last_is_wrong", [False, True])
def test_what_neighbours_settle_is_read_and_judged(audit_of, cells, values, last_is_wrong):
    audit = audit_of("Fall | Wert\n" + "\n".join(f"a | {cell}" for cell in cells))
    values = list(map(Rational, values))
    assert [row[1] for row in audit.cells("table-1", grid=True)[1:]] == values
    values[-1] *= 1 + Rational(last_is_wrong, 3)
    audit.table("table-1", [[value] for value in values], at=(2, 2), grid=True)
    verdicts = [claim.verdict for claim in judged(audit).values()]
    assert len(verdicts) == len(cells)
    assert set(verdicts[:-1]) <= {"proved", "confirmed"}
    assert (verdicts[-1] == "erratum") == last_is_wrong
    if cells[-1] in ("5315", "3 Std. 5 Min."):
        assert not any(r.edits for claim in judged(audit).values() for r in claim.repairs)


def test_a_wrong_ditto_mark_is_raised_at_the_mark_and_not_rewritten(audit_of):
    audit = audit_of("Fall | Wert\na | 2,5\nb | „\nc | 7,5")
    audit.table("table-1", [[Rational(5, 2)], [Rational(26, 5)]], at=(2, 2))
    claims = judged(audit)
    assert not is_raised(claims["r2c2"])
    assert is_raised(claims["r3c2"])
    assert not any(repair.edits for repair in claims["r3c2"].repairs)


def test_a_number_keeps_its_printed_value_unless_the_grid_is_asked_for(audit_of):
    audit = audit_of("n | log\n30 | 0,4771\n31 | 4914\n32 | 5051\n33 | 5185\n34 | 5315")
    assert audit.cells("table-1")[2] == [31, 4914]
