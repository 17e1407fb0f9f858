"""A reading must earn the right to accuse, and a proof needs the same care."""

import json
from xml.etree import ElementTree

import pytest

from derive.pipeline import audit_text
from tests.helpers import claims, outcomes, read

pytestmark = pytest.mark.usefixtures("in_process")

DOUBTFUL = r"$$\cos 60^\circ = 0.8$$"
COSINES = r"$$\cos 0^\circ = 1$$ $$\cos 180^\circ = -1$$ $$\cos 45^\circ = 0.707$$ "
#: Kronecker's symbol, which Derive does not know.
SYMBOLS = "\n\n".join(
    rf"$$\left(\frac{{{a}}}{{{p}}}\right) = {sign}1$$"
    for a, p, sign in [(7, 2, "+"), (3, 2, "-"), (17, 2, "+"), (13, 2, "-"), (1, 1, "+")]
)


def test_a_construct_with_no_record_is_only_queried():
    (claim,) = claims(DOUBTFUL)
    assert (claim.verdict, claim.rule, claim.repairs) == ("unchecked", "arithmetic", [])
    assert "0.5" in claim.query.repairs[0].latex and not claim.query.repairs[0].unique


def test_the_same_claim_is_an_erratum_where_the_book_vouches():
    assert outcomes(COSINES + DOUBTFUL)[-1] == "erratum"


def test_a_repair_beyond_chance_needs_no_record():
    assert outcomes(r"$$\cos 35^\circ = 0.81315$$") == ["erratum"]


def test_failures_that_share_an_assumption_are_one_note():
    work = audit_text(read(SYMBOLS + "\n\n$$7 \\cdot 8 = 65$$"))
    (note,) = work.notes
    assert note.startswith("test.md:1: ") and "--trust bracketed-fraction" in note
    # The last symbol is 1 as a fraction too, which proves nothing.
    assert [c.verdict for c in work.claims] == ["unchecked"] * 5 + ["erratum"]
    assert not any(claim.query for claim in work.claims)


def test_the_user_can_settle_an_assumption():
    assert outcomes(SYMBOLS, trust="bracketed-fraction") == ["erratum"] * 4 + ["proved"]
    work = audit_text(read(SYMBOLS, distrust="bracketed-fraction"))
    assert not work.notes and {claim.verdict for claim in work.claims} == {"unchecked"}


def test_many_misprints_in_plain_arithmetic_are_still_errata():
    sums = "".join(f"$${n} + {n + 21} = {2 * n + 31}$$\n\n" for n in range(11, 19))
    assert outcomes(sums) == ["erratum"] * 8


def test_what_is_printed_twice_may_be_meant():
    twice = "$$(a + b)^2 = a^2 + 3ab + b^2$$\n\n" * 2
    assert outcomes(twice) == ["query", "query"]


@pytest.mark.parametrize(
    "text",
    [
        "$$4½ × 6 = 12$$",
        r"$$\operatorname{erf}(a + b) = \operatorname{erf} a + \operatorname{erf} b$$",
        r"$$\sin k\pi = 0$$",
        r"Now $pq = -qp$. Hence $$(p + q)^2 = p^2 + 2pq + q^2$$",
        r"$$\mathbf{a} \times \mathbf{b} = \mathbf{b} \times \mathbf{a}$$",
        r"$$AB \cdot CD = AD \cdot CB$$",
    ],
)
def test_a_reading_that_merely_happens_to_be_true_proves_nothing(text):
    assert outcomes(text)[-1] not in ("proved", "confirmed")


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (r"If $k$ is an integer, then $$\sin k\pi = 0$$", {}),
        (r"$$a_k = k$$ $$b_k = 2k$$ $$\sin k\pi = 0$$", {}),
        (r"$$\sin w\pi = 0$$", {"whole": "w"}),
        (r"$$j^2 = -1$$", {"imaginary": "j"}),
        (r"$$g(x + 1) = gx + g$$ $g(x)$, $g(y)$", {"numbers": "g"}),
        ("Soit $x = 3$. On a alors $$x^2 + 1 = 3^2 + 1$$", {"language": "french"}),
    ],
)
def test_what_a_letter_is_decides(text, settings):
    assert [each for each in outcomes(text, **settings) if each != "given"] == ["proved"]


@pytest.mark.parametrize(
    ("latex", "settings"),
    [
        ("a b c = c b a", {"operators": "a"}),
        ("pq = qp", {"points": "p q"}),
        (r"\frac{hx}{hy} = \frac{x}{y}", {"differentials": "h"}),
    ],
)
def test_the_user_can_say_that_a_letter_is_no_number(latex, settings):
    assert outcomes(f"$${latex}$$") == ["proved"]
    assert outcomes(f"$${latex}$$", **settings)[0] in ("given", "unchecked")


def test_settings_come_from_options_and_from_pyproject(folder):
    folder.write("a.md", r"$$\sin w\pi = 0$$ $$1 + 1 = 2$$")
    assert folder.verdicts("a.md", "--whole", "v,w")[0] == "proved"
    folder.write("pyproject.toml", '[tool.derive]\nwhole = ["w"]\nlanguage = "french"')
    assert folder.verdicts("a.md")[0] == "proved"
    folder.write("pyproject.toml", '[tool.derive]\ntrust = ["strokes"]')
    done = folder.run("check", "a.md")
    assert done.returncode == 2 and "pyproject.toml:2" in done.stderr and "stroke" in done.stderr


def test_a_query_is_shown_everywhere_and_fails_nothing(folder):
    path = folder.write("a.md", DOUBTFUL)
    quiet, verbose = folder.run("check", "a.md"), folder.run("check", "-v", "a.md")
    assert quiet.returncode == 0 and "1 query" in quiet.stdout and "perhaps" not in quiet.stdout
    assert "query: " in verbose.stdout and "perhaps" in verbose.stdout
    assert json.loads(folder.run("check", "a.md", "--format", "json").stdout)["queries"] == 1
    sarif = json.loads(folder.run("check", "a.md", "--format", "sarif").stdout)
    assert [(r["ruleId"], r["level"]) for r in sarif["runs"][0]["results"]] == [("query", "note")]
    (suite,) = ElementTree.fromstring(folder.run("check", "a.md", "--format", "junit").stdout)
    assert suite.get("failures") == "0"
    assert 'data-verdict="query"' in folder.run("report", "a.md").stdout
    folder.run("fix", "--write", "a.md")
    assert path.read_text() == DOUBTFUL


@pytest.mark.parametrize(
    "text",
    [
        r"$$\operatorname{am}(2K - u) = \sin\pi \operatorname{dn} u - \cos\pi \operatorname{am} u$$",
        r"$$\begin{aligned} x &= y, & 7. \\ &= (-a) b + (-a)(-b) \end{aligned}$$",
    ],
)
def test_a_repair_does_not_vouch_for_an_unknown_function_or_a_lone_number(text):
    assert "erratum" not in outcomes(text)
